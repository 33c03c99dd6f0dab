#include "proxy/squad/squad.h"

#include "client/bots/game_program.h"
#include "protocol/schema/messages.h"
#include "proxy/team.pb.h"
#include "support/testing.h"
#include "tools/harness/network/virtual_runtime.h"

namespace throng {
namespace {

/// Peers 1 and 2 are in team 0. Peer 3 is not, and plays the super-peer: it has the log in its
/// hands.
struct Squads : testing::Test {
    struct Peer final : Squad::Host {
        Peer(Squads& all, PeerId self)
            : world(all), squad(all.runtime, *this, 0, built_in_team_program()) {
            listed.certificate.peer = self;
            listed.members = {{{PeerId{1}}}, {{PeerId{2}}}, {{PeerId{3}, Seat{2}, 1}}};
        }

        const Roster& roster() const override { return listed; }
        bool propose_sealed(ByteView entry) override {
            world.log.emplace_back(listed.self(), Bytes(entry.begin(), entry.end()));
            return true;
        }
        void send_to_squad(PeerId peer, ByteView message) override {
            world.runtime.schedule(world.runtime.now() + 1ms,
                                   [this, peer, bytes = Bytes(message.begin(), message.end())] {
                                       if (!world.peer(peer).deaf) {
                                           ++world.peer(peer).received;
                                           world.peer(peer).squad.receive(listed.self(), bytes);
                                       }
                                   });
        }
        TeamAgent& agent_of(const std::string& /*member*/) override { return agent; }

        Squads& world;
        Roster listed;
        TeamAgent agent;
        Squad squad;
        bool deaf = false;
        int received = 0;
    };

    void SetUp() override {
        for (const PeerId self : {PeerId{1}, PeerId{2}, PeerId{3}}) {
            peers.emplace_back(*this, self);
        }
    }

    Peer& peer(PeerId id) { return peers.at(raw(id) - 1); }
    void list(const std::vector<SquadMember>& members) {
        ++era;
        for (Peer& each : peers) {
            each.squad.set_members(members, era);
        }
    }
    void run_for(Duration time) {
        for (const TimePoint end = network.now() + time; network.now() < end;
             network.run_for(10ms)) {
            for (; applied < log.size(); ++applied) {
                const auto [author, entry] = log[applied];
                for (Peer& each : peers) {
                    each.squad.deliver(author, entry);
                }
            }
        }
    }
    void tell(size_t host, const std::string& member, const std::string& place) {
        ASSERT_TRUE(
            succeeds(peers[host].squad.find(member)->believe({{{"ambush", "at"}, {place}}})));
    }
    std::string ambush_of(size_t host, const std::string& member) {
        return *single<std::string>(
            peers[host].squad.find(member)->beliefs().find({"ambush", "at"}));
    }

    Network network{1};
    VirtualRuntime runtime{network, network.add_host()};
    std::deque<Peer> peers;
    std::vector<std::pair<PeerId, Bytes>> log;
    size_t applied = 0;
    LogIndex era = 0;
};

TEST_F(Squads, TheSuperPeerCanNeitherReadNorChangeNorRepeatAnEntry) {
    list({{"a", PeerId{1}}, {"b", PeerId{2}}});
    run_for(100ms);
    tell(0, "a", "north_pillar");
    const auto first = log.back();
    tell(0, "a", "south_pillar");
    run_for(100ms);
    for (const auto& [author, entry] : log) {
        EXPECT_EQ(string_of(entry).find("pillar"), std::string::npos);
    }
    log.push_back(first);
    log.emplace_back(PeerId{2}, first.second);
    auto renumbered = *parse<wire::SealedEntry>(first.second);
    renumbered.set_counter(99);
    log.emplace_back(PeerId{1}, serialise(renumbered));
    run_for(100ms);
    EXPECT_EQ(ambush_of(1, "b"), "south_pillar");
    EXPECT_EQ(peers[2].received, 0);
}

TEST_F(Squads, ASuperPeerThatListsItselfInTheTeamGetsNoKeyAndCannotPlantOne) {
    list({{"a", PeerId{1}}, {"spy", PeerId{3}}});
    run_for(1s);
    EXPECT_EQ(peers[2].squad.find("spy"), nullptr);
    EXPECT_EQ(peers[2].received, 0);

    peers[2].listed.members[2].voter.team = 0;  // It need not follow the rules.
    list({{"spy", PeerId{3}}, {"b", PeerId{2}}});
    run_for(1s);
    EXPECT_GT(peers[1].received, 0);
    EXPECT_EQ(peers[1].squad.find("b"), nullptr);
}

TEST_F(Squads, ANewcomerThatMissesItsWelcomeAsksAgainAndCatchesUp) {
    list({{"a", PeerId{1}}, {"bot", PeerId{1}}});
    run_for(100ms);
    tell(0, "bot", "east");  // Not yet in the log when the era ends.
    peers[1].deaf = true;
    list({{"a", PeerId{1}}, {"b", PeerId{2}}, {"bot", PeerId{1}}});
    run_for(100ms);
    peers[1].deaf = false;
    run_for(3s);
    ASSERT_NE(peers[1].squad.find("b"), nullptr);
    EXPECT_EQ(ambush_of(1, "b"), "east");
    EXPECT_EQ(peers[1].squad.find("b")->intentions().roles.size(), 3);

    list({{"b", PeerId{2}}, {"bot", PeerId{2}}});
    run_for(100ms);
    EXPECT_EQ(ambush_of(1, "bot"), "east");
    EXPECT_EQ(peers[1].squad.find("bot")->leader(), "b");
    EXPECT_EQ(peers[0].squad.find("bot"), nullptr);
}

}  // namespace
}  // namespace throng
