#include "security/succession.h"

namespace throng {
namespace {

constexpr std::string_view kSuccessionPurpose = "throng succession";
constexpr size_t kStepBytes = 2 * sizeof(PublicKey) + sizeof(Signature);
constexpr size_t kMostBytes = 64 * kStepBytes;

}  // namespace

Bytes add_succession(ByteView history, const Identity& old_key, const PublicKey& new_key) {
    return ByteWriter()
        .append(history.last(std::min(history.size(), kMostBytes - kStepBytes)))
        .append(old_key.signing_key())
        .append(new_key)
        .append(old_key.sign(kSuccessionPurpose, new_key))
        .take();
}

bool leads_to(ByteView history, PublicKey pinned, const PublicKey& shown) {
    ByteReader reader(history.first(std::min(history.size(), kMostBytes)));
    while (pinned != shown && reader.rest().size() >= kStepBytes) {
        const PublicKey old_key = reader.array<32>();
        const PublicKey new_key = reader.array<32>();
        const Signature signature = reader.array<64>();
        if (old_key == pinned && verify_signature(pinned, kSuccessionPurpose, new_key, signature)) {
            pinned = new_key;
        }
    }
    return pinned == shown;
}

}  // namespace throng
