#include "protocol/lobby/limits.h"

#include "shared/text.h"

namespace throng {
namespace {

Result<void> check_text(std::string_view what, std::string_view text, size_t max_bytes) {
    if (text.empty() || text.size() > max_bytes) {
        return bad_input("{} must be 1 to {} bytes long", what, max_bytes);
    }
    if (!is_plain_text(text)) {
        return bad_input("{} must be UTF-8 text without control characters", what);
    }
    return {};
}

}  // namespace

Result<void> check_name(std::string_view name) {
    THRONG_TRY(check_text("a name", name, kMaxNameBytes));
    const std::string folded = fold_case(name);
    if (folded.empty() || trim(folded) != folded) {
        return bad_input("a name must not begin or end with a space");
    }
    return {};
}

Result<void> check_password(std::string_view password) {
    if (password.size() < kLeastPasswordBytes || password.size() > kMaxPasswordBytes) {
        return bad_input("a password must be {} to {} bytes long", kLeastPasswordBytes,
                         kMaxPasswordBytes);
    }
    return {};
}

Result<void> check_chat(std::string_view text) {
    return check_text("a chat line", text, kMaxChatBytes);
}

}  // namespace throng
