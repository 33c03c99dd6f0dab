// A checker that cannot fail proves nothing, so each is shown a run with a bug of its kind.

#include "support/testing.h"
#include "tools/harness/checks/bounded_queues.h"
#include "tools/harness/checks/equal_crowds.h"
#include "tools/harness/checks/results_once.h"
#include "tools/harness/run.h"

namespace throng {
namespace {

std::set<std::string> violated(Run& run) {
    std::set<std::string> names;
    for (const Violation& violation : run.finish().violations) {
        names.insert(violation.invariant);
    }
    return names;
}

Group& group_of(Run& run, int player) {
    return const_cast<Group&>(*run.player(player).group());
}

TEST(PlantedBug, NoneMeansNoViolation) {
    throng::Run run(Scenario::calm(2), 1);
    EXPECT_TRUE(violated(run).empty());
}

TEST(PlantedBug, AServerThatLetsBothHalvesGoOn) {
    throng::Run run(Scenario::calm(2), 1);
    run.play_for(5s);
    run.server().stop(Exit::Crash);
    ++run.player(1).host().outgoing_cut;
    ++run.player(1).host().incoming_cut;
    for (const int player : {1, 2}) {
        Group& group = group_of(run, player);
        group.log().obey({2, {group.roster().find(group.roster().self())->voter}});
    }
    const auto names = violated(run);
    EXPECT_TRUE(names.contains(OneLogChecker::kName));
    EXPECT_TRUE(names.contains(OneSuperPeerChecker::kName));
    EXPECT_TRUE(names.contains(kConvergence));
}

TEST(PlantedBug, ALogThatAppliesAnEntryTwice) {
    throng::Run run(Scenario::calm(2), 1);
    run.play_for(5s);
    --const_cast<Replica&>(group_of(run, 2).log().replica()).committed;
    EXPECT_TRUE(violated(run).contains(OneLogChecker::kName));
}

TEST(PlantedBug, ABackEndThatComputesWrongly) {
    throng::Run run(Scenario::calm(3), 1);
    Timer spoil(*run.server().runtime(), [&] { run.player(2).corrupt_crowd(); });
    spoil.repeat(10ms);
    EXPECT_EQ(violated(run), std::set<std::string>{kEqualCrowds});
}

TEST(PlantedBug, AStoreThatCreditsTwice) {
    throng::Run run(Scenario::calm(2), 1);
    ASSERT_TRUE(succeeds(run.server().store().database().run_script(
        "CREATE TRIGGER twice AFTER INSERT ON credits BEGIN UPDATE accounts "
        "SET matches_played = matches_played + 1 WHERE id = new.account_id; END")));
    EXPECT_EQ(violated(run), std::set<std::string>{kResultsOnce});
}

TEST(PlantedBug, AProxyThatBelievesOrDecidesByItself) {
    for (int bug = 0; bug < 3; ++bug) {
        Scenario scenario = Scenario::calm(4);
        scenario.bots = 2;
        throng::Run run(scenario, 1);
        run.play_for(5s);
        const Match& match = *run.player(3).player()->match();
        ASSERT_TRUE(run.network().run_until(
            [&] { return match.view().time > match.view().end - 1s; }, 1min));
        const Proxy& proxy = *match.teams().proxy_of(match.view().seat);
        auto& roles = const_cast<Intentions&>(proxy.intentions()).roles;
        if (bug == 0) {
            const_cast<Beliefs&>(proxy.beliefs()).set({"moon", "cheese"}, {true});
        } else if (bug == 1) {
            roles.erase(proxy.name());
        } else {
            roles[proxy.name()] = proxy.role() == "Carry" ? "Raid" : "Carry";
        }
        EXPECT_EQ(violated(run), std::set<std::string>{kOneTeam}) << bug;
    }
}

TEST(PlantedBug, PeersThatAccuseWithoutCause) {
    throng::Run run(Scenario::calm(3), 1);
    run.play_for(5s);
    for (const int player : {1, 2}) {
        group_of(run, player)
            .oversight()
            .accuse({group_of(run, 3).roster().self(), Charge::Movement});
    }
    EXPECT_TRUE(violated(run).contains(CheatWatch::kName));
}

/// What the player would be told if the server dropped it.
void tell_removed(Run& run, int player, const std::string& reason) {
    run.player(player).setup().on_removed(reason);
}

TEST(PlantedBug, AServerThatDropsAHealthyPlayer) {
    throng::Run run(Scenario::calm(2), 1);
    run.play_for(2s);
    // The harness has injected no fault, so to it the server drops the player without a cause.
    run.player(2).runtime()->freeze(20s);
    const Recording recording = run.finish();
    ASSERT_EQ(recording.removals.size(), 1);
    EXPECT_TRUE(recording.removals[0].healthy);
    ASSERT_EQ(recording.violations.size(), 1);
    EXPECT_EQ(recording.violations[0].invariant, HealthyPlayersChecker::kName);
}

TEST(PlantedBug, AServerThatBlamesALineWhichIsGoodEnoughOrGivesAnotherReason) {
    const auto violates = [](const Conditions& line, const std::string& reason) {
        Scenario scenario = Scenario::calm(2);
        scenario.match_seconds = 3;
        throng::Run run(scenario, 1);
        run.play_for(2s);
        const Conditions before = std::exchange(run.player(2).host().conditions, line);
        tell_removed(run, 2, reason);
        run.player(2).host().conditions = before;
        return violated(run).contains(HealthyPlayersChecker::kName);
    };
    EXPECT_TRUE(violates({.upload_kbit = 32}, "your line is too thin"));
    EXPECT_FALSE(violates({.upload_kbit = 31}, "your line is too thin"));
    EXPECT_FALSE(violates({.download_kbit = 31}, "your line is too thin"));
    EXPECT_TRUE(violates({.upload_kbit = 31}, "you were out of touch"));
    EXPECT_TRUE(violates({.mtu = 1280}, "the path's MTU is too small"));
    EXPECT_FALSE(violates({.mtu = 1279}, "the path's MTU is too small"));
}

TEST(PlantedBug, AServerThatDropsAnotherThanTheFaultNamed) {
    const auto violates = [](const Fault& fault, int removed) {
        Scenario scenario = Scenario::calm(3);
        scenario.match_seconds = 4;
        scenario.faults = {fault};
        throng::Run run(scenario, 1);
        run.play_for(3s);
        tell_removed(run, removed, "you were out of touch");
        return violated(run).contains(HealthyPlayersChecker::kName);
    };
    const Fault block{FaultKind::Block, 1s, 100ms, Target{1}, Target{2}};
    EXPECT_FALSE(violates(block, 1));
    EXPECT_FALSE(violates(block, 2));
    EXPECT_TRUE(violates(block, 3));
    EXPECT_TRUE(
        violates({.kind = FaultKind::Calendar, .at = 1s, .target = Target{1}, .jump = 1h}, 1));
}

TEST(PlantedBug, AMatchThatEndsUnplayedIsExcusedOnlyIfEveryLineWasTooThin) {
    const auto violates = [](int told) {
        throng::Run run(Scenario::calm(2), 1);
        run.play_for(2s);
        for (const int player : {1, 2}) {
            run.player(player).host().conditions.upload_kbit = 20;
            if (player <= told) {
                tell_removed(run, player, "your line is too thin");
            }
            run.player(player).stop(Exit::Crash);
        }
        return violated(run).contains(kConvergence);
    };
    EXPECT_TRUE(violates(1));
    EXPECT_FALSE(violates(2));
}

TEST(PlantedBug, AGameThatSendsWithoutFlowControl) {
    throng::Run run(Scenario::calm(3), 1);
    run.play_for(5s);
    run.player(3).runtime()->freeze(2s);
    for (int round = 0; round < 8; ++round) {
        ASSERT_TRUE(succeeds(group_of(run, 1).broadcast(Channel::Bulk, Bytes(60000))));
        run.play_for(250ms);
    }
    EXPECT_EQ(violated(run), std::set<std::string>{kBoundedQueues});
}

}  // namespace
}  // namespace throng
