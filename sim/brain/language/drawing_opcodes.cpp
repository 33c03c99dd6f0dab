// MiniGL and AgentRender. Modes are registers, which any function may set; shapes and matrices are
// for the DrawFunction.

#include "shared/text.h"
#include "sim/brain/language/compiler.h"
#include "sim/brain/language/opcodes.h"
#include "sim/brain/language/operands.h"

namespace throng::brain {
namespace {

constexpr size_t kMaxShapes = 64;

void show(Compiler& c, Show::Kind kind, const std::vector<Num>& values = {}, int number = 0) {
    const bool within_shape = kind == Show::Kind::Vertex || kind == Show::Kind::End;
    if (c.phase() != kDraw) {
        c.fail(fmt::format("{} draws; move it to the DrawFunction", c.name()));
    } else if (within_shape != c.open_shape().has_value()) {
        c.fail(within_shape
                   ? "no shape is open; begin one with Polygon, Quad, Lines, LineLoop or Points"
                   : "a shape is still open; close it with glEnd");
    }
    Show shown{kind, {}, number};
    for (const Num value : values) {
        shown.values.push_back(value.at);
    }
    c.builder().show(std::move(shown));
}

void show_shape(Compiler& c, const Shape& shape, const Triple& scale) {
    std::vector<Shape>& shapes = c.code().shapes;
    const auto index = std::find(shapes.begin(), shapes.end(), shape) - shapes.begin();
    if (index == std::ssize(shapes)) {
        shapes.push_back(shape);
    }
    if (shapes.size() > kMaxShapes) {
        c.fail(fmt::format("a brain draws at most {} different shapes; reuse some", kMaxShapes));
    }
    show(c, Show::Kind::Shape, {scale.begin(), scale.end()}, static_cast<int>(index));
}

Opcode begin(std::vector<std::string> names, Primitive primitive) {
    return {std::move(names), "", [primitive](Compiler& c) {
                show(c, Show::Kind::Begin, {}, static_cast<int>(primitive));
                c.open_shape() = c.builder().block().size() - 1;
            }};
}

/// A shape of nothing but literal vertices becomes a mesh, which is instanced whole.
void end(Compiler& c) {
    show(c, Show::Kind::End);
    Block& block = c.builder().block();
    const size_t first = std::exchange(c.open_shape(), std::nullopt).value_or(block.size());
    const auto shown = [&](size_t at, Show::Kind kind) {
        const Show* found = at < block.size() && block[at].op == Op::Show
                                ? &c.code().shows[block[at].number]
                                : nullptr;
        return found != nullptr && found->kind == kind ? found : nullptr;
    };
    const Show* beginning = shown(first, Show::Kind::Begin);
    if (beginning == nullptr) {
        return;
    }
    Shape shape{static_cast<Primitive>(beginning->number)};
    for (size_t at = first + 1; at + 1 < block.size(); ++at) {
        const Show* vertex = shown(at, Show::Kind::Vertex);
        if (vertex == nullptr ||
            !std::all_of(vertex->values.begin(), vertex->values.end(),
                         [&](Register value) { return c.builder().is_constant(value); })) {
            return;
        }
        const std::vector<int32_t>& values = c.code().registers;
        shape.vertices.push_back(
            {values[vertex->values[0]], values[vertex->values[1]], values[vertex->values[2]]});
    }
    block.resize(first);
    const Num one = c.builder().raw(kOne);
    show_shape(c, shape, {one, one, one});
}

Opcode with_point(std::vector<std::string> names, Show::Kind kind) {
    return {std::move(names), "t", [kind](Compiler& c) {
                show(c, kind, {c.number(0, 0), c.number(0, 1), c.number(0, 2)});
            }};
}

Opcode rotation(const std::string& name, int axis) {
    return {{name}, "f", [axis](Compiler& c) { show(c, Show::Kind::Rotate, {c.number(0)}, axis); }};
}

/// Its operands are a radius, perhaps a height, and the slices and stacks.
Opcode solid(const std::string& name, Primitive primitive, bool has_height) {
    return {{name}, has_height ? "ffii" : "fii", [=](Compiler& c) {
                const size_t last = has_height ? 3 : 2;
                show_shape(c,
                           {primitive, c.operand(last - 1).parts[0].literal,
                            c.operand(last).parts[0].literal},
                           {c.number(0), c.number(last - 2), c.number(0)});
            }};
}

Opcode mode(const std::string& name, Register at) {
    return {
        {name}, "f", [at](Compiler& c) { c.builder().assign(c.builder().at(at), c.number(0)); }};
}

Opcode mode(const std::string& name, Register at, int32_t value) {
    return {{name}, "", [=](Compiler& c) {
                c.builder().assign(c.builder().at(at), c.builder().raw(value));
            }};
}

void set_cycle(Compiler& c) {
    const Operand& cycle = c.operand(0);
    std::vector<std::string> names;
    for (const Cycle& named : c.setting().world.cycles) {
        names.push_back(named.name);
    }
    const auto index =
        std::find(names.begin(), names.end(), lower_case(cycle.name)) - names.begin();
    if (cycle.parts.empty() && index == std::ssize(names)) {
        c.fail_at(cycle.place,
                  fmt::format("there is no variable or animation cycle '{}'; {}", cycle.name,
                              advice(cycle.name, names, "name it with AnimCycle in the scene")));
    }
    c.builder().assign(c.builder().at(kCycle), cycle.parts.empty()
                                                   ? c.builder().number(static_cast<double>(index))
                                                   : c.number(0));
}

}  // namespace

Opcodes drawing_opcodes() {
    return {
        {{"PushMatrix"},
         "",
         [](Compiler& c) {
             show(c, Show::Kind::Push);
             c.push(Stack::Matrix);
         }},
        {{"PopMatrix"},
         "",
         [](Compiler& c) {
             show(c, Show::Kind::Pop);
             c.pop(Stack::Matrix);
         }},
        with_point({"Translate"}, Show::Kind::Translate),
        with_point({"Scale"}, Show::Kind::Scale),
        rotation("RotateX", 0),
        rotation("RotateY", 1),
        rotation("RotateZ", 2),
        begin({"Points", "Point"}, Primitive::Points),
        begin({"Lines"}, Primitive::Lines),
        begin({"LineLoop"}, Primitive::LineLoop),
        begin({"Polygon"}, Primitive::Polygon),
        begin({"Quad", "Quads"}, Primitive::Quads),
        with_point({"Vertex", "Vertexf"}, Show::Kind::Vertex),
        {{"glEnd"}, "", end},
        solid("Sphere", Primitive::Sphere, false),
        solid("SolidSphere", Primitive::SolidSphere, false),
        solid("Cylinder", Primitive::Cylinder, true),
        solid("Cone", Primitive::Cone, true),
        {{"Cube"}, "f", [](Compiler& c) { show_shape(c, {Primitive::Cube}, c.triple(0)); }},
        {{"Colour", "Color"},
         "t",
         [](Compiler& c) {
             c.builder().assign(c.builder().triple_at(kColour), c.triple(0));
             c.builder().assign(c.builder().at(kMaterial), c.builder().raw(-kOne));
         }},
        mode("PointSize", kPointSize),
        mode("LineSize", kLineSize),
        mode("EnableLights", kLights, kOne),
        mode("DisableLights", kLights, 0),
        mode("Smooth", kSmooth, kOne),
        mode("Flat", kSmooth, 0),
        // Figures are always ready.
        {{"UseAgentRender"}, "", [](Compiler&) {}},
        {{"SetAnimCycle"}, "c", set_cycle},
        mode("RenderFrame", kFrame),
        mode("RenderMaterial", kMaterial),
        {{"RenderAgent"}, "", [](Compiler& c) { show(c, Show::Kind::Figure); }},
    };
}

}  // namespace throng::brain
