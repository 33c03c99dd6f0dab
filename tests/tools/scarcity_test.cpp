#include "client/replay/replay_player.h"
#include "client/replay/verifier.h"
#include "support/testing.h"
#include "tools/harness/run.h"

namespace throng {
namespace {

Scenario on_thin_lines(int players, int kbit, size_t queue_kib, int seconds) {
    Scenario scenario = Scenario::calm(players);
    scenario.match_seconds = seconds;
    scenario.newcomer = {
        .delay = 25ms, .jitter = 5ms, .upload_kbit = kbit, .queue_bytes = 1024 * queue_kib};
    scenario.players.assign(players, scenario.newcomer);
    return scenario;
}

testing::AssertionResult blames_nobody(const Recording& recording) {
    if (!recording.violations.empty()) {
        return testing::AssertionFailure() << recording.violations[0].detail;
    }
    if (!recording.reports_of_honest.empty()) {
        return testing::AssertionFailure() << recording.reports_of_honest.begin()->first;
    }
    return testing::AssertionResult(recording.completed) << "no result";
}

Duration p95_of_movement_age(const Recording& recording) {
    DurationHistogram ages;
    for (const auto& host : recording.hosts) {
        ages.add(host.movement_ages);
    }
    return ages.percentile(95);
}

TEST(Scarcity, SixteenOn512KbitAndEightOn256PlayWithFreshMovement) {
    for (const auto& [players, kbit, queue_kib] :
         {std::tuple(16, 512, 256), {8, 256, 16}, {8, 256, 256}}) {
        SCOPED_TRACE(fmt::format("{} players, {} KiB", players, queue_kib));
        const Recording recording =
            throng::Run(on_thin_lines(players, kbit, queue_kib, 20), 1).finish();
        EXPECT_TRUE(blames_nobody(recording));
        EXPECT_TRUE(recording.removals.empty());
        EXPECT_LE(p95_of_movement_age(recording), 200ms);
    }
}

TEST(Scarcity, OnLinesTooThinTheMatchSlowsDownAndSaysWhy) {
    const Recording recording = throng::Run(on_thin_lines(8, 64, 256, 30), 1).finish();
    EXPECT_TRUE(blames_nobody(recording));
    ASSERT_FALSE(recording.warnings.empty());
    EXPECT_TRUE(contains(recording.warnings[0].cause, "too thin"));
}

TEST(Scarcity, TheSuperPeerSendsAtMostHalfAsMuchAgainAsTheOthers) {
    for (const int players : {2, 3, 4, 8}) {
        const Recording recording = throng::Run(on_thin_lines(players, 0, 16, 20), 1).finish();
        EXPECT_LE(recording.super_peer_bytes, 1.5 * recording.mean_member_bytes) << players;
    }
}

TEST(Scarcity, OnlyThePlayerWhoseDownloadIsTooSlowLeavesAndItIsToldWhy) {
    Scenario scenario = on_thin_lines(6, 0, 64, 70);
    scenario.bots = 8;
    scenario.players[3].download_kbit = 40;
    const Recording recording = throng::Run(scenario, 1).finish();
    EXPECT_TRUE(blames_nobody(recording));
    ASSERT_FALSE(recording.removals.empty());
    for (const Removal& removal : recording.removals) {
        EXPECT_EQ(removal.player, "player 4");
    }
    EXPECT_TRUE(contains(recording.removals[0].reason, "too thin"));
}

TEST(Scarcity, ASmallMtuIsNamedAndCostsNobodyTheMatch) {
    Scenario scenario = on_thin_lines(4, 0, 16, 30);
    scenario.players[1].mtu = 1200;
    scenario.faults.push_back({FaultKind::Crash, 8s, 2s, static_cast<Target>(2)});
    const Recording recording = throng::Run(scenario, 1).finish();
    EXPECT_TRUE(blames_nobody(recording));
    EXPECT_TRUE(recording.removals.empty());
    EXPECT_TRUE(std::any_of(recording.warnings.begin(), recording.warnings.end(), [](auto& told) {
        return told.player == "player 2" && contains(told.cause, "MTU is too small");
    }));
}

TEST(Scarcity, AClockThatRunsFastOrSlowConvictsNobody) {
    Scenario scenario = Scenario::calm(4);
    scenario.players[0].drift_ppm = 40000;
    scenario.players[1].drift_ppm = -40000;
    scenario.match_seconds = 60;
    const Recording recording = throng::Run(scenario, 1).finish();
    EXPECT_TRUE(blames_nobody(recording));
    EXPECT_TRUE(recording.removals.empty());
}

TEST(Checkpoints, ALateJoinCostsWhatAnEarlyOneDoesAndMemoryStaysFlat) {
    Scenario scenario = on_thin_lines(3, 256, 64, 330);
    scenario.bots = 3;
    scenario.crowd_agents = 64;
    for (const Duration at : {30s, 300s}) {
        scenario.faults.push_back({FaultKind::Quit, at, 2s, static_cast<Target>(3)});
    }
    ::throng::Run run(scenario, 1);
    Bytes replay;
    run.player(3).setup().on_replay = [&](MatchId, const Bytes& recorded) { replay = recorded; };
    run.play_for(290s);
    const LogChain& chain = run.player(1).group()->log().replica().chain;
    EXPECT_LT(chain.last().time - chain.first().time, 110s);
    const CrowdRunner& crowd = run.player(1).player()->match()->crowd().runner();
    EXPECT_LT(crowd.known_steps() - crowd.first_step(), 40 * arena::kCrowdStepsPerSecond);

    const Recording recording = run.finish();
    EXPECT_TRUE(blames_nobody(recording));
    ASSERT_EQ(recording.join_times.size(), 2);
    EXPECT_LT(recording.join_times[1], recording.join_times[0] * 3 / 2);

    // The joiner's replay starts at its checkpoint, and still proves the result and the crowd.
    const ReplayFile file = *ReplayFile::open(replay);
    const auto findings = verify_replay(file, {});
    ASSERT_TRUE(succeeds(findings));
    EXPECT_EQ(findings->result.log_hash, run.player(1).outcome()->result.log_hash);
    EXPECT_EQ(findings->crowd->hash, run.player(1).outcome()->crowd.hash);
    EXPECT_LT(findings->entries, 2000);

    VirtualRuntime viewer(run.network(), run.network().add_host());
    ReplayPlayer replay_player(viewer, file.recorder.match, file.recorder.issuer, {}, {});
    replay_player.add(file.records);
    replay_player.close();
    run.network().run_for(1s);
    EXPECT_TRUE(replay_player.is_whole() && !replay_player.fault());
}

TEST(Checkpoints, AMemberThatIsBehindAllThatTheSuperPeerHasJoinsAgain) {
    Scenario scenario = Scenario::calm(3);
    scenario.match_seconds = 60;
    scenario.faults = {{FaultKind::Quit, 1s, std::nullopt, static_cast<Target>(3)},
                       {FaultKind::Freeze, 20s, 8s, static_cast<Target>(2)},
                       {FaultKind::Join, 22s},
                       {FaultKind::Freeze, 27500ms, 4s, static_cast<Target>(1)}};
    ::throng::Run run(scenario, 1);
    const Recording recording = run.finish();
    EXPECT_TRUE(blames_nobody(recording));
    ASSERT_EQ(recording.removals.size(), 1);
    EXPECT_TRUE(contains(recording.removals[0].reason, "has missed more of the match"));
    EXPECT_TRUE(run.player(2).outcome()->completed);
}

TEST(Scarcity, ASuperPeerThatGoesDeafSaysSoAndIsReplacedWithinASecond) {
    Scenario scenario = on_thin_lines(6, 0, 64, 12);
    scenario.faults.push_back({.kind = FaultKind::Isolate,
                               .at = 5s,
                               .lasts = 4s,
                               .target = Target::SuperPeer,
                               .direction = Direction::In});
    const Recording recording = throng::Run(scenario, 1).finish();
    ASSERT_EQ(recording.resume_times.size(), 1);
    EXPECT_LT(recording.resume_times[0], 1s);
}

TEST(Checkpoints, ANewcomerWhoseDonorsHaveAllLeftStillFinishes) {
    Scenario scenario = Scenario::calm(2);
    scenario.match_seconds = 60;
    scenario.crowd_agents = 10000;
    scenario.players[1].download_kbit = 128;
    scenario.faults.push_back({FaultKind::Quit, 25s, 1s, static_cast<Target>(2)});
    scenario.faults.push_back({FaultKind::Quit, 30s, std::nullopt, static_cast<Target>(1)});
    ::throng::Run run(scenario, 1);
    EXPECT_TRUE(blames_nobody(run.finish()));
    const MatchOutcome& outcome = *run.player(2).outcome();
    EXPECT_EQ(outcome.crowd_statistics.snapshots_loaded, 0);
    EXPECT_EQ(outcome.crowd.step, 62 * arena::kCrowdStepsPerSecond);
}

TEST(Scarcity, TheFirstPlayerBackAfterTheServersOutageCostsTheOthersNothing) {
    Scenario scenario = Scenario::calm(3);
    scenario.faults.push_back({FaultKind::Isolate, 3s, 10s, Target::Server});
    for (const Target other : {static_cast<Target>(1), static_cast<Target>(2)}) {
        scenario.faults.push_back({FaultKind::Block, 3s, 13s, static_cast<Target>(3), other});
        scenario.faults.push_back({FaultKind::Block, 3s, 11500ms, other, Target::Server});
    }
    const Recording recording = throng::Run(scenario, 1).finish();
    EXPECT_TRUE(blames_nobody(recording));
    EXPECT_TRUE(recording.removals.empty());
}

TEST(Scarcity, APlayerLeftWithoutServerAndOpponentStopsWaitingAndSaysSo) {
    Scenario scenario = Scenario::calm(2);
    scenario.match_seconds = 10;
    scenario.faults.push_back({FaultKind::Crash, 4s, std::nullopt, Target::Server});
    scenario.faults.push_back({FaultKind::Crash, 4s, std::nullopt, static_cast<Target>(1)});
    ::throng::Run run(scenario, 1);
    const Recording recording = run.finish();
    ASSERT_EQ(recording.removals.size(), 1);
    EXPECT_TRUE(contains(recording.removals[0].reason, "neither the server nor"));
    EXPECT_LT(recording.removals[0].at, 40s);
    ASSERT_TRUE(run.player(2).outcome());
    EXPECT_FALSE(run.player(2).outcome()->completed);
}

}  // namespace
}  // namespace throng
