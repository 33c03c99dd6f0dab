#include "client/desktop/ui/play_panel.h"

#include <fmt/format.h>

#include "protocol/lobby/limits.h"
#include "shared/text.h"

namespace throng::ui {
namespace {

void draw_queue(const Desk& desk) {
    const Situation& situation = desk.situation;
    if (button(situation.queued ? "Stop looking" : "Find a match",
               {.width = -1, .primary = !situation.queued, .tall = true})) {
        desk.network.post(&Backstage::set_queued, !situation.queued);
    }
    if (situation.queued) {
        text(situation.queue.second == 0
                 ? "Looking for players."
                 : fmt::format("Looking for players: {} of {} are ready.", situation.queue.first,
                               situation.queue.second),
             kAmber);
    }
    if (situation.queued && !situation.social->party.empty()) {
        text("Everyone in your party must look for a match too.", kGrey, Font::Small);
    }
}

void draw_own_lobby(const Desk& desk) {
    const wire::LobbyState& lobby = desk.situation.social->lobby;
    const bool is_owner = !lobby.members().empty() &&
                          fold_case(lobby.members(0)) == fold_case(desk.situation.own_name);
    section("Your lobby");
    text(lobby.name(), kWhite, Font::Medium);
    text(fmt::format("{} of {} players, {}{}", lobby.member_count(), lobby.settings().players(),
                     clock_text(1s * lobby.settings().seconds()),
                     lobby.settings().bot_fill() ? "; bots take the empty places" : ""),
         kGrey, Font::Small);
    for (const std::string& member : lobby.members()) {
        text(member, kGreen);
    }
    if (!is_owner) {
        text("It starts when it is full, or when its owner says so.", kGrey, Font::Small);
    } else if (button("Start the match", {.width = -1, .primary = true, .tall = true})) {
        desk.ask([](auto& request) { request.set_start_lobby(true); });
    }
    if (button("Leave the lobby", {.width = -1})) {
        desk.ask([](auto& request) { request.set_leave_lobby(true); });
    }
}

void draw_running_matches(const Desk& desk) {
    const auto& matches = desk.situation.social->matches.matches();
    section("Running matches");
    if (matches.empty()) {
        text("There are none to watch.", kGrey);
    }
    for (const auto& match : matches) {
        ImGui::PushID(static_cast<int>(match.match()));
        if (button("Watch", {.width = 84})) {
            desk.network.post(&Backstage::watch, MatchId{match.match()});
        }
        ImGui::SameLine();
        text(fmt::format("{} left: {}", clock_text(1s * match.seconds_left()),
                         fmt::join(match.players(), ", ")));
        ImGui::PopID();
    }
}

}  // namespace

void PlayPanel::draw(const Desk& desk) {
    if (desk.situation.venue == Venue::Hosted) {
        section("You are hosting");
        text("Friends choose Play online, and enter", kGrey);
        text(desk.situation.address_for_friends, kAmber, Font::Medium);
    }
    if (!desk.situation.social->lobby.name().empty()) {
        making_lobby_ = false;
        draw_own_lobby(desk);
    } else if (making_lobby_) {
        draw_new_lobby(desk);
    } else {
        draw_queue(desk);
        draw_lobbies(desk);
        draw_running_matches(desk);
    }
}

void PlayPanel::draw_lobbies(const Desk& desk) {
    const auto& lobbies = desk.situation.social->lobbies.lobbies();
    section("Lobbies");
    if (std::any_of(lobbies.begin(), lobbies.end(), std::mem_fn(&wire::LobbyState::has_password))) {
        prompt("Password", 110);
        field("Password", password_, "for a locked one", kMaxPasswordBytes,
              ImGuiInputTextFlags_Password);
    }
    for (const wire::LobbyState& lobby : lobbies) {
        ImGui::PushID(static_cast<int>(std::hash<std::string>()(lobby.name())));
        if (button("Join", {.width = 84})) {
            desk.ask([&](auto& request) {
                request.mutable_enter_lobby()->set_name(lobby.name());
                request.mutable_enter_lobby()->set_password(lobby.has_password() ? password_ : "");
            });
        }
        ImGui::SameLine();
        text(fmt::format("{} ({} of {}{})", lobby.name(), lobby.member_count(),
                         lobby.settings().players(), lobby.has_password() ? ", locked" : ""));
        ImGui::PopID();
    }
    if (button("New lobby", {.width = -1})) {
        making_lobby_ = true;
        name_ = desk.situation.own_name;
        password_.clear();
    }
}

void PlayPanel::draw_new_lobby(const Desk& desk) {
    section("A new lobby");
    prompt("Name", 110);
    field("Lobby name", name_, "", kMaxNameBytes);
    prompt("Password", 110);
    field("Password", password_, "none: anyone may join or watch", kMaxPasswordBytes,
          ImGuiInputTextFlags_Password);
    prompt("Players", 110);
    slider("Players", players_, 1, kMaxMembers, "%d");
    prompt("Length", 110);
    slider("Length", seconds_, 30, kMaxMatchSeconds, "%d s", ImGuiSliderFlags_Logarithmic);
    checkbox("Bots take the empty places", bot_fill_);
    if (choice("Open it", true, 2)) {
        desk.ask([&](auto& request) {
            wire::LobbyEntry& entry = *request.mutable_enter_lobby();
            entry.set_name(std::string(trim(name_)));
            entry.set_password(password_);
            entry.mutable_settings()->set_players(players_);
            entry.mutable_settings()->set_seconds(seconds_);
            entry.mutable_settings()->set_bot_fill(bot_fill_);
        });
    }
    making_lobby_ = !choice("Cancel", false, 2);
}

}  // namespace throng::ui
