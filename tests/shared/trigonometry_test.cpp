#include "shared/trigonometry.h"

#include <numbers>

#include "support/testing.h"

namespace throng {
namespace {

TEST(Trigonometry, EverySineIsWithinOneStep) {
    for (int64_t turn = -kFullTurn; turn <= kFullTurn; ++turn) {
        const double angle = 2 * std::numbers::pi * static_cast<double>(turn) / kFullTurn;
        ASSERT_NEAR(sine_of(turn).to_double(), std::sin(angle), 1.0 / Fixed::kOne);
        ASSERT_NEAR(cosine_of(turn).to_double(), std::cos(angle), 1.0 / Fixed::kOne);
    }
}

}  // namespace
}  // namespace throng
