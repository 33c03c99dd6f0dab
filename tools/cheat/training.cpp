#include "tools/cheat/training.h"

#include <Eigen/Core>

#include "tools/cheat/evaluation.h"

namespace throng {
namespace {

using cheat::Detector;
using Matrix = Eigen::MatrixXf;

constexpr int kBatch = 64;
constexpr size_t kLayers = Detector::kWidths.size() - 1;
constexpr float kFirstRate = 0.003F;
constexpr float kWeightDecay = 0.02F;

/// To flag an honest player costs more than to miss a cheat, and a faint cheat is hardly worth it
/// by arrival times, where a drifting clock looks the same.
float weight_of(const WindowLabel& label) {
    const float faint = label.times == TimeBase::MatchClock ? 0.5F : 0.1F;
    return !label.cheat ? 3.0F : label.is_blatant() ? 1.0F : faint;
}

/// A row for each unit, with the bias last. It learns by Adam, with decoupled weight decay.
class Layer {
public:
    Layer(Eigen::Index units, Eigen::Index inputs, Random& random)
        : weights(units, inputs + 1), mean_(Matrix::Zero(units, inputs + 1)), square_(mean_) {
        const double spread = std::sqrt(6.0 / static_cast<double>(inputs));
        for (float& weight : weights.reshaped()) {
            weight = static_cast<float>(random.uniform(-spread, spread));
        }
        weights.col(inputs).setZero();
    }

    void learn(const Matrix& gradient, float rate) {
        mean_ = 0.9F * mean_ + 0.1F * gradient;
        // The floor keeps the square of an idle unit's gradient from becoming subnormal.
        square_ = 0.999F * square_.array() + 0.001F * gradient.array().square() + 1e-16F;
        weights *= 1 - rate * kWeightDecay;
        // Eigen's own root is an estimate that differs between processors.
        weights.array() -=
            rate * mean_.array() / square_.array().unaryExpr([](float x) { return std::sqrt(x); });
        mean_ = (mean_.array().abs() < 1e-20F).select(0, mean_);
    }

    Matrix weights;

private:
    Matrix mean_;
    Matrix square_;
};

void learn_batch(std::vector<Layer>& layers, std::span<const Example* const> batch, float rate) {
    // A column for each example, with a one for the bias below it.
    std::array<Matrix, kLayers + 1> values;
    for (size_t layer = 0; layer <= kLayers; ++layer) {
        values[layer].setOnes(static_cast<Eigen::Index>(Detector::kWidths[layer]) + 1, kBatch);
    }
    for (int i = 0; i < kBatch; ++i) {
        std::copy(batch[i]->features.begin(), batch[i]->features.end(), values[0].col(i).begin());
    }
    Matrix sums;
    for (size_t layer = 0; layer < kLayers; ++layer) {
        sums.noalias() = layers[layer].weights * values[layer];
        values[layer + 1].topRows(sums.rows()) = sums.cwiseMax(0);
    }
    // The gradient of the cross-entropy with respect to each unit's sum.
    Matrix error(1, kBatch);
    for (int i = 0; i < kBatch; ++i) {
        const auto index =
            static_cast<float>(1 / (1 + std::exp(-std::clamp<double>(sums(0, i), -30, 30))));
        error(0, i) =
            weight_of(batch[i]->label) * (index - (batch[i]->label.cheat ? 1.0F : 0.0F)) / kBatch;
    }
    for (size_t layer = kLayers; layer-- > 0;) {
        const Matrix gradient = error * values[layer].transpose();
        if (const Eigen::Index inputs = values[layer].rows() - 1; layer > 0) {
            const Matrix back = layers[layer].weights.leftCols(inputs).transpose() * error;
            error = (values[layer].topRows(inputs).array() > 0).select(back, 0);
        }
        layers[layer].learn(gradient, rate);
    }
}

bool is_honest(const Example& example) {
    return !example.label.cheat;
}

/// One of the two must have an honest window.
float threshold_for_both_times(std::span<const Example> validation, const Detector& detector) {
    float threshold = -INFINITY;
    for (const auto& [times, allowed] : {std::pair(TimeBase::Arrival, kValidationFalsePositives),
                                         {TimeBase::MatchClock, kMatchFalsePositives}}) {
        const std::vector<Example> examples = with_times(validation, times);
        if (std::any_of(examples.begin(), examples.end(), is_honest)) {
            const Scores scores(examples, scorer_of(detector));
            threshold = std::max(threshold, scores.threshold_for(allowed));
        }
    }
    return threshold;
}

}  // namespace

Result<Detector> train_detector(std::span<const Example> training,
                                std::span<const Example> validation, uint64_t seed, int epochs) {
    std::vector<const Example*> order;
    size_t cheats = 0;
    for (const Example& example : training) {
        if (!example.label.cheat || (example.label.acted && !example.label.is_lawful())) {
            order.push_back(&example);
            cheats += example.label.acted ? 1 : 0;
        }
    }
    if (cheats < kBatch || order.size() - cheats < kBatch ||
        std::none_of(validation.begin(), validation.end(), is_honest)) {
        return bad_input(
            "training needs {} honest and {} cheating windows, and honest ones to "
            "validate with; there are {} and {}",
            kBatch, kBatch, order.size() - cheats, cheats);
    }
    Random random(seed);
    std::vector<Layer> layers;
    for (size_t layer = 0; layer < kLayers; ++layer) {
        layers.emplace_back(Detector::kWidths[layer + 1], Detector::kWidths[layer], random);
    }
    const size_t batches = order.size() / kBatch;
    const auto steps = static_cast<float>(batches * epochs);
    for (size_t step = 0; step < batches * epochs; ++step) {
        for (size_t i = 0; step % batches == 0 && i < order.size(); ++i) {
            std::swap(order[i], order[random.below(i + 1)]);
        }
        // It rises while Adam's averages fill, and then falls to nothing.
        const auto done = static_cast<float>(step);
        learn_batch(layers, std::span(order).subspan(step % batches * kBatch, kBatch),
                    kFirstRate * std::min((done + 1) / 1000, 1 - done / steps));
    }
    std::vector<float> weights;
    for (const Layer& layer : layers) {
        for (const float weight : layer.weights.reshaped<Eigen::RowMajor>()) {
            weights.push_back(std::abs(weight) < 1e-6F ? 0 : weight);
        }
    }
    const auto uncalibrated = Detector::from_weights(weights);
    THRONG_TRY(uncalibrated);
    weights.back() -= threshold_for_both_times(validation, *uncalibrated);
    return Detector::from_weights(weights);
}

}  // namespace throng
