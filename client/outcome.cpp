#include "client/outcome.h"

#include <nlohmann/json.hpp>

namespace throng {

const char* team_name(int team) {
    return team == 0 ? "red" : "blue";
}

std::string outcome_as_json(const MatchOutcome& outcome) {
    const nlohmann::ordered_json object{
        {"name", outcome.name},
        {"match_id", to_hex(raw(outcome.match))},
        {"completed", outcome.completed},
        {"team", outcome.team},
        {"score", outcome.result.score},
        {"log_hash", to_hex(outcome.result.log_hash)},
        {"crowd_hash", to_hex(outcome.crowd.hash)},
        {"crowd_tick", outcome.crowd.step},
        {"crowd_agents", outcome.crowd_agents},
        {"backend", name_of(outcome.backend)},
        {"crowd_checks_agreed", outcome.crowd_statistics.checks_agreed},
        {"crowd_mismatches", outcome.crowd_statistics.mismatches},
        {"snapshots_loaded", outcome.crowd_statistics.snapshots_loaded},
        {"super_peer_changes", outcome.super_peer_changes},
        {"was_super_peer", outcome.was_super_peer},
        {"bytes_sent", outcome.bytes_sent},
        {"routes", outcome.routes},
        {"result_recorded", outcome.result_recorded},
        {"matches_played", outcome.record.matches_played},
        {"matches_won", outcome.record.matches_won},
        {"points", outcome.record.points},
        {"money", outcome.record.money},
        {"experience", outcome.record.experience},
        {"rating", outcome.record.rating},
        {"items", outcome.record.items},
    };
    return object.dump();
}

std::string outcome_as_text(const MatchOutcome& outcome) {
    if (!outcome.completed) {
        return fmt::format("{}: match {} ended while we were cut off", outcome.name,
                           to_hex(raw(outcome.match)));
    }
    return fmt::format(
        "{} ({}): red {}, blue {}; log {}; crowd {} ({} agents, {}); {} KiB sent; {}", outcome.name,
        team_name(outcome.team), outcome.result.score[0], outcome.result.score[1],
        to_hex(outcome.result.log_hash).substr(0, 16), to_hex(outcome.crowd.hash),
        outcome.crowd_agents, name_of(outcome.backend), outcome.bytes_sent / 1024,
        outcome.result_recorded ? "recorded" : "not recorded yet");
}

}  // namespace throng
