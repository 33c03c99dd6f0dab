// A table of numbers as spreadsheets and scripts save it.
#pragma once

#include <functional>
#include <optional>
#include <string>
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

    /// Takes off the last row above the values that `is_headings`, and gives it, and the titles
    /// above it. Without such a row, it takes off those that are mostly words, each with a warning
    /// about the file `name`. All else stays, so that a damaged row is the reader's to refuse.
    std::optional<Row> take_headings(const std::string& name,
                                     const std::function<bool(const Row&)>& is_headings);
    /// The first column that has a word in every row.
    std::optional<size_t> name_column() const;

    std::vector<Row> rows;
    bool decimal_comma = false;  ///< Whether a number may have one.
};

std::optional<double> read_number(std::string_view cell, bool decimal_comma);
/// Whether `cell` is empty, or has what programs write for no value.
bool is_missing_value(std::string_view cell);
/// Whether it is neither that nor a number.
bool is_word_cell(std::string_view cell);
/// Apart from empty cells.
bool has_only_words(const TableText::Row& row);

}  // namespace throng
