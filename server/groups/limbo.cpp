#include "server/groups/limbo.h"

#include "protocol/lobby/limits.h"
#include "shared/log.h"

namespace throng {
namespace {

/// A late joiner need not connect to a member that has been quiet for this long.
constexpr Duration kPresumedGone = 2500ms;
/// One member in trouble must not keep a newcomer out for longer than this.
constexpr Duration kWaitForEveryLink = 5s;

constexpr const char* kUnlinked = "you could not connect to all the other players";

}  // namespace

void watch_forming_group(Membership& members, size_t least_players, TimePoint now) {
    const std::vector<PeerId> peers = members.in_limbo();
    if (peers.size() < least_players) {
        members.remove_everyone("too few of the players could be reached");
        return;
    }
    const auto trouble_of = [&](PeerId peer) {
        const Membership::Attendance& own = members.attendance(peer);
        // Either end's word is enough, or a player could get the others thrown out.
        const auto unlinked = [&](PeerId other) {
            return other != peer && (own.client == nullptr || !own.links.contains(other) ||
                                     !members.attendance(other).links.contains(peer));
        };
        return std::pair(std::count_if(peers.begin(), peers.end(), unlinked),
                         members.silence_of(peer));
    };
    const PeerId worst = *std::max_element(peers.begin(), peers.end(), [&](PeerId a, PeerId b) {
        return trouble_of(a) < trouble_of(b);
    });
    const auto [missing_links, silence] = trouble_of(worst);
    const Membership::Attendance& attendance = members.attendance(worst);
    if (missing_links == 0) {
        for (const PeerId peer : peers) {
            members.leave_limbo(peer);
        }
        members.rule(peers);
        log::event(log::Level::Info, "match_started",
                   {{"match", to_hex(members.record().match())},
                    {"players", std::to_string(peers.size())}},
                   "a match starts");
    } else if (now - attendance.admitted > kLimboTimeout ||
               (attendance.client == nullptr && silence > kServerTimeout)) {
        members.remove(worst, kUnlinked);
    }
}

void watch_late_joiners(Membership& members, TimePoint now) {
    for (const PeerId joiner : members.in_limbo()) {
        const std::set<PeerId>& links = members.attendance(joiner).links;
        const Duration waited = now - members.attendance(joiner).admitted;
        const std::vector<PeerId> playing = members.playing();
        const size_t missing = std::count_if(playing.begin(), playing.end(), [&](PeerId peer) {
            return !links.contains(peer) && members.silence_of(peer) <= kPresumedGone;
        });
        if (links.size() > missing && (missing == 0 || waited > kWaitForEveryLink)) {
            members.leave_limbo(joiner);
        } else if (waited > kLimboTimeout) {
            members.remove(joiner, kUnlinked);
        }
    }
}

}  // namespace throng
