// A scene of brains as its .fl file describes it. docs/brains.md has the meaning of each value.
// Numbers have 16 fraction bits, and y is up.
#pragma once

#include <memory>

#include "sim/brain/language/syntax.h"
#include "sim/files/image.h"
#include "sim/files/obj_file.h"

namespace throng::brain {

using Tuple = std::array<int32_t, 3>;

constexpr int kMaxBinSize = 256;
constexpr int kMaxBins = 1 << 22;
constexpr size_t kMaxObjects = 256;  ///< Of each of obstacles, planes, winds and goals.

/// An EnvObj, or a VectObj.
struct Object {
    Tuple centre;
    Tuple size;
    int32_t radius;
    Tuple wind{};  ///< How far it moves an agent in a step.
    std::array<Tuple, 3> axes{{{kOne, 0, 0}, {0, kOne, 0}, {0, 0, kOne}}};
};

/// A disc.
struct Plane {
    Tuple centre;
    Tuple normal;  ///< Of unit length.
    int32_t radius;
};

struct Ground {
    bool shown = false;
    int32_t level = 0;  ///< Also around the heights.
    std::array<float, 4> colour{0.35F, 0.45F, 0.3F, 1};
    /// At least two each way, or none. The outermost lie on the edges of `low` and `high`, which
    /// are x and z.
    int columns = 0;
    int rows = 0;
    std::vector<int32_t> heights;
    std::array<int32_t, 2> low{};
    std::array<int32_t, 2> high{};
    int32_t lift = 0;  ///< How far above the heights the agents find it.
    std::shared_ptr<const Image> texture;
};

struct Emitter {
    struct Goal {
        Tuple place;
        int32_t seconds;
    };
    struct Start {
        Tuple position;
        Tuple direction;
    };

    Tuple place;
    int agents;
    Tuple size;
    int32_t radius;
    int32_t species;
    bool scattered;
    std::shared_ptr<const Script> script;
    std::vector<Goal> goals;
    std::optional<std::array<Tuple, 4>> path;
    std::optional<Tuple> locked;
    std::vector<Start> starts;  ///< If it has fewer than agents, they repeat.
};

/// Two poses of one mesh, and the frames that lead from one to the other.
struct Cycle {
    std::string name;
    std::shared_ptr<const ObjFile> first;
    std::shared_ptr<const ObjFile> last;
    int frames;
};

struct View {
    struct Camera {
        std::array<float, 3> eye;
        std::array<float, 3> look;
        std::array<float, 3> up;
        int width;
        int height;
        float degrees;
        float aspect;
        float near;
        float far;

        friend bool operator==(const Camera&, const Camera&) = default;
    };

    std::optional<Camera> camera;
    std::optional<size_t> followed;  ///< An emitter.
    std::array<float, 3> follow_offset{};
    int steps_per_frame = 1;
};

/// The names are those of files in the output folder, and may be empty.
struct Outputs {
    std::string frames;
    int frame_skip = 5;
    int frame_offset = 0;
    std::string curves;
    int32_t tolerance = 0;
};

struct World {
    Tuple low{};
    Tuple high{};
    std::array<int, 3> bins{};
    int bin_size = 0;
    /// The point of the scene that lies at the corner of the crowd's own world.
    Tuple origin{};
    int32_t path_step = kOne / 50;
    std::vector<Object> obstacles;
    std::vector<Object> winds;
    std::vector<Plane> planes;
    Ground ground;
    std::vector<Emitter> emitters;
    std::vector<Cycle> cycles;
    View view;
    Outputs outputs;
    /// Of all agents together, for one step. A match allows less.
    int64_t most_cost = int64_t{1} << 33;
};

}  // namespace throng::brain
