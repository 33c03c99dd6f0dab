#include "tools/cheat/roc_plot.h"

#include <fmt/format.h>

#include "tools/harness/report/html.h"

namespace throng {
namespace {

constexpr int kWidth = 560;
constexpr int kHeight = 300;
constexpr int kDecades = 4;  ///< Of false positives, up to all.
constexpr int kPointsPerDecade = 12;

std::string curve(const Scores& scores, const Scores::Filter& cheats, const std::string& style) {
    constexpr int kPoints = kDecades * kPointsPerDecade;
    std::string points;
    for (int point = 0; point <= kPoints; ++point) {
        const double share = std::pow(10.0, (point - kPoints) / double{kPointsPerDecade});
        points += fmt::format("{},{:.1f} ", kWidth * point / kPoints,
                              kHeight * (1 - scores.flagged(scores.threshold_for(share), cheats)));
    }
    return fmt::format(R"(<polyline points="{}" fill="none" {}/>)"
                       "\n",
                       points, style);
}

std::string axes() {
    std::string svg;
    for (int decade = 0; decade <= kDecades; ++decade) {
        svg += fmt::format(
            R"(<path d="M{0} 0V{1}" stroke="#ddd"/><text x="{0}" y="{2}" text-anchor="middle">{3:g}%</text>)",
            kWidth * decade / kDecades, kHeight, kHeight + 16,
            100 * std::pow(10.0, decade - kDecades));
    }
    for (int percent = 0; percent <= 100; percent += 20) {
        const int y = kHeight - kHeight * percent / 100;
        svg += fmt::format(
            R"(<path d="M0 {}H{}" stroke="#ddd"/><text x="-6" y="{}" text-anchor="end">{}%</text>)",
            y, kWidth, y + 4, percent);
    }
    return svg +
           fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">Honest windows flagged</text>)"
                       "\n",
                       kWidth / 2, kHeight + 36);
}

}  // namespace

std::string roc_svg(const Scores& network, const Scores& rule, const std::string& origin) {
    std::string svg = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="sans-serif" font-size="12">)"
        R"(<rect width="100%" height="100%" fill="#fff"/><text x="50" y="20">Cheating windows flagged, in {}</text>)"
        R"svg(<g transform="translate(50,36)" fill="#222">)svg"
        "\n{}",
        kWidth + 80, kHeight + 82, escape_html(origin), axes());
    int row = 0;
    for (const bool blatant : {true, false}) {
        for (const Scores* scores : {&network, &rule}) {
            const std::string style =
                fmt::format(R"(stroke="{}" stroke-width="2" stroke-dasharray="{}")",
                            scores == &network ? "#0072b2" : "#d55e00", blatant ? "none" : "5 3");
            const int y = kHeight - 74 + 18 * row++;
            svg += curve(
                *scores,
                [=](const WindowLabel& label) {
                    return blatant ? label.is_blatant() : label.acted;
                },
                style);
            svg += fmt::format(R"(<path d="M230 {}h28" {}/><text x="264" y="{}">{}: {}</text>)", y,
                               style, y + 4, scores == &network ? "Network" : "Threshold rule",
                               blatant ? "1.15× and more, teleports" : "all cheats");
        }
    }
    return svg + "</g></svg>\n";
}

}  // namespace throng
