#include "proxy/council/directory.h"
#include "proxy/language/parser.h"
#include "support/testing.h"
#include "tools/team/inconsistency.h"
#include "tools/team/simulated_team.h"
#include "tools/team/team_storm.h"

namespace throng {
namespace {

using Names = std::vector<std::string>;

struct CouncilOfThree : testing::Test {
    void SetUp() override { ASSERT_TRUE(team.assemble()); }

    void believe(size_t member, const std::string& text) {
        ASSERT_TRUE(succeeds(team.proxy(member).believe({*parse_update(text, "update")})));
    }
    bool believes(size_t member, const std::string& text) {
        const BeliefUpdate update = *parse_update(text, "update");
        const Value* value = team.proxy(member).beliefs().find(update.name);
        return value != nullptr && *value == update.value;
    }
    testing::AssertionResult agrees_after(Duration time) {
        network.run_for(time);
        const Violations violations = team.check();
        return violations.list().empty()
                   ? testing::AssertionSuccess()
                   : testing::AssertionFailure() << violations.list().front().detail;
    }
    void cut_off(size_t member, int change) {
        team[member].host.incoming_cut += change;
        team[member].host.outgoing_cut += change;
    }
    size_t leader() { return team.proxy(2).leader().back() - '1'; }

    Network network{1};
    SimulatedTeam team{network, flag_program(3), std::vector<Conditions>(3)};
};

TEST_F(CouncilOfThree, ConcurrentUpdatesEndAlikeEverywhere) {
    for (size_t member = 0; member < 3; ++member) {
        believe(member, fmt::format("gate.keeper = {}", member));
    }
    EXPECT_TRUE(agrees_after(200ms));
    EXPECT_NE(team.proxy(1).beliefs().find({"gate", "keeper"}), nullptr);
}

TEST_F(CouncilOfThree, FindsAMemberWhoseNameResolvesOnlyLater) {
    const Address address = team[2].setup.addresses[2].addresses.front();
    for (const size_t member : {0, 1}) {
        team.stop(member, Exit::Clean);
        team[member].setup.addresses[2] = {{}, HostName{"third.test", address.port}};
        team.start(member);
    }
    network.run_for(10s);
    believe(0, "gate.keeper = 7");
    network.run_for(1s);
    EXPECT_FALSE(believes(2, "gate.keeper = 7"));
    for (const size_t member : {0, 1}) {
        team[member].runtime->set_name("third.test", {address});
    }
    EXPECT_TRUE(agrees_after(10s));
    EXPECT_TRUE(believes(2, "gate.keeper = 7"));
}

TEST_F(CouncilOfThree, AnOutcomeReleasesTheRolesUntilThePreconditionComesTrueAnew) {
    for (const PlanOutcome outcome :
         {PlanOutcome::Achieved, PlanOutcome::Impossible, PlanOutcome::Irrelevant}) {
        ASSERT_TRUE(succeeds(team.proxy(2).conclude("Attack", outcome)));
        EXPECT_TRUE(agrees_after(200ms));
        EXPECT_EQ(outcome_of(team.proxy(0).program().plans[0], team.proxy(0).beliefs()), outcome);
        EXPECT_TRUE(team.proxy(0).intentions().roles.empty());
        believe(1, "flag_friend.have = false");
        believe(1, "flag_friend.have = true");
        EXPECT_TRUE(agrees_after(200ms));
        EXPECT_TRUE(follows(team.proxy(2), "attack"));
    }
    EXPECT_TRUE(fails_with(team.proxy(0).conclude("atack", PlanOutcome::Achieved), "'attack'?"));
}

TEST_F(CouncilOfThree, LateNewsOfARunThatIsOverDoesNotEndTheNext) {
    ASSERT_NE(leader(), 2);
    cut_off(2, 1);
    ASSERT_TRUE(succeeds(team.proxy(2).conclude("attack", PlanOutcome::Impossible)));
    believe(0, "flag_friend.have = false");
    believe(0, "flag_friend.have = true");
    network.run_for(200ms);
    cut_off(2, -1);
    EXPECT_TRUE(agrees_after(2s));
    EXPECT_EQ(team.proxy(2).backlog(), 0);
    EXPECT_TRUE(follows(team.proxy(2), "attack"));
}

TEST_F(CouncilOfThree, TheLastMemberGoesOnAndNewcomersLearnWhatItBelieves) {
    believe(0, "flag_friend.have = false");
    ASSERT_TRUE(agrees_after(200ms));
    ASSERT_EQ(leader(), 0);
    team.stop(0, Exit::Crash);
    EXPECT_TRUE(agrees_after(2500ms));
    team.stop(1, Exit::Crash);
    EXPECT_TRUE(agrees_after(4s));
    EXPECT_EQ(team.proxy(2).leader(), "agent3");
    team.start(0);
    team.start(1);
    EXPECT_TRUE(agrees_after(6s));
    EXPECT_TRUE(follows(team.proxy(0), "get_any_flag"));
}

TEST_F(CouncilOfThree, AGoodbyeReallocatesAtOnceAndKeepsTheOtherRoles) {
    believe(0, "nearOurBase.agent3 = 1");
    network.run_for(200ms);
    believe(0, "nearOurBase.agent3 = 0");
    network.run_for(200ms);
    team.stop(0, Exit::Clean);
    EXPECT_TRUE(agrees_after(700ms));
    EXPECT_EQ(team.proxy(2).role(), "Guard");
}

TEST_F(CouncilOfThree, BothSidesOfAPartitionWorkAndNeitherLosesItsNews) {
    cut_off(0, 1);
    network.run_for(5s);
    believe(0, "north.wolves = 3");
    believe(1, "south.wolves = 5");
    network.run_for(1s);
    EXPECT_TRUE(believes(0, "north.wolves = 3"));
    EXPECT_EQ(team.proxy(0).members(), Names{"agent1"});
    cut_off(0, -1);
    EXPECT_TRUE(agrees_after(3s));
    EXPECT_TRUE(believes(2, "north.wolves = 3") && believes(0, "south.wolves = 5"));
}

TEST_F(CouncilOfThree, ALongRunStartsFreshLogsWithoutLosingOrRepeatingAnUpdate) {
    struct Counter final : TeamAgent {
        void on_beliefs(TeamProxy& proxy, const std::vector<AttributeName>& /*changed*/) override {
            seen.push_back(*single<double>(proxy.beliefs().find({"count", "n"})));
        }
        std::vector<double> seen;
    } counter;
    team.stop(2, Exit::Clean);
    team[2].agent = &counter;
    team.start(2);
    ASSERT_TRUE(agrees_after(3s));
    const uint64_t revision = team.proxy(2).blackboard().revision();
    for (int n = 1; n <= 3000; ++n) {
        believe(1, fmt::format("count.n = {}", n));
        network.run_for(3ms);
    }
    EXPECT_TRUE(agrees_after(1s));
    EXPECT_EQ(counter.seen.back(), 3000);
    EXPECT_EQ(std::adjacent_find(counter.seen.begin(), counter.seen.end(), std::greater_equal()),
              counter.seen.end());
    // Each new log has a leader elected, which is one more revision.
    EXPECT_GE(team.proxy(2).blackboard().revision(), revision + 3002);
    EXPECT_LE(team.proxy(2).blackboard().revision(), revision + 3010);
}

TEST_F(CouncilOfThree, AFullBlackboardRefusesMoreAndStillReachesANewcomer) {
    struct Listener final : TeamAgent {
        void on_refused(const Error& error) override { refusal = error.message; }
        std::string refusal;
    } listener;
    team.stop(2, Exit::Clean);
    team.stop(1, Exit::Clean);
    team[1].agent = &listener;
    team.start(1);
    for (int n = 0; n < 200; ++n) {
        believe(1, fmt::format("notes.n{} = {}", n, std::string(250, 'x')));
    }
    EXPECT_TRUE(agrees_after(8s));
    EXPECT_TRUE(contains(listener.refusal, "over their limit of 40960 bytes"));
    team.start(2);
    EXPECT_TRUE(agrees_after(3s));
    EXPECT_GT(team.proxy(2).beliefs().all.at("notes").size(), 140);
}

TEST_F(CouncilOfThree, UpdatesThatNoProgramCouldHoldAreRefused) {
    Proxy& proxy = team.proxy(0);
    EXPECT_TRUE(fails_with(proxy.believe({{{"a b", "c"}, {true}}}), "is not BELIEF.ATTRIBUTE"));
    EXPECT_TRUE(fails_with(proxy.believe({{{"a", "b"}, {double{NAN}}}}), "finite"));
    EXPECT_TRUE(fails_with(proxy.believe({{{"a", "b"}, {"x\ny"}}}), "control characters"));
    EXPECT_TRUE(fails_with(proxy.believe({{{"a", "b"}, {}}}), "1 to 256 items"));
    EXPECT_TRUE(fails_with(proxy.believe({{{"team", "members"}, {"me"}}}), "is fixed"));
    EXPECT_TRUE(fails_with(proxy.believe({{{"attack", "outcome"}, {"acheived"}}}), "'achieved'?"));
    EXPECT_TRUE(fails_with(proxy.believe({{{"a", "b"}, Value(20, std::string(250, 'x'))}}),
                           "at most 4000"));
    EXPECT_EQ(proxy.backlog(), 0);
}

TEST(Council, HooksPrepareAndRateEachAllocationOnTheLeader) {
    struct Scout final : TeamAgent {
        void before(const std::string& hook, const Prepared& done) override {
            asked.push_back(hook);
            answer = done;
        }
        std::optional<double> preference(const std::string& hook, const std::string& agent,
                                         const Beliefs& beliefs) override {
            const auto* nearest = single<std::string>(beliefs.find({"nearest", "name"}));
            return hook == "nearOurBase" && nearest != nullptr && *nearest == agent ? HUGE_VAL
                                                                                    : NAN;
        }
        Names asked;
        Prepared answer;
    } scout;
    TeamProgram program = flag_program(3);
    program.roles.at("Guard").before = program.roles.at("Raid").before = "look";
    Network network(1);
    SimulatedTeam team(network, program, std::vector<Conditions>(3));
    team[0].agent = &scout;
    ASSERT_TRUE(team.assemble());  // Without an answer, the leader has gone on by itself.
    ASSERT_EQ(scout.asked, Names{"look"});
    ASSERT_EQ(team.proxy(1).role(), "Guard");
    const TeamAgent::Prepared stale = scout.answer;

    ASSERT_TRUE(succeeds(team.proxy(2).believe({{{"wind", "speed"}, {3.0}}})));
    network.run_for(150ms);
    stale({{{"nearest", "name"}, {"agent3"}}});
    scout.answer({{{"nearest", "name"}, {"agent1"}}});
    network.run_for(50ms);
    EXPECT_EQ(team.proxy(0).role(), "Guard");
    EXPECT_EQ(team.proxy(0).beliefs().find({"nearest", "name"}), nullptr);
}

TEST(Council, StrangersAndOtherProgramsStayOutAndTheWireShowsNoBelief) {
    Network network(1);
    std::string wire;
    network.set_tap(
        [&](const Address&, const Address&, ByteView bytes) { wire += string_of(bytes); });
    SimulatedTeam team(network, flag_program(4), std::vector<Conditions>(4));
    team[2].setup.team_key = Identity(SecretKey());
    team[3].setup.program.roles.at("Raid").priority = 9;
    for (size_t member = 0; member < 4; ++member) {
        team.start(member);
    }
    ASSERT_TRUE(succeeds(team.proxy(0).believe({{{"treasure", "place"}, {"under_the_oak"}}})));
    network.run_for(5s);
    EXPECT_EQ(team.proxy(1).members(), (Names{"agent1", "agent2"}));
    for (size_t member = 0; member < 4; ++member) {
        EXPECT_EQ(team.proxy(member).beliefs().all.contains("treasure"), member < 2);
    }
    EXPECT_EQ(wire.find("under_the_oak"), std::string::npos);
}

TEST(Council, ANewPlanReachesEveryoneInTwoRoundTrips) {
    for (const int agents : {3, 8, 40}) {
        const auto times = measure_in_simulator(agents, 1, 1, {.delay = 25ms});
        ASSERT_TRUE(succeeds(times));
        EXPECT_NEAR(*std::max_element(times->begin(), times->end()), 200000, 10) << agents;
    }
}

TEST(Council, AgreesAfterRandomFaults) {
    for (uint64_t seed = 1; seed <= 60; ++seed) {
        for (const Violation& violation : run_team_storm(seed).violations) {
            ADD_FAILURE() << "seed " << seed << ": " << violation.detail;
        }
    }
}

TEST(StatementOutbox, RepeatsWhatOneStateHadAndTheNextLacks) {
    StatementOutbox outbox(7);
    ASSERT_TRUE(succeeds(outbox.say({{{{"smoke", "seen"}, {true}}}})));
    EXPECT_EQ(outbox.repeat_after(1).size(), 0);
    EXPECT_EQ(outbox.repeat_after(0).size(), 1);
}

TEST(Directory, ReadsThePapersCompositionAndLeavesWhatAllMembersShare) {
    const auto read = [](const std::string& own) {
        return *parse_team_program(
            "belief t { type: teamComposition; members: a, b; b_port1: 6002; b_port2: 7002; " +
                own + "}",
            "p.team");
    };
    TeamProgram first = read("myself: a; a_port: 6001; b_host: \"::1\";");
    TeamProgram second = read("myself: b; A_Port: 7; a_host: far.example;");
    const auto directory = extract_directory(first);
    ASSERT_TRUE(succeeds(directory) && succeeds(extract_directory(second)));
    EXPECT_EQ(directory->myself, "a");
    EXPECT_EQ(directory->members[0].host_and_port, "localhost:6001");
    EXPECT_EQ(directory->members[1].host_and_port, "[::1]:6002");
    EXPECT_EQ(fingerprint_of(first), fingerprint_of(second));
    TeamProgram wrong = read("a_port: 70000;");
    EXPECT_TRUE(
        fails_with(extract_directory(wrong), "p.team:1:8: the belief 't': it needs a port"));
}

}  // namespace
}  // namespace throng
