#include "tools/cheat/threshold_rule.h"

namespace throng {
namespace {

constexpr int kMostFeatures = 3;

/// A feature, and its values among honest windows in rising order.
struct Test {
    size_t feature;
    std::shared_ptr<const std::vector<float>> honest;
};

Scorer any_of(const std::vector<Test>& tests) {
    return [tests](const cheat::Features& features) {
        float score = 0;
        for (const auto& [feature, honest] : tests) {
            const auto below = std::lower_bound(honest->begin(), honest->end(), features[feature]);
            // Beyond all honest windows, farther is worse.
            score = std::max(score, static_cast<float>(below - honest->begin()) +
                                        std::max(features[feature] - honest->back(), 0.0F));
        }
        return score;
    };
}

}  // namespace

Scorer tune_threshold_rule(std::span<const Example> examples, double false_positives) {
    std::vector<Test> all;
    for (size_t feature = 0; feature < cheat::kFeatureCount; ++feature) {
        std::vector<float> honest;
        for (const Example& example : examples) {
            if (!example.label.cheat) {
                honest.push_back(example.features[feature]);
            }
        }
        std::sort(honest.begin(), honest.end());
        all.push_back({feature, std::make_shared<const std::vector<float>>(std::move(honest))});
    }
    std::vector<Test> best;
    double most_found = -1;
    for (int round = 0; round < kMostFeatures; ++round) {
        const std::vector<Test> so_far = best;
        for (const Test& test : all) {
            std::vector<Test> tried = so_far;
            tried.push_back(test);
            const Scores scores(examples, any_of(tried));
            const double found =
                scores.flagged(scores.threshold_for(false_positives), &Label::is_blatant);
            if (found > most_found) {
                most_found = found;
                best = tried;
            }
        }
    }
    return any_of(best);
}

}  // namespace throng
