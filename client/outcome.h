// How a match went for one player, and the two ways to print that.
#pragma once

#include <string>

#include "client/match/shared_crowd.h"
#include "protocol/lobby/participant.h"

namespace throng {

struct MatchOutcome {
    std::string name;
    MatchId match{};
    /// False if the match ended while we were cut off; the hashes and the score then mean nothing.
    bool completed = false;
    Seat seat{};
    int team = 0;
    MatchResult result;
    CrowdHash crowd;
    uint32_t crowd_agents = 0;
    Backend backend = Backend::Simd;
    CrowdStatistics crowd_statistics;
    int super_peer_changes = 0;
    bool was_super_peer = false;
    uint64_t bytes_sent = 0;  ///< UDP payload, from entering limbo until the end was committed.
    std::map<std::string, std::string> routes;  ///< To each other player, at the end.
    bool result_recorded = false;
    AccountRecord record;
};

const char* team_name(int team);

std::string outcome_as_json(const MatchOutcome& outcome);
std::string outcome_as_text(const MatchOutcome& outcome);

}  // namespace throng
