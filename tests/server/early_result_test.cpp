// Results that are signed long before the clock runs out: true ones, and made-up ones.

#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

struct EarlyMatch : Lobby {
    explicit EarlyMatch(int players) : Lobby({.match_players = players}) {
        for (int number = 0; number < players; ++number) {
            add();
        }
        EXPECT_TRUE(start_match());
        log("knock-out");
    }

    void log(const std::string& event) {
        super_peer()->propose(event);
        network.run_for(1s);
    }
    static void sign(const Guest& guest) {
        const Replica& replica = guest.group->log().replica();
        guest.participant->report({replica.chain.at(replica.committed).hash, {1, 0}});
    }
    static void lie(const Guest& guest) { guest.participant->report({Digest{1}, {9, 0}}); }
    size_t verdicts() const { return server.store().evidence({}, 9)->size(); }
};

TEST(EarlyResult, StandsWhenTheOthersSignAMinuteLaterAndFurtherOnInTheLog) {
    for (const int players : {2, 3, 5}) {
        EarlyMatch match(players);
        const Guest& winner = match.follower();
        EarlyMatch::sign(winner);
        for (int second = 0; second < 60; ++second) {
            match.log("animation");
        }
        for (const Guest& guest : match.guests) {
            if (&guest != &winner) {
                EarlyMatch::sign(guest);
                match.log("bow");
            }
        }
        EXPECT_EQ(winner.recorded, true) << players;
        EXPECT_EQ(winner.participant->record().matches_played, 1);
        EXPECT_EQ(match.verdicts(), 0);
    }
}

TEST(EarlyResult, MembersWhoLagBehindItAreNoWitnesses) {
    EarlyMatch match(5);
    Guest& winner = *match.super_peer();
    // The others hold the deciding entry, but never hear that it is committed.
    const LogIndex before = winner.group->log().replica().committed;
    winner.propose("decisive");
    while (winner.group->log().replica().committed == before) {
        match.network.run_for(100us);
    }
    for (const Guest& guest : match.guests) {
        Lobby::block(winner, guest);
    }
    EarlyMatch::sign(winner);
    match.network.run_for(20s);
    EXPECT_EQ(match.verdicts(), 0);
}

TEST(EarlyResult, AMadeUpOneIsConvictedByTheOthersLogsEvenAcrossARestart) {
    for (const bool restarts : {false, true}) {
        EarlyMatch match(3);
        for (const int witness : {1, 2}) {
            match.block_server(match.guests[witness]);
        }
        EarlyMatch::lie(match.guests[0]);
        match.network.run_for(5s);
        EXPECT_EQ(match.verdicts(), 0);
        if (restarts) {
            match.server.stop(Exit::Crash);
            match.server.start();
        }
        for (const int witness : {1, 2}) {
            match.block_server(match.guests[witness], -1);
        }
        match.network.run_for(10s);
        EXPECT_TRUE(contains(match.guests[0].removed.value_or(""), "expelled for false-result"));
    }
}

TEST(EarlyResult, ASignerWhoMayHaveBeenShownAnotherLogIsSpared) {
    EarlyMatch match(4);
    match.guests[1].group->oversight().accuse({match.guests[2].id(), Charge::TwoLogs});
    match.network.run_for(100ms);
    EarlyMatch::lie(match.guests[0]);
    match.network.run_for(5s);
    EXPECT_FALSE(match.guests[0].removed);
}

TEST(EarlyResult, OneWitnessConvictsNobodyAndALoneResultIsNotRecorded) {
    EarlyMatch match(2);
    EarlyMatch::lie(match.guests[0]);
    match.network.run_for(30s);
    EXPECT_EQ(match.verdicts(), 0);
    EXPECT_FALSE(match.guests[0].recorded);
}

TEST(EarlyResult, ALoneOneNeitherKeepsAPlayerFromItsSeatNorWinsWhileMostAreCutOff) {
    EarlyMatch match(5);
    EarlyMatch::sign(match.guests[0]);
    match.guests[1].leave_group();
    match.guests[1].participant->set_queued(true);
    match.network.run_for(3s);
    EXPECT_EQ(match.guests[1].participant->space(), Space::Action);
    for (const int other : {1, 2, 3, 4}) {
        match.block_server(match.guests[other]);
    }
    match.network.run_for(40s);
    EXPECT_FALSE(match.guests[0].recorded);
}

}  // namespace
}  // namespace throng
