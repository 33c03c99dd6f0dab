// One connection to a server or a master, which counts as made only once that has proven to hold
// the pinned key or a successor of it. Nothing secret is sent before.
#pragma once

#include "protocol/transport/endpoint.h"
#include "shared/runtime/steady_calendar.h"

namespace throng {

namespace wire {
class ToClient;
class ToServer;
}  // namespace wire

class ServerCall final : private ConnectionListener {
public:
    /// They may hang up or call again, but not destroy the call.
    struct Callbacks {
        std::function<void(const Certificate&)> on_ready;
        std::function<void(const wire::ToClient&)> on_message;
        std::function<void(const Disconnect&)> on_lost;
        std::function<void(const RelayFrame&)> on_relay = [](const RelayFrame&) {};
    };

    struct Terms {
        /// Empty: the first one seen. It moves on to a successor.
        std::optional<PublicKey> pinned_key;
        Duration timeout = 6s;
        std::optional<Certificate> own_certificate;
        std::optional<SteadyCalendar> server_calendar{};  ///< Known from the first login on.
        uint16_t version = kProtocolVersion;
    };

    ServerCall(Runtime& runtime, Endpoint& endpoint, Terms first_terms, Callbacks callbacks)
        : terms(first_terms),
          runtime_(runtime),
          endpoint_(endpoint),
          callbacks_(std::move(callbacks)) {}
    ServerCall(const ServerCall&) = delete;
    ServerCall& operator=(const ServerCall&) = delete;
    ~ServerCall() override { hang_up(); }

    /// Whichever answers first. It hangs up before.
    void call(const std::vector<Address>& addresses);
    /// Gives a call that has not been answered yet other addresses.
    void redirect(const std::vector<Address>& addresses);
    void hang_up();

    /// Dropped unless it is ready. False if its queue is full, which soon ends the connection.
    bool send(Channel channel, const wire::ToServer& message);
    /// Null unless it is ready.
    Connection* connection() const { return ready_ ? connection_ : nullptr; }

    Terms terms;

private:
    void on_ready(Connection& connection) override;
    void on_message(Connection& connection, ByteView message) override;
    void on_relay_frame(Connection& connection, const RelayFrame& frame) override;
    void on_closed(Connection& connection, const Disconnect& reason) override;

    std::optional<Disconnect> vet(const Credentials& credentials) const;
    void trust(const Certificate& certificate);
    void refuse_key();

    Runtime& runtime_;
    Endpoint& endpoint_;
    Callbacks callbacks_;
    Dial* dial_ = nullptr;
    Connection* connection_ = nullptr;
    bool ready_ = false;
    Timer history_timer_{runtime_, [this] { refuse_key(); }};
};

}  // namespace throng
