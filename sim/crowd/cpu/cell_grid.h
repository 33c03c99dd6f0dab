// Sorts agents by cell with a counting sort, so that an agent's neighbours lie in a few contiguous
// runs. It allocates nothing after construction.
#pragma once

#include <span>
#include <vector>

#include "sim/crowd/rules/scalar_rules.h"

namespace throng {

class CellGrid {
public:
    static constexpr int kMaxParts = 64;

    explicit CellGrid(const FlockParams& params)
        : starts_(cell_count(params) + 1),
          order_(params.agents),
          halo_(params.columns * ((params.layers > 1 ? params.rows : 0) + 2)) {
        parts_.reserve(kMaxParts);
    }

    /// `cells` holds each agent's cell.
    void sort(std::span<const int32_t> cells);

    /// The same in parts, which threads can take at once. `cells` must be in the order of the last
    /// sort, and nobody may have moved farther than to a neighbouring row and layer.
    void plan_parts(int parts);
    void sort_part(std::span<const int32_t> cells, int part);
    int parts() const { return static_cast<int>(parts_.size()); }

    /// For each place in sorted order, the agent's index before the sort.
    std::span<const int32_t> order() const { return order_; }

    /// The first place of a cell. The one past the last cell is valid too.
    int32_t start(int cell) const { return starts_[cell]; }

    /// Calls `visit(place)` for every agent that may be in sight of `position`.
    template <typename Visit>
    void for_each_candidate(ScalarRules& rules, const ScalarRules::Vec& position,
                            Visit visit) const {
        for (int dz = -1; dz <= 1; ++dz) {
            for (int dy = -1; dy <= 1; ++dy) {
                const ScalarRules::CellRun run = rules.cells_near(position, dy, dz);
                for (int32_t place = start(run.first); place < start(run.end); ++place) {
                    visit(place);
                }
            }
        }
    }

private:
    /// It fills the cells from `first_cell` up to `end_cell`, from the agents in the other range.
    struct Part {
        int32_t first_cell;
        int32_t end_cell;
        int32_t first_agent;
        int32_t end_agent;
    };

    std::vector<int32_t> starts_;
    std::vector<int32_t> order_;
    int32_t halo_;  ///< More cells than lie between an agent's cell and its next.
    std::vector<Part> parts_;
};

}  // namespace throng
