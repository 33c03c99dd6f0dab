#include "protocol/group/fan_out.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "support/lobby.h"

namespace throng {
namespace {

constexpr PeerId kRoot{1};

std::vector<FanOut::Follower> followers_of(int members) {
    std::vector<FanOut::Follower> followers;
    for (int peer = 2; peer <= members; ++peer) {
        followers.push_back({static_cast<PeerId>(peer)});
    }
    return followers;
}

/// More than there are members if the feeders go round in a circle.
int hops_to(const FanOut& tree, PeerId peer) {
    int hops = 0;
    for (; peer != kRoot && hops <= 100; ++hops) {
        peer = tree.feeder_of(peer);
    }
    return hops;
}

TEST(FanOut, ReachesSixtyFourInFourHopsWithTwoFromTheRoot) {
    FanOut tree(kRoot);
    const auto followers = followers_of(64);
    tree.lay_out(followers, {}, 8000);
    std::map<PeerId, int> children;
    for (const FanOut::Follower& follower : followers) {
        EXPECT_LE(hops_to(tree, follower.peer), 4);
        EXPECT_LE(++children[tree.feeder_of(follower.peer)], 3);
    }
    EXPECT_EQ(children[kRoot], 2);
}

TEST(FanOut, StaysATreeOfTheFitUnderAnyChurnAndRestsWhenNothingChanges) {
    Random random(3);
    FanOut tree(kRoot);
    for (int round = 0; round < 200; ++round) {
        auto followers = followers_of(random.between(2, 64));
        std::map<PeerId, FanOut::Fitness> fitness{{kRoot, FanOut::Fitness::Fit}};
        for (FanOut::Follower& follower : followers) {
            follower.fitness = random.chance(0.2) ? FanOut::Fitness::Silent : FanOut::Fitness::Fit;
            fitness[follower.peer] = follower.fitness;
        }
        tree.lay_out(followers, {}, 8000);
        FanOut again = tree;
        again.lay_out(followers, {}, 8000);
        for (const FanOut::Follower& follower : followers) {
            ASSERT_LT(hops_to(tree, follower.peer), 64);
            ASSERT_EQ(fitness.at(tree.feeder_of(follower.peer)), FanOut::Fitness::Fit);
            if (follower.fitness == FanOut::Fitness::Fit) {
                ASSERT_EQ(again.feeder_of(follower.peer), tree.feeder_of(follower.peer));
            }
        }
    }
}

TEST(FanOut, MembersThatSpoilOrWithholdWhatTheyForwardMisleadAndStarveNobody) {
    for (const bool withholds : {false, true}) {
        Lobby lobby({.match_players = 8});
        while (lobby.guests.size() < 8) {
            lobby.add();
        }
        ASSERT_TRUE(lobby.start_match());
        Guest& leader = *lobby.super_peer();
        int tampered = 0;
        for (Guest& guest : lobby.guests) {
            const auto tamper = [&](PeerId, Topic topic, Bytes& message) {
                auto parsed = topic == Topic::Log ? parse<wire::LogMessage>(message) : std::nullopt;
                if (!parsed || !parsed->append().forwarded()) {
                    return true;
                }
                wire::Entry& entry = *parsed->mutable_append()->mutable_entries(0);
                ++tampered % 2 == 0 ? entry.set_time_ms(entry.time_ms() + 1)
                                    : entry.set_signature(std::string(64, 'x'));
                message = serialise(*parsed);
                return !withholds;
            };
            guest.group->mesh().set_filters(tamper, nullptr);
        }
        for (int event = 0; event < 40; ++event) {
            lobby.guests[event % 8].propose(std::to_string(event));
            lobby.network.run_for(200ms);
        }
        lobby.network.run_for(20s);
        EXPECT_GT(tampered, 0);
        EXPECT_EQ(leader.events.size(), 40);
        for (const Guest& guest : lobby.guests) {
            EXPECT_EQ(guest.events, leader.events);
            EXPECT_TRUE(guest.group->oversight().accusations().empty());
        }
    }
}

}  // namespace
}  // namespace throng
