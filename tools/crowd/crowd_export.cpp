#include "tools/crowd/crowd_export.h"

#include <fmt/format.h>

#include "sim/colony/colony_state.h"

namespace throng {
namespace {

/// The columns that a model adds.
std::string extra_header(const FlockScene& scene) {
    if (scene.field) {
        return ",boids";
    }
    if (scene.colony) {
        return ",nest,state,loaded";
    }
    if (scene.machines) {
        return ",kind,state";
    }
    return scene.species.empty() ? "" : ",kind";
}

/// Quoted, and so that no spreadsheet takes it for a formula.
std::string csv_text(const std::string& text) {
    std::string quoted = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + "\"";
}

std::string extra_fields(const FlockScene& scene, const Agent& agent) {
    if (scene.field) {
        return fmt::format(",{}", agent.spare / double{1 << kMassShift});
    }
    const int kind = agent.spare >> kKindShift;
    if (scene.colony) {
        return fmt::format(",{},{},{}", kind,
                           csv_text(scene.colony->machine.states[agent.spare & 31]),
                           agent.spare >> kLoadedShift & 1);
    }
    if (!scene.machines) {
        return scene.species.empty() ? "" : "," + csv_text(scene.species[kind].name);
    }
    std::string states;
    int bits = agent.spare;
    for (const size_t machine : scene.machines->kinds[kind].layers) {
        states +=
            (states.empty() ? "" : " ") + scene.machines->machines[machine].states[bits & 255];
        bits >>= 8;
    }
    return "," + csv_text(scene.machines->kinds[kind].name) + "," + csv_text(states);
}

}  // namespace

std::string crowd_as_csv(const Flock& flock, const CrowdSnapshot& state) {
    const double length = flock.metres_per_unit();
    const double speed = length * flock.scene().steps_per_second *
                         (flock.scene().field ? (1 << kSightShift) / kFullFlow : 1);
    std::string text = "step,id,x,y,z,vx,vy,vz" + extra_header(flock.scene()) + "\n";
    for (const Agent& agent : state.agents) {
        std::array<double, 3> place{agent.x * length, agent.y * length, agent.z * length};
        if (flock.scene().colony) {
            const Float3 foot = ColonyState(flock, state.memory).pose_of(agent).foot;
            place = {foot[0], foot[1], foot[2]};
        }
        fmt::format_to(std::back_inserter(text),
                       "{},{},{:.4f},{:.4f},{:.4f},{:.3f},{:.3f},{:.3f}{}\n", state.steps, agent.id,
                       place[0], place[1], place[2], agent.vx * speed, agent.vy * speed,
                       agent.vz * speed, extra_fields(flock.scene(), agent));
    }
    return text;
}

}  // namespace throng
