// Keeps a connection to one other member open, across losses. Of each pair the lower id calls,
// while the higher one punches its NAT open and waits.
#pragma once

#include "protocol/transport/endpoint.h"

namespace throng {

class PeerLink final : private ConnectionListener {
public:
    class Owner {
    public:
        virtual ~Owner() = default;

        virtual const Certificate& own_certificate() const = 0;
        /// A reason to refuse someone who claims to be `peer`.
        virtual std::optional<Disconnect> vet(PeerId peer, const Credentials& credentials) = 0;
        virtual void on_link_up(PeerId peer) = 0;
        virtual void on_link_down(PeerId peer, const Disconnect& reason) = 0;
        virtual void on_link_message(PeerId peer, ByteView message) = 0;
        virtual void on_relay_frame(PeerId from, const RelayFrame& frame) = 0;
    };

    PeerLink(Runtime& runtime, Endpoint& endpoint, Owner& owner, PeerId peer);
    PeerLink(const PeerLink&) = delete;
    PeerLink& operator=(const PeerLink&) = delete;
    ~PeerLink() override;

    /// Call a few times a second, with what is known of the ways to the peer.
    void maintain(const std::vector<Address>& addresses, const std::optional<Route>& detour);

    /// Takes a vetted connection, in place of any older one.
    void adopt(Connection& connection);
    void close(const Disconnect& reason);

    /// Null unless the link is up.
    Connection* connection() const {
        return connection_ != nullptr && connection_->ready() ? connection_ : nullptr;
    }

private:
    void on_ready(Connection& connection) override;
    void on_message(Connection& connection, ByteView message) override;
    void on_relay_frame(Connection& connection, const RelayFrame& frame) override;
    void on_closed(Connection& connection, const Disconnect& reason) override;

    void call(const std::vector<Path>& paths);

    Runtime& runtime_;
    Endpoint& endpoint_;
    Owner& owner_;
    PeerId peer_;
    Dial* dial_ = nullptr;
    Connection* connection_ = nullptr;
    TimePoint down_since_;
    TimePoint next_attempt_ = kLongAgo;
};

}  // namespace throng
