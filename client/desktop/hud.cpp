#include "client/desktop/hud.h"

#include <imgui.h>

#include "client/bots/tactics.h"
#include "client/desktop/scenery.h"

namespace throng {
namespace {

constexpr glm::vec3 kWhite{1};
constexpr glm::vec3 kGrey{0.78F};
constexpr glm::vec3 kAmber{1, 0.82F, 0.35F};
constexpr float kSmall = 16;
constexpr float kMedium = 21;
constexpr float kLarge = 36;
constexpr float kMargin = 14;
constexpr Duration kAnnouncementTime = 6s;

enum class Align { Left, Centre, Right };

glm::vec2 screen() {
    return {ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y};
}

ImU32 packed(glm::vec3 colour, float alpha = 1) {
    return ImGui::ColorConvertFloat4ToU32({colour.r, colour.g, colour.b, alpha});
}

void box(glm::vec2 corner, glm::vec2 size, glm::vec3 colour, float alpha, float rounding = 6) {
    ImGui::GetBackgroundDrawList()->AddRectFilled({corner.x, corner.y},
                                                  {corner.x + size.x, corner.y + size.y},
                                                  packed(colour, alpha), rounding);
}

/// Text on a dark plate, which keeps it readable over the flock. `at` is on its top edge.
void label(glm::vec2 at, Align align, float size, glm::vec3 colour, const std::string& text,
           float plate = 0.62F) {
    // The overlay loads one font for each of our sizes, in rising order.
    ImFont* font = ImGui::GetIO().Fonts->Fonts[size == kSmall ? 0 : size == kMedium ? 1 : 2];
    const float wrap = screen().x - 4 * kMargin;
    const ImVec2 extent = font->CalcTextSizeA(size, FLT_MAX, wrap, text.c_str());
    const glm::vec2 corner =
        glm::round(at - glm::vec2(extent.x * static_cast<float>(align) / 2, 0));
    const glm::vec2 padding{size * 0.4F, size * 0.15F};
    box(corner - padding, glm::vec2(extent.x, extent.y) + 2.0F * padding, glm::vec3(0.04F), plate);
    ImGui::GetBackgroundDrawList()->AddText(font, size, {corner.x, corner.y}, packed(colour),
                                            text.c_str(), nullptr, wrap);
}

void headline(const std::string& text, const std::string& detail, glm::vec3 colour = kWhite) {
    const glm::vec2 centre{screen().x / 2, screen().y * 0.26F};
    label(centre, Align::Centre, kLarge, colour, text);
    if (!detail.empty()) {
        label(centre + glm::vec2(0, 54), Align::Centre, kMedium, kGrey, detail);
    }
}

std::string name_of(const Situation& situation, Seat seat) {
    const auto found = situation.names.find(seat);
    return found != situation.names.end() ? found->second : fmt::format("seat {}", raw(seat));
}

void announce_result(int team, uint32_t red, uint32_t blue, const std::string& note) {
    const int winner = red > blue ? 0 : 1;
    const std::string verdict = red == blue ? "A draw" : winner == team ? "You win" : "You lose";
    headline(fmt::format("{}: red {}, blue {}", verdict, red, blue), note,
             red == blue ? kWhite : team_colour(winner));
}

void draw_waiting(const HudFrame& frame) {
    const Situation& situation = frame.situation;
    const auto& outcome = situation.last_outcome;
    if (situation.ending && !*situation.ending) {
        label({screen().x / 2, screen().y * 0.16F}, Align::Centre, kSmall, kGrey, "Esc closes");
        headline("Cannot play", situation.ending->error().message, kAmber);
    } else if (situation.space == Space::Offline) {
        headline("Connecting", frame.server);
    } else if (situation.space != Space::Social) {
        headline("Joining the match", fmt::format("connected to {} of {} players",
                                                  situation.links.first, situation.links.second));
    } else if (outcome && outcome->completed) {
        announce_result(outcome->team, outcome->result.score[0], outcome->result.score[1],
                        fmt::format("{} played, {} won. Waiting for the next match.",
                                    outcome->record.matches_played, outcome->record.matches_won));
    } else {
        headline("Waiting for players",
                 fmt::format("{} of {} are ready", situation.queue.first, situation.queue.second));
    }
}

void draw_score(const MatchView& match) {
    const float middle = screen().x / 2;
    const auto left = std::chrono::ceil<std::chrono::seconds>(
        std::clamp<Duration>(match.end - match.time, 0s, match.end - rules::kCountdown));
    box({middle - 130, 8}, {260, 50}, glm::vec3(0.04F), 0.7F, 10);
    label({middle, 22}, Align::Centre, kMedium, kWhite,
          fmt::format("{}:{:02}", left.count() / 60, left.count() % 60), 0);
    for (int team = 0; team < arena::kTeams; ++team) {
        label({middle + (team == 0 ? -85.0F : 85.0F), 14}, Align::Centre, kLarge, team_colour(team),
              std::to_string(match.score[team]), 0);
    }
}

void draw_tank_labels(const HudFrame& frame, const MatchView& match) {
    for (const TankView& view : match.tanks) {
        const Vec2 position = view.tank.position + view.tank.velocity * frame.ahead;
        const glm::vec2 at = frame.camera.project({position.x, position.y - 3.2F, 0}) * screen();
        for (int point = 0; view.health > 0 && point < rules::kFullHealth; ++point) {
            box(at + glm::vec2(11 * point - 21, 0), {9, 5},
                point < view.health ? team_colour(view.team) : glm::vec3(0.1F), 1, 1);
        }
        if (view.health > 0) {
            label(at + glm::vec2(0, 10), Align::Centre, kSmall,
                  view.seat == match.seat ? kAmber : kWhite, name_of(frame.situation, view.seat));
        }
    }
}

void draw_map(const MatchView& match) {
    constexpr float kScale = 0.95F;
    const glm::vec2 size = glm::vec2(arena::kSize.metres().x, arena::kSize.metres().y) * kScale;
    const glm::vec2 corner = screen() - size - kMargin;
    const auto mark = [&](Vec2 point, float width, glm::vec3 colour, float rounding) {
        box(corner + glm::vec2(point.x * kScale, size.y - point.y * kScale) - width / 2,
            glm::vec2(width), colour, 1, rounding);
    };
    box(corner, size, glm::vec3(0.04F), 0.7F);
    for (const arena::Pillar& pillar : arena::kPillars) {
        mark(pillar.centre.metres(), static_cast<float>(pillar.radius) / 50, glm::vec3(0.4F), 9);
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        mark(match.flags[team].position, 13, kWhite, 0);
        mark(match.flags[team].position, 9, team_colour(team), 0);
    }
    for (const TankView& view : match.tanks) {
        if (view.team == match.team && view.health > 0) {
            mark(view.tank.position, 8, view.seat == match.seat ? kAmber : team_colour(view.team),
                 9);
        }
    }
    for (const Vec2 sighting : match.briefing.sightings) {
        mark(sighting, 6, team_colour(1 - match.team), 9);
    }
}

void draw_announcements(const Situation& situation, const MatchView& match) {
    float y = kMargin;
    for (const Announcement& news : situation.announcements) {
        const std::array<std::string, 4> deeds{"destroyed " + name_of(situation, news.victim),
                                               "took the flag", "returned the flag", "scored"};
        const TankView* actor = match.find(news.actor);
        if (match.time - news.time < kAnnouncementTime) {
            label({screen().x - 1.5F * kMargin, y}, Align::Right, kSmall,
                  actor != nullptr ? glm::mix(team_colour(actor->team), kWhite, 0.45F) : kGrey,
                  name_of(situation, news.actor) + " " + deeds[static_cast<size_t>(news.kind)]);
            y += 25;
        }
    }
}

void draw_players(const Situation& situation, const MatchView& match) {
    std::array<float, arena::kTeams> y{screen().y * 0.45F, screen().y * 0.45F};
    for (const TankView& view : match.tanks) {
        label({screen().x / 2 + (view.team == 0 ? -30.0F : 30.0F), y[view.team]},
              view.team == 0 ? Align::Right : Align::Left, kMedium,
              glm::mix(team_colour(view.team), kWhite, 0.3F),
              fmt::format("{}   {}", name_of(situation, view.seat), view.points), 0.85F);
        y[view.team] += 32;
    }
}

std::string advice(const Situation& situation, const MatchView& match, const TankView& self) {
    const bool ours_home = match.flags[match.team].place == FlagState::Place::Home;
    if (self.carries_flag) {
        return ours_home ? "You have their flag. Bring it to your base."
                         : "You have their flag, but can score only once yours is home.";
    }
    if (match.pace < 0.85F) {
        return "The swarm is slowing you.";
    }
    if (!ours_home) {
        return "Your flag is away. Get it back.";
    }
    return situation.logged_in ? "" : "The server is out of reach. The match goes on.";
}

void draw_role(const Situation& situation, const Briefing& briefing) {
    constexpr std::array kHints{": fetch their flag", ": protect our flag", ": get our flag back",
                                ": bring their flag home"};
    if (briefing.role.empty()) {
        return;
    }
    const auto duty = duty_of(briefing.role);
    std::string text = "Your team suggests " + briefing.role + (duty ? kHints[raw(*duty)] : "");
    if (briefing.partners.size() == 1) {
        text += ", with " + name_of(situation, briefing.partners.front());
    } else if (!briefing.partners.empty()) {
        text += fmt::format(", with {} others", briefing.partners.size());
    }
    label({1.5F * kMargin, screen().y - kMargin - kSmall - 34}, Align::Left, kMedium, kWhite, text);
}

void draw_match(const HudFrame& frame, const MatchView& match) {
    const Situation& situation = frame.situation;
    const TankView* self = match.find(match.seat);
    const bool over = match.time >= match.end;
    draw_tank_labels(frame, match);
    draw_score(match);
    draw_map(match);
    draw_announcements(situation, match);
    if (!over) {
        draw_role(situation, match.briefing);
    }
    if (over) {
        announce_result(match.team, match.score[0], match.score[1], "Handing in the result");
    } else if (match.time < rules::kCountdown) {
        headline(fmt::format("You are {}", team_name(match.team)),
                 fmt::format("Fetch the {} flag from the {}", team_name(1 - match.team),
                             match.team == 0 ? "east" : "west"),
                 team_colour(match.team));
    } else if (self == nullptr) {
        headline("Catching up with the match", "");
    } else if (self->health == 0) {
        headline("Destroyed", "You will be back at your base shortly");
    } else if (const std::string text = advice(situation, match, *self); !text.empty()) {
        label({screen().x / 2, 72}, Align::Centre, kMedium, kAmber, text);
    }
    if (frame.show_players || over) {
        draw_players(situation, match);
    }
    label(
        {1.5F * kMargin, kMargin}, Align::Left, kSmall, kGrey,
        fmt::format("{} birds on {}, {:.0f} fps{}", frame.crowd_agents, name_of(situation.backend),
                    ImGui::GetIO().Framerate, situation.is_super_peer ? ", super-peer" : ""));
    label(
        {1.5F * kMargin, screen().y - kMargin - kSmall}, Align::Left, kSmall, kGrey,
        fmt::format("WASD drive   Mouse aim, fire   E lure{}   Wheel zoom   Tab players   Esc quit",
                    match.lure_ready ? "" : " (not ready)"));
}

}  // namespace

std::vector<float> hud_font_sizes() {
    return {kSmall, kMedium, kLarge};
}

void draw_hud(const HudFrame& frame) {
    if (frame.situation.match && !frame.situation.ending) {
        draw_match(frame, *frame.situation.match);
    } else {
        draw_waiting(frame);
    }
}

}  // namespace throng
