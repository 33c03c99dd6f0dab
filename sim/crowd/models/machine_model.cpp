// Plans the kernels of rules/machine.glsl.

#include <map>

#include "sim/crowd/models/crowd_model.h"
#include "sim/fsm/machine.h"

namespace throng {
namespace {

class MachineModel final : public CrowdModel {
public:
    explicit MachineModel(const Flock& flock)
        : world_(flock.scene().machines), kinds_(world_->kinds, flock.params().agents) {
        plan_.family = ModelFamily::StateMachine;
        plan_.params = {.columns = ((flock.params().size_x - 1) >> kSightShift) + 1,
                        .rows = flock.params().rows,
                        .layers = 1,
                        .shift = kSightShift,
                        .reach = world_->blur,
                        .enough = StateMachine::row_length(2 * world_->labels.size())};
    }

    Result<void> plan(const Flock& flock) {
        const ModelParams& model = plan_.params;
        const int border = model.reach + 1;
        const int width = model.columns + 2 * border;
        const int map_size = width * (model.rows + 2 * border);
        std::map<size_t, int> maps;  // By the kind that marks it.
        for (const MachineKind& kind : world_->kinds) {
            if (kind.senses) {
                maps.try_emplace(*kind.senses, static_cast<int>(maps.size()) * map_size);
            }
        }
        if (maps.size() > kMaxSensedKinds) {
            return bad_input("at most {} kinds of agent can be sensed", kMaxSensedKinds);
        }
        THRONG_TRY(add_kinds(flock, maps));
        add_blur_weights();
        add_labels();

        const int agents = flock.params().agents;
        const int all_maps = std::max(static_cast<int>(maps.size()), 1) * map_size;
        plan_.cells_size = all_maps + 1;
        plan_.set_columns(2, all_maps, border * width);
        if (!maps.empty()) {
            plan_.passes = {{kClearCells}, {kMachineMark, agents, 0, all_maps}};
        }
        for (const auto& [kind, map] : maps) {
            plan_.passes.push_back({kMachineBlurX, model.rows * width, map + border * width});
            plan_.passes.push_back({kMachineBlurY, map_size, map});
        }
        plan_.passes.push_back({kMachineStep, agents});
        return {};
    }

    void start(std::vector<Agent>& agents) const override {
        for (Agent& agent : agents) {
            agent.spare = kinds_.kind_of(agent.id) << kKindShift;
        }
    }

    bool is_state(std::span<const Agent> agents) const override {
        return std::all_of(agents.begin(), agents.end(), [this](const Agent& agent) {
            const int kind = kinds_.kind_of(agent.id);
            const std::vector<size_t>& layers = world_->kinds[kind].layers;
            for (size_t layer = 0; layer < kMaxMachineLayers; ++layer) {
                const size_t states =
                    layer < layers.size() ? world_->machines[layers[layer]].states.size() : 1;
                if (static_cast<size_t>(agent.spare >> (8 * layer) & 255) >= states) {
                    return false;
                }
            }
            return agent.spare >> kKindShift == kind;
        });
    }

private:
    Result<void> add_kinds(const Flock& flock, const std::map<size_t, int>& maps) {
        std::vector<int32_t>& table = plan_.table;
        table.assign(world_->kinds.size() * kKindSize, -1);
        std::vector<int32_t> machine_starts;
        for (const StateMachine& machine : world_->machines) {
            machine_starts.push_back(static_cast<int32_t>(table.size()));
            table.insert(table.end(), machine.map.begin(), machine.map.end());
        }
        for (size_t index = 0; index < world_->kinds.size(); ++index) {
            const MachineKind& kind = world_->kinds[index];
            const int64_t speed = flock.speed(kind.speed);
            if (speed < 0 || speed > kMaxComponent) {
                return bad_input("the speed of '{}' must lie between 0 and {:.4g} m/s", kind.name,
                                 flock.scene().speed_limit());
            }
            int32_t* row = &table[index * kKindSize];
            row[kKindSpeed] = static_cast<int32_t>(speed);
            row[kKindMarks] = maps.contains(index) ? maps.at(index) : -1;
            row[kKindSenses] = kind.senses ? maps.at(*kind.senses) : -1;
            for (size_t layer = 0; layer < kind.layers.size(); ++layer) {
                row[kKindLayers + layer] = machine_starts[kind.layers[layer]];
            }
        }
        return {};
    }

    /// A parabola from the peak down to 1, which is just enough to be noticed.
    void add_blur_weights() {
        plan_.params.list = static_cast<int>(plan_.table.size());
        const int64_t reach = plan_.params.reach;
        plan_.params.list_size = 2 * plan_.params.reach + 1;
        for (int64_t tap = -reach; tap <= reach; ++tap) {
            const int64_t left = reach - std::abs(tap);
            plan_.table.push_back(
                static_cast<int32_t>(1 + (kBlurPeak - 1) * left * left / (reach * reach)));
        }
    }

    void add_labels() {
        const ModelParams& model = plan_.params;
        for (int row = 0; row < model.rows; ++row) {
            for (int column = 0; column < model.columns; ++column) {
                plan_.table.push_back(world_->map.label_at(column, model.columns, row, model.rows));
            }
        }
    }

    std::shared_ptr<const MachineWorld> world_;
    KindRanges kinds_;
};

}  // namespace

ModelResult make_machine_model(const Flock& flock) {
    auto model = std::make_shared<MachineModel>(flock);
    THRONG_TRY(model->plan(flock));
    return model;
}

}  // namespace throng
