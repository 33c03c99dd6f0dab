// One player's positions in a CSV file, and the windows in them.
#pragma once

#include <filesystem>
#include <vector>

#include "security/cheat/window.h"
#include "shared/result.h"

namespace throng {

struct TraceFile {
    static constexpr size_t kMaxBytes = size_t{64} << 20;

    /// The columns are t, x, y and perhaps life, by their headings or else in that order.
    static Result<TraceFile> parse(std::string_view text, const std::string& name);
    static Result<TraceFile> load(const std::filesystem::path& path);

    /// Their times count from the first sighting's, which is `origin`. No window spans a respawn:
    /// a change of life, or without that column a jump after two seconds on one spot.
    void for_each_window(const cheat::MotionLimits& limits,
                         const cheat::WindowCutter::Sink& sink) const;

    struct Row {
        cheat::Sighting sighting;
        double life = 0;
    };

    double origin = 0;
    bool has_lives = false;
    std::vector<Row> rows;  ///< In order of time.
};

/// The file, or the .csv files in the folder, in order of name.
Result<std::vector<std::filesystem::path>> csv_files_at(const std::filesystem::path& path);

}  // namespace throng
