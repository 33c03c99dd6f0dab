#include "tools/harness/network/capacity_trace_file.h"

#include <cmath>

#include "shared/files.h"
#include "shared/text.h"
#include "tools/table_text.h"

namespace throng {
namespace {

/// A word with a digit, or without a Latin letter, may be a damaged number.
bool is_headings(const TableText::Row& row) {
    return has_only_words(row) && std::none_of(row.cells.begin(), row.cells.end(), [](auto cell) {
               const auto is_letter = [](char c) { return std::isalpha(c & 0xff) != 0; };
               return cell.find_first_of("0123456789") != cell.npos ||
                      (!cell.empty() && std::none_of(cell.begin(), cell.end(), is_letter));
           });
}

// "1.000" and "1,500" have two readings each, so a point needs an exponent or a lone zero.
Result<uint32_t> read_millisecond(TableText::Row row) {
    std::erase(row.cells, "");
    if (row.cells.size() > 1) {
        return bad_input("this line has {} values; write one whole number of milliseconds",
                         row.cells.size());
    }
    const std::string_view cell = row.cells.front();
    const bool unambiguous = cell.find('.') == cell.npos || cell.ends_with(".0") ||
                             cell.find_first_of("eE") != cell.npos;
    const double value = read_number(cell, false).value_or(-1);
    if (!unambiguous || !(value >= 0) || value != std::floor(value)) {
        return bad_input("'{}' is not a whole number of milliseconds, without separators",
                         printable(cell.substr(0, 40)));
    }
    if (value > static_cast<double>(whole_ms(kLongestCapacityTrace))) {
        return bad_input("{} ms is beyond the {} hours that a trace may last; count from 0",
                         cell.substr(0, 40), kLongestCapacityTrace / 1h);
    }
    return static_cast<uint32_t>(value);
}

}  // namespace

Result<CapacityTrace> parse_capacity_trace(std::string_view text, const std::string& name) {
    TableText table(text);
    table.take_headings(name, is_headings);
    CapacityTrace trace;
    for (const TableText::Row& row : table.rows) {
        const auto millisecond = read_millisecond(row);
        if (!millisecond) {
            return bad_input("{}:{}: {}", name, row.line, millisecond.error().message);
        }
        if (!trace.milliseconds.empty() && *millisecond < trace.milliseconds.back()) {
            return bad_input("{}:{}: {} comes after {}, but the times must not go back", name,
                             row.line, *millisecond, trace.milliseconds.back());
        }
        trace.milliseconds.push_back(*millisecond);
    }
    if (trace.milliseconds.empty()) {
        return bad_input("{}: it has no times; write one whole number of milliseconds a line",
                         name);
    }
    if (trace.milliseconds.back() == 0) {
        return bad_input("{}:{}: the last time is the trace's length, and must be above 0", name,
                         table.rows.back().line);
    }
    return trace;
}

Result<CapacityTrace> load_capacity_trace(const std::filesystem::path& path) {
    const auto text = read_text_file(path, kMaxCapacityTraceBytes);
    THRONG_TRY(text);
    return parse_capacity_trace(*text, path.string());
}

}  // namespace throng
