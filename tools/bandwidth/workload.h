// The server's bandwidth under the workload of the P2PSE paper: players alternate between the
// social space and matches, and stay in each for a time drawn evenly from 0 to 20 minutes.
#pragma once

#include <functional>

#include "shared/random.h"

namespace throng {

enum class ServerModel {
    Traditional,  ///< Every player hears of every other through the server, all the time.
    P2pse,        ///< The same, but only among those in the social space.
};

struct Workload {
    static constexpr Duration kLongestStay = 20min;

    int clients = 0;
    Duration length = 1h;
    uint64_t seed = 1;
};

/// When one client is where. Every model draws these alike, so a seed means the same comings and
/// goings in each. Half of the clients start in a match.
class Itinerary {
public:
    Itinerary(const Workload& workload, int client)
        : random_(Random(workload.seed).next() + client), in_match_(client % 2 == 1) {}

    bool in_match() const { return in_match_; }
    Duration draw_stay() { return random_.between(0s, Workload::kLongestStay); }
    void move_on() { in_match_ = !in_match_; }

private:
    Random random_;
    bool in_match_;
};

struct ServerLoad {
    double upload_bytes_per_second = 0;
    double download_bytes_per_second = 0;

    // For Throng's protocol only:
    double updates_per_second = 0;  ///< That a client in the social space decodes.
    double nearest_in_view = 0;     ///< The share of a client's true 32 nearest that it knows.
    double position_age_ms = 0;     ///< The mean age of the positions that it knows.
};

/// Counts payload bytes, as the paper does.
ServerLoad measure_paper_model(ServerModel model, const Workload& workload);

/// Runs the shipped server and client, and counts bytes on the wire, IP and UDP headers included.
ServerLoad measure_throng(const Workload& workload,
                          const std::function<void(Duration)>& on_progress);

}  // namespace throng
