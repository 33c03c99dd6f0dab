#include "client/fair_play/movement_monitor.h"

#include "support/testing.h"
#include "tools/cheat/rate_schedule.h"
#include "tools/harness/cheats/driver.h"

namespace throng {
namespace {

/// A minute of hard driving among the pillars, with shoves, as the updates of every second tick
/// arrive from the wire.
std::vector<Movement> drive(uint64_t seed, std::optional<CheatKind> cheat = {},
                            double strength = 1) {
    Random random(seed);
    Driver driver(seed);
    if (cheat) {
        driver.start(*cheat, strength);
    }
    Movement movement{.tank = {arena::kSize.metres() * 0.5F}};
    movement.tank.stay_in_arena();
    Controls controls;
    MatchView view;
    std::vector<Movement> updates;
    for (; movement.tick < 3600; ++movement.tick) {
        if (random.chance(0.02)) {
            const auto angle = static_cast<float>(random.uniform(0, 7));
            controls.thrust = Vec2::from_angle(angle) * (random.chance(0.9) ? 1.0F : 0.0F);
            view.pace = random.chance(0.9) ? 1 : 0.4F;
        }
        view.time = movement.tick * kTickLength;
        Tank& tank = movement.tank;
        const Vec2 before = tank.position;
        driver.move(tank, controls, view);
        if (!cheat && random.chance(0.02)) {
            const auto angle = static_cast<float>(random.uniform(0, 7));
            tank.give_way(tank.position + Vec2::from_angle(angle) * Tank::kRadius, true);
            const auto step = static_cast<float>(Tank::kMaxSpeed * in_seconds(kTickLength));
            tank.position = before + (tank.position - before).direction() * step;
        }
        tank.stay_in_arena();
        if (movement.tick % 2 == 0) {
            updates.push_back(*decode_movement(encode_movement(movement)));
        }
    }
    return updates;
}

/// Thins the updates, and lets some come late or twice.
std::vector<Movement> mistreat(const std::vector<Movement>& updates, uint64_t seed) {
    Random random(seed);
    RateSchedule schedule(seed);
    const bool thins = random.chance(0.8);
    const double late = random.uniform(0, 0.3);
    std::multimap<Tick, Movement> by_arrival;
    for (const Movement& update : updates) {
        const bool sent = !thins || schedule.sends(update.tick);
        for (int copies = !sent ? 0 : random.chance(0.1) ? 2 : 1; copies > 0; --copies) {
            by_arrival.emplace(update.tick + (random.chance(late) ? random.between(0, 180) : 0),
                               update);
        }
    }
    std::vector<Movement> arrived;
    for (const auto& [arrival, update] : by_arrival) {
        arrived.push_back(update);
    }
    return arrived;
}

struct Findings {
    MovementMonitor::Record record;
    int accusations = 0;
};

Findings watch(const std::vector<Movement>& updates, const cheat::Detector& detector) {
    Findings findings;
    MovementMonitor monitor(&detector, [&](const Accusation&) { ++findings.accusations; });
    for (const Movement& update : updates) {
        monitor.see(PeerId{1}, Seat{}, {}, update, update.tick * kTickLength);
    }
    findings.record = monitor.record_of({});
    return findings;
}

/// The worst weights that a server could hand out.
cheat::Detector flags_everything() {
    std::vector<float> weights(cheat::Detector::kWeightCount);
    weights.back() = 10;
    return *cheat::Detector::from_weights(weights);
}

TEST(MovementMonitor, NoLawfulTrackIsFlaggedHoweverItIsThinnedDelayedOrReordered) {
    const cheat::Detector detector = flags_everything();
    for (uint64_t seed = 1; seed <= 300; ++seed) {
        const Findings findings = watch(mistreat(drive(seed), seed), detector);
        ASSERT_GT(findings.record.windows, 30) << seed;
        ASSERT_EQ(findings.record.flagged, 0) << seed;
        ASSERT_EQ(findings.accusations, 0) << seed;
    }
}

TEST(MovementMonitor, TheSameTreatmentDoesNotHideASpeeder) {
    for (uint64_t seed = 1; seed <= 20; ++seed) {
        const auto updates = mistreat(drive(seed, CheatKind::Speed, 1.3), seed);
        EXPECT_GT(watch(updates, cheat::Detector::shipped()).accusations, 0) << seed;
    }
}

TEST(MovementMonitor, ASpeederIsJudgedEvenAtOneUpdateASecond) {
    std::vector<Movement> updates = drive(1, CheatKind::Speed, 1.5);
    std::erase_if(updates, [](const Movement& update) { return update.tick % 60 != 0; });
    EXPECT_GT(watch(updates, cheat::Detector::shipped()).accusations, 0);
}

TEST(MovementMonitor, EveryCheatOfMovementBreaksTheLimits) {
    using enum CheatKind;
    for (const auto& [kind, strength] :
         {std::pair(Speed, 1.05), {Bursts, 1.15}, {FastClock, 1.05}, {Teleport, 5}, {Turns, 4}}) {
        EXPECT_GT(watch(drive(1, kind, strength), flags_everything()).accusations, 0)
            << kCheatNames[raw(kind)];
    }
}

TEST(MovementMonitor, OneJumpIsInTooFewWindowsForAnAccusation) {
    std::vector<Movement> updates = drive(1);
    for (Movement& update : updates) {
        update.tank.position.x += update.tick > 1230 ? 20 : 0;
    }
    const Findings findings = watch(updates, flags_everything());
    EXPECT_EQ(findings.record.flagged, 5);
    EXPECT_EQ(findings.accusations, 0);
}

TEST(MovementMonitor, JudgesArrivalTimesByTheDetectorAlone) {
    const cheat::Detector detector = flags_everything();
    MovementMonitor monitor(&detector, [](const Accusation&) {});
    for (const Movement& update : drive(1)) {
        monitor.see(PeerId{1}, Seat{}, {}, update, update.tick * kTickLength + 40ms);
    }
    EXPECT_EQ(monitor.record_of({}).flagged, 55);
}

}  // namespace
}  // namespace throng
