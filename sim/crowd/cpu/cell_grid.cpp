#include "sim/crowd/cpu/cell_grid.h"

#include <numeric>

namespace throng {

void CellGrid::sort(std::span<const int32_t> cells) {
    std::fill(starts_.begin(), starts_.end(), 0);
    for (const int32_t cell : cells) {
        ++starts_[cell];
    }
    // Each cell's end, which filling the cell backwards turns into its start.
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto index = static_cast<int32_t>(cells.size()); index-- > 0;) {
        order_[--starts_[cells[index]]] = index;
    }
}

void CellGrid::plan_parts(int parts) {
    const auto cells = static_cast<int32_t>(starts_.size() - 1);
    // Each part also looks through a halo on either side, which must not be most of its work.
    parts = std::clamp(std::min(parts, cells / (2 * halo_)), 1, kMaxParts);
    parts_.clear();
    for (int64_t part = 1, first = 0; part <= parts; ++part) {
        const auto share = static_cast<int32_t>(std::ssize(order_) * part / parts);
        const int64_t end =
            part == parts
                ? cells
                : std::lower_bound(starts_.begin(), starts_.end(), share) - starts_.begin();
        parts_.push_back({static_cast<int32_t>(first), static_cast<int32_t>(end),
                          starts_[std::max<int64_t>(first - halo_, 0)],
                          starts_[std::min<int64_t>(end + halo_, cells)]});
        first = end;
    }
}

void CellGrid::sort_part(std::span<const int32_t> cells, int part) {
    const auto [first_cell, end_cell, first_agent, end_agent] = parts_[part];
    const auto is_ours = [first = first_cell, end = end_cell](int32_t cell) {
        return static_cast<uint32_t>(cell - first) < static_cast<uint32_t>(end - first);
    };
    int32_t* starts = starts_.data();
    std::fill(starts + first_cell, starts + end_cell, 0);
    // All agents before our range lie in earlier cells, so no part needs another's counts.
    int32_t before = first_agent;
    for (int32_t index = first_agent; index < end_agent; ++index) {
        if (is_ours(cells[index])) {
            ++starts[cells[index]];
        } else {
            before += cells[index] < first_cell ? 1 : 0;
        }
    }
    std::inclusive_scan(starts + first_cell, starts + end_cell, starts + first_cell, std::plus(),
                        before);
    for (int32_t index = end_agent; index-- > first_agent;) {
        if (is_ours(cells[index])) {
            order_[--starts[cells[index]]] = index;
        }
    }
}

}  // namespace throng
