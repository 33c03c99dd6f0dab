// Plans the kernels of rules/herd.glsl.

#include <tuple>

#include "sim/crowd/models/crowd_model.h"

namespace throng {
namespace {

constexpr int kSlotMask = (1 << kKindShift) - 1;
/// A grid is refined while its cells would hold more than this many agents on average.
constexpr int64_t kCrowdedCell = 12;
constexpr int kFinestShift = kSightShift - 3;

class HerdModel final : public CrowdModel {
public:
    HerdModel(const Flock& flock, const std::vector<Species>& species)
        : agents_(flock.params().agents),
          in_matrix_(flock.scene().neighbours == NeighbourSearch::Matrix),
          kinds_(species, agents_) {
        plan_.family = ModelFamily::Herd;
    }

    Result<void> add_species(const Flock& flock, const Species& species) {
        const FlockParams& params = flock.params();
        const auto times = [](Fixed factor, int weight) {
            return int64_t{factor.raw()} * weight >> 16;
        };
        const size_t kind = plan_.table.size() / kSpeciesSize;
        const Fixed cosine = species.view_cosine.value_or(flock.scene().view_cosine);
        const int64_t follow = kinds_.is_empty(kind) ? 0 : flock.force(species.follow_leader);
        const int64_t repulsion = flock.force(species.repulsion);
        const std::array weights{times(species.alignment, params.alignment),
                                 times(species.cohesion, params.cohesion),
                                 flock.force(species.fear), follow, repulsion};
        if (*std::min_element(weights.begin(), weights.end()) < 0 || species.separation < 0 ||
            *std::max_element(weights.begin(), weights.end()) > kMaxWeight) {
            return bad_input(
                "the accelerations of the species '{}', and the flock's times its factors, must "
                "lie between 0 and {:.4g} m/s^2",
                species.name, flock.scene().acceleration_limit());
        }
        if (species.share < 1 || cosine < -1 || cosine > 1) {
            return bad_input("the species '{}' needs a share of 1 or more, and a cosine of -1 to 1",
                             species.name);
        }
        const int cosine_128 = cosine.scaled(128);
        const std::array<int64_t, kSpeciesSize> row{
            follow > 0 ? kinds_.first_of(kind) : -1,
            std::min<int64_t>(times(species.separation, params.separation), kMaxSeparation),
            weights[0],
            weights[1],
            weights[2],
            follow,
            view_threshold_of(cosine),
            cosine_128,
            integer_root(128 * 128 - cosine_128 * cosine_128, 2),
            species.repulsion > 0 ? std::max<int64_t>(repulsion >> 6, 1) : 0};
        plan_.table.insert(plan_.table.end(), row.begin(), row.end());
        return {};
    }

    Result<void> plan_grid(const Flock& flock) {
        const FlockParams& params = flock.params();
        const bool occluded = flock.scene().neighbours == NeighbourSearch::Occlusion;
        ModelParams& model = plan_.params;
        const auto lay_out = [&](int shift) {
            model.shift = shift;
            model.columns = ((params.size_x - 1) >> shift) + 1;
            model.rows = ((params.size_y - 1) >> shift) + 1;
            model.layers = ((params.size_z - 1) >> shift) + 1;
            return int64_t{model.columns} * model.rows * model.layers;
        };
        // Flocks thicken as they form, so a search that can stop early starts on a finer grid.
        int64_t cells = lay_out(kSightShift);
        while (model.shift > kFinestShift && agents_ > cells * (occluded ? 4 : kCrowdedCell)) {
            cells = lay_out(model.shift - 1);
        }
        model.reach = static_cast<int>(integer_root(params.contact_squared, 2)) + 1;
        model.enough = occluded ? flock.scene().occlusion_density : kMaxAgents;
        if (model.enough < 1 || model.enough > kMaxAgents) {
            return bad_input("the occlusion's density is 1 to {} neighbours", kMaxAgents);
        }
        list_cells(flock.flat());
        plan_.cells_size = cells + 1;
        plan_.set_columns(kHerdLattice + 1, agents_, kMaxKinds * kLeaderSize);
        for (const int kernel :
             {kClearCells, kHerdCount, kSumCells, kHerdOrder, kHerdGather, kHerdStep}) {
            plan_.passes.push_back({kernel, agents_});
        }
        return {};
    }

