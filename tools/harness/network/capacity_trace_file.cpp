#include "tools/harness/network/capacity_trace_file.h"

#include <charconv>

#include "shared/files.h"
#include "shared/text.h"
#include "tools/table_text.h"

namespace throng {
namespace {

/// A line with one word that has a digit in it is more likely a mistyped number.
bool is_heading(const TableText::Row& row) {
    const std::string_view first = row.cells.front();
    return !first.empty() && first.find_first_of("0123456789") != 0 &&
           (first.find_first_of("0123456789") == first.npos || first.find(' ') != first.npos);
}

// Only digits will do: "1.500" and "1,500" have two readings each.
Result<uint32_t> read_millisecond(TableText::Row row) {
    std::erase(row.cells, "");
    if (row.cells.size() > 1) {
        return bad_input("this line has {} values; write one whole number of milliseconds",
                         row.cells.size());
    }
    const std::string_view cell = row.cells.front();
    const char* end = cell.data() + cell.size();
    uint32_t value = 0;
    const auto parsed = std::from_chars(cell.data(), end, value);
    if (parsed.ptr != end) {
        return bad_input("'{}' is not a whole number of milliseconds, in digits only",
                         printable(cell.substr(0, 40)));
    }
    if (parsed.ec != std::errc() || 1ms * value > kLongestCapacityTrace) {
        return bad_input("{} ms is beyond the {} hours that a trace may last; count from 0",
                         cell.substr(0, 40), kLongestCapacityTrace / 1h);
    }
    return value;
}

}  // namespace

Result<CapacityTrace> parse_capacity_trace(std::string_view text, const std::string& name) {
    const TableText table(text);
    CapacityTrace trace;
    for (const TableText::Row& row : table.rows) {
        if (trace.milliseconds.empty() && is_heading(row)) {
            continue;
        }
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
