#include "client/desktop/ui/social_screen.h"

#include "client/desktop/world/arena_solids.h"
#include "protocol/lobby/limits.h"
#include "shared/text.h"

namespace throng::ui {
namespace {

constexpr double kBubbleSeconds = 7;
constexpr double kRefreshSeconds = 2;
constexpr float kFarthestName = 90;

void draw_line(const ChatLine& line) {
    switch (line.kind) {
    case ChatLine::Kind::Said:
        return text(line.name + ": " + line.text);
    case ChatLine::Kind::Whisper:
        return text("(whisper) " + line.name + ": " + line.text, {0.92F, 0.68F, 1});
    case ChatLine::Kind::Party:
        return text("(party) " + line.name + ": " + line.text, kGreen);
    default:
        return text("* " + line.text, kAmber);
    }
}

void draw_party(const Desk& desk) {
    const SocialState& social = *desk.situation.social;
    section("Your party");
    for (const std::string& name : social.invitations) {
        ImGui::PushID(&name);
        text(name + " invites you", kAmber);
        if (choice("Join the party", true, 2)) {
            desk.ask([&](auto& request) { request.set_join_party(name); });
            desk.network.post(&Backstage::forget_invitation, name);
        }
        if (choice("No, thanks", false, 2)) {
            desk.network.post(&Backstage::forget_invitation, name);
        }
        ImGui::PopID();
    }
    for (const std::string& name : social.party) {
        text(name + (&name == &social.party.front() ? " (leader)" : ""), kGreen);
    }
    if (social.party.empty()) {
        text("Invite someone, and you play in one team.", kGrey, Font::Small);
    } else if (button("Leave the party")) {
        desk.ask([](auto& request) { request.set_leave_party(true); });
    }
}

void draw_ranking(const Situation& situation) {
    const auto& places = situation.social->leaderboard.places();
    section("By rating");
    if (places.empty()) {
        text("Nobody has played here yet.", kGrey);
    }
    for (int index = 0; index < places.size(); ++index) {
        const wire::Record& record = places[index].record();
        caption(fmt::format("{}. {}", index + 1, places[index].name()),
                fold_case(places[index].name()) == fold_case(situation.own_name) ? kAmber : kWhite);
        align_right(140);
        caption(fmt::format("{}   won {}", record.rating(), record.matches_won()), kGrey);
    }
}

}  // namespace

void SocialScreen::draw(const Desk& desk) {
    const Situation& situation = desk.situation;
    const Bindings& bindings = desk.settings.bindings;
    if (const Plaza* plaza = desk.outdoors.plaza()) {
        draw_names(desk, *plaza);
    }
    plate({1.5F * kMargin, kMargin + 4}, Align::Left, Font::Medium, kWhite, situation.own_name);
    plate({1.5F * kMargin, kMargin + 36}, Align::Left, Font::Small, kWhite,
          fmt::format("Rating {}    {} money    {} experience", situation.record.rating,
                      situation.record.money, situation.record.experience));
    plate({1.5F * kMargin, kMargin + 60}, Align::Left, Font::Small, kGrey,
          fmt::format("{} {} {} {} drive    {} chat    Esc menu", bindings.label(Action::Up),
                      bindings.label(Action::Left), bindings.label(Action::Down),
                      bindings.label(Action::Right), bindings.label(Action::Chat)));
    draw_chat(desk);
    draw_side(desk);
    refresh(desk);
}

void SocialScreen::draw_names(const Desk& desk, const Plaza& plaza) {
    std::erase_if(bubbles_, [](const auto& bubble) {
        return ImGui::GetTime() - bubble.second.second > kBubbleSeconds;
    });
    const auto name_tank = [&](const std::string& name, const Tank& tank, glm::vec3 colour) {
        const glm::vec2 at =
            desk.outdoors.camera().project(at_height(tank.position, 3)) * screen_size();
        plate(at - glm::vec2(0, 18), Align::Centre, Font::Small, colour, name);
        if (const auto bubble = bubbles_.find(fold_case(name)); bubble != bubbles_.end()) {
            const std::string& said = bubble->second.first;
            plate(at - glm::vec2(0, 46), Align::Centre, Font::Body, kWhite,
                  said.size() > 60 ? "…" : said, 0.85F);
        }
    };
    for (const auto& [account, visitor] : plaza.visitors()) {
        if ((visitor.tank.position - plaza.own().position).length() < kFarthestName) {
            name_tank(visitor.name, visitor.tank, kWhite);
        }
    }
    name_tank(desk.situation.own_name, plaza.own(), kAmber);
}

void SocialScreen::draw_chat(const Desk& desk) {
    const SocialState& social = *desk.situation.social;
    const uint64_t fresh =
        social.lines - std::min(std::exchange(lines_seen_, social.lines), social.lines);
    const Panel panel("chat", {0, 1}, {440, 0},
                      ImGuiWindowFlags_NoNav | ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::BeginChild("lines", {0, 120});
    if (social.chat.empty()) {
        text("Those nearby hear what you say.", kGrey);
    }
    for (size_t index = 0; index < social.chat.size(); ++index) {
        const ChatLine& line = social.chat[index];
        draw_line(line);
        if (index + fresh >= social.chat.size() && line.kind == ChatLine::Kind::Said) {
            bubbles_[fold_case(line.name)] = {line.text, ImGui::GetTime()};
        }
    }
    if (fresh > 0 || ImGui::IsWindowAppearing()) {
        ImGui::SetScrollHereY(1);
    }
    ImGui::EndChild();
    if (std::exchange(starts_typing_, desk.pressed(Action::Chat))) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
    if (field("Chat", line_, "Say something, or /help", kMaxChatBytes) && !trim(line_).empty()) {
        desk.network.post(&Backstage::type, std::string(trim(std::exchange(line_, ""))));
    }
}

void SocialScreen::draw_side(const Desk& desk) {
    const SocialState& social = *desk.situation.social;
    const std::array labels{"Play", social.invitations.empty() ? "People" : "People !",
                            social.offers.empty() ? "Trade" : "Trade !", "Ranking"};
    const Panel panel("side", {1, 0}, {420, 0});
    for (size_t page = 0; page < labels.size(); ++page) {
        if (choice(labels[page], page_ == static_cast<Page>(page), labels.size())) {
            page_ = static_cast<Page>(page);
            refreshed_ = -kRefreshSeconds;
        }
    }
    switch (page_) {
    case Page::Play:
        return play_.draw(desk);
    case Page::People:
        return draw_people(desk);
    case Page::Trade:
        return trade_.draw(desk);
    default:
        return draw_ranking(desk.situation);
    }
}

void SocialScreen::draw_people(const Desk& desk) {
    draw_party(desk);
    section("Nearby");
    ImGui::BeginChild("nearby", {0, 140}, false, ImGuiWindowFlags_NavFlattened);
    std::set<std::string> names = desk.situation.social->muted;
    for (const NearbyPlayer& player : desk.situation.nearby) {
        names.insert(player.name);
    }
    if (names.empty()) {
        text("Nobody else is here.", kGrey);
    }
    for (const std::string& name : names) {
        ImGui::PushID(static_cast<int>(std::hash<std::string>()(name)));
        person_ = row("Person", person_ == name) ? name : person_;
        caption(name + (desk.situation.social->muted.contains(name) ? " (muted)" : ""));
        ImGui::PopID();
    }
    ImGui::EndChild();
    draw_person(desk);
}

void SocialScreen::draw_person(const Desk& desk) {
    prompt("Player", 90);
    field("Player", person_, "pick one, or type a name", kMaxNameBytes);
    if (!check_name(person_)) {
        return;
    }
    const bool muted = desk.situation.social->muted.contains(person_);
    if (choice("Invite", false, 3)) {
        desk.ask([&](auto& request) { request.set_invite(person_); });
    }
    if (choice("Trade with", false, 3)) {
        trade_.begin_with(person_);
        page_ = Page::Trade;
    }
    if (choice(muted ? "Unmute" : "Mute", false, 3)) {
        desk.ask([&](auto& request) {
            *(muted ? request.mutable_unmute() : request.mutable_mute()) = person_;
        });
    }
    prompt("Whisper", 90);
    if (field("Whisper", whisper_, "only they hear it", kMaxChatBytes) && !trim(whisper_).empty()) {
        desk.ask([&](auto& request) {
            request.mutable_whisper()->set_name(person_);
            request.mutable_whisper()->set_text(std::exchange(whisper_, ""));
        });
    }
}

void SocialScreen::refresh(const Desk& desk) {
    if (ImGui::GetTime() - refreshed_ < kRefreshSeconds) {
        return;
    }
    refreshed_ = ImGui::GetTime();
    if (page_ == Page::Play) {
        desk.ask([](auto& request) { request.set_list_lobbies(true); });
        desk.ask([](auto& request) { request.set_list_matches(true); });
    } else if (page_ == Page::Ranking) {
        desk.ask([](auto& request) { request.set_leaderboard(true); });
    }
}

}  // namespace throng::ui
