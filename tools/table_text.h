// A table of numbers as spreadsheets and scripts save it.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace throng {

struct TableText {
    struct Row {
        size_t line;
        std::vector<std::string_view> cells;  ///< Without quotes and surrounding spaces.
    };

    /// Finds out whether tabs, semicolons, bars, commas or spaces separate the cells. Skips blank
    /// lines and those that start with "# ". The rows point into `text`.
    explicit TableText(std::string_view text);

    std::vector<Row> rows;
    bool decimal_comma = false;  ///< Whether a number may have one.
};

std::optional<double> read_number(std::string_view cell, bool decimal_comma);

}  // namespace throng
