#include "server/groups/tally.h"

#include <map>
#include <set>

#include "protocol/mesh/roster.h"
#include "protocol/schema/messages.h"

namespace throng {
namespace {

constexpr uint32_t kMaxPoints = 1000000;

/// A game that signs late may have seen more of the log, and still means the same.
std::string outcome_of(const std::string& ballot) {
    wire::MatchResult result =
        parse<wire::MatchResult>(bytes_of(ballot)).value_or(wire::MatchResult());
    result.clear_log_hash();
    return string_of(serialise(result));
}

}  // namespace

bool is_sound(const wire::GroupRecord& group) {
    std::set<uint32_t> peers;
    std::set<uint64_t> accounts;
    const auto sound_member = [&](const wire::GroupRecord::MemberRecord& member) {
        return member.peer() >= 1 && member.peer() <= group.last_peer() &&
               peers.insert(member.peer()).second &&
               member.seat() < static_cast<uint32_t>(group.seats_size());
    };
    const auto sound_seat = [&](const wire::GroupRecord::SeatRecord& seat) {
        const auto ballot = parse<wire::MatchResult>(bytes_of(seat.ballot()));
        return seat.team() < kTeamCount && accounts.insert(seat.account()).second &&
               (seat.ballot().empty() || (ballot && is_plausible(*ballot, group)));
    };
    return group.last_peer() <= UINT16_MAX && group.since() >= 0 &&
           group.since() <= int64_t{1} << 40 &&
           std::all_of(group.members().begin(), group.members().end(), sound_member) &&
           std::all_of(group.seats().begin(), group.seats().end(), sound_seat);
}

bool is_plausible(const wire::MatchResult& result, const wire::GroupRecord& group) {
    const auto fits = [&](const wire::MatchResult::SeatResult& seat) {
        return seat.seat() < static_cast<uint32_t>(group.seats_size()) &&
               seat.points() <= kMaxPoints;
    };
    return result.match() == group.match() && result.score_size() == int{kTeamCount} &&
           result.seats_size() <= group.seats_size() &&
           std::all_of(result.seats().begin(), result.seats().end(), fits);
}

std::optional<std::string> agreed_result(const wire::GroupRecord& group) {
    std::set<uint32_t> electorate;
    std::map<std::string, size_t> votes;
    for (const auto& member : group.members()) {
        if (!member.in_limbo()) {
            electorate.insert(member.seat());
        }
    }
    for (int seat = 0; seat < group.seats_size(); ++seat) {
        if (const std::string& ballot = group.seats(seat).ballot(); !ballot.empty()) {
            electorate.insert(seat);
            ++votes[ballot];
        } else if (group.seats(seat).protested() && !group.seats(seat).expelled()) {
            electorate.insert(seat);
        }
    }
    std::map<std::string, std::pair<size_t, std::string>> outcomes;
    for (const auto& [ballot, count] : votes) {
        auto& [total, most_signed] = outcomes[outcome_of(ballot)];
        most_signed = total == 0 || count > votes.at(most_signed) ? ballot : most_signed;
        total += count;
    }
    for (const auto& [outcome, tally] : outcomes) {
        if (2 * tally.first > electorate.size()) {
            return tally.second;
        }
    }
    return std::nullopt;
}

}  // namespace throng
