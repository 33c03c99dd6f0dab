// Food in the nests over time, for several experiments side by side.
#pragma once

#include <string>

#include "tools/ants/experiments.h"

namespace throng {

struct HarvestSeries {
    std::string name;
    std::vector<Harvest> runs;  ///< At least one, and all of one length.
};

/// The value that this share of `values` does not exceed.
template <typename T>
T quantile(std::vector<T> values, double share) {
    std::sort(values.begin(), values.end());
    return values[static_cast<size_t>(std::lround(share * static_cast<double>(values.size() - 1)))];
}

/// A panel for each, with the median, the 10th to 90th percentile, and the first one's median.
std::string harvest_svg(const std::vector<HarvestSeries>& series, int steps_per_second);

}  // namespace throng
