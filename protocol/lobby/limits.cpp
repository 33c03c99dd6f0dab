#include "protocol/lobby/limits.h"

#include <set>

#include "protocol/schema/social.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

constexpr uint64_t kMostOfAnything = 1000000000;
constexpr int kMaxKindsInTrade = 16;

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

Result<void> check_goods(const wire::Goods& goods) {
    std::set<std::string> kinds;
    bool sound = goods.money() <= kMostOfAnything && goods.items_size() <= kMaxKindsInTrade;
    for (const wire::Item& item : goods.items()) {
        THRONG_TRY(check_text("a kind of item", item.kind(), kMaxNameBytes));
        sound = sound && item.count() >= 1 && item.count() <= kMostOfAnything &&
                kinds.insert(item.kind()).second;
    }
    if (!sound) {
        return bad_input(
            "a side of a trade has up to {} kinds of item, each once, and amounts up to {}",
            kMaxKindsInTrade, kMostOfAnything);
    }
    return {};
}

std::string lack_of(const wire::Goods& goods, const wire::Record& record) {
    for (const wire::Item& item : goods.items()) {
        if (std::none_of(record.items().begin(), record.items().end(),
                         [&](const wire::Item& owned) {
                             return owned.kind() == item.kind() && owned.count() >= item.count();
                         })) {
            return item.kind();
        }
    }
    return goods.money() > record.money() ? "money" : "";
}

}  // namespace throng
