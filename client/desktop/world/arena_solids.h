// What the arena, the tanks, the flags and the shots look like, as a list of simple solids.
#pragma once

#include "client/desktop/render/solids.h"
#include "client/match/view.h"

namespace throng {

constexpr float kTurretHeight = 1.5F;
constexpr glm::vec3 kStone{0.66F, 0.63F, 0.57F};
constexpr glm::vec3 kGold{1.0F, 0.85F, 0.30F};

inline glm::vec3 at_height(Vec2 point, float height) {
    return {point.x, point.y, height};
}

glm::vec3 team_colour(int team);

/// A wall with towers around the level ground, which it also sets.
void add_walls(Solids& solids, Vec2 size);
/// `phase` moves its hovering on.
void add_tank(Solids& solids, const Tank& tank, glm::vec3 colour, float phase);
void add_banner(Solids& solids, glm::vec3 foot, glm::vec3 colour, float seconds);

/// With the match in it, if there is one.
Solids arena_solids(const MatchView* match, float seconds);

}  // namespace throng
