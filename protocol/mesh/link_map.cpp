#include "protocol/mesh/link_map.h"

#include "protocol/transport/path_set.h"

namespace throng {
namespace {

constexpr Duration kBurdenOfThinUpload = 10s;
constexpr Duration kCostOfBusyRelay = 150ms;
constexpr Duration kBurdenStep = 10ms;

}  // namespace

void LinkMap::update(PeerId reporter, LinkReport report, TimePoint now) {
    reports_[reporter] = {std::move(report), now};
}

void LinkMap::drop_stale(TimePoint now) {
    std::erase_if(reports_,
                  [now](const auto& entry) { return now - entry.second.second > kReportLifetime; });
}

// Bellman-Ford with one round for each relay.
std::optional<Route> LinkMap::best_detour(PeerId from, PeerId to, Duration limit) const {
    struct Walk {
        std::vector<PeerId> hosts;
        Duration cost;
    };
    std::optional<Route> best;
    std::map<PeerId, Duration> cheapest{{from, 0s}};
    std::map<PeerId, Walk> walks{{from, {{from}, 0s}}};
    for (size_t relays = 1; relays <= Route::kMaxRelays; ++relays) {
        std::map<PeerId, Walk> longer;
        for (const auto& [end, walk] : walks) {
            for (const auto& [relay, report] : reports_) {
                const auto step = link_cost(end, relay);
                const Duration cost = walk.cost + step.value_or(0s) + PathSet::kCostPerRelay +
                                      (report.first.upload ? kCostOfBusyRelay : 0s);
                if (step && relay != to && !report.first.thin && cost < limit &&
                    (!cheapest.contains(relay) || cost < cheapest[relay])) {
                    cheapest[relay] = cost;
                    longer[relay] = {walk.hosts, cost};
                    longer[relay].hosts.push_back(relay);
                }
            }
        }
        walks = std::move(longer);
        for (const auto& [end, walk] : walks) {
            if (const auto last = link_cost(end, to); last && walk.cost + *last < limit) {
                std::vector<PeerId> hosts = walk.hosts;
                hosts.push_back(to);
                best = Route::through(hosts);
                limit = walk.cost + *last;
            }
        }
    }
    return best;
}

Duration LinkMap::burden(PeerId peer, const std::vector<PeerId>& group) const {
    Duration total = 0s;
    int others = 0;
    for (const PeerId other : group) {
        if (other != peer) {
            total += link_cost(peer, other).value_or(kCostOfNoLink);
            ++others;
        }
    }
    return total / std::max(others, 1) + (is_thin(peer) ? kBurdenOfThinUpload : 0s);
}

std::vector<PeerId> LinkMap::ranked(const std::vector<PeerId>& group) const {
    std::vector<std::pair<int64_t, PeerId>> graded;
    graded.reserve(group.size());
    for (const PeerId peer : group) {
        graded.emplace_back(burden(peer, group) / kBurdenStep, peer);
    }
    std::sort(graded.begin(), graded.end());
    std::vector<PeerId> order(graded.size());
    std::transform(graded.begin(), graded.end(), order.begin(),
                   [](const auto& entry) { return entry.second; });
    return order;
}

bool LinkMap::is_thin(PeerId peer) const {
    const auto report = reports_.find(peer);
    return report != reports_.end() && report->second.first.thin;
}

std::optional<double> LinkMap::upload_of(PeerId peer) const {
    const auto report = reports_.find(peer);
    return report != reports_.end() ? report->second.first.upload : std::nullopt;
}

std::optional<Duration> LinkMap::link_cost(PeerId from, PeerId to) const {
    Duration total = 0s;
    int opinions = 0;
    for (const auto& [reporter, other] : {std::pair(from, to), std::pair(to, from)}) {
        const auto report = reports_.find(reporter);
        if (report == reports_.end()) {
            continue;
        }
        const auto cost = report->second.first.costs.find(other);
        if (cost == report->second.first.costs.end()) {
            return std::nullopt;
        }
        total += cost->second;
        ++opinions;
    }
    return opinions > 0 ? std::optional(total / opinions) : std::nullopt;
}

}  // namespace throng
