// Sines in integers, which unlike those of the C library are the same on every machine.
#pragma once

#include "shared/fixed.h"

namespace throng {

constexpr int64_t kFullTurn = 1 << 16;

/// `turn` is in 65,536ths of a circle. The result is within one step of a Fixed.
constexpr Fixed sine_of(int64_t turn) {
    constexpr int kBits = 30;
    constexpr int64_t kPi = 3373259426;
    constexpr int64_t kHalf = kFullTurn / 2;
    const int64_t in_half = turn & (kHalf - 1);
    const int64_t x = (in_half < kHalf / 2 ? in_half : kHalf - in_half) * kPi / kHalf;
    const int64_t square = x * x >> kBits;
    int64_t series = 1 << kBits;
    for (int64_t power = 11; power > 1; power -= 2) {
        series = (1 << kBits) - (series * square >> kBits) / (power * (power - 1));
    }
    const Fixed size = Fixed::from_raw(((series * x >> kBits) + (1 << 13)) >> 14);
    return (turn & kHalf) == 0 ? size : -size;
}

constexpr Fixed cosine_of(int64_t turn) {
    return sine_of(turn + kFullTurn / 4);
}

constexpr int64_t turn_of(Fixed degrees) {
    return degrees.raw() / 360;
}

}  // namespace throng
