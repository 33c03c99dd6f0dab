#include "protocol/group/followers.h"

namespace throng {
namespace {

/// For changes of the members' uploads, and of the log's rate.
constexpr Duration kLayoutInterval = 2s;
/// What one hop may take beyond the round trip: a loss and its repair, or two.
constexpr Duration kHopAllowance = 450ms;
constexpr double kBytesOfHop = 12000;
constexpr Duration kSlowFor = 10s;
/// A move costs a follower some duplicates, so one that does get entries is moved seldom.
constexpr Duration kLeastTimeAtSlowFeeder = 4s;
constexpr int kAllowancesUntilFedDirectly = 4;
constexpr Duration kRateInterval = 4s;

/// The largest value that a majority of the voters reach, and of the former voters too.
template <typename ValueOf>
auto reached_by_majority(const Replica& replica, ValueOf value_of) {
    auto reached = value_of(replica.self);
    for (const auto voters : {std::span<const Voter>(replica.voters()), replica.former_voters()}) {
        std::vector<decltype(reached)> values(voters.size());
        std::transform(voters.begin(), voters.end(), values.begin(),
                       [&](const Voter& voter) { return value_of(voter.peer); });
        std::sort(values.begin(), values.end(), std::greater<>());
        reached = values.empty() ? reached : std::min(reached, values[values.size() / 2]);
    }
    return reached;
}

/// In bytes a second, lately.
double rate_of(const LogChain& chain) {
    LogIndex from = chain.last().index;
    while (from > chain.first().index && chain.last().time - chain.at(from).time < kRateInterval) {
        --from;
    }
    return static_cast<double>(chain.bytes_between(from, chain.last().index)) /
           in_seconds(kRateInterval);
}

}  // namespace

void Followers::set_members(const std::vector<Voter>& members) {
    const TimePoint now = replica_.runtime.now();
    std::map<PeerId, Follower> followers;
    for (const Voter& member : members) {
        if (const auto known = followers_.find(member.peer); known != followers_.end()) {
            followers.insert(*known);
        } else if (member.peer != replica_.self) {
            const bool newcomer = !replica_.is_voter(member.peer);
            followers[member.peer] = {
                .heard = now,
                .progressed = now,
                .served = now,
                .slow_until = newcomer ? now + kSlowFor : kLongAgo,
                .moved = now,
                .fitness = newcomer ? FanOut::Fitness::Slow : FanOut::Fitness::Fit};
        }
    }
    followers_ = std::move(followers);
    lay_out();
}

void Followers::on_held(PeerId peer, LogIndex index) {
    const auto found = followers_.find(peer);
    if (found != followers_.end() && index <= replica_.chain.last().index) {
        Follower& follower = found->second;
        follower.heard = replica_.runtime.now();
        if (index > follower.held) {
            follower.progressed = follower.served = follower.heard;
            follower.held = index;
        }
    }
}

void Followers::review(Duration interval) {
    bool changed = replica_.runtime.now() - laid_out_ > kLayoutInterval;
    for (auto& [peer, follower] : followers_) {
        changed = examine(peer, follower, interval) || changed;
    }
    if (changed) {
        lay_out();
    }
}

bool Followers::examine(PeerId peer, Follower& follower, Duration interval) {
    using enum FanOut::Fitness;
    const TimePoint now = replica_.runtime.now();
    const PathQuality quality = replica_.quality_to(peer);
    const PeerId feeder = feeder_of(peer);
    // On thin lines, a move would only start the wait afresh.
    const auto upload = replica_.host.mesh().link_map().upload_of(feeder);
    const Duration allowance =
        kHopAllowance + 2 * interval + quality.round_trip +
        (upload ? from_seconds(kBytesOfHop / std::max(*upload, 1000.0)) : 0s);
    const Duration lag = lag_of(peer) - lag_of(feeder);
    if (lag <= 0s) {
        follower.progressed = now;
    }
    const bool is_new = follower.held == 0;
    const bool silent = now - follower.heard > 5 * interval + 2 * quality.jitter +
                                                   (is_new ? quality.round_trip : 0s) ||
                        replica_.host.mesh().connection(peer) == nullptr;
    const bool lags = lag > allowance && now - follower.moved > allowance + quality.round_trip;
    if (silent || lags) {
        follower.slow_until = now + kSlowFor;
    }
    const bool fails =
        lags && !silent && !is_new &&
        (now - follower.progressed > allowance || now - follower.moved > kLeastTimeAtSlowFeeder);
    // Feeders that withhold the log in turn must not keep it from committing.
    if (silent || is_new || lag_of(peer) < allowance) {
        follower.served = now;
    } else if (now - follower.served > kAllowancesUntilFedDirectly * allowance) {
        follower.served = now;
        follower.fed_directly_until = now + kSlowFor;
    }
    if (fails) {
        follower.failed_by = feeder;
        follower.moved = now;
    }
    const auto fitness = silent ? Silent : now < follower.slow_until ? Slow : Fit;
    return std::exchange(follower.fitness, fitness) != fitness || fails;
}

void Followers::lay_out() {
    laid_out_ = replica_.runtime.now();
    std::vector<PeerId> peers;
    std::map<PeerId, PeerId> before;
    for (const auto& [peer, follower] : followers_) {
        peers.push_back(peer);
        before[peer] = feeder_of(peer);
    }
    std::vector<FanOut::Follower> ranked;
    for (const PeerId peer : replica_.host.rank(peers)) {
        const Follower& follower = followers_.at(peer);
        ranked.push_back({peer, follower.fitness,
                          laid_out_ < follower.slow_until ? follower.failed_by : std::nullopt});
    }
    tree_.lay_out(ranked, replica_.host.mesh().link_map(), rate_of(replica_.chain));
    for (auto& [peer, follower] : followers_) {
        if (feeder_of(peer) != before[peer]) {
            follower.moved = follower.progressed = laid_out_;
        }
    }
}

const Followers::Follower* Followers::find(PeerId peer) const {
    const auto found = followers_.find(peer);
    return found != followers_.end() ? &found->second : nullptr;
}

PeerId Followers::feeder_of(PeerId peer) const {
    const Follower* follower = find(peer);
    return follower != nullptr && replica_.runtime.now() < follower->fed_directly_until
               ? replica_.self
               : tree_.feeder_of(peer);
}

Duration Followers::lag_of(PeerId peer) const {
    const LogChain& chain = replica_.chain;
    const Follower* follower = find(peer);
    if (follower == nullptr || follower->held >= chain.last().index) {
        return 0s;
    }
    return *replica_.clock.at(replica_.runtime.now()) -
           chain.at(std::max(follower->held + 1, chain.first().index)).time;
}

LogIndex Followers::held_by_majority() const {
    return reached_by_majority(replica_, [this](PeerId peer) {
        const Follower* follower = find(peer);
        return peer == replica_.self ? replica_.chain.last().index
               : follower != nullptr ? follower->held
                                     : 0;
    });
}

Duration Followers::out_of_touch_for() const {
    const TimePoint now = replica_.runtime.now();
    return now - reached_by_majority(replica_, [&](PeerId peer) {
               const Follower* follower = find(peer);
               return peer == replica_.self ? now
                      : follower != nullptr ? follower->heard
                                            : kLongAgo;
           });
}

Duration Followers::slowest_round_trip() const {
    Duration slowest = 0s;
    for (const auto& [peer, follower] : followers_) {
        slowest = std::max(slowest, replica_.quality_to(peer).round_trip);
    }
    return slowest;
}

}  // namespace throng
