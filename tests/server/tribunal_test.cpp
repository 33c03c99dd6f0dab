#include <nlohmann/json.hpp>

#include "protocol/schema/peer.pb.h"
#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

const MatchResult kResult{.score = {2, 1}};

struct Court : Lobby {
    explicit Court(int players) : Lobby({.match_players = players, .match_seconds = 60}) {
        for (int number = 0; number < players; ++number) {
            add();
        }
        EXPECT_TRUE(start_match());
    }

    void accuse(size_t reporter, size_t accused, Charge charge = Charge::Movement) {
        guests[reporter].group->oversight().accuse(
            {guests[accused].id(), charge, "too fast", {{0, 1.5, 2}, {0.1, 9, 2}}});
        network.run_for(500ms);
    }
    std::vector<wire::Evidence> evidence() const { return *server.store().evidence({}, 99); }
};

TEST(Tribunal, ExpelsOnAMajorityOfTheOthersAndKeepsTheirReports) {
    Court court(5);
    court.accuse(0, 4);
    court.accuse(0, 4, Charge::TwoPositions);
    court.accuse(1, 4);
    EXPECT_FALSE(court.guests[4].removed);
    court.accuse(2, 4, Charge::TwoPositions);
    EXPECT_TRUE(contains(court.guests[4].removed.value(), "expelled for two-positions"));
    EXPECT_EQ(court.guests[0].group->mesh().connected_peers().size(), 3);

    const std::vector<wire::Evidence> kept = court.evidence();
    ASSERT_EQ(kept.size(), 5);
    EXPECT_EQ(ask_as_operator(court.network, *court.server.master(), "evidence",
                              "guest 5")[4]["trace"][1][1],
              9);
    EXPECT_EQ(kept.front().reporter_name(), "");
    EXPECT_EQ(kept.back().reporter_name(), "guest 1");
    const auto document = parse<wire::SignedReport>(bytes_of(kept.back().document())).value();
    EXPECT_TRUE(verify_signature(array_of<32>(bytes_of(kept.back().signer())).value(),
                                 kReportPurpose, bytes_of(document.report()),
                                 bytes_of(document.signature())));
    EXPECT_EQ(read_report(*parse<wire::Report>(bytes_of(document.report())))->trace.at(1).x, 9);

    court.guests[4].participant->set_queued(true);
    court.network.run_for(5s);
    EXPECT_EQ(court.guests[4].group, nullptr);
    for (size_t guest = 0; guest < 4; ++guest) {
        court.guests[guest].participant->report(kResult);
    }
    court.network.run_for(1s);
    EXPECT_EQ(court.record_of("guest 1").matches_played(), 1);
    EXPECT_EQ(court.record_of("guest 5").matches_played(), 0);
}

TEST(Tribunal, OneLiarRemovesNobodyEvenByJoiningAgain) {
    for (const int players : {2, 3, 4}) {
        Court court(players);
        for (int round = 0; round < 3; ++round) {
            court.accuse(0, 1);
            court.accuse(0, 1, Charge::TwoPositions);
            court.guests[0].leave_group();
            court.guests[0].participant->set_queued(true);
            court.network.run_for(3s);
            ASSERT_EQ(court.guests[0].participant->space(), Space::Action);
        }
        EXPECT_FALSE(court.guests[1].removed) << players;
        EXPECT_EQ(court.evidence().size(), 2);
    }
}

TEST(Tribunal, IgnoresAReportInAnothersNameOrWithoutItsSignature) {
    Court court(3);
    court.accuse(0, 2);
    const Accusation accusation{court.guests[2].id(), Charge::Movement};
    const Roster& roster = court.guests[1].group->roster();
    for (const auto& [sender, signer] : {std::pair(0, 1), {0, 0}, {1, 0}}) {
        wire::ToServer message;
        *message.mutable_report() =
            sign_report(accusation, roster, court.guests[signer].endpoint->identity());
        court.guests[sender].participant->link().send(Channel::Reliable, message);
    }
    court.network.run_for(1s);
    EXPECT_FALSE(court.guests[2].removed);
    EXPECT_EQ(court.evidence().size(), 1);
}

