#include "client/replay/verifier.h"
#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "support/testing.h"
#include "tools/cheat/evaluation.h"
#include "tools/cheat/trace_file.h"
#include "tools/cheat/training.h"
#include "tools/harness/run.h"

namespace throng {
namespace {

Scenario shipped_cheat(const std::string& name, int players = 5) {
    return *Scenario::load(source_path("assets/scenarios/" + name + ".toml"), players);
}

/// Every honest player finishes, and the server records what they saw.
CheatFate fate_in(const Scenario& scenario, uint64_t seed) {
    const Recording recording = Run(scenario, seed).finish();
    for (const Violation& violation : recording.violations) {
        ADD_FAILURE() << "seed " << seed << ": " << violation.invariant << ": " << violation.detail;
    }
    EXPECT_TRUE(recording.completed);
    EXPECT_TRUE(recording.reports_of_honest.empty()) << seed;
    return recording.cheats.at(0);
}

struct Lie : testing::TestWithParam<const char*> {};

TEST_P(Lie, CostsASuperPeerItsOfficeAndItsPlace) {
    for (const int players : {3, 4, 8}) {
        Scenario scenario = shipped_cheat(GetParam(), players);
        scenario.cheats[0].target = Target::SuperPeer;
        const CheatFate fate = fate_in(scenario, players);
        EXPECT_LT(fate.replaced.value_or(1h), 10s) << players;
        EXPECT_LT(fate.expelled.value_or(1h), 6s) << players;
    }
}

INSTANTIATE_TEST_SUITE_P(Scenarios, Lie,
                         testing::Values("forged-capture", "false-samples", "two-logs",
                                         "false-result", "two-positions"));

TEST(Lies, ASuperPeerThatCensorsOrExcludesIsReplacedAndTheVictimPlaysOn) {
    for (const int players : {3, 5}) {
        EXPECT_LT(fate_in(shipped_cheat("censor", players), 1).replaced.value_or(1h), 10s);
        EXPECT_LT(fate_in(shipped_cheat("exclude", players), 1).replaced.value_or(1h), 20s);
    }
}

TEST(Lies, APlayerWithTwoPositionsIsExpelledWhicheverHalfTheSuperPeerIsIn) {
    for (int player = 1; player <= 4; ++player) {
        Scenario scenario = shipped_cheat("two-positions", 4);
        scenario.cheats[0].target = static_cast<Target>(player);
        EXPECT_LT(fate_in(scenario, 1).expelled.value_or(1h), 5s) << player;
    }
}

TEST(Lies, ASuperPeerThatOnlyClaimsToCommitIsReplacedAndNobodyLeaves) {
    Scenario scenario = Scenario::calm(4);
    scenario.match_seconds = 45;
    throng::Run run(scenario, 1);
    run.play_for(5s);
    SimulatedPlayer* liar = run.super_peer();
    const auto lie = [](PeerId, Topic topic, Bytes& message) {
        auto parsed = topic == Topic::Log ? parse<wire::LogMessage>(message) : std::nullopt;
        if (parsed && parsed->has_heartbeat()) {
            parsed->mutable_heartbeat()->set_committed(1000000);
            message = serialise(*parsed);
        }
        return !parsed || !parsed->has_append();
    };
    liar->set_filters(lie, nullptr);
    run.play_for(14s);
    EXPECT_NE(run.super_peer(), liar);
    const Recording recording = run.finish();
    EXPECT_TRUE(recording.completed && recording.removals.empty());
}

TEST(Lies, ASuperPeerIsReplacedWithoutTheServer) {
    Scenario scenario = shipped_cheat("forged-capture");
    scenario.faults.push_back({.kind = FaultKind::Crash, .at = 4s, .lasts = 12s});
    const CheatFate fate = fate_in(scenario, 1);
    EXPECT_LT(fate.replaced.value_or(1h), 2s);
    EXPECT_GT(fate.expelled.value(), 10s);
}

TEST(Lies, AFalseResultAtTheEndIsNotRecordedAndEarnsNothing) {
    Scenario scenario = shipped_cheat("false-result");
    scenario.match_seconds = 10;
    scenario.cheats[0].at = 10s;
    EXPECT_TRUE(fate_in(scenario, 1).expelled);
}

TEST(Lies, OfTwoPlayersNeitherIsExpelledAndTheLiarGetsNoResult) {
    for (const char* name : {"forged-capture", "censor"}) {
        Scenario scenario = shipped_cheat(name, 2);
        scenario.match_seconds = 60;
        throng::Run run(scenario, 1);
        run.play_for(7s);
        const MatchId match = run.player(1).group()->roster().match();
        run.play_for(150s);
        EXPECT_NE(*run.server().store().match_status(match), MatchStatus::Recorded) << name;
        const std::vector<wire::Evidence> kept = *run.server().store().evidence({}, 9);
        for (const wire::Evidence& evidence : kept) {
            EXPECT_NE(evidence.reporter(), 0);
        }
    }
}

TEST(Cheats, ASpeederIsExpelledWithinFifteenSeconds) {
    for (uint64_t seed = 1; seed <= 3; ++seed) {
        EXPECT_LT(fate_in(shipped_cheat("speeder"), seed).expelled.value_or(1h), 15s) << seed;
    }
}

TEST(MatchState, NoSampleTakesATankFartherThanItCouldDrive) {
    MatchState match_state({.length = 60s});
    const Voter voter{PeerId{1}, Seat{0}, 0};
    match_state.apply({.lists_voters = true, .payload = encode_voters({voter})});
    const auto claim_flag_at = [&](Millis time) {
        match_state.apply({0, time, voter.peer, 0, false,
                           encode_event(event::Sample{{{voter.seat, arena::kBases[1]}}})});
        match_state.apply(
            {0, time, voter.peer, 1, false, encode_event(event::Touch{arena::kBases[1]})});
        return match_state.referee().carries_flag(voter.seat);
    };
    Millis time = 30s;
    while (!claim_flag_at(time) && time < 60s) {
        time += 100ms;
    }
    EXPECT_GT(time, 33500ms);
    EXPECT_LT(time, 35s);
}

struct Replays : testing::Test {
    static Recording record() {
        Scenario scenario = shipped_cheat("lost-super-peer", 4);
        scenario.bots = 2;
        scenario.records_replay = true;
        scenario.faults[0].lasts = 1s;
        return throng::Run(scenario, 1).finish();
    }

