#include "protocol/mesh/peer_link.h"

#include "shared/log.h"

namespace throng {
namespace {

/// Direct paths and peers get this long before a handshake goes through the server.
constexpr Duration kServerDelay = 750ms;
constexpr Duration kPunchInterval = 250ms;
constexpr Duration kRedialDelay = 500ms;

}  // namespace

PeerLink::PeerLink(Runtime& runtime, Endpoint& endpoint, Owner& owner, PeerId peer)
    : runtime_(runtime),
      endpoint_(endpoint),
      owner_(owner),
      peer_(peer),
      down_since_(runtime.now()) {}

PeerLink::~PeerLink() {
    close({DisconnectCode::Left, "the player left the match"});
}

void PeerLink::maintain(const std::vector<Address>& addresses, const std::optional<Route>& detour) {
    const TimePoint now = runtime_.now();
    const PeerId self = owner_.own_certificate().peer;
    std::vector<Path> paths(addresses.begin(), addresses.end());
    if (detour) {
        paths.emplace_back(*detour);
    }
    if (connection_ != nullptr || now - down_since_ >= kServerDelay) {
        paths.emplace_back(Route::via_server(self, peer_));
    }

    if (connection_ != nullptr) {
        connection_->paths().offer(paths);
    } else if (dial_ != nullptr) {
        dial_->set_paths(paths);
    } else if (now >= next_attempt_ && self < peer_) {
        call(paths);
    } else if (now >= next_attempt_) {
        next_attempt_ = now + kPunchInterval;
        for (const Address& address : addresses) {
            endpoint_.punch(address);
        }
    }
}

void PeerLink::adopt(Connection& connection) {
    close({DisconnectCode::Replaced, "a newer connection has replaced this one"});
    connection_ = &connection;
    connection.set_listener(*this);
}

void PeerLink::close(const Disconnect& reason) {
    if (Dial* dial = std::exchange(dial_, nullptr)) {
        dial->cancel();
    }
    if (Connection* connection = std::exchange(connection_, nullptr)) {
        connection->close(reason);
    }
}

void PeerLink::call(const std::vector<Path>& paths) {
    dial_ = &endpoint_.dial({
        .paths = paths,
        .certificate = owner_.own_certificate(),
        .vet = [this](const Credentials& credentials) { return owner_.vet(peer_, credentials); },
        .on_answer = [this](Connection& connection) { adopt(connection); },
        .on_failure =
            [this](const Disconnect& reason) {
                log::debug("cannot reach peer {}: {}", raw(peer_), reason.sentence);
                dial_ = nullptr;
            },
    });
}

void PeerLink::on_ready(Connection& /*connection*/) {
    owner_.on_link_up(peer_);
}

void PeerLink::on_message(Connection& /*connection*/, ByteView message) {
    owner_.on_link_message(peer_, message);
}

void PeerLink::on_relay_frame(Connection& /*connection*/, const RelayFrame& frame) {
    owner_.on_relay_frame(peer_, frame);
}

void PeerLink::on_closed(Connection& /*connection*/, const Disconnect& reason) {
    connection_ = nullptr;
    down_since_ = runtime_.now();
    next_attempt_ = down_since_ + kRedialDelay;
    owner_.on_link_down(peer_, reason);
}

}  // namespace throng
