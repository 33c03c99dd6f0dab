#include "server/social/lobbies.h"

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "server/social/matchmaker.h"

namespace throng {
namespace {

void tell_of_none(const Client& client) {
    wire::SocialEvent event;
    event.mutable_lobby();
    client.tell(event);
}

}  // namespace

wire::LobbyState Lobbies::Lobby::state(size_t most_names) const {
    wire::LobbyState described;
    described.set_name(name);
    described.set_has_password(has_password);
    *described.mutable_settings() = settings;
    described.set_member_count(members.size());
    for (size_t i = 0; i < std::min(members.size(), most_names); ++i) {
        described.add_members(members[i]->name);
    }
    return described;
}

void Lobbies::Lobby::announce() const {
    wire::SocialEvent event;
    *event.mutable_lobby() = state(kMaxMembers);
    for (const Client* member : members) {
        member->tell(event);
    }
}

Result<void> Lobbies::enter(Client& client, const wire::LobbyEntry& entry) {
    THRONG_TRY(check_name(entry.name()));
    if (client.group != nullptr || services_.draining) {
        return failure("{}",
                       services_.draining ? "the server is shutting down" : "you are in a match");
    }
    const std::string key = fold_case(entry.name());
    const Digest password = digest_of({bytes_of(entry.password())});
    if (has(client) && lobby_of_.at(client.account) == key) {
        return {};
    }
    const auto is_its_match = [&](HostedGroup& group) {
        return group.record().lobby() == key && group.members().seat_of(client.account);
    };
    if (HostedGroup* running = matches_.find_room(client, is_its_match)) {
        leave(client);
        running->members().admit(client, std::nullopt);
        return {};
    }
    if (!lobbies_.contains(key)) {
        const auto settings = entry.has_settings()
                                  ? completed(entry.settings())
                                  : bad_input("there is no lobby named '{}'", entry.name());
        THRONG_TRY(settings);
        lobbies_.emplace(key, Lobby{entry.name(), password, !entry.password().empty(), *settings,
                                    client.version()});
    }
    Lobby& lobby = lobbies_.at(key);
    THRONG_TRY(client.check_version(fmt::format("the lobby '{}'", lobby.name), lobby.version));
    if (lobby.password != password) {
        return bad_input("the lobby '{}' has {} password", lobby.name,
                         lobby.has_password ? "another" : "no");
    }
    leave(client);
    lobby.members.push_back(&client);
    lobby_of_[client.account] = key;
    lobby.announce();
    return lobby.members.size() == lobby.settings.players() ? start(*lobby.members.front())
                                                            : Result<void>();
}

void Lobbies::leave(const Client& client) {
    if (const auto entry = lobby_of_.extract(client.account)) {
        Lobby& lobby = lobbies_.at(entry.mapped());
        std::erase(lobby.members, &client);
        lobby.announce();
        tell_of_none(client);
        if (lobby.members.empty()) {
            lobbies_.erase(entry.mapped());
        }
    }
}

Result<void> Lobbies::start(const Client& owner) {
    if (!has(owner) || lobbies_.at(lobby_of_.at(owner.account)).members.front() != &owner) {
        return bad_input("only the owner of a lobby can start it");
    }
    const auto entry = lobbies_.extract(lobby_of_.at(owner.account));
    const Lobby& lobby = entry.mapped();
    Companies companies;
    for (Client* member : lobby.members) {
        const auto same_party =
            std::find_if(companies.begin(), companies.end(), [&](const auto& company) {
                return parties_.with(*company.front()).front() == parties_.with(*member).front();
            });
        (same_party != companies.end() ? *same_party : companies.emplace_back()).push_back(member);
        lobby_of_.erase(member->account);
        tell_of_none(*member);
    }
    const wire::LobbyState state = lobby.state(0);
    matches_.form(line_up(companies), &state);
    return {};
}

void Lobbies::list(const Client& client) const {
    std::vector<const Lobby*> order;
    order.reserve(lobbies_.size());
    for (const auto& [key, lobby] : lobbies_) {
        if (lobby.version == client.version()) {
            order.push_back(&lobby);
        }
    }
    std::stable_sort(order.begin(), order.end(), [](const Lobby* a, const Lobby* b) {
        return a->members.size() > b->members.size();
    });
    order.resize(std::min(order.size(), kMaxListed));
    wire::SocialEvent event;
    wire::LobbyList& listed = *event.mutable_lobbies();
    for (const Lobby* lobby : order) {
        *listed.add_lobbies() = lobby->state(1);
    }
    client.tell(event);
}

Result<wire::LobbySettings> Lobbies::completed(const wire::LobbySettings& settings) const {
    const ServerSettings& usual = services_.settings;
    wire::LobbySettings full;
    full.set_players(usual.match_players);
    full.set_seconds(usual.match_seconds);
    full.set_crowd_agents(usual.crowd_agents);
    full.set_crowd_model(usual.crowd_model);
    full.MergeFrom(settings);
    if (full.players() < 1 || full.players() > kMaxMembers || full.seconds() < 1 ||
        full.seconds() > kMaxMatchSeconds || full.crowd_agents() > kMaxMatchAgents ||
        full.crowd_model() >= kCrowdModels.size()) {
        return bad_input(
            "a lobby has 1 to {} players, 1 to {} seconds, and up to {} agents of a known model",
            kMaxMembers, kMaxMatchSeconds, kMaxMatchAgents);
    }
    return full;
}

}  // namespace throng