TEST(Tribunal, ReportsAddUpAcrossARestartOfTheServer) {
    Court court(3);
    court.accuse(0, 2);
    court.server.stop(Exit::Crash);
    court.accuse(1, 2);
    court.server.start();
    court.network.run_for(10s);
    EXPECT_TRUE(court.guests[2].removed);
    EXPECT_EQ(court.evidence().size(), 3);
}

TEST(Tribunal, NeglectAloneRemovesNobody) {
    Court court(3);
    court.accuse(0, 2, Charge::Neglect);
    court.accuse(1, 2, Charge::Neglect);
    court.network.run_for(20s);
    EXPECT_FALSE(court.guests[2].removed);
}

TEST(Revocation, ReachesAMemberThatHasLostTheServerThroughTheOthers) {
    Court court(4);
    Guest& banned = *court.super_peer();
    Guest& cut_off = court.follower();
    const PeerId peer = banned.id();
    court.block_server(banned);  // So it plays on, as a changed client would.
    court.block_server(cut_off);
    ask_as_operator(court.network, *court.server.master(), "ban",
                    banned.group->roster().name_of(peer));
    court.network.run_for(2500ms);
    banned.propose("still here");
    cut_off.propose("going on");
    court.network.run_for(2s);
    EXPECT_TRUE(banned.group->mesh().connected_peers().empty());
    EXPECT_EQ(cut_off.group->roster().find(peer), nullptr);
    EXPECT_EQ(cut_off.events, std::vector<std::string>{"going on"});
}

TEST(Oversight, AClockThatLeapsAheadCostsTheOfficeAndMovesNobodysClock) {
    Court court(3);
    Guest& liar = *court.super_peer();
    wire::LogMessage message;
    message.set_epoch(liar.group->log().replica().epoch);
    message.mutable_heartbeat()->set_clock_ms(59'000);
    ASSERT_TRUE(
        succeeds(liar.group->mesh().broadcast(Topic::Log, Channel::Reliable, serialise(message))));
    court.network.run_for(2s);
    ASSERT_NE(court.super_peer(), nullptr);
    EXPECT_NE(court.super_peer(), &liar);
    EXPECT_LT(court.super_peer()->group->log().time(), 5s);
}

TEST(Oversight, ARulingThatTheServerHasNotMadeIsIgnored) {
    Court court(3);
    const Guest* super_peer = court.super_peer();
    wire::LogMessage message;
    message.set_epoch(first_epoch_of(2) + 1);
    message.mutable_heartbeat();
    ASSERT_TRUE(succeeds(court.follower().group->mesh().broadcast(Topic::Log, Channel::Reliable,
                                                                  serialise(message))));
    court.network.run_for(100ms);
    EXPECT_EQ(court.super_peer(), super_peer);
}

TEST(Oversight, OneMemberThatPlaysDeadDeposesOnlyAFewSuperPeers) {
    Court court(4);
    Guest& sulker = court.follower();
    sulker.group->mesh().set_filters(
        [](PeerId, Topic topic, Bytes&) { return topic != Topic::Log; },
        [](PeerId, Topic topic, Bytes&) { return topic != Topic::Log; });
    std::set<Epoch> epochs;
    for (int second = 0; second < 500; ++second) {
        if (const Guest* super_peer = court.super_peer()) {
            ASSERT_TRUE(succeeds(super_peer->group->log().announce(bytes_of("tick"))));
            epochs.insert(super_peer->group->log().replica().epoch);
        }
        court.network.run_for(400ms);
    }
    EXPECT_GE(epochs.size(), 3);
    EXPECT_LE(epochs.size(), 4);
}

}  // namespace
}  // namespace throng
