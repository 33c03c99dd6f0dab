// The multilayer perceptron that turns a window into a fraud index, and its weights as a file.
#pragma once

#include <filesystem>
#include <vector>

#include "security/cheat/features.h"
#include "shared/result.h"

namespace throng::cheat {

/// What a window's conduct adds to the detector's evidence. A lawful window is never flagged. For
/// an unlawful one, the allowance that the detector makes for a bad network is taken back.
float evidence_of(Conduct conduct);

class Detector {
public:
    /// Rectified units, but for the last.
    static constexpr std::array<size_t, 4> kWidths{kFeatureCount, 32, 16, 1};
    /// Layer by layer and unit by unit: a weight for each input, and then the bias.
    static constexpr size_t kWeightCount = (kWidths[0] + 1) * kWidths[1] +
                                           (kWidths[1] + 1) * kWidths[2] +
                                           (kWidths[2] + 1) * kWidths[3];
    /// Training sets the last bias so that few honest windows reach this.
    static constexpr double kFlagged = 0.5;

    static const Detector& shipped();
    static Result<Detector> from_weights(std::span<const float> weights);
    static Result<Detector> load(const std::filesystem::path& path);
    /// What load() reads.
    std::string as_text() const;

    /// From 0 to 1, and 0 for a lawful window. It allocates nothing.
    double fraud_index(const Window& window, const MotionLimits& limits) const;
    /// The last unit, before the logistic function: flagged from zero on.
    float evidence(const Features& features) const;

    const std::array<float, kWeightCount>& weights() const { return weights_; }

private:
    std::array<float, kWeightCount> weights_{};
};

/// Adds up one player's windows. One mishap of the network can be in five of them, so it takes six
/// that are flagged; each other window takes a fifth of one away.
class Suspicion {
public:
    void add(double fraud_index) {
        fifths_ = std::max(fifths_ + (fraud_index >= Detector::kFlagged ? 5 : -1), 0);
    }
    bool is_enough() const { return fifths_ >= 30; }

private:
    int fifths_ = 0;
};

}  // namespace throng::cheat
