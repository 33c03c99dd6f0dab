// The ways from one host to another: straight to an address, or along a route of relays.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>

#include "shared/ids.h"
#include "shared/runtime/address.h"

namespace throng {

/// The hosts that a relayed datagram visits, from its sender to its receiver.
class Route {
public:
    static constexpr size_t kMaxRelays = 3;
    static constexpr size_t kMaxEncodedSize = 1 + 2 * (kMaxRelays + 2);

    /// Empty unless there are one to kMaxRelays relays and no host appears twice.
    static std::optional<Route> through(std::span<const PeerId> hosts);
    static Route via_server(PeerId from, PeerId to);
    static std::optional<Route> decode(ByteReader& reader);
    void encode(ByteWriter& writer) const;

    std::span<const PeerId> hosts() const { return std::span(hosts_).first(size_); }
    size_t relay_count() const { return size_ - 2; }
    bool uses_server() const;
    Route reversed() const;

    /// The host that follows `host`, if there is one.
    std::optional<PeerId> after(PeerId host) const;

    friend bool operator==(const Route&, const Route&) = default;

private:
    Route() = default;

    std::array<PeerId, kMaxRelays + 2> hosts_{};
    uint8_t size_ = 0;
};

using Path = std::variant<Address, Route>;

/// From most to least wanted.
enum class PathKind { Direct, ViaPeers, ViaServer };

PathKind kind_of(const Path& path);
/// "direct", or "via" and the relays.
std::string describe_route(const Path& path, const std::function<std::string(PeerId)>& name_of);

/// A datagram on its way along a route. The relays cannot open it.
struct RelayFrame {
    Route route;
    ByteView datagram;

    static std::optional<RelayFrame> decode(ByteView bytes);
};

}  // namespace throng
