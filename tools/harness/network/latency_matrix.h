// Measured round trips between internet hosts, as a square table in a text file.
#pragma once

#include <filesystem>
#include <vector>

#include "shared/random.h"
#include "shared/result.h"

namespace throng {

class LatencyMatrix {
public:
    static constexpr size_t kMaxFileBytes = size_t{64} << 20;
    static constexpr size_t kMaxHosts = 3000;
    static constexpr Duration kLongestRoundTrip = 60s;

    /// Values are separated by tabs, commas, semicolons or spaces, and each is a number of `unit`s.
    /// Missing ones are empty, zero, negative, "NaN", "NA", "N/A", "null", "-" or "?". A header
    /// row and a column of labels are skipped, and so are blank lines and lines that start with #.
    static Result<LatencyMatrix> parse(std::string_view text, Duration unit,
                                       const std::string& name);
    static Result<LatencyMatrix> load(const std::filesystem::path& path, Duration unit);

    size_t size() const { return size_; }

    /// A missing value is taken from the opposite direction, or else is the median of all.
    Duration round_trip(size_t from, size_t to) const;
    Duration median() const { return median_; }

    /// `count` hosts, which repeat only if the matrix has too few.
    std::vector<size_t> draw_hosts(size_t count, Random& random) const;

private:
    size_t size_ = 0;
    std::vector<Duration> values_;  ///< Zero where missing.
    Duration median_{};
};

}  // namespace throng
