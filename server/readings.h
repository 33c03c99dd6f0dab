// What a server or a master says about itself at one moment, for metrics and the health check.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

namespace throng {

struct Histogram {
    static constexpr std::array kBounds{0.001, 0.002, 0.003, 0.005, 0.0075, 0.01, 0.015, 0.02,
                                        0.025, 0.03,  0.04,  0.05,  0.075,  0.1,  0.2,   0.5};

    void add(double seconds) {
        ++counts[std::lower_bound(kBounds.begin(), kBounds.end(), seconds) - kBounds.begin()];
        sum += seconds;
    }

    std::array<uint64_t, kBounds.size() + 1> counts{};  ///< Up to each bound, from the one before.
    double sum = 0;
};

struct Readings {
    /// One whose name ends in "_total" only ever rises.
    struct Number {
        const char* name;
        const char* meaning;
        double value;
    };

    template <typename Value>
    void add(const char* name, const char* meaning, Value value) {
        numbers.push_back({name, meaning, static_cast<double>(value)});
    }

    std::vector<Number> numbers;
    std::optional<Histogram> ticks;
    std::string trouble;  ///< Empty while it is healthy.
};

}  // namespace throng
