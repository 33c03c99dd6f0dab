// Messages behind the encryption, from a member or a server that has every right to send them, to a
// running match. The first byte says who sends to whom. The match goes on from one input to the
// next, so a finding may need the inputs before it.

#include "protocol/schema/messages.h"
#include "fuzz/target.h"
#include "protocol/schema/peer.pb.h"
#include "server/server.h"
#include "tools/harness/run.h"

namespace throng::fuzz {
namespace {

enum class Way : uint8_t {
    FromSuperPeer,  ///< A topic and a body.
    FromFollower,
    Proposal,  ///< The log signs these two.
    Announcement,
    ToServer,
    FromServer,
    Count
};

/// Short enough that an input's effects do not pile up for long.
constexpr int kInputsForOneMatch = 400;

/// Three players with a bot among them, in play. It is the same each time.
class Playing {
public:
    Playing() {
        run_.play_for(2500ms);
        for (int player = 1; player <= 3; ++player) {
            accounts_[&run_.player(player)] = run_.player(player).player()->participant().account();
        }
    }

    bool is_usable() {
        for (int player = 1; player <= 3; ++player) {
            if (run_.player(player).group() == nullptr) {
                return false;
            }
        }
        return inputs_ < kInputsForOneMatch && run_.super_peer() != nullptr;
    }

    bool send(Way way, ByteView message) {
        ++inputs_;
        const bool sent = deliver(way, message);
        run_.network().run_for(inputs_ % 100 == 0 ? 600ms : 12ms);
        return sent;
    }

    /// Real traffic: the first message of each kind and size.
    std::vector<Bytes> overhear();

private:
    static Scenario scenario() {
        Scenario made = Scenario::calm(3);
        made.players.assign(3, {.delay = 1ms});
        made.server.delay = 1ms;
        made.bots = 1;
        made.crowd_agents = 8;
        return made;
    }

    SimulatedPlayer& follower() {
        return run_.player(run_.super_peer() == &run_.player(1) ? 2 : 1);
    }
    static Group& group_of(const SimulatedPlayer& player) {
        return const_cast<Group&>(*player.group());
    }
    bool deliver(Way way, ByteView message);