    /// The matrix has about the shape of the world.
    Result<void> plan_matrix(const Flock& flock) {
        const FlockParams& params = flock.params();
        ModelParams& model = plan_.params;
        model.reach = flock.scene().matrix_radius;
        if (model.reach < 1 || model.reach > kMaxMatrixRadius) {
            return bad_input("the matrix's radius is 1 to {}", kMaxMatrixRadius);
        }
        const auto side = [](int size) { return int64_t{(size >> 10) + 1}; };
        const int64_t area = side(params.size_x) * side(params.size_y);
        const int64_t z = side(params.size_z);
        const int64_t count = std::max(agents_, 1);
        model.layers = flock.flat() ? 1
                                    : static_cast<int>(std::clamp<int64_t>(
                                          integer_root(count * z * z / area, 3), 1, count));
        const int64_t in_layer = (count - 1) / model.layers + 1;
        model.columns = static_cast<int>(std::clamp<int64_t>(
            integer_root(in_layer * side(params.size_x) / side(params.size_y), 2), 1, in_layer));
        model.rows = static_cast<int>((in_layer - 1) / model.columns + 1);

        const std::array strides{1, model.columns, model.columns * model.rows};
        const int axes = model.layers > 1 ? 3 : 2;
        plan_.passes = {{kMatrixBegin, agents_}};
        int padding = kMaxKinds * kLeaderSize;
        for (int axis = 0; axis < axes; ++axis) {
            padding += model.reach * strides[axis];
            plan_.passes.push_back({kMatrixSwap, agents_, axis, 0, strides[axis]});
            plan_.passes.push_back({kMatrixSwap, agents_, axis, 1, strides[axis]});
        }
        plan_.passes.push_back({kHerdGather, agents_, 0, 0, 1});
        plan_.passes.push_back({kMatrixStep, agents_});
        plan_.set_columns(kHerdLattice + 3, agents_, padding);
        return {};
    }

    void start(std::vector<Agent>& agents) const override {
        if (in_matrix_) {
            sort_runs(agents, agents.size(), &Agent::z);
            sort_runs(agents, size_t{1} * plan_.params.columns * plan_.params.rows, &Agent::y);
            sort_runs(agents, plan_.params.columns, &Agent::x);
        }
        for (int slot = 0; slot < agents_; ++slot) {
            Agent& agent = agents[slot];
            const int kind = kinds_.kind_of(agent.id);
            agent.spare = kind << kKindShift | (in_matrix_ ? slot : 0);
            if (plan_.table[kind * kSpeciesSize + kSpeciesRepulsion] > 0) {
                agent.vx = agent.vy = agent.vz = 0;
            }
        }
    }

    bool is_state(std::span<const Agent> agents) const override {
        std::vector<bool> taken(agents.size());
        for (const Agent& agent : agents) {
            const int slot = slot_of(agent);
            if (agent.spare != (kinds_.kind_of(agent.id) << kKindShift | (in_matrix_ ? slot : 0)) ||
                slot >= agents_ || taken[slot]) {
                return false;
            }
            taken[slot] = true;
        }
        return true;
    }

    int slot_of(const Agent& agent) const override {
        return in_matrix_ ? agent.spare & kSlotMask : agent.id;
    }

private:
    void sort_runs(std::vector<Agent>& agents, size_t run, int Agent::*axis) const {
        for (size_t first = 0; first < agents.size(); first += run) {
            std::sort(&agents[first], agents.data() + std::min(first + run, agents.size()),
                      [axis](const Agent& a, const Agent& b) {
                          return std::pair(a.*axis, a.id) < std::pair(b.*axis, b.id);
                      });
        }
    }

    /// The cells that can hold someone in sight, in shells of equal distance.
    void list_cells(bool flat) {
        const int reach = 1 << (kSightShift - plan_.params.shift);
        const auto gap = [](int offset) { return std::max(std::abs(offset) - 1, 0); };
        std::vector<std::array<int, 4>> cells;
        for (int z = flat ? 0 : -reach; z <= (flat ? 0 : reach); ++z) {
            for (int y = -reach; y <= reach; ++y) {
                for (int x = -reach; x <= reach; ++x) {
                    if (gap(x) * gap(x) + gap(y) * gap(y) + gap(z) * gap(z) < reach * reach) {
                        cells.push_back({x * x + y * y + z * z, z, y, x});
                    }
                }
            }
        }
        std::sort(cells.begin(), cells.end());
        plan_.params.list = static_cast<int>(plan_.table.size());
        plan_.params.list_size = static_cast<int>(cells.size()) * kVisitSize;
        int shell = 0;
        for (const auto& [distance, z, y, x] : cells) {
            plan_.table.insert(plan_.table.end(),
                               {x, y, z, std::exchange(shell, distance) != distance ? 1 : 0});
        }
    }

    int agents_;
    bool in_matrix_;
    KindRanges kinds_;
};

}  // namespace

ModelResult make_herd_model(const Flock& flock) {
    const std::vector<Species> all =
        flock.scene().species.empty() ? std::vector<Species>(1) : flock.scene().species;
    if (all.size() > kMaxKinds) {
        return bad_input("a flock has at most {} species", kMaxKinds);
    }
    auto model = std::make_shared<HerdModel>(flock, all);
    for (const Species& species : all) {
        THRONG_TRY(model->add_species(flock, species));
    }
    THRONG_TRY(flock.scene().neighbours == NeighbourSearch::Matrix ? model->plan_matrix(flock)
                                                                   : model->plan_grid(flock));
    return model;
}

}  // namespace throng