    Recording recording = record();
    ReplayFile file = *ReplayFile::open(recording.replay);
};

TEST_F(Replays, RunAgainToTheSameResultAndCrowd) {
    const auto found = verify_replay(file, {});
    ASSERT_TRUE(succeeds(found));
    for (const auto& host : recording.hosts) {
        if (host.outcome) {
            EXPECT_EQ(found->result.log_hash, host.outcome->result.log_hash);
            EXPECT_EQ(found->result.points, host.outcome->result.points);
            EXPECT_EQ(found->crowd.value().hash, host.outcome->crowd.hash);
        }
    }
    EXPECT_EQ(found->tanks.size(), 6);
    EXPECT_GT(found->samples_confirmed, 500);
    EXPECT_EQ(found->samples_contradicted, 0);
    EXPECT_GE(found->crowd_checks, 10);
}

TEST_F(Replays, CannotBeChangedEvenByTheirRecorder) {
    const MatchResult truth = verify_replay(file, {.runs_crowd = false})->result;
    Random random(1);
    int refused = 0;
    for (int round = 0; round < 60; ++round) {
        Bytes bytes = recording.replay;
        bytes[random.below(bytes.size())] ^= 4;
        EXPECT_FALSE(ReplayFile::open(bytes));
        ReplayFile changed = file;
        changed.records[random.below(changed.records.size())] ^= 4;
        const auto found = verify_replay(changed, {.runs_crowd = false});
        refused += found ? 0 : 1;
        EXPECT_TRUE(!found || (found->result.log_hash == truth.log_hash &&
                               found->result.points == truth.points));
    }
    EXPECT_GT(refused, 15);
    file.records.resize(file.records.size() / 2);
    EXPECT_FALSE(verify_replay(file, {}));
    recording.replay[4] = 3;
    EXPECT_TRUE(fails_with(ReplayFile::open(recording.replay), "version 3"));
}

TEST(Training, GivesTheSameWeightsForASeedAndLearns) {
    std::vector<Example> examples;
    DataCensus census;
    for (int match = 1; match <= 4; ++match) {
        simulate_match(
            {}, Split::Training, match,
            [&](const cheat::Window& window, const WindowLabel& label) {
                examples.push_back({features_of(window, kTankLimits), label});
            },
            census);
    }
    const auto detector = train_detector(examples, examples, 1, 60);
    ASSERT_TRUE(succeeds(detector));
    EXPECT_EQ(detector->weights(), train_detector(examples, examples, 1, 60)->weights());
    EXPECT_NE(detector->weights(), train_detector(examples, examples, 2, 60)->weights());
    const Scores scores(examples, scorer_of(*detector));
    EXPECT_GT(scores.flagged(0, &WindowLabel::is_blatant), 0.8);
    EXPECT_LE(scores.flagged(1e-3F, [](const WindowLabel& label) { return !label.cheat; }),
              kValidationFalsePositives);
    EXPECT_TRUE(fails_with(train_detector({}, examples, 1, 1), "training needs"));
}

std::vector<double> starts_in(const std::string& text) {
    const ScratchFolder folder;
    const auto trace = TraceFile::load(folder.write("trace.csv", text));
    EXPECT_TRUE(succeeds(trace));
    std::vector<double> starts;
    trace->for_each_window(kTankLimits, [&](const cheat::Window& window) {
        starts.push_back(trace->origin + window.start + window.sightings.back().x / 1000);
    });
    return starts;
}

TEST(TraceFile, GivesTheSameWindowsHoweverItWasSaved) {
    std::array<std::string, 4> texts{"Match 7, wren\nt,x,y,life\n", "",
                                     "sep=;\n\"Y\";Name;Time (s);X [m];\n\n", "t\tx\ty\n"};
    for (int tenth = 0; tenth < 75; ++tenth) {
        texts[0] += fmt::format("{}.{},{},3\n", 9 + tenth / 10, tenth % 10, tenth);
        texts[1] += fmt::format("{}.{} +{} 3e0\n", 9 + tenth / 10, tenth % 10, tenth);
        texts[2] += fmt::format("3;\"a;b\";{},{};{},0;\n\n", 9 + tenth / 10, tenth % 10, tenth);
        texts[3].insert(6, fmt::format("{}.{}\t{}\t3\n", 9 + tenth / 10, tenth % 10, tenth));
    }
    const std::vector<double> expected = starts_in(texts[0]);
    ASSERT_EQ(expected.size(), 4);
    for (const std::string& text : texts) {
        for (const std::string& form : saved_forms(text)) {
            EXPECT_EQ(starts_in(form), expected);
        }
    }
}

TEST(TraceFile, NoWindowSpansARespawn) {
    for (const bool with_lives : {false, true}) {
        std::string text = with_lives ? "t,x,y,life\n" : "t,x,y\n";
        for (int tenth = 0; tenth < 80; ++tenth) {
            text += fmt::format("{},{},0,{}\n", tenth / 10.0, tenth < 40 ? 0 : 500, tenth / 40);
        }
        EXPECT_EQ(starts_in(text), (std::vector{0.0, 4.5}));
    }
}

TEST(TraceFile, MistakesAreNamedWithTheirLine) {
    const auto read = [](const char* text) { return TraceFile::parse(text, "a.csv"); };
    EXPECT_TRUE(fails_with(read(""), "empty"));
    EXPECT_TRUE(fails_with(read("t,x,y\n"), "no positions"));
    EXPECT_TRUE(fails_with(read("t,x,z\n1,2,3"), "a.csv:1: there is no column 'y'"));
    EXPECT_TRUE(fails_with(read("t,x,y\n1,2,3\n\n2,nan,3"), "a.csv:4: 'nan' in the column 'x'"));
    EXPECT_TRUE(fails_with(read("1,O\n2,3,4"), "a.csv:1: 'O' in the column 'x'"));
    EXPECT_TRUE(fails_with(read("wren,1,2,3\nwren,2,3,4"), "column 1 holds names"));
    EXPECT_TRUE(fails_with(read("a,b,c\n1,2,3"), "there is no column 't'"));
    EXPECT_TRUE(fails_with(read("t,x,y\n1,2\n2,3,4"), "a.csv:2: this row has only 2"));
}

}  // namespace
}  // namespace throng
