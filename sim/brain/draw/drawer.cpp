#include "sim/brain/draw/drawer.h"

#include <glm/gtc/matrix_transform.hpp>

namespace throng::brain {
namespace {

using Kind = Show::Kind;

constexpr int kMaterials = 9;
constexpr float kWidestLine = 64;

Pen pen_for(Primitive primitive, std::span<const int32_t> r) {
    const float width =
        static_cast<float>(r[primitive == Primitive::Points ? kPointSize : kLineSize]) / kOne;
    return {real({r[kColour], r[kColour + 1], r[kColour + 2]}),
            std::clamp(width, 1.0F, kWidestLine), std::min(r[kMaterial] >> 16, kMaterials - 1),
            r[kLights] != 0, r[kSmooth] != 0};
}

}  // namespace

Drawer::Drawer(const Flock& flock)
    : flock_(flock),
      model_(*brains_of(flock)),
      stepper_(model_, Stepper::Mode::Singly, 1,
               [this](const Code& code, const Show& shown, std::span<const int32_t> registers) {
                   obey(code, shown, registers);
               }),
      props_(model_.world(), canvas_),
      dart_(canvas_.add_mesh(mesh_of(Shape{Primitive::Cone, 4, 1}))) {
    first_cycle_ = dart_ + 1;
    int next = first_cycle_;
    for (const Cycle& cycle : model_.world().cycles) {
        next = canvas_.add_mesh(mesh_of(cycle)) + 1;
    }
    for (const Code& code : model_.programs()) {
        first_shapes_.push_back(next);
        for (const Shape& shape : code.shapes) {
            next = canvas_.add_mesh(mesh_of(shape)) + 1;
        }
    }
}

Result<Drawing> Drawer::draw(Crowd& crowd, const Extras& extras) {
    THRONG_TRY(stepper_.copy(crowd));
    props_.draw(extras);
    agent_ = -1;
    stepper_.draw({.step = static_cast<int>(crowd.steps()), .switches = crowd.switches()},
                  canvas_.has_room());
    draw_those_without_a_shape();
    std::vector<glm::vec3> centroids;
    for (int emitter = 0; emitter < model_.params().emitter_count; ++emitter) {
        centroids.emplace_back(into_crowd(model_.world()) *
                               glm::vec4(real(stepper_.centroid_of(emitter)), 1));
        if (extras.details) {
            canvas_.line(centroids.back(), centroids.back(), {{1, 1, 0.2F}, 8});
        }
    }
    Drawing drawing = canvas_.take();
    drawing.centroids = std::move(centroids);
    return drawing;
}

void Drawer::obey(const Code& code, const Show& shown, std::span<const int32_t> registers) {
    if (shown.kind < Kind::Push) {
        return;
    }
    if (std::exchange(agent_, registers[kId]) != registers[kId]) {
        matrices_.assign(1, into_crowd(model_.world()));
    }
    glm::vec3 value{};
    for (int part = 0; part < std::ssize(shown.values); ++part) {
        value[part] = static_cast<float>(registers[shown.values[part]]) / kOne;
    }
    const glm::mat4 top = matrices_.back();
    switch (shown.kind) {
    case Kind::Push:
        matrices_.push_back(top);
        break;
    case Kind::Pop:
        matrices_.pop_back();
        break;
    case Kind::Translate:
        matrices_.back() = glm::translate(top, value);
        break;
    case Kind::Rotate:
        matrices_.back() = glm::rotate(top, glm::radians(value[0]), glm::mat3(1)[shown.number]);
        break;
    case Kind::Scale:
        matrices_.back() = glm::scale(top, value);
        break;
    case Kind::Begin:
        primitive_ = static_cast<Primitive>(shown.number);
        break;
    case Kind::Vertex:
        vertices_.emplace_back(top * glm::vec4(value, 1), pen_for(primitive_, registers));
        break;
    case Kind::End:
        end_shape();
        break;
    case Kind::Shape:
        canvas_.put(first_shapes_[&code - model_.programs().data()] + shown.number,
                    glm::scale(top, value),
                    pen_for(code.shapes[shown.number].primitive, registers));
        break;
    default:
        draw_figure(registers);
    }
}

/// Each piece has the colour of its last vertex.
void Drawer::end_shape() {
    assemble(primitive_, vertices_.size(), [this](std::initializer_list<size_t> indices) {
        const auto at = [&](size_t which) { return vertices_[indices.begin()[which]].first; };
        const Pen& pen = vertices_[indices.end()[-1]].second;
        indices.size() == 2 ? canvas_.line(at(0), at(1), pen)
                            : canvas_.triangle(at(0), at(1), at(2), pen);
    });
    vertices_.clear();
}

/// Beyond its last frame a cycle runs backwards, and so on.
void Drawer::draw_figure(std::span<const int32_t> registers) {
    const std::vector<Cycle>& cycles = model_.world().cycles;
    const int cycle = std::clamp(registers[kCycle] >> 16, 0, static_cast<int>(cycles.size()) - 1);
    const double passes = registers[kFrame] / double{kOne} / (cycles[cycle].frames - 1);
    Pen pen = pen_for(Primitive::Polygon, registers);
    pen.amount = static_cast<float>(std::abs(std::remainder(passes, 2)));
    canvas_.put(first_cycle_ + cycle, matrices_.back(), pen);
}

/// As darts of their emitter's size, so that a brain is seen before it has a DrawFunction.
void Drawer::draw_those_without_a_shape() {
    for (const Agent& agent : stepper_.agents()) {
        const int index = agent.spare >> kKindShift;
        if (!model_.program_of(index).routines[kDraw].block.empty() || !canvas_.has_room()) {
            continue;
        }
        const int32_t* row = &stepper_.memory()[size_t{1} * agent.id * model_.params().width];
        const glm::vec3 size = glm::max(real(model_.world().emitters[index].size), 0.1F);
        const glm::vec3 forward =
            glm::normalize(glm::vec3(agent.vx, agent.vy, agent.vz) + glm::vec3(0.01F, 0, 0));
        const glm::vec3 left = glm::normalize(glm::vec3(-forward.y, forward.x, 0));
        const glm::vec3 centre =
            into_crowd(model_.world()) * glm::vec4(real({row[0], row[1], row[2]}), 1);
        canvas_.put(dart_,
                    glm::mat4x3(left * size.z / 2.0F, forward * size.x,
                                glm::cross(left, forward) * size.y / 2.0F,
                                centre - forward * size.x / 2.0F),
                    {0.65F + 0.35F * glm::cos(static_cast<float>(index) * 2.4F +
                                              glm::vec3(0, 2.1F, 4.2F))});
    }
}

}  // namespace throng::brain
