// Percentiles of very many durations in little memory: exact to the millisecond up to a second,
// and to 0.2% beyond.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "shared/time.h"

namespace throng {

class DurationHistogram {
public:
    void add(Duration duration) {
        const uint64_t ms = std::max<int64_t>(whole_ms(duration + 500us), 0);
        const auto shift = static_cast<unsigned>(std::bit_width(ms / (2 * kBinsPerOctave)));
        const size_t bin = shift * kBinsPerOctave + (ms >> shift);
        counts_.resize(std::max(counts_.size(), bin + 1));
        ++counts_[bin];
        ++count_;
    }

    void add(const DurationHistogram& other) {
        counts_.resize(std::max(counts_.size(), other.counts_.size()));
        for (size_t bin = 0; bin < other.counts_.size(); ++bin) {
            counts_[bin] += other.counts_[bin];
        }
        count_ += other.count_;
    }

    uint64_t count() const { return count_; }

    /// The upper end of the bin that holds it. There must be a value.
    Duration percentile(int percent) const {
        const uint64_t rank = (count_ * percent + 99) / 100;
        size_t bin = 0;
        for (uint64_t below = counts_.at(0); below < rank;) {
            below += counts_[++bin];
        }
        const size_t shift = std::max<size_t>(bin / kBinsPerOctave, 1) - 1;
        return 1ms * static_cast<int64_t>(((bin - shift * kBinsPerOctave + 1) << shift) - 1);
    }

private:
    static constexpr size_t kBinsPerOctave = 512;

    std::vector<uint64_t> counts_;
    uint64_t count_ = 0;
};

}  // namespace throng
