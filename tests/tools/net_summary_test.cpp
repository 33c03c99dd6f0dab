#include "support/testing.h"
#include "tools/harness/network/capacity_trace_file.h"
#include "tools/harness/run.h"
#include "tools/harness/summary.h"

namespace throng {
namespace {

Json summary_of(const Recording& recording) {
    NetSummary summary;
    summary.add(recording, "");
    return summary.as_json(1);
}

Scenario short_match(int players, Duration delay) {
    return {.match_seconds = 10,
            .crowd_agents = 0,
            .newcomer = {.delay = delay},
            .players = std::vector<Conditions>(players, {.delay = delay})};
}

TEST(DurationHistogram, IsExactUpToASecondAndCloseBeyond) {
    DurationHistogram first;
    DurationHistogram second;
    for (int ms = 1; ms <= 1000; ++ms) {
        first.add(1ms * ms);
        second.add(1s * ms);
    }
    EXPECT_EQ(first.percentile(50), 500ms);
    EXPECT_EQ(first.percentile(95), 950ms);
    first.add(second);
    EXPECT_EQ(first.count(), 2000);
    EXPECT_NEAR(in_seconds(first.percentile(95)), 900, 1.8);
    EXPECT_GE(first.percentile(100), 1000s);
}

TEST(NetSummary, MovementAgeIsTheOneWayDelayAndTheWaitForTheNextUpdate) {
    for (const int delay : {10, 60}) {
        const Json ages =
            summary_of(throng::Run(short_match(3, 1ms * delay), 1).finish())["movement_age_ms"];
        EXPECT_GE(ages["p50"], 2 * delay);
        EXPECT_LE(ages["p50"], 2 * delay + 50);
        EXPECT_NEAR(ages["count"].get<double>(), 3 * 2 * 60 * (2 + 10), 200);
    }
}

TEST(NetSummary, MovementAgeCoversEightOthersAtMost) {
    Scenario scenario = short_match(11, 10ms);
    scenario.match_seconds = 3;
    const Json ages = summary_of(throng::Run(scenario, 1).finish())["movement_age_ms"];
    EXPECT_NEAR(ages["count"].get<double>(), 11 * 8 * 60 * (2 + 3), 1200);
}

TEST(NetSummary, APlayerOnATraceIsToldApartFromTheUndisturbed) {
    Scenario scenario = short_match(3, 10ms);
    std::string text;
    for (int ms = 200; ms < 400; ++ms) {
        text += fmt::format("{}\n", ms);
    }
    scenario.players[2].upload_trace =
        std::make_shared<CapacityTrace>(*parse_capacity_trace(text, "t"));
    const Recording recording = throng::Run(scenario, 1).finish();
    const Json first = summary_of(recording)["players"][0];
    EXPECT_EQ(first["name"], "player 1");
    EXPECT_EQ(first["finished"], true);
    EXPECT_GT(first["movement_age_p95_ms"], 150);
    EXPECT_LT(first["undisturbed_age_p95_ms"], 100);
    EXPECT_NEAR(in_seconds(recording.hosts[3].readings[20].upload_queueing), 0.15, 0.06);
    EXPECT_EQ(recording.hosts[3].readings[20].download_queueing, 0s);
}

TEST(NetSummary, SixPlayUndisturbedBesideTwoOnMeasuredLteLinks) {
    Scenario scenario = short_match(8, 20ms);
    scenario.match_seconds = 30;
    size_t index = 6;
    for (const std::string name : {"cellular/ATT-LTE-driving-2016", "cellular/Verizon-LTE-short"}) {
        const auto up = test_data(name + ".up");
        const auto down = test_data(name + ".down");
        if (!up || !down) {
            GTEST_SKIP() << name << " is not under THRONG_TEST_DATA";
        }
        Conditions& line = scenario.players[index++];
        line.upload_trace = std::make_shared<CapacityTrace>(*load_capacity_trace(*up));
        line.download_trace = std::make_shared<CapacityTrace>(*load_capacity_trace(*down));
        line.queue_bytes = 128 * 1024;
    }
    const Json summary = summary_of(throng::Run(scenario, 1).finish());
    EXPECT_EQ(summary["violations"], Json::array());
    for (size_t player = 0; player < 8; ++player) {
        const Json& row = summary["players"][player];
        EXPECT_EQ(row["finished"], true) << row;
        EXPECT_TRUE(player >= 6 || row["undisturbed_age_p95_ms"] < 120) << row;
    }
}

TEST(NetSummary, UploadsAgreeWithWhatTheHostsSent) {
    const Recording recording = throng::Run(short_match(4, 10ms), 1).finish();
    double by_super_peer = 0;
    double by_others = 0;
    double by_busiest = 0;
    for (const auto& host : std::span(recording.hosts).subspan(1)) {
        const uint64_t bytes = host.readings[40].wire_bytes_sent - host.readings[4].wire_bytes_sent;
        const double kbit = static_cast<double>(bytes) * 8 / 9000;
        (host.readings[20].activity == Activity::SuperPeer ? by_super_peer : by_others) += kbit;
        by_busiest = std::max(by_busiest, kbit);
    }
    const Json summary = summary_of(recording);
    EXPECT_NEAR(summary["busiest_upload_kbit"].get<double>() / by_busiest, 1, 0.15);
    EXPECT_NEAR(summary["super_peer_upload_ratio"].get<double>() * by_others / 3 / by_super_peer, 1,
                0.15);
    EXPECT_EQ(summary["draws"], 1) << "ten seconds are too few for a capture";
    EXPECT_EQ(summary["join_ms"]["count"], 0);
}

TEST(NetSummary, AJoinTakesSomeRoundTrips) {
    Scenario scenario = short_match(3, 50ms);
    scenario.match_seconds = 25;
    scenario.faults = {{.kind = FaultKind::Quit, .at = 1s, .target = Target{2}},
                       {.kind = FaultKind::Join, .at = 3s}};
    const Json joins = summary_of(throng::Run(scenario, 1).finish())["join_ms"];
    EXPECT_EQ(joins["count"], 1);
    EXPECT_EQ(joins["unfinished"], 0);
    EXPECT_GT(joins["max"], 400);
    EXPECT_LT(joins["max"], 5000);
}

TEST(NetSummary, TheListOfRemovalsIsBoundedAndKeepsTheHealthy) {
    Recording recording{.hosts = {{"server"}}};
    recording.removals.assign(300, {1s, "player 1", "you left", false});
    NetSummary summary;
    summary.add(recording, "");
    recording.seed = 2;
    recording.removals.assign(2, {1s, "player 2", "out of touch", true});
    summary.add(recording, "");
    const Json json = summary.as_json(1);
    EXPECT_EQ(json["healthy_removed"], 1);
    EXPECT_EQ(json["removals"].size(), NetSummary::kMaxRemovals);
    EXPECT_EQ(json["removals"][0]["seed"], 2);
    EXPECT_FALSE(json.contains("players"));
    EXPECT_TRUE(contains(summary.as_text(1), "seed 2, 1.0 s, player 2 (healthy): out of touch"));
}

}  // namespace
}  // namespace throng
