// The benchmark's baseline: the flock's rules as one would write them in plain scalar floating
// point, on the same counting-sorted cell grid. It takes no stimuli.
#pragma once

#include <vector>

#include "sim/crowd/cpu/cell_grid.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

class FloatFlock {
public:
    struct Vec3 {
        float x = 0;
        float y = 0;
        float z = 0;
    };

    /// In sight radii and steps.
    struct Boid {
        Vec3 position;
        Vec3 velocity;
        int id = 0;
    };

    FloatFlock(const Flock& flock, std::span<const Agent> agents);

    void step();
    const std::vector<Boid>& boids() const { return boids_; }

private:
    struct Surroundings {
        int count = 0;
        Vec3 offset;
        Vec3 heading;
        Vec3 crowding;
    };

    void sort();
    size_t find_in_range(size_t place);
    Surroundings perceive(size_t place, size_t found) const;
    Vec3 force_on(size_t place, const Surroundings& seen) const;
    Boid moved(Boid boid, Vec3 force) const;

    FlockParams params_;
    int steps_ = 0;
    std::vector<Boid> boids_;
    std::vector<Boid> sorted_;
    std::vector<Vec3> positions_;
    std::vector<Vec3> headings_;
    std::vector<int32_t> cells_;
    std::vector<int32_t> in_range_;
    CellGrid grid_;
};

}  // namespace throng
