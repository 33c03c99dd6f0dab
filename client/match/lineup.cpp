#include "client/match/lineup.h"

#include "protocol/lobby/limits.h"

namespace throng {
namespace {

/// Counting down gives bots the spawn points that players get last.
Seat seat_of_bot(uint32_t bot) {
    return static_cast<Seat>(kMaxSeats + kMaxMatchBots - 1 - bot);
}

/// A bot lives with its own team, which keeps the team's beliefs from the other one, unless that
/// team has no player.
bool may_host(const Voter& voter, int team, const std::vector<Voter>& voters) {
    return voter.team == team ||
           std::none_of(voters.begin(), voters.end(),
                        [&](const Voter& other) { return other.team == team; });
}

}  // namespace

std::string Lineup::name_of_bot(Seat seat) {
    return fmt::format("Bot {}", kMaxSeats + kMaxMatchBots - raw(seat));
}

void Lineup::set_voters(const std::vector<Voter>& voters) {
    const std::map<Seat, Place> before = std::exchange(places_, {});
    for (const Voter& voter : voters) {
        places_[voter.seat] = {voter.team, voter.peer};
    }
    std::vector<Seat> homeless;
    for (uint32_t bot = 0; bot < bots_ && !voters.empty(); ++bot) {
        const Seat seat = seat_of_bot(bot);
        const Place place =
            before.contains(seat) ? before.at(seat) : Place{size_of(1) < size_of(0) ? 1 : 0};
        const bool stays = std::any_of(voters.begin(), voters.end(), [&](const Voter& voter) {
            return voter.peer == place.host && may_host(voter, place.team, voters);
        });
        places_[seat] = {place.team, stays ? place.host : PeerId{}};
        if (!stays) {
            homeless.push_back(seat);
        }
    }
    for (const Seat seat : homeless) {
        places_[seat].host = least_busy_host(voters, places_[seat].team);
    }
}

std::optional<Seat> Lineup::seat_of(PeerId peer, uint32_t bot) const {
    for (const auto& [seat, place] : places_) {
        if (place.host == peer && bot == (is_bot(seat) ? raw(seat) : 0U)) {
            return seat;
        }
    }
    return std::nullopt;
}

size_t Lineup::size_of(int team) const {
    return std::count_if(places_.begin(), places_.end(),
                         [team](const auto& entry) { return entry.second.team == team; });
}

PeerId Lineup::least_busy_host(const std::vector<Voter>& voters, int team) const {
    std::optional<std::pair<size_t, PeerId>> best;
    for (const Voter& voter : voters) {
        const std::pair<size_t, PeerId> rated(
            std::count_if(places_.begin(), places_.end(),
                          [&](const auto& entry) { return entry.second.host == voter.peer; }),
            voter.peer);
        if (may_host(voter, team, voters) && (!best || rated < *best)) {
            best = rated;
        }
    }
    return best->second;
}

}  // namespace throng
