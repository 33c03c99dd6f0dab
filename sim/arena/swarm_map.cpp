#include "sim/arena/swarm_map.h"

#include <algorithm>
#include <numbers>

#include "sim/arena/stimuli.h"
#include "sim/arena/tank.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng {

int SwarmMap::cell_at(Vec2 point) {
    const auto index = [](float metres, int count) {
        return std::clamp(static_cast<int>(metres) / kCellMetres, 0, count - 1);
    };
    return index(point.y, kRows) * kColumns + index(point.x, kColumns);
}

Vec2 SwarmMap::centre_of(int cell) {
    const int row = cell / kColumns;
    return Vec2{static_cast<float>(cell % kColumns) + 0.5F, static_cast<float>(row) + 0.5F} *
           kCellMetres;
}

SwarmMap::SwarmMap(const Flock& flock, std::span<const Agent> agents) {
    const auto unit = static_cast<float>(flock.metres_per_unit());
    std::array<int, kCells> birds{};
    for (const Agent& agent : agents) {
        birds[cell_at(Vec2{static_cast<float>(agent.x), static_cast<float>(agent.y)} * unit)] +=
            flock.scene().field ? agent.spare >> kMassShift : 1;
    }
    // A cell and half of each of its four neighbours come close to the disc around a tank.
    constexpr float kDiscOverCross = std::numbers::pi_v<float> * kSwarmContactMetres *
                                     kSwarmContactMetres / (3 * kCellMetres * kCellMetres);
    for (int cell = 0; cell < kCells; ++cell) {
        int halves = 2 * birds[cell];
        for (const Vec2 side : {Vec2{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
            halves += birds[cell_at(centre_of(cell) + side * kCellMetres)];
        }
        const auto around = static_cast<uint32_t>(static_cast<float>(halves) / 2 * kDiscOverCross);
        paces_[cell] = pace_in_swarm(around, flock.scene().agents);
    }
}

}  // namespace throng
