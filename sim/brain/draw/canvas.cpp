#include "sim/brain/draw/canvas.h"

#include <glm/gtc/matrix_transform.hpp>

namespace throng::brain {
namespace {

enum { kUnitLine, kUnitTriangle };

}  // namespace

Canvas::Canvas() : corners_(std::make_shared<Mesh>()) {
    add_mesh(mesh_of(Shape{Primitive::Lines, 0, 0, {{}, {kOne, 0, 0}}}));
    add_mesh(mesh_of(Shape{Primitive::Polygon, 0, 0, {{}, {kOne, 0, 0}, {0, kOne, 0}}}));
}

int Canvas::add_mesh(const Mesh& mesh) {
    // One that would pass the limit is left empty.
    const size_t size = corners_->size() + mesh.size() <= kMaxCorners / 32 ? mesh.size() : 0;
    kinds_.push_back({{static_cast<int32_t>(corners_->size()), static_cast<int32_t>(size)}});
    corners_->insert(corners_->end(), mesh.begin(), mesh.begin() + static_cast<ptrdiff_t>(size));
    return static_cast<int>(kinds_.size()) - 1;
}

void Canvas::put(int mesh, const glm::mat4& matrix, const Pen& pen) {
    Kind& kind = kinds_[mesh];
    corners_drawn_ += kind.batch.corners;
    has_room_ = ++instances_ <= kMaxInstances && corners_drawn_ <= kMaxCorners;
    if (has_room_) {
        kind.instances.push_back({glm::transpose(matrix), pen.colour, pen.amount, pen.material,
                                  pen.lit ? 1 : 0, pen.smooth ? 1 : 0});
    }
}

void Canvas::line(glm::vec3 from, glm::vec3 to, const Pen& pen) {
    put(kUnitLine, glm::mat4x3(to - from, glm::vec3(0), glm::vec3(0), from), pen);
}

void Canvas::triangle(glm::vec3 a, glm::vec3 b, glm::vec3 c, const Pen& pen) {
    put(kUnitTriangle, glm::mat4x3(b - a, c - a, glm::cross(b - a, c - a), a), pen);
}

Drawing Canvas::take() {
    const auto all = std::make_shared<std::vector<Instance>>();
    all->reserve(std::min(instances_, kMaxInstances));
    Drawing drawing{corners_, all, {}, std::exchange(has_room_, true)};
    for (Kind& kind : kinds_) {
        if (!kind.instances.empty() && kind.batch.corners > 0) {
            drawing.batches.push_back({kind.batch.first_corner, kind.batch.corners,
                                       static_cast<int32_t>(all->size()),
                                       static_cast<int32_t>(kind.instances.size())});
            all->insert(all->end(), kind.instances.begin(), kind.instances.end());
        }
        kind.instances.clear();
    }
    instances_ = corners_drawn_ = 0;
    return drawing;
}

glm::mat4 into_crowd(const World& world) {
    return glm::translate(glm::mat4(glm::mat3(1, 0, 0, 0, 0, 1, 0, -1, 0)), -real(world.origin));
}

}  // namespace throng::brain
