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

}  // namespace throng
