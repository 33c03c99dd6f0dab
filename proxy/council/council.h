// Runs one proxy on a UDP port of its own, with no server. Whoever holds the team's key may take
// part. The proxies that can hear each other form a *session* with one ordered log. When that set
// changes, one of them calls a new session and hands everyone its state.
#pragma once

#include "proxy/council/log_session.h"
#include "shared/runtime/destinations.h"

namespace throng {

namespace wire {
class CouncilMessage;
}

struct CouncilSetup {
    TeamProgram program;
    /// For each of the program's members in turn.
    std::vector<Destination> addresses;
    size_t self = 0;
    Address bind;
    Identity team_key;
};

class Council final : private Mesh::Listener, private TeamChannel {
public:
    /// How long a proxy waits for absent members at its start, or for a session to recover, before
    /// it goes on with those that it hears.
    static constexpr Duration kPatience = 2s;

    static Result<std::unique_ptr<Council>> join(Runtime& runtime, CouncilSetup setup,
                                                 TeamAgent& agent);

    Proxy& proxy() { return proxy_; }
    const Proxy& proxy() const { return proxy_; }
    const Endpoint& endpoint() const { return *endpoint_; }

private:
    Council(Runtime& runtime, CouncilSetup setup, TeamAgent& agent,
            std::unique_ptr<Endpoint> endpoint);

    void on_connected(PeerId peer) override;
    void on_disconnected(PeerId peer, const Disconnect& reason) override;
    void on_message(PeerId from, Topic topic, ByteView message) override;
    void on_refused(PeerId peer, const Disconnect& reason) override;

    bool broadcast(const std::string& sender, ByteView entry) override;
    void notify(const std::string& sender, ByteView decision) override;

    void receive_status(PeerId from, const wire::CouncilMessage& message);
    void receive_call(PeerId from, const wire::CouncilMessage& message);
    void complain(PeerId peer, const std::string& complaint);

    ProxyStatus status() const;
    Bytes status_message() const;
    void watch();
    void look_up_absent();
    void follow_names();
    bool should_call(const Attendees& present) const;
    void call(const Attendees& present);
    void sit(const Standing& standing, const Attendees& attendees, ByteView state);

    Runtime& runtime_;
    TeamProgram program_;
    uint64_t fingerprint_;
    std::vector<std::string> names_;
    uint64_t process_;
    Proxy proxy_;
    Attendance attendance_;
    std::set<PeerId> complained_of_;
    TimePoint worked_;  ///< When our session last worked, or began.
    TimePoint sat_;
    std::unique_ptr<Endpoint> endpoint_;
    Mesh mesh_;
    DestinationResolver resolver_;
    std::optional<LogSession> session_;
    Timer lookup_timer_{runtime_, [this] { look_up_absent(); }};
    Timer status_timer_;
    Timer watch_timer_;
    Timer news_timer_;
};

}  // namespace throng
