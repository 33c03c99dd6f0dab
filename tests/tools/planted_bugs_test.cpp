// A checker that cannot fail proves nothing, so each is shown a run with a bug of its kind.

#include "server/store/sqlite_store.h"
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

/// Credits each result again under another id, as a retry without a check would.
class RetryingStore final : public Store {
public:
    Result<bool> record_result(MatchId match, ByteView result, const std::vector<Credit>& credits,
                               WallTime now) override {
        THRONG_TRY(real_->record_result(MatchId{raw(match) + 1}, result, credits, now));
        return real_->record_result(match, result, credits, now);
    }

    Result<std::optional<Account>> find_account(const std::string& name) override {
        return real_->find_account(name);
    }
    Result<std::optional<Account>> create_account(const std::string& name, const std::string& hash,
                                                  WallTime now) override {
        return real_->create_account(name, hash, now);
    }
    Result<void> set_ban(AccountId account, const std::string& reason) override {
        return real_->set_ban(account, reason);
    }
    Result<void> keep_evidence(const Evidence& kept) override { return real_->keep_evidence(kept); }
    Result<std::vector<Evidence>> evidence(AccountId accused, int most) override {
        return real_->evidence(accused, most);
    }
    Result<void> save_group(MatchId match, ByteView record) override {
        return real_->save_group(match, record);
    }
    Result<std::vector<Bytes>> open_groups() override { return real_->open_groups(); }
    Result<void> abandon_match(MatchId match, WallTime now) override {
        return real_->abandon_match(match, now);
    }
    Result<MatchState> match_state(MatchId match) override { return real_->match_state(match); }

private:
    std::unique_ptr<Store> real_ = *open_sqlite_store(":memory:");
};

TEST(PlantedBug, AStoreThatCreditsTwice) {
    throng::Run run(Scenario::calm(2), 1, nullptr, std::make_unique<RetryingStore>());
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
