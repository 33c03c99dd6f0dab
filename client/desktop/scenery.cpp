#include "client/desktop/scenery.h"

namespace throng {
namespace {

constexpr glm::vec3 kStone{0.60F, 0.58F, 0.54F};
constexpr glm::vec3 kMetal{0.20F, 0.21F, 0.24F};
constexpr glm::vec3 kShadow{0.13F, 0.22F, 0.14F};
constexpr glm::vec3 kGold{1.0F, 0.85F, 0.30F};

glm::vec3 at(Vec2 point, float height) {
    return {point.x, point.y, height};
}

void add_shadow(Solids& solids, Vec2 point, float width) {
    solids.cylinders.push_back(
        {at(point + Vec2{0.5F, 0.4F}, 0), 0, {width, width, 0.12F}, 1, kShadow});
}

void add_arena(Solids& solids) {
    const Vec2 size = arena::kSize.metres();
    solids.ground_size = {size.x, size.y};
    for (const float y : {-0.75F, size.y + 0.75F}) {
        solids.boxes.push_back({{size.x / 2, y, 0}, 0, {size.x + 3, 1.5F, 2}, 0, kStone});
    }
    for (const float x : {-0.75F, size.x + 0.75F}) {
        solids.boxes.push_back({{x, size.y / 2, 0}, 0, {1.5F, size.y, 2}, 0, kStone});
    }
    for (const arena::Pillar& pillar : arena::kPillars) {
        const Vec2 centre = pillar.centre.metres();
        const float width = static_cast<float>(pillar.radius) / 50;
        add_shadow(solids, centre + Vec2{0.9F, 0.7F}, width);
        solids.cylinders.push_back({at(centre, 0), 0, {width, width, 5.5F}, 0, kStone});
        solids.cylinders.push_back(
            {at(centre, 5.5F), 0, {width * 0.8F, width * 0.8F, 0.6F}, 0, kStone * 0.85F});
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        const glm::vec3 base = at(arena::kBases[team].metres(), 0);
        const float reach = rules::kFlagReach / 50.0F;
        solids.cylinders.push_back(
            {base, 0, {reach + 5, reach + 5, 0.04F}, 0, team_colour(team) * 0.7F});
        solids.cylinders.push_back({base, 0, {reach, reach, 0.08F}, 0, kStone});
    }
}

void add_tank(Solids& solids, const TankView& view, Vec2 position, float seconds) {
    if (view.health == 0) {
        solids.cylinders.push_back({at(position, 0), 0, {3.2F, 3.2F, 0.5F}, 0, kMetal * 0.6F});
        return;
    }
    const Tank& tank = view.tank;
    const glm::vec3 colour = team_colour(view.team);
    const float course = tank.velocity.direction(Vec2::from_angle(tank.aim)).angle();
    const float hover = 0.45F + 0.08F * std::sin(seconds * 5 + static_cast<float>(raw(view.seat)));
    add_shadow(solids, position, 3.6F);
    solids.cylinders.push_back({at(position, hover), course, {3.8F, 3.2F, 0.35F}, 0, kMetal});
    solids.boxes.push_back({at(position, hover + 0.35F), course, {3.0F, 2.1F, 0.55F}, 0, colour});
    solids.cylinders.push_back({at(position, hover + 0.9F),
                                0,
                                {1.6F, 1.6F, 0.6F},
                                0,
                                glm::mix(colour, glm::vec3(1), 0.35F)});
    solids.boxes.push_back({at(position + Vec2::from_angle(tank.aim) * 1.6F, hover + 1.05F),
                            tank.aim,
                            {2.2F, 0.34F, 0.34F},
                            0,
                            kMetal});
}

void add_flag(Solids& solids, int team, const FlagView& flag, Vec2 position, float seconds) {
    const float foot = flag.place == FlagState::Place::Carried ? 1.8F : 0;
    const float wave = 0.25F * std::sin(seconds * 3 + static_cast<float>(team));
    solids.cylinders.push_back({at(position, foot), 0, {0.25F, 0.25F, 7}, 0.3F, glm::vec3(0.9F)});
    solids.boxes.push_back({at(position + Vec2::from_angle(wave) * 1.7F, foot + 4.8F),
                            wave,
                            {3.4F, 0.2F, 2.2F},
                            0.7F,
                            team_colour(team)});
}

}  // namespace

glm::vec3 team_colour(int team) {
    return team == 0 ? glm::vec3(0.95F, 0.30F, 0.22F) : glm::vec3(0.22F, 0.55F, 1.0F);
}

Solids build_scenery(const MatchView* match, float ahead, float seconds) {
    Solids solids;
    add_arena(solids);
    if (match == nullptr) {
        return solids;
    }
    std::array<Vec2, arena::kTeams> flags{match->flags[0].position, match->flags[1].position};
    for (const TankView& view : match->tanks) {
        const Vec2 position = view.tank.position + view.tank.velocity * ahead;
        add_tank(solids, view, position, seconds);
        if (view.carries_flag) {
            flags[1 - view.team] = position;
        }
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        add_flag(solids, team, match->flags[team], flags[team], seconds);
    }
    for (const ShotView& shot : match->shots) {
        solids.boxes.push_back({at(shot.position + shot.velocity * ahead, kTurretHeight),
                                shot.velocity.angle(),
                                {2.2F, 0.45F, 0.45F},
                                1,
                                glm::mix(team_colour(shot.team), kGold, 0.45F)});
    }
    for (const Vec2 lure : match->lures) {
        const float pulse = 1.6F + 0.4F * std::sin(seconds * 8);
        solids.cylinders.push_back({at(lure, 0), 0, {pulse, pulse, 1.4F}, 1, kGold});
    }
    return solids;
}

}  // namespace throng
