#include "protocol/group/fan_out.h"

#include <algorithm>

namespace throng {
namespace {

/// The share of a member's upload that forwarding the log may take.
constexpr double kShareForLog = 0.5;
constexpr Duration kCostOfHop = 60ms;
constexpr Duration kCostOfSlowFeeder = 1s;
constexpr Duration kCostOfFailedFeeder = 5s;
constexpr Duration kCostOfOverload = 2s;
constexpr Duration kCostOfSilentFeeder = 1h;

int room_for_children(PeerId peer, int most, const LinkMap& links, double log_rate) {
    const auto upload = links.upload_of(peer);
    if (links.is_thin(peer) || !upload) {
        return links.is_thin(peer) ? 0 : most;
    }
    return static_cast<int>(
        std::min<double>(*upload * kShareForLog / std::max(log_rate, 1.0), most));
}

}  // namespace

void FanOut::lay_out(const std::vector<Follower>& followers, const LinkMap& links,
                     double log_rate) {
    // In a small match, a second copy would be a large part of all that the super-peer sends.
    const int of_root = followers.size() <= 3 ? 1 : 2;
    const int of_others = followers.size() < 8 ? 2 : 3;
    const std::map<PeerId, PeerId> before = std::exchange(feeders_, {});
    nodes_ = {{root_, {.room = std::max(room_for_children(root_, of_root, links, log_rate), 1)}}};

    std::vector<Follower> waiting = followers;
    // Those that cannot pass the log on must not take the places near the root.
    const auto grade = [&](const Follower& follower) {
        return std::pair(follower.fitness,
                         room_for_children(follower.peer, of_others, links, log_rate) == 0);
    };
    std::stable_sort(waiting.begin(), waiting.end(),
                     [&](const Follower& a, const Follower& b) { return grade(a) < grade(b); });
    const auto can_stay = [&](const Follower& follower) {
        const auto edge = before.find(follower.peer);
        const auto feeder = edge != before.end() ? nodes_.find(edge->second) : nodes_.end();
        return feeder != nodes_.end() && feeder->second.room > 0 &&
               feeder->second.fitness != Fitness::Silent && follower.failed_by != feeder->first &&
               grade(follower) == grade(waiting.front());
    };
    const auto is_orphan = [&](const Follower& follower) {
        const auto edge = before.find(follower.peer);
        const auto feeds_it = [&](const Follower& other) {
            return other.peer == edge->second && grade(other) == grade(follower);
        };
        return edge == before.end() || std::none_of(waiting.begin(), waiting.end(), feeds_it);
    };
    while (!waiting.empty()) {
        auto next = std::find_if(waiting.begin(), waiting.end(), can_stay);
        const bool stays = next != waiting.end();
        next = stays ? next : std::find_if(waiting.begin(), waiting.end(), is_orphan);
        const PeerId feeder = stays ? before.at(next->peer) : best_feeder(*next, links);
        --nodes_.at(feeder).room;
        feeders_[next->peer] = feeder;
        nodes_[next->peer] = {next->fitness, nodes_.at(feeder).depth + 1,
                              room_for_children(next->peer, of_others, links, log_rate)};
        waiting.erase(next);
    }
}

PeerId FanOut::feeder_of(PeerId peer) const {
    const auto found = feeders_.find(peer);
    return found != feeders_.end() ? found->second : root_;
}

PeerId FanOut::best_feeder(const Follower& follower, const LinkMap& links) const {
    const auto cost = [&](const std::pair<const PeerId, Node>& entry) {
        const auto& [peer, node] = entry;
        return kCostOfHop * node.depth +
               links.link_cost(peer, follower.peer).value_or(LinkMap::kCostOfNoLink) / 2 +
               kCostOfOverload * std::max(1 - node.room, 0) +
               (follower.failed_by == peer ? kCostOfFailedFeeder : 0s) +
               (node.fitness == Fitness::Slow     ? kCostOfSlowFeeder
                : node.fitness == Fitness::Silent ? kCostOfSilentFeeder
                                                  : 0s);
    };
    return std::min_element(nodes_.begin(), nodes_.end(),
                            [&](const auto& a, const auto& b) { return cost(a) < cost(b); })
        ->first;
}

}  // namespace throng
