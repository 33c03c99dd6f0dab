#include "client/desktop/backstage/network_view.h"

namespace throng {

std::vector<PeerView> view_peers(const Group& group, const Match& match) {
    std::vector<PeerView> peers;
    for (const Member& member : group.roster().members) {
        const PeerId peer = member.voter.peer;
        const MovementMonitor::Record watched = match.monitor().record_of(member.voter.seat);
        peers.push_back(
            {.name = member.name,
             .team = member.voter.team,
             .is_self = peer == group.roster().self(),
             .is_super_peer = peer == group.log().super_peer(),
             .route = group.mesh().connection(peer) != nullptr ? group.mesh().route_to(peer) : "",
             .quality = group.mesh().quality_to(peer),
             .fraud_index =
                 watched.windows > 0 ? std::optional(watched.fraud_index) : std::nullopt});
    }
    return peers;
}

void TrafficMeter::read(const Traffic& traffic, TimePoint now, NetworkView& view) {
    if (now - read_ >= 1s) {
        const double seconds = in_seconds(now - std::exchange(read_, now));
        const Traffic before = std::exchange(traffic_, traffic);
        view.bytes_up = static_cast<double>(traffic.bytes_sent - before.bytes_sent) / seconds;
        view.bytes_down =
            static_cast<double>(traffic.bytes_received - before.bytes_received) / seconds;
    }
}

}  // namespace throng
