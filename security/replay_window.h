// Remembers which recent counters have been seen, so that a datagram counts once.
#pragma once

#include <bitset>
#include <cstdint>

namespace throng {

class ReplayWindow {
public:
    /// A datagram that this many later ones have overtaken is dropped.
    static constexpr uint32_t kSize = 1024;

    bool is_fresh(uint32_t counter) const {
        return counter >= next_ || (next_ - counter <= kSize && !seen_[counter % kSize]);
    }

    /// Only for a fresh counter of an authentic datagram.
    void mark(uint32_t counter) {
        if (counter >= next_ + kSize) {
            seen_.reset();
            next_ = counter;
        }
        for (; next_ <= counter; ++next_) {
            seen_[next_ % kSize] = false;
        }
        seen_[counter % kSize] = true;
    }

private:
    std::bitset<kSize> seen_;
    uint32_t next_ = 0;  ///< One past the highest counter seen.
};

}  // namespace throng
