// Seeded pseudo-random numbers that repeat on every machine, which the standard distributions do
// not promise. Never for secrets.
#pragma once

#include <cstdint>
#include <span>

#include "shared/time.h"

namespace throng {

/// The SplitMix64 generator.
class Random {
public:
    explicit Random(uint64_t seed) : state_(seed) {}

    uint64_t next() {
        state_ += 0x9e3779b97f4a7c15;
        uint64_t bits = (state_ ^ (state_ >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    /// In [0, bound).
    uint64_t below(uint64_t bound) { return next() % bound; }

    /// In [low, high].
    int between(int low, int high) {
        return static_cast<int>(low + static_cast<int64_t>(below(int64_t{high} - low + 1)));
    }
    Duration between(Duration low, Duration high) {
        return low + Duration(below((high - low).count() + 1));
    }

    /// In [low, high).
    double uniform(double low = 0, double high = 1) {
        return low + (high - low) * static_cast<double>(next() >> 11) * 0x1p-53;
    }

    bool chance(double probability) { return probability > 0 && uniform() < probability; }

    void fill(std::span<uint8_t> bytes) {
        for (uint8_t& byte : bytes) {
            byte = static_cast<uint8_t>(next());
        }
    }

private:
    uint64_t state_;
};

}  // namespace throng
