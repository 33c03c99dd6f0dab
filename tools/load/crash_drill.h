// Kills real masters and social servers in the middle of trades and results, and audits the store.
#pragma once

#include "tools/load/audit.h"
#include "tools/load/server_process.h"

namespace throng {

struct DrillOutcome {
    int masters_killed = 0;
    int socials_killed = 0;
    size_t trades_acknowledged = 0;
    size_t results_acknowledged = 0;
    Audit audit;
};

/// Two social servers and 16 clients. With an empty PostgreSQL `database` there are two masters,
/// and else one on SQLite. Each round waits until both servers answer again, and then sends SIGKILL
/// up to 3 ms after a client has accepted a trade or signed a result.
Result<DrillOutcome> run_crash_drill(const Workshop& workshop, const std::string& database,
                                     int rounds, uint64_t seed,
                                     const std::function<void(int round)>& on_round);

}  // namespace throng
