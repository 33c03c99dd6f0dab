#include "tools/cheat/evaluation.h"

namespace throng {

Scorer scorer_of(const cheat::Detector& detector) {
    return [detector](const cheat::Features& features) { return detector.evidence(features); };
}

std::vector<Example> with_times(std::span<const Example> examples, TimeBase times) {
    std::vector<Example> chosen;
    std::copy_if(examples.begin(), examples.end(), std::back_inserter(chosen),
                 [times](const Example& example) { return example.label.times == times; });
    return chosen;
}

Scores::Scores(std::span<const Example> examples, const Scorer& scorer) : examples_(examples) {
    for (const Example& example : examples) {
        scores_.push_back(scorer(example.features) + cheat::evidence_of(example.label.conduct));
        if (!example.label.cheat) {
            honest_.push_back(scores_.back());
        }
    }
    std::sort(honest_.begin(), honest_.end(), std::greater<>());
}

float Scores::threshold_for(double false_positives) const {
    const auto allowed =
        static_cast<size_t>(false_positives * static_cast<double>(honest_.size()) + 1e-6);
    return std::nextafter(honest_.at(std::min(allowed, honest_.size() - 1)), INFINITY);
}

size_t Scores::count(const Filter& filter) const {
    return std::count_if(examples_.begin(), examples_.end(),
                         [&](const Example& example) { return filter(example.label); });
}

double Scores::flagged(float threshold, const Filter& filter) const {
    double reached = 0;
    for (size_t i = 0; i < scores_.size(); ++i) {
        reached += scores_[i] >= threshold && filter(examples_[i].label) ? 1 : 0;
    }
    return reached / static_cast<double>(std::max<size_t>(count(filter), 1));
}

}  // namespace throng
