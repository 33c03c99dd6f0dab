// Plans the kernels of rules/field.glsl.

#include "sim/crowd/models/crowd_model.h"

namespace throng {
namespace {

/// The weight that the rules see in a cell of the mean density, at most.
constexpr int64_t kMeanWeight = 32;
constexpr int kHalfCell = 1 << (kSightShift - 1);

class FieldModel final : public CrowdModel {
public:
    explicit FieldModel(const Flock& flock)
        : cells_(flock.params().agents),
          mass_(int64_t{flock.scene().agents} << kMassShift),
          size_{flock.params().size_x, flock.params().size_y} {
        const DensityField& field = *flock.scene().field;
        ModelParams& model = plan_.params;
        model = {.columns = cells_ / flock.params().rows,
                 .rows = flock.params().rows,
                 .layers = 1,
                 .list_size = kMaxSamples * kSampleSize,
                 .cohesion = field.cohesion.scaled(256),
                 .separation = field.separation.scaled(256),
                 .alignment = field.alignment.scaled(256),
                 .speed = field.flow.scaled(kFullFlow)};
        while ((mass_ / cells_) >> model.shift > kMeanWeight) {
            ++model.shift;
        }
        // Eight directions, next door and as far as a cell perceives.
        const int slanted = std::max((field.reach * 7 + 5) / 10, 1);
        for (const auto& [straight, diagonal] :
             {std::pair(1, 1), std::pair(field.reach, slanted)}) {
            for (const auto& [dx, dy] : {std::pair(1, 0), {1, 1}, {0, 1}, {-1, 1}}) {
                const int length = dx != 0 && dy != 0 ? diagonal : straight;
                add_sample(dx * length, dy * length);
                add_sample(-dx * length, -dy * length);
            }
        }
        plan_.family = ModelFamily::Field;
        plan_.set_columns(kFieldColumns, cells_, field.reach * (model.columns + 1));
        plan_.passes = {{kFieldSpread, cells_}, {kFieldSteer, cells_}, {kFieldMove, cells_}};
    }

    /// Each cell gets a random share of the mass, from the place at which its agent was drawn.
    void start(std::vector<Agent>& cells) const override {
        const auto share = [](const Agent& cell) { return int64_t{1} + (cell.x & 255); };
        int64_t shares = 0;
        for (const Agent& cell : cells) {
            shares += share(cell);
        }
        int64_t so_far = 0;
        for (Agent& cell : cells) {
            const int64_t before = mass_ * so_far / shares;
            so_far += share(cell);
            const auto [x, y] = centre_of(cell.id);
            cell = {
                x,           y,           0, cell.id,
                cell.vx / 2, cell.vy / 2, 0, static_cast<int>(mass_ * so_far / shares - before)};
        }
    }

    bool is_state(std::span<const Agent> cells) const override {
        int64_t mass = 0;
        for (const Agent& cell : cells) {
            if (cell.spare < 0 || std::pair(cell.x, cell.y) != centre_of(cell.id) ||
                std::max(std::abs(cell.vx), std::abs(cell.vy)) > kFullFlow) {
                return false;
            }
            mass += cell.spare;
        }
        return mass == mass_;
    }

private:
    void add_sample(int x, int y) {
        const int squared = x * x + y * y;
        plan_.table.insert(plan_.table.end(), {x, y, 256 * x / squared, 256 * y / squared});
    }

    std::pair<int, int> centre_of(int cell) const {
        const int columns = plan_.params.columns;
        return {std::min((cell % columns << kSightShift) + kHalfCell, size_.first - 1),
                std::min((cell / columns << kSightShift) + kHalfCell, size_.second - 1)};
    }

    int cells_;
    int64_t mass_;
    std::pair<int, int> size_;
};

}  // namespace

ModelResult make_field_model(const Flock& flock) {
    const DensityField& field = *flock.scene().field;
    if (field.reach < 1 || field.reach > kMaxFieldReach || field.flow < 0 || field.flow > 1 ||
        std::min({field.cohesion, field.separation, field.alignment}) < 0 ||
        std::max({field.cohesion, field.separation, field.alignment}) > kMaxFieldGain) {
        return bad_input(
            "a density field has a reach of 1 to {} cells, a flow of 0 to 1, and gains "
            "of 0 to {}",
            kMaxFieldReach, kMaxFieldGain);
    }
    return std::make_shared<FieldModel>(flock);
}

}  // namespace throng
