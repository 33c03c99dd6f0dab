// The connections of a server or a master, with the limits on them. It answers what anyone may ask,
// passes calls to a master, and leaves the rest to its owner.
#pragma once

#include "protocol/transport/endpoint.h"
#include "server/client.h"
#include "server/readings.h"
#include "server/settings.h"

namespace throng {

class Master;

/// A connection, from before its login on.
struct Visit {
    Connection& connection;
    Address::Host source;
    TimePoint opened;
    RateLimit messages;
    bool named = false;  ///< It has logged in, or a master has accepted a call of it.
    bool login_seen = false;
    std::unique_ptr<Client> client{};

    const Address& address() const { return std::get<Address>(connection.paths().active()); }
};

class ConnectionAcceptor final : private ConnectionListener {
public:
    /// A master on its own has none.
    struct Hooks {
        std::function<void(const std::shared_ptr<Visit>&, const wire::ToServer&)> on_message;
        std::function<void(Visit&, const RelayFrame&)> on_relay;
        std::function<void(Visit&, const Disconnect&)> on_closed;
    };

    /// `master` is null on a social server.
    ConnectionAcceptor(Runtime& runtime, Endpoint& endpoint, const AcceptLimits& limits,
                       Master* master, Hooks hooks);
    /// Tells everyone that the server is stopping.
    ~ConnectionAcceptor() override;

    /// Begins to take connections, or goes on with newer papers.
    void open(const Certificate& certificate, const wire::KeyHistory& history,
              const wire::ServerList& servers);
    void set_named(Visit& visit);
    void dismiss(Connection& connection, const Disconnect& reason);
    void report(Readings& readings) const;

private:
    struct Source {
        int connections = 0;
        int unnamed = 0;
    };

    void on_ready(Connection& /*connection*/) override {}
    void on_message(Connection& connection, ByteView bytes) override;
    void on_relay_frame(Connection& connection, const RelayFrame& frame) override;
    void on_closed(Connection& connection, const Disconnect& reason) override;

    void answer(Connection& connection);
    void dispatch(const std::shared_ptr<Visit>& visit, const wire::ToServer& message);
    void take_call(const std::shared_ptr<Visit>& visit, const wire::Call& call);
    void dismiss_idlers();

    Runtime& runtime_;
    Endpoint& endpoint_;
    AcceptLimits limits_;
    Master* master_;
    Hooks hooks_;
    wire::ToClient history_;
    wire::ToClient servers_;
    /// Only looked up, never walked in an order that matters: pointers differ between runs.
    std::map<const Connection*, std::shared_ptr<Visit>> visits_;
    std::deque<std::weak_ptr<Visit>> in_order_;
    std::map<Address::Host, Source> sources_;
    uint64_t refused_ = 0;
    Timer idler_timer_;
};

}  // namespace throng
