#include "tools/crowd/crowd_export.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/crowd/rules/pass_layouts.h"
#include "sim/fsm/machine.h"

namespace throng {
namespace {

/// The columns that a model adds.
std::string extra_header(const FlockScene& scene) {
    if (scene.field) {
        return ",boids";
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

std::string crowd_as_csv(const Flock& flock, uint32_t step, std::vector<Agent> agents) {
    std::sort(agents.begin(), agents.end(),
              [](const Agent& a, const Agent& b) { return a.id < b.id; });
    const double length = flock.metres_per_unit();
    const double speed = length * flock.scene().steps_per_second *
                         (flock.scene().field ? (1 << kSightShift) / kFullFlow : 1);
    std::string text = "step,id,x,y,z,vx,vy,vz" + extra_header(flock.scene()) + "\n";
    for (const Agent& agent : agents) {
        fmt::format_to(std::back_inserter(text),
                       "{},{},{:.4f},{:.4f},{:.4f},{:.3f},{:.3f},{:.3f}{}\n", step, agent.id,
                       agent.x * length, agent.y * length, agent.z * length, agent.vx * speed,
                       agent.vy * speed, agent.vz * speed, extra_fields(flock.scene(), agent));
    }
    return text;
}

}  // namespace throng
