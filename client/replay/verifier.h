// Runs a replay again: every signature, the log's rules, the referee, the crowd and the detector.
#pragma once

#include "client/fair_play/movement_monitor.h"
#include "client/replay/replay_file.h"
#include "protocol/lobby/participant.h"

namespace throng {

struct ReplayFindings {
    struct Tank {
        std::string name;  ///< On the recorder's word.
        int team = 0;
        uint32_t points = 0;
        MovementMonitor::Record watched;
        bool suspect = false;
    };

    PublicKey master_key{};  ///< That has certified the match's server.
    MatchResult result;
    std::map<Seat, Tank> tanks;
    size_t entries = 0;
    size_t movements = 0;
    /// Of the positions in the log, against the recorder's movement.
    size_t samples_confirmed = 0;
    size_t samples_contradicted = 0;
    /// Of the crowd, against most of the hashes that the peers have logged.
    size_t crowd_checks = 0;
    std::optional<CrowdHash> crowd;
};

struct ReplayOptions {
    const cheat::Detector* detector = &cheat::Detector::shipped();
    bool runs_crowd = true;
    int threads = 1;
};

/// Fails, and says where, unless it is a whole match by the rules.
Result<ReplayFindings> verify_replay(const ReplayFile& file, const ReplayOptions& options);

}  // namespace throng
