// Small pieces for writing the report's HTML and SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace throng {

/// Makes any text safe in an element or a quoted attribute.
std::string escape_html(std::string_view text);

/// The same margins for every chart, so that their time axes line up.
struct TimeAxis {
    static constexpr double kWidth = 1000;
    static constexpr double kLeft = 80;
    static constexpr double kRight = 985;

    double seconds;

    double x(double time) const { return kLeft + (kRight - kLeft) * std::min(time / seconds, 1.0); }
    /// Opens an SVG with grid lines from its top down to `bottom`, and labels under them.
    std::string open_svg(double bottom, const std::string& title) const;
};

struct Series {
    std::string name;
    /// Time in seconds, and the value if there is one.
    std::vector<std::pair<double, std::optional<double>>> points;
};

/// With a legend. The n-th series has the same colour in every chart.
std::string line_chart(const TimeAxis& axis, const std::vector<Series>& series,
                       const std::string& unit);

}  // namespace throng
