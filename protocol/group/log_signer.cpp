#include "protocol/group/log_signer.h"

namespace throng {
namespace {

constexpr std::string_view kEventPurpose = "throng event";
constexpr std::string_view kSealPurpose = "throng seal";

Bytes seal_text(const Seal& seal) {
    return ByteWriter().number(seal.epoch, 8).number(seal.index, 8).append(seal.hash).take();
}

}  // namespace

LogSigner::LogSigner(const PublicKey& server_key, const Certificate& own, const Identity& identity)
    : server_key_(server_key),
      match_(own.match),
      own_certificate_(own.encode()),
      identity_(&identity),
      keys_{{own.peer, own.signing_key}} {}

void LogSigner::sign(LogEntry& entry, bool with_certificate) const {
    THRONG_ASSERT(identity_ != nullptr);
    const Signature signature = entry.serial == 0
                                    ? identity_->sign(kSealPurpose, seal_text(Seal::of(entry)))
                                    : identity_->sign(kEventPurpose, event_text(entry));
    entry.signature.assign(signature.begin(), signature.end());
    entry.certificate = with_certificate ? own_certificate_ : Bytes();
}

Bytes LogSigner::seal(const LogEntry& entry) const {
    THRONG_ASSERT(identity_ != nullptr);
    const Signature signature = identity_->sign(kSealPurpose, seal_text(Seal::of(entry)));
    return {signature.begin(), signature.end()};
}

bool LogSigner::is_authentic(const LogEntry& entry) {
    if ((entry.serial != 0 && entry.certificate.empty() == (entry.serial == 1)) ||
        (!entry.certificate.empty() && !learn(entry.author, entry.certificate))) {
        return false;
    }
    return entry.serial == 0
               ? is_seal_of(entry.author, Seal::of(entry))
               : is_signed_by(entry.author, kEventPurpose, event_text(entry), entry.signature);
}

bool LogSigner::is_seal_of(PeerId super_peer, const Seal& seal) const {
    const bool known = !seal.signature.empty() && last_checked_.first == super_peer &&
                       last_checked_.second == seal;
    if (!known && !is_signed_by(super_peer, kSealPurpose, seal_text(seal), seal.signature)) {
        return false;
    }
    last_checked_ = {super_peer, seal};
    return true;
}

Bytes LogSigner::event_text(const LogEntry& entry) const {
    return ByteWriter()
        .number(raw(match_), 8)
        .number(raw(entry.author), 2)
        .number(entry.serial, 4)
        .append(entry.payload)
        .take();
}

// A certificate is good for one match only, so within a log its expiry does not matter.
bool LogSigner::learn(PeerId author, ByteView certificate) {
    const auto read = Certificate::decode(certificate);
    if (!read || read->role != Certificate::Role::Peer || read->match != match_ ||
        read->peer != author ||
        read->check(server_key_, WallTime::min()) != Certificate::Verdict::Valid) {
        return false;
    }
    keys_.emplace(author, read->signing_key);
    return true;
}

bool LogSigner::is_signed_by(PeerId signer, std::string_view purpose, ByteView text,
                             ByteView signature) const {
    const auto key = keys_.find(signer);
    return key != keys_.end() && verify_signature(key->second, purpose, text, signature);
}

}  // namespace throng
