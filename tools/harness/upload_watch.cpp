#include "tools/harness/upload_watch.h"

namespace throng {

void UploadWatch::sample(const std::deque<SimulatedPlayer>& players,
                         const SimulatedPlayer* super_peer, Duration interval) {
    sent_before_.resize(recording_.hosts.size());
    std::optional<uint64_t> by_super_peer;
    uint64_t by_others = 0;
    int others = 0;
    for (const SimulatedPlayer& player : players) {
        const Host& host = player.host();
        const uint64_t sent =
            host.wire_bytes_sent - std::exchange(sent_before_[host.number], host.wire_bytes_sent);
        if (!player.is_in_match()) {
            continue;
        }
        recording_.hosts[host.number].bytes_sent_in_match += sent;
        recording_.hosts[host.number].time_in_match += interval;
        if (&player == super_peer) {
            by_super_peer = sent;
        } else if (player.is_playing()) {
            by_others += sent;
            ++others;
        }
    }
    if (by_super_peer && others > 0) {
        recording_.super_peer_bytes += static_cast<double>(*by_super_peer);
        recording_.mean_member_bytes += static_cast<double>(by_others) / others;
    }
}

}  // namespace throng
