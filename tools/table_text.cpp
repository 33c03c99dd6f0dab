#include "tools/table_text.h"

#include <algorithm>
#include <charconv>

#include "shared/text.h"

namespace throng {
namespace {

using Row = TableText::Row;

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
