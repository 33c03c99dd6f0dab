// Clients that walk and chat on one real social server, and what that costs the server.
#pragma once

#include "tools/load/server_process.h"

namespace throng {

struct SocialCost {
    int clients = 0;
    double cores = 0;  ///< The server's processor time, of all its threads, for each second.
    double tick_p99_seconds = 0;  ///< The upper end of its bucket.
    double tick_mean_seconds = 0;
    double bytes_per_client = 0;       ///< Resident, beyond the idle server's.
    double updates_per_second = 0;     ///< That a client has decoded.
    double chat_lines_per_second = 0;  ///< That all have heard.
    double sent_bytes_per_second = 0;
    double received_bytes_per_second = 0;
    int logins = 0;  ///< More than `clients` if any has been dropped.
};

/// Each moves ten times a second, and says a line every ten seconds.
Result<SocialCost> measure_social_load(const Workshop& workshop, int clients, Duration length);

}  // namespace throng
