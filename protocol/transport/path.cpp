#include "protocol/transport/path.h"

namespace throng {

std::optional<Route> Route::through(std::span<const PeerId> hosts) {
    if (hosts.size() < 3 || hosts.size() > kMaxRelays + 2) {
        return std::nullopt;
    }
    Route route;
    for (const PeerId host : hosts) {
        if (std::count(hosts.begin(), hosts.end(), host) > 1) {
            return std::nullopt;
        }
        route.hosts_[route.size_++] = host;
    }
    return route;
}

Route Route::via_server(PeerId from, PeerId to) {
    Route route;
    route.hosts_ = {from, kServerPeer, to};
    route.size_ = 3;
    return route;
}

std::optional<Route> Route::decode(ByteReader& reader) {
    std::array<PeerId, kMaxRelays + 2> hosts{};
    const size_t size = reader.number<uint8_t>();
    if (size > hosts.size()) {
        return std::nullopt;
    }
    std::generate_n(hosts.begin(), size, [&] { return reader.number<PeerId>(); });
    return reader.ok() ? through(std::span(hosts).first(size)) : std::nullopt;
}

void Route::encode(ByteWriter& writer) const {
    writer.number(size_, 1);
    for (const PeerId host : hosts()) {
        writer.number(raw(host), 2);
    }
}

bool Route::uses_server() const {
    return std::count(hosts().begin(), hosts().end(), kServerPeer) > 0;
}

Route Route::reversed() const {
    Route route = *this;
    std::reverse_copy(hosts().begin(), hosts().end(), route.hosts_.begin());
    return route;
}

std::optional<PeerId> Route::after(PeerId host) const {
    for (size_t i = 0; i + 1 < size_; ++i) {
        if (hosts_[i] == host) {
            return hosts_[i + 1];
        }
    }
    return std::nullopt;
}

PathKind kind_of(const Path& path) {
    const Route* route = std::get_if<Route>(&path);
    if (route == nullptr) {
        return PathKind::Direct;
    }
    return route->uses_server() ? PathKind::ViaServer : PathKind::ViaPeers;
}

std::string describe_route(const Path& path, const std::function<std::string(PeerId)>& name_of) {
    const Route* route = std::get_if<Route>(&path);
    if (route == nullptr) {
        return "direct";
    }
    std::string text;
    for (const PeerId relay : route->hosts().subspan(1, route->relay_count())) {
        text += text.empty() ? "via " : " and ";
        text += relay == kServerPeer ? "the server" : name_of(relay);
    }
    return text;
}

std::optional<RelayFrame> RelayFrame::decode(ByteView bytes) {
    ByteReader reader(bytes);
    const auto route = Route::decode(reader);
    if (!route) {
        return std::nullopt;
    }
    return RelayFrame{*route, reader.rest()};
}

}  // namespace throng
