// What a peer knows of the direct links in its group, and the choices that follow from it: routes
// around missing links, and who is well enough connected to serve the others.
#pragma once

#include <map>
#include <vector>

#include "protocol/transport/path.h"
#include "shared/time.h"

namespace throng {

struct LinkReport {
    std::map<PeerId, Duration> costs;  ///< Of the working direct links; see PathQuality::cost().
    bool thin = false;                 ///< Its upload is too small to serve others.
    /// Its send budget in bytes a second, if its uplink has lately been full.
    std::optional<double> upload;
};

class LinkMap {
public:
    static constexpr Duration kReportLifetime = 7s;
    /// What a member without a direct link adds to a peer's burden.
    static constexpr Duration kCostOfNoLink = 500ms;

    void update(PeerId reporter, LinkReport report, TimePoint now);
    void forget(PeerId peer) { reports_.erase(peer); }
    void drop_stale(TimePoint now);

    /// The cheapest route through one or more peers that are not thin, if it costs under `limit`.
    std::optional<Route> best_detour(PeerId from, PeerId to, Duration limit) const;

    /// How badly `peer` would serve `group`: its mean link cost, and far more if it is thin.
    Duration burden(PeerId peer, const std::vector<PeerId>& group) const;

    /// `group` from the least burden to the most. Near ties go to the lower id, so that peers with
    /// slightly different measurements agree.
    std::vector<PeerId> ranked(const std::vector<PeerId>& group) const;

    bool is_thin(PeerId peer) const;
    /// See LinkReport.
    std::optional<double> upload_of(PeerId peer) const;
    /// Empty if either end has reported without it.
    std::optional<Duration> link_cost(PeerId from, PeerId to) const;

private:
    std::map<PeerId, std::pair<LinkReport, TimePoint>> reports_;
};

}  // namespace throng
