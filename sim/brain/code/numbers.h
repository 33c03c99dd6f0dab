// The arithmetic of brains: 16 integer and 16 fraction bits. Every function is defined for all
// arguments, and exactly; numbers.glsl gets the same results without 64-bit types. They have no
// branches, so that a compiler can turn loops over them into vector code.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace throng::brain {

constexpr int32_t kOne = 1 << 16;
constexpr int32_t kLongest = 32767 * kOne;

// These two wrap around.
inline int32_t plus(int32_t a, int32_t b) {
    return static_cast<int32_t>(static_cast<uint32_t>(a) + static_cast<uint32_t>(b));
}

inline int32_t times(int32_t a, int32_t b) {
    return static_cast<int32_t>(static_cast<uint32_t>(a) * static_cast<uint32_t>(b));
}

/// The end of the range on the side of `sign`.
inline int32_t utmost(int32_t sign) {
    return (sign >> 31) ^ INT32_MAX;
}

inline int32_t add(int32_t a, int32_t b) {
    const int32_t sum = plus(a, b);
    return ((a ^ sum) & (b ^ sum)) < 0 ? utmost(a) : sum;
}

inline int32_t subtract(int32_t a, int32_t b) {
    const auto difference =
        static_cast<int32_t>(static_cast<uint32_t>(a) - static_cast<uint32_t>(b));
    return ((a ^ b) & (a ^ difference)) < 0 ? utmost(a) : difference;
}

/// To the nearest, and halves upwards.
inline int32_t multiply(int32_t a, int32_t b) {
    return static_cast<int32_t>(
        std::clamp<int64_t>((int64_t{a} * b + kOne / 2) >> 16, INT32_MIN, INT32_MAX));
}

/// Towards zero. A divisor of zero counts as one. A double is exact here, since the dividend has 47
/// bits.
inline int32_t quotient(int32_t a, int32_t b) {
    const double exact = static_cast<double>(a) * kOne / (b | (b == 0 ? kOne : 0));
    const double capped = exact < INT32_MAX ? exact : INT32_MAX;
    return static_cast<int32_t>(capped > -INT32_MAX ? capped : -INT32_MAX);
}

/// Rounded down, and zero for what is negative.
inline int32_t root(int32_t a) {
    return static_cast<int32_t>(std::sqrt(static_cast<double>(a > 0 ? a : 0) * kOne));
}

/// Rounded down, and at most kLongest.
inline int32_t length(int32_t x, int32_t y, int32_t z) {
    const auto square = [](double value) { return value * value; };
    const double guess = std::sqrt(square(x) + square(y) + square(z)) + 0.5;
    const auto nearest = static_cast<int32_t>(guess < kLongest + 9 ? guess : kLongest + 9);
    // What the nearest root leaves over is small, so its low 32 bits are all of it.
    const int32_t rest =
        plus(plus(times(x, x), times(y, y)), plus(times(z, z), times(-nearest, nearest)));
    const int32_t floor = nearest + (rest >> 31);
    return floor < kLongest ? floor : kLongest;
}

inline int32_t hash(int32_t a, int32_t b) {
    uint32_t bits = static_cast<uint32_t>(a) * 0x9e3779b1U + static_cast<uint32_t>(b);
    bits = (bits ^ bits >> 16) * 0x85ebca6bU;
    bits = (bits ^ bits >> 13) * 0xc2b2ae35U;
    return static_cast<int32_t>(bits ^ bits >> 16);
}

}  // namespace throng::brain
