#include "client/desktop/ui/hud.h"

#include "client/bots/tactics.h"
#include "client/desktop/ui/transition_screens.h"
#include "client/desktop/world/arena_solids.h"

namespace throng::ui {
namespace {

constexpr Duration kAnnouncementTime = 6s;

void draw_score(const MatchView& match) {
    const float middle = screen_size().x / 2;
    box({middle - 130, 8}, {260, 50}, kInk, 0.75F, 10);
    plate(
        {middle, 22}, Align::Centre, Font::Medium, kWhite,
        clock_text(std::clamp<Duration>(match.end - match.time, 0s, match.end - rules::kCountdown)),
        0);
    for (int team = 0; team < arena::kTeams; ++team) {
        plate({middle + (team == 0 ? -85.0F : 85.0F), 14}, Align::Centre, Font::Large,
              team_colour(team), std::to_string(match.score[team]), 0);
    }
}

void draw_tank_labels(const Desk& desk, const MatchView& match, std::optional<Seat> own) {
    for (const TankView& view : match.tanks) {
        if (view.health == 0) {
            continue;
        }
        const glm::vec2 at =
            desk.outdoors.camera().project(at_height(view.tank.position - Vec2{0, 2.8F}, 0)) *
            screen_size();
        for (int point = 0; point < rules::kFullHealth; ++point) {
            box(at + glm::vec2(11 * point - 21, 0), {9, 5},
                point < view.health ? team_colour(view.team) : kInk, 1, 1);
        }
        plate(at + glm::vec2(0, 10), Align::Centre, Font::Small, view.seat == own ? kAmber : kWhite,
              desk.situation.name_of(view.seat));
    }
}

void draw_map(const Desk& desk, const MatchView& match, std::optional<Seat> own) {
    const Vec2 arena_size = arena::kSize.metres();
    const glm::vec2 size{arena_size.x, arena_size.y};
    const glm::vec2 corner = screen_size() - size - kMargin;
    const auto mark = [&](Vec2 point, float width, glm::vec3 colour, float rounding) {
        box(corner + glm::vec2(point.x, size.y - point.y) - width / 2, glm::vec2(width), colour, 1,
            rounding);
    };
    box(corner, size, kInk, 0.75F);
    for (const arena::Pillar& pillar : arena::kPillars) {
        mark(pillar.centre.metres(), static_cast<float>(pillar.radius) / 50, glm::vec3(0.4F), 9);
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        mark(match.flags[team].position, 13, kWhite, 0);
        mark(match.flags[team].position, 9, team_colour(team), 0);
    }
    for (const TankView& view : match.tanks) {
        if ((desk.situation.cinema || view.team == match.team) && view.health > 0) {
            mark(view.tank.position, 8, view.seat == own ? kAmber : team_colour(view.team), 9);
        }
    }
    for (const Vec2 sighting : match.briefing.sightings) {
        mark(sighting, 6, team_colour(1 - match.team), 9);
    }
}

void draw_announcements(const Situation& situation, const MatchView& match) {
    float y = kMargin;
    for (const Announcement& news : situation.announcements) {
        const std::array<std::string, 4> deeds{"destroyed " + situation.name_of(news.victim),
                                               "took the flag", "returned the flag", "scored"};
        const TankView* actor = match.find(news.actor);
        if (match.time - news.time < kAnnouncementTime) {
            plate({screen_size().x - 1.5F * kMargin, y}, Align::Right, Font::Body,
                  actor != nullptr ? team_ink(actor->team) : kGrey,
                  situation.name_of(news.actor) + " " + deeds[static_cast<size_t>(news.kind)]);
            y += 28;
        }
    }
}

std::string advice(const Situation& situation, const MatchView& match, const TankView& self) {
    const bool ours_home = match.flags[match.team].place == FlagState::Place::Home;
    if (self.carries_flag) {
        return ours_home ? "You have their flag. Bring it to your base."
                         : "You have their flag, but can score only once yours is home.";
    }
    if (!situation.logged_in) {
        return "The server is out of reach. The match goes on.";
    }
    if (match.pace < 0.85F) {
        return "The swarm is slowing you.";
    }
    return ours_home ? "" : "Your flag is away. Get it back.";
}

void draw_role(const Situation& situation, const Briefing& briefing) {
    constexpr std::array kHints{": fetch their flag", ": protect our flag", ": get our flag back",
                                ": bring their flag home"};
    if (briefing.role.empty()) {
        return;
    }
    const auto duty = duty_of(briefing.role);
    std::string role = "Your team suggests " + briefing.role + (duty ? kHints[raw(*duty)] : "");
    if (briefing.partners.size() == 1) {
        role += ", with " + situation.name_of(briefing.partners.front());
    } else if (!briefing.partners.empty()) {
        role += fmt::format(", with {} others", briefing.partners.size());
    }
    plate({1.5F * kMargin, screen_size().y - 66}, Align::Left, Font::Medium, kWhite, role);
}

void draw_sights(const Desk& desk, const TankView& self) {
    const glm::vec3 ahead =
        at_height(self.tank.position + Vec2::from_angle(self.tank.aim) * 14, kTurretHeight);
    const glm::vec2 at =
        screen_size() * (desk.outdoors.aims_with_stick() ? desk.outdoors.camera().project(ahead)
                                                         : desk.input.pointer);
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    list.AddCircle({at.x, at.y}, 11, IM_COL32(0, 0, 0, 150), 24, 4);
    list.AddCircle({at.x, at.y}, 11, IM_COL32_WHITE, 24, 2);
    box(at - 1.5F, glm::vec2(3), kWhite, 1, 0);
    ImGui::SetMouseCursor(ImGuiMouseCursor_None);
}

void draw_for_player(const Desk& desk, const MatchView& match) {
    const Situation& situation = desk.situation;
    const Bindings& keys = desk.settings.bindings;
    const TankView* self = match.find(match.seat);
    if (match.time >= match.end) {
        headline("Time is up", situation.logged_in
                                   ? "Handing in the result"
                                   : "Waiting for the server, to hand in the result");
        return;
    }
    if (match.time < rules::kCountdown) {
        headline(fmt::format("You are {}", team_name(match.team)),
                 fmt::format("Fetch the {} flag from the {}", team_name(1 - match.team),
                             match.team == 0 ? "east" : "west"),
                 team_ink(match.team));
    } else if (self == nullptr) {
        headline("Catching up with the match", "");
    } else if (self->health == 0) {
        headline("Destroyed", "You will be back at your base shortly");
    } else if (const std::string hint = advice(situation, match, *self); !hint.empty()) {
        plate({screen_size().x / 2, 72}, Align::Centre, Font::Medium, kAmber, hint);
    }
    if (self != nullptr) {
        draw_sights(desk, *self);
    }
    draw_role(situation, match.briefing);
    plate({1.5F * kMargin, screen_size().y - 34}, Align::Left, Font::Small, kGrey,
          fmt::format("{} {} {} {} drive    {} fire    {} lure{}    Wheel zoom    {} players    {} "
                      "network    Esc menu",
                      keys.label(Action::Up), keys.label(Action::Left), keys.label(Action::Down),
                      keys.label(Action::Right), keys.label(Action::Fire), keys.label(Action::Lure),
                      match.lure_ready ? "" : " (not ready)", keys.label(Action::Players),
                      keys.label(Action::Network)));
}

}  // namespace

void draw_hud(const Desk& desk, const MatchView& match) {
    const auto own = desk.situation.cinema ? desk.outdoors.followed : match.seat;
    draw_tank_labels(desk, match, own);
    draw_score(match);
    draw_map(desk, match, own);
    draw_announcements(desk.situation, match);
    if (!desk.situation.cinema) {
        draw_for_player(desk, match);
    }
    if (desk.settings.bindings.strength(Action::Players, desk.input) > 0) {
        const Panel panel("players", glm::vec2(0.5F), {620, 0}, ImGuiWindowFlags_NoInputs);
        draw_teams(match.tanks, desk.situation.names, own);
    }
}

}  // namespace throng::ui
