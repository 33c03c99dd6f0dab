#include "tools/ants/harvest_plot.h"

#include <fmt/format.h>

#include "tools/harness/report/html.h"

namespace throng {
namespace {

constexpr int kColumns = 4;
constexpr int kWidth = 190;
constexpr int kHeight = 140;
constexpr int kLeft = 48;
constexpr int kTop = 58;
constexpr int kGap = 24;
constexpr size_t kMostPoints = 60;

/// The points of a path, from the first sample to the last or back.
std::string trace(const HarvestSeries& series, double share, int most, bool backwards) {
    const size_t last = series.runs.front().stored.size() - 1;
    const size_t points = std::clamp<size_t>(last, 1, kMostPoints);
    std::string path;
    for (size_t point = 0; point <= points; ++point) {
        const size_t sample = (backwards ? points - point : point) * last / points;
        std::vector<int> stored;
        stored.reserve(series.runs.size());
        for (const Harvest& run : series.runs) {
            stored.push_back(run.stored[sample]);
        }
        path += fmt::format("{},{} ", kWidth * sample / std::max<size_t>(last, 1),
                            kHeight - int64_t{kHeight} * quantile(stored, share) / most);
    }
    return path;
}

}  // namespace

std::string harvest_svg(const std::vector<HarvestSeries>& series, int steps_per_second) {
    int most = 1;
    for (const HarvestSeries& one : series) {
        for (const Harvest& run : one.runs) {
            most = std::max(most, run.stored.back());
        }
    }
    const size_t seconds = (series.front().runs.front().stored.size() - 1) *
                           Harvest::kStepsPerSample / steps_per_second;
    const size_t rows = (series.size() + kColumns - 1) / kColumns;
    std::string svg = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="sans-serif" font-size="12">)"
        R"(<rect width="100%" height="100%" fill="#fff"/>)"
        R"(<text x="{}" y="20">Food in the nest, simulated: median and 10th to 90th percentile of {} seeds. Dashed: {}.</text>)"
        "\n",
        kLeft + kColumns * (kWidth + kGap), kTop + rows * (kHeight + 2 * kGap) - kGap + 4, kLeft,
        series.front().runs.size(), escape_html(series.front().name));
    for (size_t index = 0; index < series.size(); ++index) {
        svg += fmt::format(
            R"svg(<g transform="translate({},{})" fill="#222"><text y="-7" font-weight="bold">{}</text>)svg"
            R"(<rect width="{}" height="{}" fill="none" stroke="#bbb"/>)",
            kLeft + index % kColumns * (kWidth + kGap),
            kTop + index / kColumns * (kHeight + 2 * kGap), escape_html(series[index].name), kWidth,
            kHeight);
        svg += fmt::format(
            R"(<text y="{0}">0</text><text x="{1}" y="{0}" text-anchor="end">{2} s</text>)",
            kHeight + 15, kWidth, seconds);
        if (index % kColumns == 0) {
            svg += fmt::format(R"(<text x="-5" y="10" text-anchor="end">{}</text>)", most);
        }
        svg += fmt::format(
            R"(<polygon points="{}{}" fill="#0072b2" opacity="0.25"/>)"
            R"(<polyline points="{}" fill="none" stroke="#555" stroke-dasharray="4 3"/>)"
            R"(<polyline points="{}" fill="none" stroke="#0072b2" stroke-width="2"/></g>)"
            "\n",
            trace(series[index], 0.1, most, false), trace(series[index], 0.9, most, true),
            trace(series.front(), 0.5, most, false), trace(series[index], 0.5, most, false));
    }
    return svg + "</svg>\n";
}

}  // namespace throng