    Run run_{scenario(), 1};
    std::map<const SimulatedPlayer*, AccountId> accounts_;
    int inputs_ = 0;
};

bool Playing::deliver(Way way, ByteView message) {
    Group& leader = group_of(*run_.super_peer());
    Participant& client = const_cast<Player*>(follower().player())->participant();
    ByteReader reader(message);
    switch (way) {
    case Way::FromSuperPeer:
    case Way::FromFollower: {
        Group& sender = way == Way::FromSuperPeer ? leader : group_of(follower());
        const auto topic = reader.number<Topic>();
        return topic <= Topic::Transfer &&
               sender.mesh().broadcast(topic, Channel::Reliable, reader.rest());
    }
    case Way::Proposal:
        return bool(group_of(follower()).log().propose(message));
    case Way::Announcement:
        return bool(leader.log().announce(message));
    case Way::ToServer: {
        const auto parsed = parse<wire::ToServer>(message);
        if (parsed) {
            client.link().send(Channel::Reliable, *parsed);
        }
        return parsed.has_value();
    }
    default: {
        const Client* receiver = run_.server().server()->find_online(accounts_.at(&follower()));
        return receiver != nullptr && receiver->connection.send(Channel::Reliable, message) &&
               parse<wire::ToClient>(message);
    }
    }
}

void add_lobby_seeds(const Group& group, const std::function<void(Way, ByteView)>& add) {
    const Roster& roster = group.roster();
    const uint64_t match = raw(roster.match());
    std::array<wire::ToServer, 10> up;
    up[0].mutable_move()->set_x(500);
    up[1].mutable_say()->set_text("hello");
    up[2].mutable_queue()->set_join(true);
    up[3].mutable_linked()->set_match(match);
    up[4].mutable_stalled()->set_match(match);
    up[5].mutable_present()->set_match(match);
    up[6].mutable_scene()->set_offset(16384);
    *up[7].mutable_report() =
        sign_report({PeerId{3}, Charge::Movement, "fast", {{0, 1, 2}}}, roster, group.identity());
    wire::MatchResult result;
    result.set_match(match);
    result.add_score(1);
    result.add_score(2);
    up[8].mutable_result()->set_result(string_of(serialise(result)));
    up[8].mutable_result()->set_peer(raw(roster.self()));
    up[9].mutable_leave()->set_match(match + 1);
    std::array<wire::ToClient, 7> down;
    down[0].mutable_welcome()->mutable_scene()->set_size(9);
    down[1].mutable_social()->set_number(1);
    down[2].mutable_chat()->set_text("hello");
    down[3].mutable_roll_call()->set_match(match);
    down[4].mutable_result()->set_match(match + 1);
    down[5].mutable_scene()->set_data("pack");
    wire::Roster& listed = *down[6].mutable_roster();
    listed.set_match(match);
    listed.set_certificate(string_of(roster.certificate.encode()));
    listed.set_decree(string_of(roster.decree));
    listed.mutable_ruling()->set_generation(1);
    for (const Member& member : roster.members) {
        wire::Member& added = *listed.add_members();
        added.mutable_voter()->set_peer(raw(member.voter.peer));
        added.mutable_voter()->set_seat(raw(member.voter.seat));
        added.mutable_voter()->set_team(member.voter.team);
        added.set_name(member.name);
        added.set_signing_key(string_of(member.signing_key));
        *listed.mutable_ruling()->add_voters() = added.voter();
    }
    for (const wire::ToServer& message : up) {
        add(Way::ToServer, serialise(message));
    }
    for (const wire::ToClient& message : down) {
        add(Way::FromServer, serialise(message));
    }
}

std::vector<Bytes> Playing::overhear() {
    std::map<std::tuple<Way, Bytes, size_t>, Bytes> firsts;
    const auto add = [&](Way way, ByteView message) {
        const ByteView kind = message.first(std::min<size_t>(message.size(), 2));
        firsts.try_emplace({way, Bytes(kind.begin(), kind.end()), std::bit_width(message.size())},
                           ByteWriter().number(raw(way), 1).append(message).take());
    };
    add_lobby_seeds(group_of(follower()), add);
    for (const Way way : {Way::FromSuperPeer, Way::FromFollower}) {
        group_of(way == Way::FromSuperPeer ? *run_.super_peer() : follower())
            .mesh()
            .set_filters(
                [&add, way](PeerId, Topic topic, Bytes& message) {
                    add(way, ByteWriter().number(raw(topic), 1).append(message).view());
                    return true;
                },
                nullptr);
    }
    // These bring snapshots, signed movement and an election.
    const LogChain& chain = follower().group()->log().replica().chain;
    SimulatedPlayer& third = run_.player(run_.super_peer() == &run_.player(3) ? 2 : 3);
    follower().corrupt_crowd();
    run_.play_for(8s);
    third.start_cheat(CheatKind::TwoPositions, 1, {});
    run_.play_for(3s);
    for (LogIndex index = chain.first().index + 1; index <= chain.last().index; ++index) {
        add(chain.at(index).serial == 0 ? Way::Announcement : Way::Proposal,
            chain.at(index).payload);
    }
    run_.super_peer()->stop(Exit::Crash);
    run_.play_for(2s);
    for (int player = 1; player <= 3; ++player) {
        run_.player(player).stop(Exit::Crash);
    }
    std::vector<Bytes> seeds;
    seeds.reserve(firsts.size());
    for (auto& [kind, seed] : firsts) {
        seeds.push_back(std::move(seed));
    }
    return seeds;
}

}  // namespace

Target messages() {
    const auto match = std::make_shared<std::optional<Playing>>();
    return {"messages",
            [match](ByteView input) {
                if (!*match || !(*match)->is_usable()) {
                    match->emplace();
                }
                ByteReader reader(input);
                const auto way = static_cast<Way>(reader.number<uint8_t>() % raw(Way::Count));
                return (*match)->send(way, reader.rest());
            },
            [] { return Playing().overhear(); }};
}

}  // namespace throng::fuzz
