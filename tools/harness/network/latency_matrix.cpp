#include "tools/harness/network/latency_matrix.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "shared/files.h"
#include "shared/text.h"
#include "tools/table_text.h"

namespace throng {
namespace {

using Row = TableText::Row;

/// Zero for a missing value, and empty for something that is no value at all.
std::optional<double> read_value(std::string_view cell, bool decimal_comma) {
    const auto value = is_missing_value(cell) ? 0 : read_number(cell, decimal_comma);
    return value ? std::optional(std::max(*value, 0.0)) : std::nullopt;
}

/// Whether the first row and the first column count the hosts, as data frames export them.
bool is_numbered(const std::vector<Row>& rows, bool decimal_comma) {
    if (rows.size() < 3 || rows[0].cells.size() < rows.size() ||
        (!rows[0].cells[0].empty() && read_value(rows[0].cells[0], decimal_comma))) {
        return false;
    }
    const size_t first = rows[1].cells[0] == "0" ? 0 : 1;
    for (size_t host = 1; host < rows.size(); ++host) {
        const std::string number = std::to_string(first + host - 1);
        if (rows[host].cells[0] != number || rows[0].cells[host] != number) {
            return false;
        }
    }
    return true;
}

/// Where the header names every row's host, gives each row just those columns, in the rows' order.
bool follow_header(const Row& header, std::vector<Row>& rows) {
    // A header without a corner cell starts above the first value.
    const size_t shift = header.cells.size() == rows.size() ? 1 : 0;
    std::map<std::string, size_t> by_name;
    for (size_t column = 1 - shift; column < header.cells.size(); ++column) {
        by_name.emplace(lower_case(header.cells[column]), column + shift);
    }
    std::vector<size_t> columns;
    for (const Row& row : rows) {
        const auto found = by_name.extract(lower_case(row.cells[0]));
        if (!found || row.cells.size() < header.cells.size() + shift) {
            return false;
        }
        columns.push_back(found.mapped());
    }
    for (Row& row : rows) {
        const std::vector<std::string_view> cells = std::exchange(row.cells, {});
        for (const size_t column : columns) {
            row.cells.push_back(cells[column]);
        }
    }
    return true;
}

/// Takes off titles and a header above the values, labels to their left, and empty cells to their
/// right.
Result<void> strip_frame(TableText& table, const std::string& name) {
    std::vector<Row>& rows = table.rows;
    std::optional<Row> header;
    if (is_numbered(rows, table.decimal_comma)) {
        header = rows.front();
        rows.erase(rows.begin());
    } else {
        header = table.take_headings(
            name, [](const Row& row) { return has_only_words(row) && row.cells.size() > 1; });
    }
    if (header && follow_header(*header, rows)) {
        return {};
    }
    const auto names = table.name_column();
    if (names.value_or(0) > 0) {
        return bad_input("{}: column {} holds names, which belong in the first column", name,
                         *names + 1);
    }
    for (Row& row : rows) {
        row.cells.erase(row.cells.begin(), row.cells.begin() + (names ? 1 : 0));
        while (row.cells.size() > rows.size() && row.cells.back().empty()) {
            row.cells.pop_back();
        }
    }
    return {};
}

}  // namespace

Result<LatencyMatrix> LatencyMatrix::parse(std::string_view text, Duration unit,
                                           const std::string& name) {
    TableText table(text);
    std::vector<Row>& rows = table.rows;
    THRONG_TRY(strip_frame(table, name));
    if (rows.size() < 2 || rows.size() > kMaxHosts) {
        return bad_input("{}: a latency matrix has 2 to {} rows of numbers, and this has {}", name,
                         kMaxHosts, rows.size());
    }
    LatencyMatrix matrix;
    matrix.size_ = rows.size();
    for (const Row& row : rows) {
        if (row.cells.size() != rows.size()) {
            return bad_input(
                "{}:{}: this row has {} values, but the matrix has {} rows and must be "
                "square",
                name, row.line, row.cells.size(), rows.size());
        }
        for (const std::string_view cell : row.cells) {
            const auto value = read_value(cell, table.decimal_comma);
            if (!value) {
                return bad_input("{}:{}: '{}' is not a number", name, row.line, cell.substr(0, 40));
            }
            if (!(*value * in_seconds(unit) <= in_seconds(kLongestRoundTrip))) {
                return bad_input("{}:{}: {} would be a round trip of over {:g} s; check the unit",
                                 name, row.line, cell, in_seconds(kLongestRoundTrip));
            }
            matrix.values_.push_back(from_seconds(*value * in_seconds(unit)));
        }
    }
    std::vector<Duration> known = matrix.values_;
    std::erase(known, 0s);
    if (known.empty()) {
        return bad_input("{}: every value is missing", name);
    }
    std::nth_element(known.begin(), known.begin() + std::ssize(known) / 2, known.end());
    matrix.median_ = known[known.size() / 2];
    return matrix;
}

Result<LatencyMatrix> LatencyMatrix::load(const std::filesystem::path& path, Duration unit) {
    const auto text = read_text_file(path, kMaxFileBytes);
    THRONG_TRY(text);
    return parse(*text, unit, path.string());
}

Duration LatencyMatrix::round_trip(size_t from, size_t to) const {
    for (const Duration value : {values_[from * size_ + to], values_[to * size_ + from]}) {
        if (value > 0s || from == to) {
            return value;
        }
    }
    return median_;
}

std::vector<size_t> LatencyMatrix::draw_hosts(size_t count, Random& random) const {
    std::vector<size_t> drawn;
    std::vector<size_t> left;
    while (drawn.size() < count) {
        if (left.empty()) {
            left.resize(size_);
            std::iota(left.begin(), left.end(), 0);
        }
        std::swap(left[random.below(left.size())], left.back());
        drawn.push_back(left.back());
        left.pop_back();
    }
    return drawn;
}

}  // namespace throng
