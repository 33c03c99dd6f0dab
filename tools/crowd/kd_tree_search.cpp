#include "tools/crowd/kd_tree_search.h"

#include <nanoflann.hpp>

namespace throng {
namespace {

struct Cloud {
    const std::vector<FloatFlock::Boid>& boids;

    size_t kdtree_get_point_count() const { return boids.size(); }
    float kdtree_get_pt(size_t index, size_t axis) const {
        const FloatFlock::Vec3& position = boids[index].position;
        return axis == 0 ? position.x : axis == 1 ? position.y : position.z;
    }
    template <typename Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
        return false;
    }
};

}  // namespace

size_t search_with_kd_tree(const std::vector<FloatFlock::Boid>& boids) {
    using Tree =
        nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, Cloud>, Cloud, 3>;
    const Cloud cloud{boids};
    const Tree tree(3, cloud, {32});
    nanoflann::SearchParams unsorted;
    unsorted.sorted = false;
    std::vector<std::pair<uint32_t, float>> found;
    size_t pairs = 0;
    for (const FloatFlock::Boid& boid : boids) {
        const std::array point{boid.position.x, boid.position.y, boid.position.z};
        pairs += tree.radiusSearch(point.data(), 1, found, unsorted);
    }
    return pairs;
}

}  // namespace throng
