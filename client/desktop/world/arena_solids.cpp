#include "client/desktop/world/arena_solids.h"

namespace throng {
namespace {

constexpr glm::vec3 kMetal{0.20F, 0.21F, 0.24F};

void add_tower(Solids& solids, Vec2 centre, float width, float height) {
    solids.cylinders.push_back({at_height(centre, 0), 0, {width, width, 0.8F}, 0, kStone * 0.8F});
    solids.cylinders.push_back(
        {at_height(centre, 0.8F), 0, {width - 0.5F, width - 0.5F, height - 0.8F}, 0, kStone});
    solids.cylinders.push_back(
        {at_height(centre, height), 0, {width, width, 0.6F}, 0, kStone * 0.9F});
    const int merlons = static_cast<int>(width * 1.3F);
    for (int merlon = 0; merlon < merlons; ++merlon) {
        const float angle = 6.2832F * static_cast<float>(merlon) / static_cast<float>(merlons);
        solids.boxes.push_back(
            {at_height(centre + Vec2::from_angle(angle) * (width / 2 - 0.4F), height + 0.6F),
             angle,
             {0.6F, 1.2F, 0.7F},
             0,
             kStone});
    }
}

void add_arena(Solids& solids) {
    add_walls(solids, arena::kSize.metres());
    for (const arena::Pillar& pillar : arena::kPillars) {
        add_tower(solids, pillar.centre.metres(), static_cast<float>(pillar.radius) / 50, 4.8F);
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        const glm::vec3 base = at_height(arena::kBases[team].metres(), 0);
        const float reach = rules::kFlagReach / 50.0F;
        solids.cylinders.push_back(
            {base, 0, {reach + 5, reach + 5, 0.04F}, 0, team_colour(team) * 0.7F});
        solids.cylinders.push_back({base, 0, {reach, reach, 0.08F}, 0, kStone});
    }
}

void add_wreck(Solids& solids, const Tank& tank) {
    solids.cylinders.push_back({at_height(tank.position, 0), 0, {5, 5, 0.06F}, 0, kMetal * 0.5F});
    solids.boxes.push_back(
        {at_height(tank.position, 0), tank.aim + 0.6F, {2.8F, 2, 0.6F}, 0, kMetal});
}

}  // namespace

glm::vec3 team_colour(int team) {
    return team == 0 ? glm::vec3(0.95F, 0.30F, 0.22F) : glm::vec3(0.22F, 0.55F, 1.0F);
}

void add_walls(Solids& solids, Vec2 size) {
    solids.ground_size = {size.x, size.y};
    for (const float y : {-0.75F, size.y + 0.75F}) {
        solids.boxes.push_back({{size.x / 2, y, 0}, 0, {size.x, 1.5F, 1.8F}, 0, kStone});
        add_tower(solids, {-2, y + (y < 0 ? -1.25F : 1.25F)}, 5.5F, 5);
        add_tower(solids, {size.x + 2, y + (y < 0 ? -1.25F : 1.25F)}, 5.5F, 5);
    }
    for (const float x : {-0.75F, size.x + 0.75F}) {
        solids.boxes.push_back({{x, size.y / 2, 0}, 0, {1.5F, size.y, 1.8F}, 0, kStone});
    }
}

void add_tank(Solids& solids, const Tank& tank, glm::vec3 colour, float phase) {
    const Vec2 aim = Vec2::from_angle(tank.aim);
    const Vec2 ahead = tank.velocity.direction(aim);
    const float course = ahead.angle();
    const float hover = 0.45F + 0.08F * std::sin(5 * phase);
    const float flame =
        0.2F + tank.velocity.length() / Tank::kMaxSpeed * (1 + 0.2F * std::sin(40 * phase));
    const auto at = [&](Vec2 offset, float height) {
        return at_height(tank.position + offset, hover + height);
    };
    for (const float side : {-1.2F, 1.2F}) {
        solids.boxes.push_back(
            {at(ahead.left() * side, 0), course, {3.4F, 0.75F, 0.6F}, 0, kMetal});
        solids.boxes.push_back({at(ahead.left() * side - ahead * (1.7F + flame / 2), 0.15F),
                                course,
                                {flame, 0.4F, 0.3F},
                                1,
                                {0.6F, 0.92F, 1}});
    }
    solids.boxes.push_back({at(ahead * -0.1F, 0.25F), course, {2.7F, 2.1F, 0.65F}, 0, colour});
    solids.cylinders.push_back(
        {at(ahead * 1.2F, 0.25F), course, {1.5F, 1.9F, 0.45F}, 0, colour * 0.85F});
    solids.cylinders.push_back(
        {at({}, 0.9F), tank.aim, {1.9F, 1.5F, 0.55F}, 0, glm::mix(colour, glm::vec3(1), 0.35F)});
    solids.boxes.push_back({at(aim * 1.7F, 1.05F), tank.aim, {2, 0.28F, 0.28F}, 0, kMetal});
    solids.boxes.push_back(
        {at(aim * 2.65F, 0.98F), tank.aim, {0.45F, 0.42F, 0.42F}, 0, kMetal * 1.6F});
}

void add_banner(Solids& solids, glm::vec3 foot, glm::vec3 colour, float seconds) {
    constexpr float kStrip = 0.6F;
    solids.cylinders.push_back({foot, 0, {0.22F, 0.22F, 7}, 0.3F, glm::vec3(0.9F)});
    solids.cylinders.push_back({foot + glm::vec3(0, 0, 7), 0, glm::vec3(0.45F), 0.4F, kGold});
    glm::vec3 edge = foot + glm::vec3(0, 0, 4.6F);
    for (int strip = 0; strip < 6; ++strip) {
        const float angle =
            0.5F * std::sin(4 * seconds - 0.9F * static_cast<float>(strip) + foot.x / 40);
        const glm::vec3 along = at_height(Vec2::from_angle(angle) * kStrip, 0);
        solids.boxes.push_back(
            {edge + along / 2.0F, angle, {kStrip + 0.05F, 0.12F, 2.2F}, 0.45F, colour});
        edge += along;
    }
}

Solids arena_solids(const MatchView* match, float seconds) {
    Solids solids;
    add_arena(solids);
    for (int team = 0; team < arena::kTeams; ++team) {
        const FlagView flag = match != nullptr ? match->flags[team]
                                               : FlagView{.position = arena::kBases[team].metres()};
        add_banner(solids,
                   at_height(flag.position, flag.place == FlagState::Place::Carried ? 1.2F : 0),
                   team_colour(team), seconds);
    }
    if (match == nullptr) {
        return solids;
    }
    for (const TankView& view : match->tanks) {
        if (view.health > 0) {
            add_tank(solids, view.tank, team_colour(view.team),
                     seconds + static_cast<float>(raw(view.seat)));
        } else {
            add_wreck(solids, view.tank);
        }
    }
    for (const ShotView& shot : match->shots) {
        const glm::vec3 colour = glm::mix(team_colour(shot.team), kGold, 0.45F);
        const float angle = shot.velocity.angle();
        solids.cylinders.push_back({at_height(shot.position, kTurretHeight),
                                    angle,
                                    {1.5F, 0.6F, 0.5F},
                                    1,
                                    glm::mix(colour, glm::vec3(1), 0.6F)});
        solids.boxes.push_back(
            {at_height(shot.position - shot.velocity.direction() * 1.6F, kTurretHeight + 0.1F),
             angle,
             {2.6F, 0.28F, 0.28F},
             1,
             colour});
    }
    for (const Vec2 lure : match->lures) {
        const float pulse = 1.6F + 0.4F * std::sin(seconds * 8);
        solids.cylinders.push_back({at_height(lure, 0), 0, {pulse, pulse, 1.4F}, 1, kGold});
    }
    return solids;
}

}  // namespace throng
