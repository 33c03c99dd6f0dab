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
