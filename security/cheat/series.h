// Up to a number for each sighting of a window, on the stack.
#pragma once

#include <cmath>

#include "security/cheat/window.h"

namespace throng::cheat {

class Series {
public:
    void add(double value) { values_[size_++] = static_cast<float>(value); }
    size_t size() const { return size_; }
    double operator[](size_t index) const { return values_[index]; }
    double back() const { return values_[size_ - 1]; }

    /// Of those from `first` to before `end`, of which there must be one.
    size_t index_of_least(size_t first, size_t end) const {
        return std::min_element(values_.begin() + first, values_.begin() + end) - values_.begin();
    }
    double least(size_t first, size_t end) const { return values_[index_of_least(first, end)]; }

    /// Reorders the values. Zero if there are none.
    double quantile(double share) {
        const double last = static_cast<double>(size_) - 1;
        return size_ == 0 ? 0 : largest(static_cast<size_t>(std::lround((1 - share) * last)));
    }
    /// Likewise; `rank` counts from 0.
    double largest(size_t rank) {
        if (rank >= size_) {
            return 0;
        }
        std::nth_element(values_.begin(), values_.begin() + rank, values_.begin() + size_,
                         std::greater<>());
        return values_[rank];
    }

private:
    std::array<float, Window::kMostSightings> values_;
    size_t size_ = 0;
};

}  // namespace throng::cheat
