#include "tools/cheat/trace_file.h"

#include <cmath>

#include "shared/files.h"
#include "shared/text.h"
#include "tools/table_text.h"

namespace throng {
namespace {

constexpr double kLargestNumber = 1e12;
constexpr double kLongestTrace = 366 * 86400;
constexpr double kStandstillBeforeRespawn = 2;
constexpr size_t kMaxFiles = 100000;
constexpr std::array<std::string_view, 4> kColumns{"t", "x", "y", "life"};

bool is_heading_for(std::string_view column, std::string_view cell) {
    const std::string word = lower_case(trim(cell.substr(0, cell.find_first_of("(["))));
    return word == column || (column == "t" && word == "time");
}

/// Where t, x, y and life are. That takes the headings off the table.
Result<std::vector<size_t>> find_columns(TableText& table, const std::string& name) {
    // A full row of other words may be headings that we do not know, and is not to be guessed at.
    const auto row = table.take_headings(name, [](const TableText::Row& candidate) {
        const auto is_ours = [](std::string_view cell) { return is_heading_for("x", cell); };
        return std::any_of(candidate.cells.begin(), candidate.cells.end(), is_ours) ||
               (has_only_words(candidate) && candidate.cells.size() >= 3);
    });
    if (!row) {
        if (const auto names = table.name_column(); names && *names < 3) {
            return bad_input("{}: column {} holds names; add the headings t, x and y", name,
                             *names + 1);
        }
        return std::vector<size_t>{0, 1, 2};
    }
    const std::vector<std::string_view>& headings = row->cells;
    std::vector<size_t> columns;
    for (const std::string_view wanted : kColumns) {
        const auto found = std::find_if(headings.begin(), headings.end(), [&](auto heading) {
            return is_heading_for(wanted, heading);
        });
        if (found != headings.end()) {
            columns.push_back(found - headings.begin());
        } else if (wanted != "life") {
            return bad_input("{}:{}: there is no column '{}'; a trace needs t, x and y", name,
                             row->line, wanted);
        }
    }
    return columns;
}

}  // namespace

Result<TraceFile> TraceFile::parse(std::string_view text, const std::string& name) {
    TableText table(text);
    if (table.rows.empty()) {
        return bad_input("{}: it is empty; a trace has the columns t, x and y", name);
    }
    const auto columns = find_columns(table, name);
    THRONG_TRY(columns);
    const auto gives_life = [&](const TableText::Row& row) {
        return columns->back() < row.cells.size() && !row.cells[columns->back()].empty();
    };
    TraceFile trace{.has_lives = columns->size() == kColumns.size() &&
                                 std::any_of(table.rows.begin(), table.rows.end(), gives_life)};
    for (const TableText::Row& row : table.rows) {
        std::array<double, 4> values{};
        for (size_t i = 0; i < kColumns.size() - (trace.has_lives ? 0 : 1); ++i) {
            if ((*columns)[i] >= row.cells.size()) {
                return bad_input("{}:{}: this row has only {} values", name, row.line,
                                 row.cells.size());
            }
            const std::string_view cell = row.cells[(*columns)[i]];
            const auto value = read_number(cell, true);
            if (!value || !(std::abs(*value) <= kLargestNumber)) {
                return bad_input(
                    "{}:{}: '{}' in the column '{}' is not a number between -{:g} and {:g}", name,
                    row.line, printable(cell.substr(0, 40)), kColumns[i], kLargestNumber,
                    kLargestNumber);
            }
            values[i] = *value;
        }
        trace.rows.push_back({{values[0], values[1], values[2]}, values[3]});
    }
    if (trace.rows.empty()) {
        return bad_input("{}: it has headings, but no positions", name);
    }
    std::stable_sort(trace.rows.begin(), trace.rows.end(),
                     [](const Row& a, const Row& b) { return a.sighting.time < b.sighting.time; });
    trace.origin = trace.rows.front().sighting.time;
    for (Row& row : trace.rows) {
        row.sighting.time -= trace.origin;
    }
    if (trace.rows.back().sighting.time > kLongestTrace) {
        return bad_input("{}: it spans more than a year; t must be in seconds", name);
    }
    return trace;
}

Result<TraceFile> TraceFile::load(const std::filesystem::path& path) {
    const auto text = read_text_file(path, kMaxBytes);
    THRONG_TRY(text);
    return parse(*text, path.string());
}

void TraceFile::for_each_window(const cheat::MotionLimits& limits,
                                const cheat::WindowCutter::Sink& sink) const {
    cheat::WindowCutter cutter;
    Row arrived = rows.front();  // On the spot where it is.
    for (const Row& row : rows) {
        const double seconds_away =
            std::hypot(row.sighting.x - arrived.sighting.x, row.sighting.y - arrived.sighting.y) /
            limits.speed;
        const bool rested = row.sighting.time - arrived.sighting.time >= kStandstillBeforeRespawn;
        if (has_lives ? row.life != arrived.life : rested && seconds_away > 0.2) {
            cutter.finish(sink);
        }
        arrived = seconds_away > 0.02 || row.life != arrived.life ? row : arrived;
        cutter.add(row.sighting, sink);
    }
    cutter.finish(sink);
}

Result<std::vector<std::filesystem::path>> csv_files_at(const std::filesystem::path& path) {
    std::error_code error;
    if (!std::filesystem::is_directory(path, error)) {
        return std::vector{path};
    }
    std::vector<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
        if (lower_case(entry.path().extension().string()) == ".csv") {
            files.push_back(entry.path());
        }
    }
    if (files.empty() || files.size() > kMaxFiles) {
        return bad_input("{} must hold 1 to {} .csv files", path.string(), kMaxFiles);
    }
    std::sort(files.begin(), files.end());
    return files;
}

}  // namespace throng
