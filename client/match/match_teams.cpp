#include "client/match/match_teams.h"

#include "client/match/match.pb.h"
#include "protocol/schema/messages.h"

namespace throng {
namespace {

/// What is larger is a team's program and state, which must not hold up the log.
constexpr size_t kLargestNotice = 1500;

}  // namespace

MatchTeams::MatchTeams(Runtime& runtime, Group& group, const std::string& program) : group_(group) {
    Squad::Host& host = *this;
    for (int team = 0; team < arena::kTeams && !program.empty(); ++team) {
        squads_.push_back(std::make_unique<Squad>(runtime, host, team, program));
    }
}

void MatchTeams::set_lineup(const Lineup& lineup, LogIndex index) {
    for (size_t team = 0; team < squads_.size(); ++team) {
        std::vector<SquadMember> members;
        for (const auto& [seat, place] : lineup.places()) {
            if (place.team == static_cast<int>(team)) {
                members.push_back({agent_name(seat), place.host});
            }
        }
        // Peer ids rise, so the lowest has been there longest.
        std::stable_sort(members.begin(), members.end(),
                         [](const auto& a, const auto& b) { return a.host < b.host; });
        squads_[team]->set_members(std::move(members), index);
    }
}

void MatchTeams::deliver(PeerId author, ByteView entry) {
    for (const auto& squad : squads_) {
        squad->deliver(author, entry);
    }
}

void MatchTeams::receive(PeerId from, ByteView message) {
    for (const auto& squad : squads_) {
        squad->receive(from, message);
    }
}

void MatchTeams::brief(MatchView& view, bool may_speak) {
    Proxy* proxy = find(view.seat);
    if (proxy == nullptr) {
        view.briefing = {};
        return;
    }
    view.briefing = teammates_[view.seat].confer(*proxy, view, may_speak);
}

bool MatchTeams::propose_sealed(ByteView entry) {
    wire::GameEvent message;
    message.set_team_entry(string_of(entry));
    return static_cast<bool>(group_.log().propose(serialise(message)));
}

void MatchTeams::send_to_squad(PeerId peer, ByteView message) {
    wire::GameMessage wrapped;
    wrapped.set_team_message(string_of(message));
    // A squad asks again for what it misses.
    std::ignore =
        group_.unicast(peer, message.size() > kLargestNotice ? Channel::Bulk : Channel::Reliable,
                       serialise(wrapped));
}

Proxy* MatchTeams::find(Seat seat) const {
    const std::string name = agent_name(seat);
    for (const auto& squad : squads_) {
        if (Proxy* proxy = squad->find(name)) {
            return proxy;
        }
    }
    return nullptr;
}

}  // namespace throng
