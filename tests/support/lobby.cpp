#include "support/lobby.h"

#include <nlohmann/json.hpp>

#include "server/master/master.h"

namespace throng {

Guest::Guest(Network& network, const Conditions& conditions, const LoginDetails& login)
    : runtime(network, network.add_host(conditions)),
      endpoint(*Endpoint::open(runtime, {}, Identity(SecretKey(runtime.random_bytes<32>())))),
      participant(
          std::make_unique<Participant>(runtime, *endpoint, login, PendingResults(), *this)) {}

void Guest::on_group(Group& joined, const MatchSettings& given) {
    settings = given;
    group = &joined;
    events.clear();
    joined.set_listener(this);
}

void Guest::on_removed(const std::string& reason) {
    removed = reason;
    group = nullptr;
}

void Guest::on_committed(const LogEntry& entry) {
    if (!entry.lists_voters) {
        events.push_back(string_of(entry.payload));
    }
}

void Guest::ask(const std::function<void(wire::SocialRequest&)>& fill) const {
    wire::SocialRequest request;
    fill(request);
    EXPECT_TRUE(succeeds(participant->ask(request)));
}

void Guest::leave_group() {
    group = nullptr;
    participant->leave_group();
}

void Guest::crash() {
    runtime.kill();
    group = nullptr;
    participant.reset();
    endpoint.reset();
}

nlohmann::json ask_as_operator(Network& network, Master& master, const std::string& command,
                               const std::string& name) {
    wire::MasterRequest request;
    request.mutable_admin()->set_command(command);
    request.mutable_admin()->set_name(name);
    std::optional<wire::MasterReply> reply;
    master.handle({.is_operator = true}, request,
                  [&](const wire::MasterReply& answer) { reply = answer; });
    network.run_until([&] { return reply.has_value(); }, 1min);
    EXPECT_EQ(reply.value().reason(), "");
    return nlohmann::json::parse(reply->rows());
}

Lobby::Lobby(const ServerSettings& settings, uint64_t seed)
    : network(seed), server(network, {.ip = IpVersions::Both}, settings) {
    server.start();
}

Guest& Lobby::add(const LoginDetails& login, const Conditions& conditions) {
    Guest& guest = guests.emplace_back(network, conditions, login);
    network.run_until([&] { return guest.logins > 0 || guest.logged_out; }, 30s);
    return guest;
}

Guest& Lobby::add(const Conditions& conditions) {
    return add(server.login_for(fmt::format("guest {}", guests.size() + 1)), conditions);
}

testing::AssertionResult Lobby::start_match() {
    for (Guest& guest : guests) {
        guest.participant->set_queued(true);
    }
    const auto playing = [](const Guest& guest) {
        return guest.participant->space() == Space::Action && guest.group->log().super_peer();
    };
    return network.run_until([&] { return std::all_of(guests.begin(), guests.end(), playing); },
                             20s)
               ? testing::AssertionSuccess()
               : testing::AssertionFailure() << "the match did not start";
}

Guest* Lobby::super_peer() {
    const auto found = std::find_if(guests.begin(), guests.end(), [](const Guest& guest) {
        return guest.group != nullptr && guest.group->is_super_peer();
    });
    return found != guests.end() ? &*found : nullptr;
}

Guest& Lobby::follower() {
    return *std::find_if(guests.begin(), guests.end(), [](const Guest& guest) {
        return guest.group != nullptr && !guest.group->is_super_peer();
    });
}

wire::Record Lobby::record_of(const std::string& name) const {
    return server.store().account((*server.store().find_secrets(name)).value().account)->record();
}

void Lobby::block(const Guest& a, const Guest& b, int change) {
    a.runtime.host().blocked_to[b.runtime.host().number] += change;
    b.runtime.host().blocked_to[a.runtime.host().number] += change;
}

void Lobby::block_server(const Guest& guest, int change) const {
    guest.runtime.host().blocked_to[server.host().number] += change;
    server.host().blocked_to[guest.runtime.host().number] += change;
}

}  // namespace throng
