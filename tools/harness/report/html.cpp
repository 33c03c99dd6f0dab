#include "tools/harness/report/html.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace throng {
namespace {

constexpr double kChartTop = 10;
constexpr double kChartBottom = 220;

/// The smallest of 1, 2 and 5 times a power of ten that divides `range` into `parts` or fewer.
double round_step(double range, double parts) {
    const double least = std::max(range, 1e-3) / parts;
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5}) {
        if (factor * power >= least) {
            return factor * power;
        }
    }
    return 10 * power;
}

std::string colour_of(size_t index) {
    return index == 0 ? "#222" : fmt::format("hsl({} 70% 42%)", (index * 137 + 70) % 360);
}

}  // namespace

std::string escape_html(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        const bool special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
        escaped += special ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
    }
    return escaped;
}

std::string TimeAxis::open_svg(double bottom, const std::string& title) const {
    std::string svg = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)", kWidth,
                                  bottom + 24, escape_html(title));
    const double step = round_step(seconds, 14);
    for (int tick = 0; tick * step <= seconds; ++tick) {
        svg += fmt::format(R"(<path d="M{0:.1f} 0V{1}" class="grid"/>)"
                           R"(<text x="{0:.1f}" y="{2}" text-anchor="middle">{3:g} s</text>)",
                           x(tick * step), bottom, bottom + 16, tick * step);
    }
    return svg;
}

std::string line_chart(const TimeAxis& axis, const std::vector<Series>& series,
                       const std::string& unit) {
    double highest = 1;
    for (const Series& line : series) {
        for (const auto& [time, value] : line.points) {
            highest = std::max(highest, value.value_or(0));
        }
    }
    const double step = round_step(highest, 5);
    const int ticks = static_cast<int>(std::ceil(highest / step));
    const auto y = [&](double value) {
        return kChartBottom - (kChartBottom - kChartTop) * value / (ticks * step);
    };
    std::string svg = axis.open_svg(kChartBottom, unit);
    for (int tick = 0; tick <= ticks; ++tick) {
        svg += fmt::format(R"(<path d="M{0} {1:.1f}H{2}" class="grid"/>)"
                           R"(<text x="{3}" y="{4:.1f}" text-anchor="end">{5:g} {6}</text>)",
                           TimeAxis::kLeft, y(tick * step), TimeAxis::kRight, TimeAxis::kLeft - 6,
                           y(tick * step) + 4, tick * step, escape_html(unit));
    }
    std::string legend;
    for (size_t index = 0; index < series.size(); ++index) {
        std::string path;
        bool pen_down = false;
        for (const auto& [time, value] : series[index].points) {
            if (value) {
                path +=
                    fmt::format("{}{:.1f} {:.1f}", pen_down ? 'L' : 'M', axis.x(time), y(*value));
            }
            pen_down = value.has_value();
        }
        if (!path.empty()) {
            const std::string name = escape_html(series[index].name);
            svg += fmt::format(R"(<path d="{}" class="line" stroke="{}"><title>{}</title></path>)",
                               path, colour_of(index), name);
            legend += fmt::format(R"(<span><i style="background:{}"></i>{}</span>)",
                                  colour_of(index), name);
        }
    }
    return fmt::format(R"({}</svg><p class="legend">{}</p>)", svg, legend);
}

}  // namespace throng
