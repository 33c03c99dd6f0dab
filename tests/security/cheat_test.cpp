#include "security/cheat/detector.h"
#include "security/cheat/timeline.h"
#include "shared/random.h"
#include "support/testing.h"

namespace throng::cheat {
namespace {

using Trace = std::vector<Sighting>;

/// Not the tanks' game: a runner on a wandering course, whom the detector has never seen.
struct Runner {
    MotionLimits limits{7, 25};
    double rate = 30;
    double speed = 1;  ///< Times the limit.
    double jitter = 0.02;
    double loss = 0.03;

    Trace trace(uint64_t seed, double seconds = 60) const {
        Random random(seed);
        Trace sightings;
        Sighting truth;
        double heading = 0;
        double bend = 0;
        for (int update = 0; update < seconds * rate; ++update) {
            bend = random.chance(1 / rate) ? random.uniform(-0.5, 0.5) : bend;
            heading += bend * limits.acceleration / limits.speed / rate;
            truth.x += std::cos(heading) * limits.speed * speed / rate;
            truth.y += std::sin(heading) * limits.speed * speed / rate;
            if (!random.chance(loss)) {
                sightings.push_back({update / rate + random.uniform(0, jitter), truth.x, truth.y});
            }
        }
        std::sort(sightings.begin(), sightings.end(),
                  [](const Sighting& a, const Sighting& b) { return a.time < b.time; });
        return sightings;
    }
};

std::vector<double> indices_of(const Trace& trace, const MotionLimits& limits) {
    std::vector<double> indices;
    const WindowCutter::Sink sink = [&](const Window& window) {
        EXPECT_LT(window.sightings.back().time - window.start, Window::kSeconds);
        indices.push_back(Detector::shipped().fraud_index(window, limits));
    };
    WindowCutter cutter;
    for (const Sighting& sighting : trace) {
        cutter.add(sighting, sink);
    }
    cutter.finish(sink);
    return indices;
}

double share_flagged(const Trace& trace, const MotionLimits& limits) {
    const std::vector<double> indices = indices_of(trace, limits);
    const auto flagged = [](double index) { return index >= Detector::kFlagged; };
    return 1.0 * std::count_if(indices.begin(), indices.end(), flagged) / std::ssize(indices);
}

TEST(Detector, PartsHonestFromFastInOtherGamesAtAnyRate) {
    uint64_t seed = 0;
    for (const MotionLimits limits : {MotionLimits{7, 25}, {0.5, 4}, {320, 400}}) {
        for (const double rate : {10, 15, 20, 30, 45, 60}) {
            const Runner honest{limits, rate};
            const Runner fast{limits, rate, 1.15};
            EXPECT_EQ(share_flagged(honest.trace(++seed), limits), 0)
                << rate << " " << limits.speed;
            EXPECT_GE(share_flagged(fast.trace(++seed), limits), 0.95)
                << rate << " " << limits.speed;
        }
    }
}

TEST(Detector, FlagsATeleportButNotTheSameJumpAfterSilence) {
    const Runner runner;
    Trace teleported = runner.trace(1, 5);
    Trace cut_off = teleported;
    for (Sighting& sighting : teleported) {
        sighting.x += sighting.time > 2.5 ? runner.limits.speed : 0;
    }
    std::erase_if(cut_off, [](const Sighting& one) { return one.time > 2 && one.time < 3; });
    EXPECT_EQ(share_flagged(teleported, runner.limits), 1);
    EXPECT_EQ(share_flagged(cut_off, runner.limits), 0);
}

TEST(Detector, LetsBurstsAfterStallsPass) {
    const Runner runner;
    Trace trace = runner.trace(2);
    for (Sighting& sighting : trace) {
        const double phase = std::fmod(sighting.time, 7.3);
        sighting.time += phase > 6.3 ? 7.3 - phase : 0;
    }
    std::stable_sort(trace.begin(), trace.end(),
                     [](auto& a, auto& b) { return a.time < b.time - 1e-9; });
    EXPECT_EQ(share_flagged(trace, runner.limits), 0);
}

TEST(Detector, GivesAnIndexForAnyNumbersAtAnyRate) {
    Random random(3);
    for (int round = 0; round < 300; ++round) {
        const double scale = std::pow(10, random.uniform(-9, 12));
        const double wait = std::pow(10, random.uniform(-3.3, -0.5));
        const double still = random.uniform();
        Trace trace(1);
        while (trace.back().time < 7) {
            Sighting next = trace.back();
            next.time += random.chance(0.5) ? 0 : random.uniform(0, 2 * wait);
            next.x = random.chance(still) ? next.x : random.uniform(-scale, scale);
            trace.push_back(next);
        }
        for (const double index : indices_of(trace, {std::pow(10, random.uniform(-6, 9)), 1})) {
            ASSERT_TRUE(index >= 0 && index <= 1) << round;
        }
    }
}

TEST(Timeline, FindsTheSendersIntervalUnderLossAndReordering) {
    for (uint64_t seed = 1; seed <= 20; ++seed) {
        const Runner runner{.rate = 60, .jitter = 0.04, .loss = 0.1};
        const Trace trace = runner.trace(seed, 4.9);
        const Timeline timeline({0, trace}, runner.limits);
        EXPECT_NEAR(timeline.interval * 60, 1, 0.02) << seed;
    }
}

TEST(Detector, ItsWeightsComeBackFromAFileHoweverItWasSaved) {
    const ScratchFolder folder;
    const std::string text = Detector::shipped().as_text();
    EXPECT_EQ(text, read_bytes(source_path("assets/detector/weights.toml")));
    for (const std::string& form : saved_forms(text)) {
        const auto loaded = Detector::load(folder.write("weights.toml", form));
        ASSERT_TRUE(succeeds(loaded));
        EXPECT_EQ(loaded->weights(), Detector::shipped().weights());
    }
    EXPECT_TRUE(fails_with(Detector::load(folder.write("a", "version = 2")), "version"));
    EXPECT_TRUE(fails_with(Detector::load(folder.write("b", "version = 1")), "32 rows"));
    EXPECT_FALSE(Detector::from_weights(std::vector<float>(Detector::kWeightCount, NAN)));
}

TEST(Suspicion, OneMishapIsNotEnoughAndItFades) {
    Suspicion suspicion;
    const auto add = [&](int windows, double index) {
        for (int window = 0; window < windows; ++window) {
            suspicion.add(index);
        }
        return suspicion.is_enough();
    };
    EXPECT_FALSE(add(5, 1));
    EXPECT_FALSE(add(25, 0));
    EXPECT_FALSE(add(5, 1));
    EXPECT_FALSE(add(10, 0));
    EXPECT_TRUE(add(3, 1));
}

}  // namespace
}  // namespace throng::cheat
