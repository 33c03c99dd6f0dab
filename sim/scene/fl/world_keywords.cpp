// The keywords for the world's box, the ground and what stands in it.

#include "shared/trigonometry.h"
#include "sim/scene/fl/grounds.h"
#include "sim/scene/fl/reading.h"
#include "sim/terrain/point.h"

namespace throng::fl {
namespace {

using namespace brain;

/// For the older dialect, which gives none.
constexpr int kUsualBinSize = 64;

void read_box(Reading& reading, Arguments& arguments) {
    World& world = reading.world;
    if (world.bin_size > 0) {
        arguments.refuse("a scene has one world; remove one of the two");
    }
    const Tuple centre = arguments.tuple();
    const Tuple size = arguments.tuple(0.1);
    int64_t bins = 1;
    for (int axis = 0; axis < 3; ++axis) {
        world.low[axis] = centre[axis] - size[axis] / 2;
        world.high[axis] = world.low[axis] + size[axis];
        world.bins[axis] = static_cast<int>(arguments.whole(1, 4096));
        bins *= world.bins[axis];
    }
    if (bins > kMaxBins) {
        arguments.refuse(
            fmt::format("that makes {} bins, and the limit is {}; use fewer", bins, kMaxBins));
    }
    const int64_t wanted = arguments.left() > 0 ? arguments.whole(1, INT32_MAX) : kUsualBinSize;
    world.bin_size = static_cast<int>(std::min<int64_t>(wanted, kMaxBinSize));
    if (wanted > kMaxBinSize) {
        reading.warn(fmt::format("a LoopBin visits at most {} agents, however many are in the bin",
                                 kMaxBinSize));
    }
}

template <typename T>
T& add_to(std::vector<T>& list, Arguments& arguments) {
    if (list.size() == kMaxObjects) {
        arguments.refuse(fmt::format("a scene has at most {} of these", kMaxObjects));
    }
    return list.emplace_back();
}

Tuple unit_of(const Tuple& direction, Arguments& arguments) {
    const Point unit = Point{direction[0], direction[1], direction[2]}.resized(kOne);
    if (unit == Point{}) {
        arguments.refuse("this direction is zero; make one of its three numbers 1");
    }
    return {static_cast<int32_t>(unit.x), static_cast<int32_t>(unit.y),
            static_cast<int32_t>(unit.z)};
}

void read_object(Object& object, Arguments& arguments) {
    object.centre = arguments.tuple();
    object.size = arguments.tuple(0);
    object.radius = arguments.number(0);
}

/// By the angle around each of x, y and z in turn whose flag is set.
void rotate(Reading& reading, Arguments& arguments) {
    const size_t index = arguments.index(reading.world.obstacles.size(), "EnvObj");
    const int64_t turn = turn_of(Fixed::from_raw(arguments.number()));
    const Tuple flags = arguments.tuple(-1, 1);
    for (int around = 0; around < 3 && !arguments.failed(); ++around) {
        const int32_t sine = sine_of(turn * flags[around] / kOne).raw();
        const int32_t cosine = cosine_of(turn * flags[around] / kOne).raw();
        for (Tuple& axis : reading.world.obstacles[index].axes) {
            int32_t& a = axis[(around + 1) % 3];
            int32_t& b = axis[(around + 2) % 3];
            std::tie(a, b) = std::pair(subtract(multiply(a, cosine), multiply(b, sine)),
                                       add(multiply(a, sine), multiply(b, cosine)));
        }
    }
}

Ground& begin_ground(Reading& reading, Arguments& arguments) {
    Ground& ground = reading.world.ground;
    if (std::exchange(ground.shown, true)) {
        arguments.refuse("a scene has one ground; remove one of the two");
    }
    ground.level = arguments.number();
    return ground;
}

void read_flat_ground(Reading& reading, Arguments& arguments) {
    Ground& ground = begin_ground(reading, arguments);
    for (size_t channel = 0;
         channel < ground.colour.size() && (arguments.left() > 0 || channel % 3 != 0); ++channel) {
        ground.colour[channel] = arguments.real(0, 1);
    }
}

void read_texture(Reading& reading, Arguments& arguments) {
    if (const auto texture = reading.image(arguments.word());
        reading.check(arguments, texture, true)) {
        reading.world.ground.texture = *texture;
    }
}

void read_image_ground(Reading& reading, Arguments& arguments, bool textured) {
    begin_ground(reading, arguments);
    const auto image = reading.image(arguments.word());
    const bool found = reading.check(arguments, image, true);
    if (textured) {
        read_texture(reading, arguments);
    }
    const int32_t divisor = arguments.number(0.03);
    if (found && !arguments.failed()) {
        raise_from_image(**image, divisor, reading.world);
    }
}

void read_mesh_ground(Reading& reading, Arguments& arguments) {
    Ground& ground = begin_ground(reading, arguments);
    const auto mesh = reading.mesh(arguments.word(), reading.files);
    const bool found = reading.check(arguments, mesh, true);
    if (!arguments.at_number()) {
        read_texture(reading, arguments);
    }
    ground.lift = arguments.number();
    const Tuple scale = arguments.tuple();
    if (found && !arguments.failed()) {
        reading.check(arguments, raise_from_mesh(**mesh, scale, reading.world));
    }
}

}  // namespace

Keywords world_keywords() {
    using enum Keyword::Turn;
    return {
        {{"WorldBBox", "BBox"},
         "x y z width height depth x-bins y-bins z-bins bin-size",
         Keyword::World,
         read_box},
        {{"EnvObj"},
         "x y z width height depth radius",
         Things,
         [](Reading& reading, Arguments& arguments) {
             read_object(add_to(reading.world.obstacles, arguments), arguments);
         }},
        {{"RotateObj"}, "index degrees x y z", Changes, rotate},
        {{"VectObj"},
         "x y z width height depth radius wind-x wind-y wind-z",
         Things,
         [](Reading& reading, Arguments& arguments) {
             Object& wind = add_to(reading.world.winds, arguments);
             read_object(wind, arguments);
             wind.wind = arguments.tuple();
         }},
        {{"Plane"},
         "x y z normal-x normal-y normal-z radius",
         Things,
         [](Reading& reading, Arguments& arguments) {
             Plane& plane = add_to(reading.world.planes, arguments);
             plane = {arguments.tuple(), unit_of(arguments.tuple(), arguments),
                      arguments.number(0)};
         }},
        {{"GroundPlane"}, "level red green blue alpha", Things, read_flat_ground},
        {{"ImageGroundPlane"},
         "level heights.png divisor",
         Things,
         [](Reading& reading, Arguments& arguments) {
             read_image_ground(reading, arguments, false);
         }},
        {{"GroundPlaneTex"},
         "level heights.png texture.png divisor",
         Things,
         [](Reading& reading, Arguments& arguments) {
             read_image_ground(reading, arguments, true);
         }},
        {{"ObjTerrain"},
         "level mesh.obj texture.png agent-height scale-x scale-y scale-z",
         Things,
         read_mesh_ground},
        {{"StepsPerSecond"},
         "steps",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.steps_per_second = static_cast<int>(arguments.whole(1, 240));
         }},
        {{"RandomSeed"},
         "seed",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.fresh_seed = arguments.left() == 0;
             reading.seed = reading.fresh_seed ? 1 : arguments.whole(0, UINT32_MAX);
         }},
        {{"Version"},
         "1",
         Things,
         [](Reading& /*reading*/, Arguments& arguments) {
             if (const int64_t version = arguments.whole(1, INT32_MAX); version > 1) {
                 arguments.refuse(fmt::format(
                     "the scene has format version {}, but this program reads up to 1", version));
             }
         }},
    };
}

}  // namespace throng::fl
