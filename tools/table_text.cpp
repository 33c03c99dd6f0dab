#include "tools/table_text.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "shared/log.h"
#include "shared/text.h"

namespace throng {
namespace {

using Row = TableText::Row;

constexpr int kMostTitlesWithoutHeadings = 20;

std::string_view unquoted(std::string_view cell) {
    cell = trim(cell);
    const bool quoted = cell.size() >= 2 && cell.front() == '"' && cell.back() == '"';
    return quoted ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

/// The last line of values decides, since a title or a header may hold anything.
char find_separator(const std::vector<std::string_view>& lines) {
    const auto last = std::find_if(lines.rbegin(), lines.rend(), [](std::string_view line) {
        return !trim(line).starts_with('#') && line.find_first_of("0123456789") != line.npos;
    });
    const std::string_view decisive = last != lines.rend() ? *last : lines.front();
    for (const char candidate : {'\t', ';', '|', ','}) {
        if (trim(decisive).find(candidate) != std::string_view::npos) {
            return candidate;
        }
    }
    return ' ';
}

/// A separator between quotes is part of its cell.
std::vector<std::string_view> split_cells(std::string_view line, char separator) {
    std::vector<std::string_view> cells;
    bool quoted = false;
    size_t start = 0;
    for (size_t at = 0; at <= line.size(); ++at) {
        if (at == line.size() || (line[at] == separator && !quoted)) {
            cells.push_back(line.substr(start, at - start));
            start = at + 1;
        } else if (line[at] == '"') {
            quoted = !quoted;
        }
    }
    return cells;
}

std::vector<Row> read_rows(const std::vector<std::string_view>& lines, char separator) {
    std::vector<Row> rows;
    for (size_t index = 0; index < lines.size(); ++index) {
        Row row{index + 1, split_cells(lines[index], separator)};
        std::transform(row.cells.begin(), row.cells.end(), row.cells.begin(), unquoted);
        if (separator == ' ') {
            std::erase(row.cells, "");
        }
        const bool blank = std::all_of(row.cells.begin(), row.cells.end(),
                                       [](std::string_view cell) { return cell.empty(); });
        if (!blank && !trim(lines[index]).starts_with("# ") && trim(lines[index]) != "#") {
            rows.push_back(std::move(row));
        }
    }
    return rows;
}

}  // namespace

TableText::TableText(std::string_view text) {
    const std::vector<std::string_view> lines = split(text, '\n');
    const char separator = find_separator(lines);
    rows = read_rows(lines, separator);
    decimal_comma = separator != ',';
}

std::optional<Row> TableText::take_headings(const std::string& name,
                                            const std::function<bool(const Row&)>& is_headings) {
    const auto surplus_of_words = [](const Row& row) {
        int surplus = 0;
        for (const std::string_view cell : row.cells) {
            surplus += cell.empty() ? 0 : is_word_cell(cell) ? 1 : -1;
        }
        return surplus;
    };
    auto end = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
        const auto is_number = [](std::string_view cell) { return read_number(cell, true); };
        return surplus_of_words(row) < 0 ||
               std::count_if(row.cells.begin(), row.cells.end(), is_number) > 1;
    });
    const auto found = std::find_if(std::make_reverse_iterator(end), rows.rend(), is_headings);
    if (found != rows.rend()) {
        Row headings = std::move(*found);
        rows.erase(rows.begin(), found.base());
        return headings;
    }
    for (end = rows.begin(); end != rows.end() && surplus_of_words(*end) > 0; ++end) {
        if (end - rows.begin() == kMostTitlesWithoutHeadings) {
            return std::nullopt;
        }
    }
    for (auto title = rows.begin(); title != end; ++title) {
        log::warning("{}:{}: this line is skipped as a title", name, title->line);
    }
    rows.erase(rows.begin(), end);
    return std::nullopt;
}

bool is_word_cell(std::string_view cell) {
    return !is_missing_value(cell) && !read_number(cell, true);
}

bool has_only_words(const Row& row) {
    return std::all_of(row.cells.begin(), row.cells.end(),
                       [](std::string_view cell) { return cell.empty() || is_word_cell(cell); });
}

std::optional<size_t> TableText::name_column() const {
    for (size_t column = 0; !rows.empty() && column < rows.front().cells.size(); ++column) {
        if (std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
                return column < row.cells.size() && is_word_cell(row.cells[column]);
            })) {
            return column;
        }
    }
    return std::nullopt;
}

bool is_missing_value(std::string_view cell) {
    constexpr std::array<std::string_view, 8> kMarks{"",     "nan",  "na", "n/a",
                                                     "#n/a", "null", "-",  "?"};
    return std::count(kMarks.begin(), kMarks.end(), lower_case(cell.substr(0, 8))) > 0;
}

std::optional<double> read_number(std::string_view cell, bool decimal_comma) {
    std::string text(cell.substr(cell.starts_with('+') ? 1 : 0, 64));
    if (decimal_comma) {
        std::replace(text.begin(), text.end(), ',', '.');
    }
    const char* end = text.data() + text.size();
    double value = 0;
    const auto parsed = std::from_chars(text.data(), end, value);
    return parsed.ec == std::errc() && parsed.ptr == end ? std::optional(value) : std::nullopt;
}

}  // namespace throng
