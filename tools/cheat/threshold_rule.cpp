#include "tools/cheat/threshold_rule.h"

namespace throng {
namespace {

using cheat::Features;
using Windows = std::vector<const Features*>;

constexpr size_t kTests = 3;
constexpr int kBoundsOfTest = 2;
/// Of the honest windows, for the bounds that are tried.
constexpr std::array kSharesWithin{0.5, 0.8, 0.95, 0.99};

struct Bound {
    size_t feature;
    float sign;
    float most;
};

struct Test {
    bool applies_to(const Features& window) const {
        return std::all_of(bounds.begin(), bounds.end(), [&](const Bound& bound) {
            return bound.sign * window[bound.feature] <= bound.most;
        });
    }
    bool fires_at(const Features& window) const {
        return window[feature] > threshold && applies_to(window);
    }

    size_t feature = 0;
    std::vector<Bound> bounds;
    float threshold = INFINITY;
    size_t found = 0;
};

class Search {
public:
    Search(std::span<const Example> examples, double false_positives);

    /// The best for the cheats that no earlier one has found.
    Test next_test();
    /// The feature's values in the honest windows that the test applies to, falling.
    std::vector<float> honest_values(const Test& test, size_t most) const;

private:
    Test tuned(Test test) const;

    std::array<Windows, cheat::kFeatureCount> honest_;  ///< By falling value of each feature.
    Windows unfound_;
    std::vector<Bound> bounds_;
    size_t mistakes_of_test_;
};

Search::Search(std::span<const Example> examples, double false_positives) {
    Windows honest;
    double all_honest = 0;
    for (const Example& example : examples) {
        all_honest += example.label.cheat ? 0 : 1;
        if (!example.label.is_lawful() && (!example.label.cheat || example.label.is_blatant())) {
            (example.label.cheat ? unfound_ : honest).push_back(&example.features);
        }
    }
    const auto count = static_cast<double>(honest.size());
    mistakes_of_test_ = static_cast<size_t>(false_positives * all_honest) / kTests;
    for (size_t feature = 0; feature < honest_.size() && !honest.empty(); ++feature) {
        std::sort(honest.begin(), honest.end(),
                  [=](auto* a, auto* b) { return (*a)[feature] > (*b)[feature]; });
        honest_[feature] = honest;
        for (const double share : kSharesWithin) {
            const auto outside = static_cast<size_t>((1 - share) * count);
            bounds_.push_back({feature, 1, (*honest[outside])[feature]});
            bounds_.push_back({feature, -1, -(*honest[honest.size() - 1 - outside])[feature]});
        }
    }
}

std::vector<float> Search::honest_values(const Test& test, size_t most) const {
    std::vector<float> values;
    for (auto window = honest_[test.feature].begin();
         window != honest_[test.feature].end() && values.size() < most; ++window) {
        if (test.applies_to(**window)) {
            values.push_back((**window)[test.feature]);
        }
    }
    return values;
}

Test Search::tuned(Test test) const {
    const std::vector<float> highest = honest_values(test, mistakes_of_test_ + 1);
    test.threshold = highest.empty() ? INFINITY : highest.back();
    test.found = std::count_if(unfound_.begin(), unfound_.end(),
                               [&](auto* window) { return test.fires_at(*window); });
    return test;
}

Test Search::next_test() {
    Test best;
    for (size_t feature = 0; feature < honest_.size(); ++feature) {
        Test test = tuned({feature});
        for (int round = 0; round < kBoundsOfTest; ++round) {
            const Test so_far = test;
            for (const Bound& bound : bounds_) {
                Test tried = so_far;
                tried.bounds.push_back(bound);
                tried = tuned(tried);
                test = tried.found > test.found ? tried : test;
            }
        }
        best = test.found > best.found ? test : best;
    }
    std::erase_if(unfound_, [&](auto* window) { return best.fires_at(*window); });
    return best;
}

}  // namespace

Scorer tune_threshold_rule(std::span<const Example> examples, double false_positives) {
    Search search(examples, false_positives);
    std::vector<std::pair<Test, std::vector<float>>> tests;
    while (tests.size() < kTests) {
        const Test test = search.next_test();
        tests.emplace_back(test, search.honest_values(test, SIZE_MAX));
    }
    return [tests](const Features& window) {
        float score = -1e9;
        for (const auto& [test, honest] : tests) {
            if (test.found > 0 && test.applies_to(window)) {
                const auto as_high = std::upper_bound(honest.begin(), honest.end(),
                                                      window[test.feature], std::greater<>());
                score = std::max(score, static_cast<float>(honest.begin() - as_high));
            }
        }
        return score;
    };
}

}  // namespace throng
