// Back-propagation for the cheat detector. The same examples and seed give the same weights.
#pragma once

#include "security/cheat/detector.h"
#include "tools/cheat/dataset.h"

namespace throng {

/// Of the honest windows of validation. It leaves room under 0.1% for other data.
constexpr double kValidationFalsePositives = 0.0008;
/// The same by the match clock, where a flag counts towards a verdict.
constexpr double kMatchFalsePositives = 0.0003;

/// A cheater's windows in which its cheat did not act, or that are lawful, are not used.
/// `validation` only sets where the index passes Detector::kFlagged.
Result<cheat::Detector> train_detector(std::span<const Example> training,
                                       std::span<const Example> validation, uint64_t seed,
                                       int epochs);

}  // namespace throng
