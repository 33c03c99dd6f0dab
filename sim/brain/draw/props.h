// What a scene of brains shows besides its agents.
#pragma once

#include "sim/brain/draw/canvas.h"
#include "sim/terrain/scenery.h"

namespace throng::brain {

struct Extras {
    bool details =
        false;  ///< The world's box, bounding spheres, paths, goals, winds and centroids.
    bool bins = false;
};

class Props {
public:
    /// Both must outlive it.
    Props(const World& world, Canvas& canvas);

    void draw(const Extras& extras);

private:
    void line(glm::vec3 from, glm::vec3 to, const Pen& pen);
    void put(int mesh, const Tuple& centre, const glm::mat3& axes, const Pen& pen);
    void draw_lattice(const std::array<int, 3>& divisions, const Pen& pen);
    void draw_details();

    const World& world_;
    Canvas& canvas_;
    int cube_;
    int disc_;
    int globe_;
};

/// In the crowd's coordinates. Its opacity is the ground's.
Scenery ground_scenery(const World& world);

}  // namespace throng::brain
