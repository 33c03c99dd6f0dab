#include "server/social_space.h"

#include <nanoflann.hpp>

#include "protocol/lobby/limits.h"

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

wire::ToClient chat_line(const std::string& name, const std::string& text) {
    wire::ToClient message;
    message.mutable_chat()->set_name(name);
    message.mutable_chat()->set_text(text);
    return message;
}

}  // namespace

SocialSpace::SocialSpace(Services& services)
    : services_(services), timer_(services.runtime, [this] { send_updates(); }) {
    timer_.repeat(kSocialInterval);
}

void SocialSpace::move(Client& client, const wire::Move& move) {
    Visitor& visitor = visitor_for(client);
    if (move.serial() > visitor.move_serial) {
        visitor.move_serial = move.serial();
        visitor.position = SocialPosition::clamped(move.x(), move.y());
        visitor.encoder.acknowledge(move.seen_update());
    }
}

void SocialSpace::say(Client& client, const std::string& text) {
    Visitor& speaker = visitor_for(client);
    auto allowed = check_chat(text);
    if (allowed && !speaker.chat_limit.allow(services_.runtime.now())) {
        allowed = failure("the limit is {} lines a second", kChatLinesPerSecond);
    }
    if (!allowed) {
        client.send(Channel::Reliable, chat_line("", "not sent: " + allowed.error().message));
        return;
    }
    const wire::ToClient line = chat_line(client.name, text);
    client.send(Channel::Reliable, line);
    for (const Sighting& nearby : speaker.view) {
        if (const Client* hearer = services_.find_online(nearby.account)) {
            hearer->send(Channel::Reliable, line);
        }
    }
}

SocialSpace::Visitor& SocialSpace::visitor_for(Client& client) {
    Visitor& visitor = visitors_[client.account];
    visitor.client = &client;
    return visitor;
}

void SocialSpace::send_updates() {
    Population population;
    for (auto& [account, visitor] : visitors_) {
        visitor.view.clear();
        if (visitor.position && visitor.client->group == nullptr) {
            population.players.push_back({account, *visitor.position});
        }
    }
    if (population.players.empty()) {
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
