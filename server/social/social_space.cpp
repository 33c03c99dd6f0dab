#include "server/social/social_space.h"

#include <nanoflann.hpp>

namespace throng {
namespace {

/// The players in the space, in the form that nanoflann reads.
struct Population {
    std::vector<Sighting> players;

    size_t kdtree_get_point_count() const { return players.size(); }
    double kdtree_get_pt(size_t index, size_t axis) const {
        return axis == 0 ? players[index].position.x : players[index].position.y;
    }
    template <typename Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
        return false;
    }
};

using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Population>,
                                                 Population, 2>;

/// Sorted by account, since `population` is.
std::vector<Sighting> nearest_to(size_t self, const Population& population, const Tree& tree) {
    const std::array centre{population.kdtree_get_pt(self, 0), population.kdtree_get_pt(self, 1)};
    std::vector<uint32_t> found(kPlayersInView + 1);
    std::array<double, kPlayersInView + 1> distances{};
    found.resize(tree.knnSearch(centre.data(), found.size(), found.data(), distances.data()));
    std::erase(found, self);
    found.resize(std::min(found.size(), kPlayersInView));
    std::sort(found.begin(), found.end());
    std::vector<Sighting> view(found.size());
    std::transform(found.begin(), found.end(), view.begin(),
                   [&](uint32_t index) { return population.players[index]; });
    return view;
}

}  // namespace

SocialSpace::SocialSpace(Services& services)
    : services_(services),
      due_(services.runtime.now()),
      timer_(services.runtime,
             [this] {
                 send_updates();
                 stopwatch_.start_soon();  // After the endpoint has flushed.
             }),
      stopwatch_(services.runtime, [this] { finish_tick(); }) {
    timer_.start_soon();
}

void SocialSpace::move(Client& client, const wire::Move& move) {
    Visitor& visitor = visitors_[client.account];
    visitor.client = &client;
    if (move.serial() > visitor.move_serial) {
        visitor.move_serial = move.serial();
        visitor.position = SocialPosition::clamped(move.x(), move.y());
        visitor.encoder.acknowledge(move.seen_update());
    }
}

std::span<const Sighting> SocialSpace::view_of(const Client& client) const {
    const auto found = visitors_.find(client.account);
    return found != visitors_.end() ? found->second.view : std::span<const Sighting>();
}

void SocialSpace::finish_tick() {
    const TimePoint now = services_.runtime.now();
    ticks_.add(in_seconds(now - due_));
    due_ = std::max(due_ + kSocialInterval, now);
    timer_.start(due_ - now);
}

void SocialSpace::send_updates() {
    Population population;
    for (auto& [account, visitor] : visitors_) {
        visitor.view.clear();
        if (visitor.position && visitor.client->group == nullptr) {
            population.players.push_back({account, *visitor.position});
        }
    }
    if (population.players.empty() || !services_.account_lease.holds_lease()) {
        return;
    }
    const Tree tree(2, population);
    const auto name_of = [this](AccountId account) -> const std::string& {
        return visitors_.at(account).client->name;
    };
    for (size_t index = 0; index < population.players.size(); ++index) {
        Visitor& visitor = visitors_.at(population.players[index].account);
        visitor.view = nearest_to(index, population, tree);
        wire::ToClient message;
        visitor.encoder.encode(visitor.view, name_of, *message.mutable_social());
        visitor.client->send(Channel::Unreliable, message);
    }
}

}  // namespace throng
