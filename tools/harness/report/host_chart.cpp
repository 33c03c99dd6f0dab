#include "tools/harness/report/host_chart.h"

namespace throng {

Series series_of(const std::string& name, const Recording::HostRecord& host,
                 const ReadingValue& value) {
    Series series{name};
    const size_t stride = 1 + (host.first_reading + host.readings.size()) / 1000;
    for (size_t index = 0; index < host.readings.size(); ++index) {
        if (index % stride == 0) {
            series.points.emplace_back(host.time_of(index), std::nullopt);
        }
        std::optional<double>& peak = series.points.back().second;
        peak = std::max(peak, value(host.readings, index));
    }
    return series;
}

std::string host_chart(const TimeAxis& axis, const Recording& recording, const ReadingValue& value,
                       const std::string& unit) {
    std::vector<Series> lines;
    lines.reserve(recording.hosts.size());
    for (const Recording::HostRecord& host : recording.hosts) {
        lines.push_back(series_of(host.name, host, value));
    }
    return line_chart(axis, lines, unit);
}

}  // namespace throng
