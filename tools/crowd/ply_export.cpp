// A crowd's state as PLY points, for animation packages.

#include <fmt/format.h>

#include <bit>
#include <glm/gtc/quaternion.hpp>

#include "sim/brain/draw/canvas.h"
#include "sim/colony/colony_state.h"
#include "tools/crowd/crowd_export.h"

namespace throng {
namespace {

constexpr std::array kFloats{"x",        "y",        "z",        "nx",    "ny",
                             "nz",       "up_x",     "up_y",     "up_z",  "orient_x",
                             "orient_y", "orient_z", "orient_w", "phase", "pscale"};
constexpr std::array kIntegers{"id", "state", "kind", "loaded"};

/// Agents that fly, as far as an ant's pose fits them.
AntPose pose_in_flight(const Flock& flock, const Agent& agent) {
    const auto unit = static_cast<float>(flock.metres_per_unit());
    const glm::vec3 forward =
        glm::normalize(glm::vec3(agent.vx, agent.vy, agent.vz) + glm::vec3(0.01F, 0, 0));
    const glm::vec3 up =
        glm::normalize(glm::vec3(0, 0, 1) - forward * forward.z + glm::vec3(-1e-6F, 0, 0));
    // Brains have an origin of their own.
    const glm::vec3 origin = flock.scene().brains
                                 ? glm::vec3(brain::into_crowd(*flock.scene().brains)[3])
                                 : glm::vec3(0);
    const glm::vec3 place = glm::vec3(agent.x, agent.y, agent.z) * unit - origin;
    return {.id = agent.id,
            .nest = agent.spare >> kKindShift,
            .state = flock.scene().machines ? agent.spare & 255 : 0,
            .foot = {place.x, place.y, place.z},
            .forward = {forward.x, forward.y, forward.z},
            .up = {up.x, up.y, up.z},
            .length = 1};
}

void append_point(const AntPose& pose, bool y_is_up, ByteWriter& bytes) {
    const auto turned = [y_is_up](const Float3& v) {
        return y_is_up ? glm::vec3(v[0], v[2], -v[1]) : glm::vec3(v[0], v[1], v[2]);
    };
    const glm::vec3 foot = turned(pose.foot);
    const glm::vec3 forward = turned(pose.forward);
    const glm::vec3 up = turned(pose.up);
    // Each kind of package has its own idea of where a model faces.
    const glm::vec3 left = glm::cross(up, forward);
    const glm::quat turn =
        glm::quat_cast(y_is_up ? glm::mat3(left, up, forward) : glm::mat3(forward, left, up));
    for (const float value : {foot.x, foot.y, foot.z, forward.x, forward.y, forward.z, up.x, up.y,
                              up.z, turn.x, turn.y, turn.z, turn.w, pose.phase, pose.length}) {
        bytes.number(std::bit_cast<uint32_t>(value), 4);
    }
    for (const int value : {pose.id, pose.state, pose.nest, pose.loaded ? 1 : 0}) {
        bytes.number(value, 4);
    }
}

}  // namespace

std::string crowd_as_ply(const Flock& flock, const CrowdSnapshot& state, bool y_is_up) {
    std::string text = fmt::format(
        "ply\nformat binary_little_endian 1.0\ncomment Throng crowd, format 1, step {}, metres, {} "
        "up\n",
        state.steps, y_is_up ? 'y' : 'z');
    const ColonyScene* colony = flock.scene().colony.get();
    for (size_t index = 0; colony != nullptr && index < colony->machine.states.size(); ++index) {
        text += fmt::format("comment state {} {}\n", index,
                            colony->machine.states[index].substr(0, 64));
    }
    text += fmt::format("element vertex {}\nproperty float {}\nproperty int {}\nend_header\n",
                        state.agents.size(), fmt::join(kFloats, "\nproperty float "),
                        fmt::join(kIntegers, "\nproperty int "));
    ByteWriter bytes;
    for (const Agent& agent : state.agents) {
        append_point(colony != nullptr ? ColonyState(flock, state.memory).pose_of(agent)
                                       : pose_in_flight(flock, agent),
                     y_is_up, bytes);
    }
    return text + string_of(bytes.take());
}

}  // namespace throng
