#include <cmath>

#include "shared/random.h"
#include "sim/crowd/rules/pass_layouts.h"
#include "support/crowds.h"

namespace throng {
namespace {

TEST(DensityField, ConservesMassExactlyWhateverItsSettings) {
    Random random(4);
    const auto up_to = [&](int most) { return Fixed::ratio(random.between(0, 64 * most), 64); };
    for (int round = 0; round < 30; ++round) {
        const FlockScene scene{
            .agents = round % 5 == 0 ? kMaxAgents : random.between(0, 50000),
            .seed = random.next(),
            .size = {up_to(60) + 1, up_to(60) + 1, 0},
            .field = DensityField{up_to(kMaxFieldGain), up_to(kMaxFieldGain), up_to(kMaxFieldGain),
                                  up_to(1), random.between(1, kMaxFieldReach)}};
        const std::array stimuli{Stimulus{{up_to(60), up_to(60), 0}, 90, up_to(90) - 45}};
        int64_t mass = 0;
        for (const Agent& cell : agents_after(*Flock::compile(scene), 100, stimuli)) {
            ASSERT_GE(cell.spare, 0) << round;
            mass += cell.spare;
        }
        EXPECT_EQ(mass, int64_t{scene.agents} << kMassShift) << round;
    }
}

TEST(DensityField, ChasesALureAndFleesAHunter) {
    const Flock flock =
        *Flock::compile({.agents = 20000, .size = {100, 100, 0}, .field = DensityField()});
    const auto mass_near_centre = [&](Fixed pull) {
        const std::array stimuli{Stimulus{{50, 50, 0}, 40, pull}};
        double mass = 0;
        for (const Agent& cell : agents_after(flock, 150, stimuli)) {
            const double metres = flock.metres_per_unit();
            mass += std::hypot(cell.x * metres - 50, cell.y * metres - 50) < 20 ? cell.spare : 0;
        }
        return mass / (20000 << kMassShift);
    };
    // That circle is an eighth of the world.
    EXPECT_GT(mass_near_centre(20), 0.3);
    EXPECT_LT(mass_near_centre(-20), 0.03);
}

}  // namespace
}  // namespace throng
