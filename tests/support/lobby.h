// Clients without a game on a simulated server, for tests of the server, the lobby and the group.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "support/testing.h"
#include "tools/harness/world.h"

namespace throng {

/// Writes down everything that the engine tells it.
struct Guest final : Participant::Listener, Group::Listener {
    Guest(Network& network, const Conditions& conditions, const LoginDetails& login);

    void on_pending_results(const PendingResults& results) override { pending = results; }
    void on_logged_in() override { ++logins; }
    void on_logged_out(const Disconnect& reason) override { logged_out = reason; }
    void on_chat(const std::string& name, const std::string& text) override {
        chat.push_back(name + ": " + text);
    }
    void on_social_event(const wire::SocialEvent& event) override { social.push_back(event); }
    void on_group(Group& joined, const MatchSettings& given) override;
    void on_removed(const std::string& reason) override;
    void on_result_status(MatchId /*match*/, bool was_recorded) override {
        recorded = was_recorded;
    }

    void on_message(PeerId from, ByteView message) override {
        messages.emplace_back(from, string_of(message));
    }
    void on_committed(const LogEntry& entry) override;
    void on_super_peer(PeerId /*peer*/, Epoch /*epoch*/) override {}

    PeerId id() const { return group->roster().self(); }
    void propose(const std::string& event) const {
        ASSERT_TRUE(succeeds(group->log().propose(bytes_of(event))));
    }
    void ask(const std::function<void(wire::SocialRequest&)>& fill) const;
    void leave_group();
    void crash();

    VirtualRuntime runtime;
    std::unique_ptr<Endpoint> endpoint;
    std::unique_ptr<Participant> participant;
    Group* group = nullptr;

    int logins = 0;
    std::optional<Disconnect> logged_out;
    std::optional<std::string> removed;
    std::optional<bool> recorded;
    PendingResults pending;
    std::vector<std::string> chat;
    std::vector<wire::SocialEvent> social;
    MatchSettings settings;
    std::vector<std::pair<PeerId, std::string>> messages;
    std::vector<std::string> events;
};

/// The rows of the answer.
nlohmann::json ask_as_operator(Network& network, Master& master, const std::string& command,
                               const std::string& name = "");

struct Lobby {
    explicit Lobby(const ServerSettings& settings = {}, uint64_t seed = 1);

    Guest& add(const LoginDetails& login, const Conditions& conditions = {});
    /// Named "guest N", and logged in on return.
    Guest& add(const Conditions& conditions = {});

    /// Queues everyone, and runs until all are in the action space under one super-peer.
    testing::AssertionResult start_match();
    /// Null while there is none.
    Guest* super_peer();
    /// The first guest in the group that is not the super-peer.
    Guest& follower();

    wire::Record record_of(const std::string& name) const;

    static void block(const Guest& a, const Guest& b, int change = 1);
    void block_server(const Guest& guest, int change = 1) const;

    Network network;
    SimulatedServer server;
    std::deque<Guest> guests;
};

}  // namespace throng
