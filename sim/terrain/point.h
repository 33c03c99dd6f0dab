// Vectors of 64-bit integers, for the geometry that is worked out before a crowd starts.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "shared/fixed.h"

namespace throng {

struct Point {
    int64_t x = 0;
    int64_t y = 0;
    int64_t z = 0;

    static constexpr Point all(int64_t value) { return {value, value, value}; }
    /// In 65,536ths of a metre.
    static Point of(const FixedVec3& metres) {
        return {metres.x.raw(), metres.y.raw(), metres.z.raw()};
    }

    int64_t operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
    Point operator+(const Point& other) const { return {x + other.x, y + other.y, z + other.z}; }
    Point operator-(const Point& other) const { return {x - other.x, y - other.y, z - other.z}; }
    Point operator*(int64_t factor) const { return {x * factor, y * factor, z * factor}; }
    Point operator/(int64_t divisor) const { return {x / divisor, y / divisor, z / divisor}; }
    Point operator>>(int bits) const { return {x >> bits, y >> bits, z >> bits}; }
    friend auto operator<=>(const Point&, const Point&) = default;

    int64_t largest() const { return std::max({std::abs(x), std::abs(y), std::abs(z)}); }
    int64_t squared() const { return x * x + y * y + z * z; }
    /// For components under 2^29.
    int64_t length() const { return integer_root(squared(), 2); }

    /// The same direction with a length of up to 2^30. Zero stays zero.
    Point resized(int64_t wanted) const {
        Point v = *this;
        while (v.largest() >= 1 << 28) {
            v = v / 2;
        }
        while (v.largest() > 0 && v.largest() < 1 << 27) {
            v = v * 2;
        }
        return v * wanted / std::max<int64_t>(v.length(), 1);
    }
};

inline int64_t dot(const Point& a, const Point& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Point cross(const Point& a, const Point& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline Point lower_of(const Point& a, const Point& b) {
    return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
}

inline Point upper_of(const Point& a, const Point& b) {
    return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}

/// Both corners belong to it. It starts empty.
struct Box {
    Point low = Point::all(INT64_MAX / 4);
    Point high = Point::all(INT64_MIN / 4);

    void add(const Point& point) {
        low = lower_of(low, point);
        high = upper_of(high, point);
    }
    void add(const Box& other) {
        low = lower_of(low, other.low);
        high = upper_of(high, other.high);
    }
    Point size() const { return high - low; }
    Point nearest_to(const Point& point) const { return lower_of(upper_of(point, low), high); }
    bool contains(const Point& point) const { return nearest_to(point) == point; }
    bool meets(const Box& other) const {
        const Point shared = lower_of(high, other.high) - upper_of(low, other.low);
        return std::min({shared.x, shared.y, shared.z}) >= 0;
    }

    /// Calls `visit(point)` for all its points, with x running fastest.
    template <typename Visit>
    void for_each(Visit visit) const {
        for (int64_t z = low.z; z <= high.z; ++z) {
            for (int64_t y = low.y; y <= high.y; ++y) {
                for (int64_t x = low.x; x <= high.x; ++x) {
                    visit(Point{x, y, z});
                }
            }
        }
    }
};

}  // namespace throng
