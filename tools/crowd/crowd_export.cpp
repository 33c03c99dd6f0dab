#include "tools/crowd/crowd_export.h"

#include <fmt/format.h>

#include <map>

#include "shared/text.h"
#include "sim/brain/brain_model.h"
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

/// In the scene's own coordinates, and with a column for each component of each variable.
std::string brains_as_csv(const Flock& flock, const CrowdSnapshot& state) {
    const brain::BrainModel& model = *brain::brains_of(flock);
    std::string text = "step,id,x,y,z,vx,vy,vz,emitter";
    std::map<std::string, size_t> columns;
    std::vector<std::vector<size_t>> columns_by_emitter;
    for (const brain::Emitter& emitter : model.world().emitters) {
        std::vector<size_t>& own = columns_by_emitter.emplace_back();
        for (const brain::Variable& variable : emitter.script->variables) {
            for (int part = 0; part < variable.size(); ++part) {
                const std::string name =
                    "brain." + variable.name +
                    (variable.size() > 1 ? std::string{'.', "xyzw"[part]} : "");
                const auto [column, is_new] = columns.emplace(lower_case(name), columns.size());
                text += is_new ? "," + name : "";
                own.push_back(column->second);
            }
        }
    }
    const double speed = flock.metres_per_unit() * flock.scene().steps_per_second;
    for (const Agent& agent : state.agents) {
        const int emitter = agent.spare >> kKindShift;
        const int32_t* row = &state.memory[size_t{1} * agent.id * model.params().width];
        std::vector<std::string> fields(columns.size());
        auto column = columns_by_emitter[emitter].begin();
        for (size_t variable = 0; column != columns_by_emitter[emitter].end(); ++variable) {
            for (const int32_t part : model.value_of(state.memory, agent, variable)) {
                fields[*column++] = brain::number_text(part);
            }
        }
        text += fmt::format("\n{},{},{},{},{},{:.3f},{:.3f},{:.3f},{}{}{}", state.steps, agent.id,
                            brain::number_text(row[0]), brain::number_text(row[1]),
                            brain::number_text(row[2]), agent.vx * speed, agent.vz * speed,
                            -agent.vy * speed, emitter, fields.empty() ? "" : ",",
                            fmt::join(fields, ","));
    }
    return text + "\n";
}

}  // namespace

std::string crowd_as_csv(const Flock& flock, const CrowdSnapshot& state) {
    if (flock.scene().brains) {
        return brains_as_csv(flock, state);
    }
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
