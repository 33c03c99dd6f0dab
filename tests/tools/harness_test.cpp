#include "shared/toml_table.h"
#include "support/testing.h"
#include "tools/harness/random_scenario.h"
#include "tools/harness/report/report.h"
#include "tools/harness/run.h"

namespace throng {
namespace {

testing::AssertionResult is_clean(const Recording& recording) {
    if (!recording.violations.empty()) {
        return testing::AssertionFailure()
               << "seed " << recording.seed << ": " << recording.violations[0].detail;
    }
    return testing::AssertionResult(recording.completed);
}

Scenario shipped(const std::string& name, std::optional<int> players = std::nullopt) {
    return *Scenario::load(source_path("assets/scenarios/" + name + ".toml"), players);
}

Recording play_random(uint64_t seed) {
    Random random(~seed);
    Scenario scenario = draw_hosts(random, std::nullopt);
    EXPECT_TRUE(succeeds(draw_faults(random, scenario)));
    return Run(scenario, seed).finish();
}

struct RandomFaults : testing::TestWithParam<int> {};

TEST_P(RandomFaults, ViolateNoInvariant) {
    size_t faults = 0;
    for (int seed = GetParam(); seed < GetParam() + 12; ++seed) {
        const Recording recording = play_random(seed);
        EXPECT_TRUE(is_clean(recording));
        faults += recording.faults.size();
    }
    EXPECT_GT(faults, 24);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomFaults, testing::Values(1, 13, 25, 37));

TEST(Harness, TeamsSettleWithALeaderThatLagsOrHasAThinUpload) {
    EXPECT_TRUE(is_clean(play_random(389)));
    EXPECT_TRUE(is_clean(play_random(922)));
}

TEST(Harness, TheLogLeavesARelayThatPassesOnlyPings) {
    EXPECT_TRUE(is_clean(play_random(693)));
}

TEST(Harness, AMemberWhoseDownloadIsFullKeepsUpWithTheLog) {
    EXPECT_TRUE(is_clean(play_random(124)));
    EXPECT_TRUE(is_clean(play_random(231)));
}

TEST(Harness, SeedsDrawThinLinesDeepBuffersLongMatchesAndCalendarJumps) {
    std::map<std::string, int> seeds;
    for (uint64_t seed = 1; seed <= 1000; ++seed) {
        Random random(~seed);
        Scenario scenario = draw_hosts(random, std::nullopt);
        ASSERT_TRUE(succeeds(draw_faults(random, scenario)));
        const int least = std::max(256, 32 * static_cast<int>(scenario.players.size()));
        const auto& lines = scenario.players;
        if (std::ranges::all_of(lines, &Conditions::upload_kbit)) {
            ++seeds["thin"];
            EXPECT_GE(std::ranges::min(lines, {}, &Conditions::upload_kbit).upload_kbit, least);
        }
        EXPECT_TRUE(lines[0].download_kbit == 0 || lines[0].download_kbit >= least);
        seeds["slow"] += lines[0].download_kbit > 0 ? 1 : 0;
        seeds["deep"] += lines[0].queue_bytes == 256 * 1024 ? 1 : 0;
        for (const Fault& fault : scenario.faults) {
            EXPECT_LE(fault.at + fault.lasts.value_or(0s) + kCalmPhase,
                      1s * scenario.match_seconds);
            seeds["late join"] += fault.kind == FaultKind::Join && fault.at > 1min ? 1 : 0;
            seeds["back"] += fault.jump < 0s ? 1 : 0;
            seeds["ahead"] += fault.jump > 0s ? 1 : 0;
        }
    }
    for (const char* kind : {"thin", "slow", "deep", "late join", "back", "ahead"}) {
        EXPECT_GT(seeds[kind], 15) << kind;
    }
}

TEST(Harness, ACalendarStaysWrongAfterARestart) {
    Scenario scenario = Scenario::calm(2);
    scenario.faults = {{.kind = FaultKind::Calendar, .at = 1s, .target = Target{2}, .jump = -5h},
                       {FaultKind::Crash, 2s, 1s, Target{2}}};
    throng::Run run(scenario, 1);
    run.play_for(5s);
    EXPECT_EQ(run.player(2).runtime()->wall_time(), run.server().runtime()->wall_time() - 5h);
}

TEST(Harness, ASlowMachinesJobsTakeLongerUntilItHeals) {
    Scenario scenario = Scenario::calm(2);
    scenario.faults = {{.kind = FaultKind::Slow, .lasts = 2s, .target = Target{1}, .factor = 300}};
    throng::Run run(scenario, 1);
    const auto worker = run.player(1).runtime()->make_worker();
    for (const Duration expected : {300ms, 1ms}) {
        const TimePoint start = run.network().now();
        Duration took{};
        worker->submit([] {}, [&] { took = run.network().now() - start; });
        run.play_for(3s);
        EXPECT_EQ(whole_ms(took), whole_ms(expected));
    }
}

TEST(Harness, ASeedAlwaysGivesTheSameTraceAndAnotherSeedAnother) {
    const uint64_t first = play_random(3).trace_hash;
    EXPECT_NE(play_random(4).trace_hash, first);
    EXPECT_EQ(play_random(3).trace_hash, first);
}

TEST(Harness, PlayResumesWithinASecondOfLosingTheSuperPeerAndMovementGoesOn) {
    for (const FaultKind kind : {FaultKind::Crash, FaultKind::Isolate}) {
        for (const int players : {2, 3, 8}) {
            Scenario scenario = shipped("lost-super-peer", players);
            scenario.faults[0].kind = kind;
            int slow = 0;
            for (uint64_t seed = 1; seed <= 10; ++seed) {
                const Recording recording = throng::Run(scenario, seed).finish();
                ASSERT_TRUE(is_clean(recording));
                ASSERT_EQ(recording.resume_times.size(), 1);
                slow += recording.resume_times[0] > 1s ? 1 : 0;
                ASSERT_EQ(recording.movement_gaps.size(), players > 2 ? 1 : 0);
                EXPECT_TRUE(players == 2 || recording.movement_gaps[0] < 150ms);
            }
            EXPECT_LE(slow, 1) << players;
        }
    }
}

TEST(Harness, EveryoneFinishesABadDay) {
    const Recording recording = throng::Run(shipped("bad-day"), 1).finish();
    EXPECT_TRUE(is_clean(recording));
    EXPECT_EQ(recording.faults.size(), 9);
    for (size_t player = 1; player < recording.hosts.size(); ++player) {
        EXPECT_TRUE(recording.hosts[player].outcome->completed &&
                    recording.hosts[player].outcome->result_recorded);
    }
}

TEST(Harness, APlayerWith128KbitFinishesASixteenPlayerMatchWithinIt) {
    Scenario scenario = shipped("thin-upload");
    scenario.match_seconds = 20;
    const Recording recording = throng::Run(scenario, 1).finish();
    ASSERT_TRUE(is_clean(recording));
    const auto& thin = recording.hosts[1];
    EXPECT_TRUE(thin.outcome->completed);
    const uint64_t in_ten_seconds =
        thin.readings[80].wire_bytes_sent - thin.readings[40].wire_bytes_sent;
    EXPECT_LT(in_ten_seconds * 8 / 10, 110000);
}

TEST(Harness, ALatencyMatrixSetsTheRoundTrips) {
    const LatencyMatrix matrix = *LatencyMatrix::parse("0 180 180\n180 0 180\n180 180 0", 1ms, "m");
    const Recording recording = throng::Run(Scenario::calm(2), 1, &matrix).finish();
    EXPECT_TRUE(is_clean(recording));
    EXPECT_NEAR(in_seconds(*recording.hosts[1].readings[80].round_trip), 0.18, 0.002);
}

TEST(Harness, MatchesCompleteOnTheSeattleLatencies) {
    const auto path = test_data("latency/seattle-99-hosts.txt");
    if (!path) {
        GTEST_SKIP() << "latency/seattle-99-hosts.txt is not under THRONG_TEST_DATA";
    }
    const LatencyMatrix matrix = *LatencyMatrix::load(*path, 1s);
    for (uint64_t seed = 1; seed <= 4; ++seed) {
        EXPECT_TRUE(is_clean(throng::Run(Scenario::calm(6), seed, &matrix).finish()));
    }
}

TEST(Report, StandsAloneAndKeepsTextAsText) {
    Recording recording = throng::Run(shipped("every-key"), 1).finish();
    recording.hosts[1].name = "<script>";
    const std::string html = report_as_html(recording, "throng-sim net '<img>.toml'");
    for (const char* part :
         {"Timeline", "kbit/s", "Queueing delay, downwards", "calendar: player 2, -3 h",
          "block: player 1 to player 3", "via player", "&#60;script"}) {
        EXPECT_TRUE(contains(html, part));
    }
    for (const char* part : {"<script", "<img", "http", "src=", "nan"}) {
        EXPECT_EQ(html.find(part), std::string::npos) << part;
    }
}

Result<Scenario> parse(const std::string& text) {
    auto table = TomlTable::parse(text, "s.toml");
    THRONG_TRY(table);
    return Scenario::read(*table, std::nullopt);
}

TEST(Scenario, EveryShippedOneLoads) {
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(source_path("assets/scenarios"))) {
        EXPECT_TRUE(succeeds(Scenario::load(entry.path(), std::nullopt)));
        ++count;
    }
    EXPECT_GE(count, 5);
}

TEST(Scenario, APlayerOverridesTheNetworkHoweverTheFileWasSaved) {
    const ScratchFolder folder;
    for (const std::string& saved :
         saved_forms("Players = 2\n\n[Network]\ndelay_ms = 7.5\nNAT = "
                     "\"Symmetric\"\n[[player]]\nnumber = 2\n"
                     "mtu = 1280\n[[fault]]\nkind = \"CRASH\"\nat = 3\ntarget = \" Player 2\"\n")) {
        const auto scenario = Scenario::load(folder.write("s.toml", saved), std::nullopt);
        ASSERT_TRUE(succeeds(scenario));
        EXPECT_EQ(scenario->players[0].mtu, 1500);
        EXPECT_EQ(scenario->players[1].mtu, 1280);
        EXPECT_EQ(scenario->players[1].delay, 7500us);
        EXPECT_EQ(scenario->players[1].nat, NatType::Symmetric);
        EXPECT_EQ(scenario->faults.at(0).target, Target{2});
    }
}

TEST(Scenario, TracesComeFromItsFolderAndReplaceARate) {
    const ScratchFolder folder;
    folder.write("a.up", "5\n9\n");
    folder.write("bad.up", "5\nx\n");
    const auto load = [&](const std::string& text) {
        return Scenario::load(folder.write("s.toml", text), std::nullopt);
    };
    const auto scenario = load(
        "[network]\nupload_trace = 'a.up'\ndownload_kbit = 500\n[[player]]\n"
        "number = 2\nupload_kbit = 300\ndownload_trace = 'a.up'");
    ASSERT_TRUE(succeeds(scenario));
    EXPECT_EQ(scenario->players[0].upload_trace->milliseconds.back(), 9);
    EXPECT_EQ(scenario->players[1].upload_trace, nullptr);
    EXPECT_EQ(scenario->players[1].download_trace, scenario->players[0].upload_trace);
    EXPECT_EQ(scenario->players[1].download_kbit, 0);
    EXPECT_TRUE(fails_with(load("[network]\nupload_trace = 'bad.up'"), "bad.up:2: 'x' is not"));
    EXPECT_TRUE(fails_with(load("[network]\nupload_trace = 'none.up'"), "s.toml:2: "));
    EXPECT_TRUE(fails_with(load("[server]\nupload_trace = 'a.up'\nupload_kbit = 9"), "not both"));
}

TEST(Scenario, MistakesAreNamedWithTheirLine) {
    EXPECT_TRUE(
        fails_with(parse("[network]\nloss = 5"), "s.toml:2: 'loss' must be a number from 0 to 1"));
    EXPECT_TRUE(fails_with(parse("[network]\nnat = \"symetric\""), "did you mean 'symmetric'?"));
    EXPECT_TRUE(succeeds(parse("mode = 'capture-the-flag'\nmap = 'Meadow'")));
    EXPECT_TRUE(fails_with(parse("map = 'meadows'"), "did you mean 'meadow'?"));
    EXPECT_TRUE(fails_with(parse("players = 17"), "from 1 to 16"));
    EXPECT_TRUE(fails_with(parse("[[player]]\nnumber = 5"), "from 1 to 4"));
    EXPECT_TRUE(fails_with(parse("[fault]\nkind = \"crash\""), "write [[fault]]"));
    const std::string fault = "[[fault]]\nat = 1\n";
    EXPECT_TRUE(fails_with(parse(fault + "kind = \"crash\""), "s.toml:1: 'target' is missing"));
    EXPECT_TRUE(fails_with(parse(fault + "kind = \"crash\"\ntarget = \"player 9\""), "s.toml:4: "));
    EXPECT_TRUE(fails_with(parse(fault + "kind = \"freeze\"\ntarget = \"server\""),
                           "'seconds' is missing"));
    EXPECT_TRUE(
        fails_with(parse(fault + "kind = \"blok\"\ntarget = \"server\"\nother = \"player 1\""),
                   "did you mean 'block'?"));
}

}  // namespace
}  // namespace throng
