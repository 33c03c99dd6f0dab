// Fixed-point numbers for everything that must come out the same on every machine.
#pragma once

#include <cmath>
#include <compare>
#include <cstdint>

namespace throng {

/// 16 integer and 16 fraction bits: up to +-32,767, in steps of 1/65,536. Products and quotients
/// round towards zero. Callers keep results in range.
class Fixed {
public:
    static constexpr int32_t kOne = 1 << 16;

    constexpr Fixed() = default;
    constexpr Fixed(int whole) : raw_(whole * kOne) {}
    Fixed(double) = delete;

    static constexpr Fixed from_raw(int64_t raw) {
        Fixed value;
        value.raw_ = static_cast<int32_t>(raw);
        return value;
    }
    static constexpr Fixed ratio(int64_t numerator, int64_t denominator) {
        return from_raw(numerator * kOne / denominator);
    }

    constexpr int32_t raw() const { return raw_; }
    /// This number times `scale`, as an integer.
    constexpr int32_t scaled(int64_t scale) const {
        return static_cast<int32_t>(raw_ * scale / kOne);
    }
    constexpr double to_double() const { return static_cast<double>(raw_) / kOne; }

    friend constexpr Fixed operator+(Fixed a, Fixed b) { return from_raw(a.raw_ + b.raw_); }
    friend constexpr Fixed operator-(Fixed a, Fixed b) { return from_raw(a.raw_ - b.raw_); }
    friend constexpr Fixed operator-(Fixed a) { return from_raw(-a.raw_); }
    friend constexpr Fixed operator*(Fixed a, Fixed b) { return from_raw(a.scaled(b.raw_)); }
    friend constexpr Fixed operator/(Fixed a, Fixed b) { return ratio(a.raw_, b.raw_); }
    friend constexpr auto operator<=>(Fixed, Fixed) = default;

private:
    int32_t raw_ = 0;
};

struct FixedVec3 {
    Fixed x;
    Fixed y;
    Fixed z;

    friend constexpr bool operator==(const FixedVec3&, const FixedVec3&) = default;
};

/// The largest r with r^degree <= value, for degree 2 or 3 and 0 <= value < 2^60.
inline int64_t integer_root(int64_t value, int degree) {
    const auto power = [degree](int64_t r) { return degree == 2 ? r * r : r * r * r; };
    // The floating-point guess may differ between machines; the corrected answer cannot.
    const auto real = static_cast<double>(value);
    auto root = static_cast<int64_t>(degree == 2 ? std::sqrt(real) : std::cbrt(real));
    while (power(root) > value) {
        --root;
    }
    while (power(root + 1) <= value) {
        ++root;
    }
    return root;
}

}  // namespace throng
