#include "client/desktop/ui/transition_screens.h"

namespace throng::ui {
namespace {

std::string dots() {
    return std::string(1 + static_cast<size_t>(ImGui::GetTime() * 2) % 3, '.');
}

void draw_rewards(const AccountRecord& before, const AccountRecord& after) {
    std::string gains =
        fmt::format("+{} money,  +{} experience,  rating {} ({:+})",
                    after.money - std::min(before.money, after.money),
                    after.experience - std::min(before.experience, after.experience), after.rating,
                    after.rating - before.rating);
    for (const auto& [kind, count] : after.items) {
        if (!before.items.contains(kind) || before.items.at(kind) < count) {
            gains += ",  +1 " + kind;
        }
    }
    text(gains, kGreen);
    text(fmt::format("You have won {} of {}.", after.matches_won, after.matches_played), kGrey);
}

/// From a match, and for practice also from its server.
void leave_match(const Desk& desk) {
    desk.network.post(desk.situation.venue == Venue::Practice ? &Backstage::leave_server
                                                              : &Backstage::leave_match);
}

}  // namespace

void draw_waiting(const Desk& desk) {
    const Situation& situation = desk.situation;
    const bool lost = situation.phase == Phase::Lost;
    const Panel panel("waiting", glm::vec2(0.5F), {460, 0});
    text((lost                               ? "The server is lost"
          : situation.venue == Venue::Remote ? "Connecting"
                                             : "Starting the game") +
             dots(),
         lost ? kAmber : kWhite, Font::Large);
    if (lost || !situation.server.empty()) {
        text(lost ? "Your account is safe. We keep trying to get back in." : situation.server,
             kGrey);
    }
    if (button("Cancel", {.width = 140, .tall = true})) {
        desk.network.post(&Backstage::leave_server);
    }
}

void draw_limbo(const Desk& desk) {
    const Panel panel("limbo", glm::vec2(0.5F), {560, 0});
    text("Joining the match", kWhite, Font::Large);
    text("Each player connects to all the others.", kGrey);
    ImGui::Separator();
    for (const PeerView& peer : desk.situation.network.peers) {
        caption(peer.name, team_ink(peer.team));
        ImGui::SameLine(250);
        if (peer.is_self || peer.route.empty()) {
            caption(peer.is_self ? "you" : "connecting" + dots(), peer.is_self ? kGrey : kAmber);
        } else {
            caption(fmt::format("{}, {} ms", peer.route, whole_ms(peer.quality.round_trip)),
                    kGreen);
        }
    }
    if (button("Leave", {.width = 140, .tall = true})) {
        leave_match(desk);
    }
}

void draw_teams(std::vector<TankView> tanks, const std::map<Seat, std::string>& names,
                std::optional<Seat> own) {
    std::stable_sort(tanks.begin(), tanks.end(),
                     [](const TankView& a, const TankView& b) { return a.points > b.points; });
    if (!ImGui::BeginTable("teams", arena::kTeams,
                           ImGuiTableFlags_BordersInnerV | ImGuiTableFlags_SizingStretchSame)) {
        return;
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        ImGui::TableNextColumn();
        caption(team == 0 ? "Red" : "Blue", team_ink(team));
        align_right(62);
        caption("points", kGrey);
        for (const TankView& tank : tanks) {
            if (tank.team == team) {
                caption(names.contains(tank.seat) ? names.at(tank.seat) : "?",
                        tank.seat == own ? kAmber : kWhite);
                align_right(40);
                caption(std::to_string(tank.points));
            }
        }
    }
    ImGui::EndTable();
}

void draw_results(const Desk& desk) {
    const Results& results = *desk.situation.results;
    const MatchOutcome& outcome = results.outcome;
    const Panel panel("results", glm::vec2(0.5F), {620, 0});
    if (outcome.completed) {
        const uint32_t ours = outcome.result.score[outcome.team];
        const uint32_t theirs = outcome.result.score[1 - outcome.team];
        text(fmt::format("{}   {} : {}",
                         ours == theirs  ? "A draw"
                         : ours > theirs ? "You win"
                                         : "You lose",
                         ours, theirs),
             ours > theirs ? kAmber : kWhite, Font::Large);
        ImGui::Separator();
        draw_teams(results.tanks, results.names, outcome.seat);
        ImGui::Separator();
    } else {
        text("The match ended without you", kWhite, Font::Large);
    }
    if (outcome.result_recorded) {
        draw_rewards(results.before, outcome.record);
    } else {
        text(
            "The server has not recorded this result. If it was out of reach, it gets it at your "
            "next login.",
            kAmber);
    }
    const bool practice = desk.situation.venue == Venue::Practice;
    if (button("Continue", {.width = 200, .primary = true, .tall = true})) {
        desk.network.post(practice ? &Backstage::leave_server : &Backstage::dismiss_results);
    }
    if (desk.situation.venue != Venue::Hosted) {
        ImGui::SameLine();
        if (button("Play again", {.width = 200, .tall = true})) {
            desk.network.post(&Backstage::dismiss_results);
            desk.network.post(&Backstage::set_queued, true);
        }
    }
}

void draw_menu(const Desk& desk) {
    const Situation& situation = desk.situation;
    const bool in_match = situation.phase == Phase::Limbo || situation.phase == Phase::Match;
    const Panel panel("menu", glm::vec2(0.5F), {340, 0});
    const auto entry = [&](const char* label, bool primary = false) {
        const bool pressed = button(label, {.width = -1, .primary = primary, .tall = true});
        desk.dialog = pressed ? Dialog::None : desk.dialog;
        return pressed;
    };
    if (in_match) {
        text("The match goes on meanwhile.", kGrey);
    }
    entry("Resume", true);
    if (entry("Settings")) {
        desk.dialog = Dialog::Settings;
    }
    if (situation.cinema) {
        if (entry("Stop watching")) {
            desk.network.post(&Backstage::close_cinema);
        }
    } else if (in_match) {
        if (entry("Leave the match")) {
            leave_match(desk);
        }
    } else if (entry(situation.venue == Venue::Hosted ? "Stop hosting" : "Log out")) {
        desk.network.post(&Backstage::leave_server);
    }
    desk.quit = entry("Quit");
}

bool draw_message(const char* title, const std::string& message) {
    const Panel panel("message", glm::vec2(0.5F), {560, 0});
    text(title, kAmber, Font::Large);
    text(as_sentence(message.substr(0, message.find('\n'))));
    return button("OK", {.width = 140, .primary = true, .tall = true});
}

}  // namespace throng::ui
