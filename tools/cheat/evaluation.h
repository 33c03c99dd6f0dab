// How well a score parts cheats from honest windows.
#pragma once

#include "security/cheat/detector.h"
#include "tools/cheat/dataset.h"

namespace throng {

/// Higher is more suspect.
using Scorer = std::function<float(const cheat::Features&)>;

Scorer scorer_of(const cheat::Detector& detector);

std::vector<Example> with_times(std::span<const Example> examples, TimeBase times);

/// Each includes the evidence of its window's conduct.
class Scores {
public:
    using Filter = std::function<bool(const WindowLabel&)>;

    /// `examples` must outlive this.
    Scores(std::span<const Example> examples, const Scorer& scorer);

    /// The lowest that flags no more than that share of the honest windows. There must be some.
    float threshold_for(double false_positives) const;
    size_t count(const Filter& filter) const;
    /// The share of those windows that reach it.
    double flagged(float threshold, const Filter& filter) const;

private:
    std::span<const Example> examples_;
    std::vector<float> scores_;
    std::vector<float> honest_;  ///< Falling.
};

}  // namespace throng
