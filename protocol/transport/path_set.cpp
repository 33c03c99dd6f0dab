#include "protocol/transport/path_set.h"

namespace throng {
namespace {

constexpr Duration kLearnedLifetime = 10s;
/// Only this fresh an answer recommends a standby path.
constexpr Duration kFreshAnswer = 1500ms;
/// The server is the last resort, but better than a route that nobody could play on.
constexpr Duration kCostOfServer = 400ms;
/// How much better a path must be to take over from a working one.
constexpr Duration kSwitchMargin = 10ms;
constexpr Duration kClearlyLater = 150ms;
constexpr Duration kFrugalInterval = 150ms;
constexpr Duration kUntilChoked = 1s;
constexpr Duration kChokedFor = 30s;
constexpr Duration kSparedFor = 3s;
constexpr Duration kCostOfChoking = 1s;

Duration cost_of(const Path& path, const PathGauge& gauge) {
    Duration cost = gauge.quality().cost();
    if (const Route* route = std::get_if<Route>(&path)) {
        cost += route->uses_server()
                    ? kCostOfServer
                    : PathSet::kCostPerRelay * static_cast<int>(route->relay_count());
    }
    return cost;
}

}  // namespace

PathSet::PathSet(const Path& first, TimePoint now, std::optional<Duration> round_trip,
                 Pinger pinger)
    : candidates_{{.path = first, .heard = now}}, pinger_(std::move(pinger)), last_answer_(now) {
    candidates_.front().gauge.prove(now, round_trip);
}

void PathSet::offer(const std::vector<Path>& paths) {
    for (Candidate& candidate : candidates_) {
        candidate.offered = false;
    }
    for (const Path& path : paths) {
        Candidate* known = find(path);
        (known != nullptr ? *known : candidates_.emplace_back(Candidate{path})).offered = true;
    }
}

void PathSet::heard_on(const Path& path, size_t size, TimePoint now) {
    Candidate* candidate = find(path);
    if (candidate == nullptr) {
        const auto learned = [](const Candidate& other) { return !other.offered; };
        // The oldest makes room, or copies of datagrams from false addresses could fill the list.
        if (std::count_if(candidates_.begin() + 1, candidates_.end(), learned) >=
            static_cast<ptrdiff_t>(kMaxLearned)) {
            candidates_.erase(std::find_if(candidates_.begin() + 1, candidates_.end(), learned));
        }
        candidate = &candidates_.emplace_back(Candidate{path});
        doubt();
    }
    candidate->heard = now;
    if (!candidate->gauge.proven()) {
        candidate->credit = std::min(candidate->credit + size, 8 * kPingSize);
        ping_if_due(*candidate, now);
    }
}

bool PathSet::may_answer(const Path& path) {
    Candidate* candidate = find(path);
    return candidate != nullptr && candidate->spend_credit();
}

void PathSet::doubt() {
    candidates_.front().gauge.doubt();
    for (size_t i = 1; i < candidates_.size() && kind_of(active()) == PathKind::ViaPeers; ++i) {
        if (candidates_[i].gauge.usable()) {
            candidates_[i].gauge.recheck();
        }
    }
}

void PathSet::avoid(PeerId relay, TimePoint now) {
    for (Candidate& candidate : candidates_) {
        const Route* route = std::get_if<Route>(&candidate.path);
        if (route != nullptr && route->after(relay)) {
            candidate.gauge.give_up();
        }
    }
    choose(now);
}

void PathSet::spare(const std::function<bool(PeerId)>& is_busy, TimePoint now) {
    for (Candidate& candidate : candidates_) {
        if (kind_of(candidate.path) == PathKind::ViaPeers) {
            const Route& route = std::get<Route>(candidate.path);
            const auto relays = route.hosts().subspan(1, route.relay_count());
            if (std::any_of(relays.begin(), relays.end(), is_busy)) {
                candidate.choked_until = std::max(candidate.choked_until, now + kSparedFor);
            }
        }
    }
}

void PathSet::note_flow(bool is_choked, TimePoint now) {
    if (!is_choked || kind_of(active()) != PathKind::ViaPeers || !active_gauge().usable()) {
        flowed_ = now;
    } else if (now - flowed_ > kUntilChoked) {
        flowed_ = now;
        candidates_.front().choked_until = now + kChokedFor;
        choose(now);
    }
}

void PathSet::answered(uint32_t token, TimePoint now) {
    for (Candidate& candidate : candidates_) {
        if (candidate.gauge.answered(token, now)) {
            last_answer_ = now;
            choose(now);
            return;
        }
    }
}

void PathSet::confirm(TimePoint sent, TimePoint now) {
    if (sent > switched_) {
        candidates_.front().gauge.confirm(sent, now);
        last_answer_ = std::max(last_answer_, active_gauge().last_answer());
    }
}

void PathSet::tick(TimePoint now) {
    const auto stale = [now](const Candidate& candidate) {
        return !candidate.offered && now - candidate.heard > kLearnedLifetime;
    };
    candidates_.erase(std::remove_if(candidates_.begin() + 1, candidates_.end(), stale),
                      candidates_.end());
    for (Candidate& candidate : candidates_) {
        candidate.gauge.count_misses(now);
        if (worth_pinging(candidate)) {
            ping_if_due(candidate, now);
        }
    }
    if (wants_replacement()) {
        choose(now);
    }
}

std::optional<std::pair<Address, PathQuality>> PathSet::direct() const {
    for (const Candidate& candidate : candidates_) {
        const Address* address = std::get_if<Address>(&candidate.path);
        const bool fresh = &candidate == &candidates_.front() ||
                           last_answer_ - candidate.gauge.last_answer() < 2 * kFreshAnswer;
        if (address != nullptr && candidate.gauge.usable() && fresh) {
            return std::pair(*address, candidate.gauge.quality());
        }
    }
    return std::nullopt;
}

bool PathSet::Candidate::spend_credit() {
    const bool enough = has_credit();
    credit -= std::min(credit, kPingSize);
    return enough;
}

PathSet::Candidate* PathSet::find(const Path& path) {
    for (Candidate& candidate : candidates_) {
        if (candidate.path == path) {
            return &candidate;
        }
    }
    return nullptr;
}

bool PathSet::worth_pinging(const Candidate& candidate) const {
    const PathKind kind = kind_of(candidate.path);
    // The owner offers a route through peers only when it expects it to be better. Relaying peers
    // can vanish, so the route through the server is kept ready behind them.
    const bool worried = frugal_ ? !active_gauge().usable() : active_gauge().troubled();
    const bool standby = kind_of(active()) == PathKind::ViaPeers;
    return &candidate == &candidates_.front() || worried || kind < kind_of(active()) ||
           (candidate.offered && (kind == PathKind::ViaPeers || standby));
}

void PathSet::ping_if_due(Candidate& candidate, TimePoint now) {
    const PathGauge::Due due = candidate.gauge.ping_due(now);
    const bool hurried = due == PathGauge::Due::Hurried;
    if (due == PathGauge::Due::No || (hurried && frugal_ && now - hurried_ < kFrugalInterval) ||
        !candidate.has_credit()) {
        return;
    }
    if (const auto ping = pinger_(candidate.path, hurried)) {
        hurried_ = hurried ? now : hurried_;
        candidate.spend_credit();
        candidate.gauge.sent(*ping);
    }
}

// Relaying peers fail far more often than direct paths, so they get less patience.
bool PathSet::wants_replacement() const {
    return !active_gauge().usable() ||
           (kind_of(active()) == PathKind::ViaPeers && active_gauge().is_failing());
}

void PathSet::choose(TimePoint now) {
    const auto cost_now = [now](const Candidate& candidate) {
        return cost_of(candidate.path, candidate.gauge) +
               (now < candidate.choked_until ? kCostOfChoking : 0s);
    };
    Candidate* best = &candidates_.front();
    Duration to_beat = wants_replacement() ? Duration::max() : cost_now(*best) - kSwitchMargin;
    for (Candidate& candidate : candidates_) {
        const Duration cost = cost_now(candidate);
        // A queue in our own line delays all paths alike. So one takes over from a silent one only
        // if something has got through on it that left later.
        const bool is_better_off =
            !active_gauge().troubled() || active_gauge().is_given_up() ||
            candidate.gauge.last_confirmed() > active_gauge().last_confirmed() + kClearlyLater;
        if (candidate.gauge.usable() && !candidate.gauge.is_failing() &&
            now - candidate.gauge.last_answer() < kFreshAnswer && is_better_off && cost < to_beat) {
            best = &candidate;
            to_beat = cost;
        }
    }
    if (best != &candidates_.front()) {
        std::swap(*best, candidates_.front());
        switched_ = now;
    }
}

}  // namespace throng
