#include "client/desktop/ui/trade_panel.h"

#include "client/social/wording.h"
#include "shared/text.h"

namespace throng::ui {
namespace {

constexpr int kMostAsked = 10000;

void draw_offer(const Desk& desk, const wire::Offer& offer) {
    const bool is_ours = fold_case(offer.from()) == fold_case(desk.situation.own_name);
    const wire::Goods& we_give = is_ours ? offer.gives() : offer.takes();
    const wire::Goods& we_get = is_ours ? offer.takes() : offer.gives();
    section(is_ours ? "Your offer" : "An offer to you");
    text(fmt::format("{} gets {}, and you get {}.", is_ours ? offer.to() : offer.from(),
                     in_words(we_give), in_words(we_get)));
    // An offer that replaces this one has other buttons, so a click cannot go to the wrong one.
    ImGui::PushID(static_cast<int>(offer.id()));
    if (!is_ours && choice("Accept", true, 2)) {
        desk.ask([&](auto& request) { request.set_accept_offer(offer.id()); });
    }
    if (choice(is_ours ? "Withdraw" : "Decline", false, is_ours ? 1 : 2)) {
        desk.ask([&](auto& request) { request.set_decline_offer(offer.id()); });
    }
    ImGui::PopID();
}

}  // namespace

void TradePanel::draw(const Desk& desk) {
    for (const wire::Offer& open : desk.situation.social->offers) {
        draw_offer(desk, open);
    }
    section("Make an offer");
    prompt("To", 60);
    field("Partner", partner_, "a player on this server", kMaxNameBytes);
    draw_amounts(desk.situation.record);
    const wire::Offer made = offer();
    const bool ready =
        check_name(partner_) && made.gives().ByteSizeLong() + made.takes().ByteSizeLong() > 0;
    if (button("Send the offer", {.width = -1, .primary = ready, .enabled = ready})) {
        desk.ask([&](auto& request) { *request.mutable_offer() = made; });
        amounts_.clear();
    }
}

void TradePanel::draw_amounts(const AccountRecord& record) {
    std::map<std::string, uint64_t> items = record.items;
    for (const char* kind : kItemKinds) {
        items.try_emplace(kind);
    }
    std::vector<std::pair<std::string, uint64_t>> owned{{"money", record.money}};
    owned.insert(owned.end(), items.begin(), items.end());
    caption("You have", kGrey);
    ImGui::SameLine(170);
    caption("You give", kGrey);
    ImGui::SameLine(292);
    caption("You get", kGrey);
    for (const auto& [kind, count] : owned) {
        std::array<int, 2>& amounts = amounts_[kind];
        const int most = static_cast<int>(std::min<uint64_t>(count, INT_MAX / 2));
        caption(fmt::format("{} {}", count, kind));
        ImGui::SameLine(170);
        ImGui::SetNextItemWidth(114);
        ImGui::BeginDisabled(most == 0);
        slider(("Give " + kind).c_str(), amounts[0], 0, std::max(most, 20), "%d");
        ImGui::EndDisabled();
        amounts[0] = std::min(amounts[0], most);
        ImGui::SameLine(292);
        ImGui::SetNextItemWidth(-FLT_MIN);
        slider(("Get " + kind).c_str(), amounts[1], 0, kind == "money" ? kMostAsked : 20, "%d",
               kind == "money" ? ImGuiSliderFlags_Logarithmic : 0);
    }
    text("Ctrl and a click lets you type a number.", kGrey, Font::Small);
}

wire::Offer TradePanel::offer() const {
    wire::Offer made;
    made.set_to(partner_);
    for (const auto& [kind, amounts] : amounts_) {
        for (size_t side = 0; side < amounts.size(); ++side) {
            wire::Goods& goods = *(side == 0 ? made.mutable_gives() : made.mutable_takes());
            if (kind == "money") {
                goods.set_money(amounts[side]);
            } else if (amounts[side] > 0) {
                wire::Item& item = *goods.add_items();
                item.set_kind(kind);
                item.set_count(amounts[side]);
            }
        }
    }
    return made;
}

}  // namespace throng::ui
