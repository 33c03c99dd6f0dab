// Turns a run's readings into the lines of a chart.
#pragma once

#include "tools/harness/recording.h"
#include "tools/harness/report/html.h"

namespace throng {

/// What to plot at one of a host's readings. Empty leaves a gap.
using ReadingValue =
    std::function<std::optional<double>(const std::vector<Reading>& readings, size_t index)>;

/// A long run is thinned to about as many points as a chart has pixels, and keeps its peaks.
Series series_of(const std::string& name, const Recording::HostRecord& host,
                 const ReadingValue& value);

/// A line for each host.
std::string host_chart(const TimeAxis& axis, const Recording& recording, const ReadingValue& value,
                       const std::string& unit);

}  // namespace throng
