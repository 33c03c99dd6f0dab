#include "security/cheat/detector.h"

#include <fmt/format.h>

#include <cmath>

#include "shared/toml_table.h"

namespace throng::cheat {
namespace {

constexpr int kFormatVersion = 1;
constexpr double kLargestWeight = 1000;

constexpr const char* kShipped =
#include "weights.toml.inc"
    ;

Result<Detector> read(TomlTable& file) {
    THRONG_TRY(file.check_version(kFormatVersion));
    std::vector<float> weights;
    for (size_t layer = 1; layer < Detector::kWidths.size(); ++layer) {
        const std::string key = fmt::format("layer{}", layer);
        const size_t inputs = Detector::kWidths[layer - 1] + 1;
        const auto units = file.number_lists(key, inputs, inputs, -kLargestWeight, kLargestWeight);
        if (units.size() != Detector::kWidths[layer]) {
            file.reject(key, fmt::format("'{}' must have {} rows, one for each unit", key,
                                         Detector::kWidths[layer]));
        }
        for (const std::vector<double>& unit : units) {
            weights.insert(weights.end(), unit.begin(), unit.end());
        }
    }
    THRONG_TRY(file.finish());
    return Detector::from_weights(weights);
}

}  // namespace

float evidence_of(Conduct conduct) {
    return conduct == Conduct::Lawful ? -INFINITY : conduct == Conduct::Unlawful ? 1.5F : 0;
}

const Detector& Detector::shipped() {
    static const Detector detector = [] {
        auto file = TomlTable::parse(kShipped, "the shipped weights");
        return *read(*file);
    }();
    return detector;
}

Result<Detector> Detector::from_weights(std::span<const float> weights) {
    const auto sane = [](float weight) { return std::abs(weight) <= kLargestWeight; };
    if (weights.size() != kWeightCount || !std::all_of(weights.begin(), weights.end(), sane)) {
        return bad_input("a detector has {} weights between -{} and {}", kWeightCount,
                         kLargestWeight, kLargestWeight);
    }
    Detector detector;
    std::copy(weights.begin(), weights.end(), detector.weights_.begin());
    return detector;
}

Result<Detector> Detector::load(const std::filesystem::path& path) {
    auto file = TomlTable::load(path);
    THRONG_TRY(file);
    return read(*file);
}

std::string Detector::as_text() const {
    std::string text = fmt::format(
        "# A cheat detector from `throng-sim cheat train`. A row is a unit's weights and its "
        "bias.\n"
        "version = {}\n",
        kFormatVersion);
    std::span<const float> rest = weights_;
    for (size_t layer = 1; layer < kWidths.size(); ++layer) {
        text += fmt::format("layer{} = [\n", layer);
        for (size_t unit = 0; unit < kWidths[layer]; ++unit) {
            text += fmt::format("[{}],\n", fmt::join(rest.first(kWidths[layer - 1] + 1), ", "));
            rest = rest.subspan(kWidths[layer - 1] + 1);
        }
        text += "]\n";
    }
    return text;
}

double Detector::fraud_index(const Window& window, const MotionLimits& limits) const {
    if (window.conduct == Conduct::Lawful) {
        return 0;
    }
    const float sum = evidence(features_of(window, limits)) + evidence_of(window.conduct);
    return 1 / (1 + std::exp(-double{sum}));
}

float Detector::evidence(const Features& features) const {
    Features inputs = features;
    Features outputs{};
    const float* weight = weights_.data();
    for (size_t layer = 1; layer < kWidths.size(); ++layer) {
        for (size_t unit = 0; unit < kWidths[layer]; ++unit) {
            float sum = 0;
            for (size_t input = 0; input < kWidths[layer - 1]; ++input) {
                sum += *weight++ * inputs[input];
            }
            outputs[unit] = sum + *weight++;
        }
        std::transform(outputs.begin(), outputs.end(), inputs.begin(),
                       [](float sum) { return std::max(sum, 0.0F); });
    }
    return outputs[0];
}

}  // namespace throng::cheat
