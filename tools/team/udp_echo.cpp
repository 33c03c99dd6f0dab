#include "tools/team/udp_echo.h"

#include <netinet/in.h>
#include <sys/socket.h>

#include <array>

namespace throng {
namespace {

using Payload = std::array<char, 64>;

/// Has `caller` send to `listener`, and hear nobody else.
bool aim(const FileDescriptor& caller, const FileDescriptor& listener) {
    sockaddr_in address{.sin_family = AF_INET};
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof(address);
    return getsockname(listener.get(), generic, &size) == 0 &&
           connect(caller.get(), generic, size) == 0;
}

bool bind_to_loopback(const FileDescriptor& socket) {
    const sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    return bind(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof(address)) == 0;
}

}  // namespace

UdpEcho::UdpEcho() : near_(socket(AF_INET, SOCK_DGRAM, 0)), far_(socket(AF_INET, SOCK_DGRAM, 0)) {}

Result<std::unique_ptr<UdpEcho>> UdpEcho::open() {
    std::unique_ptr<UdpEcho> echo(new UdpEcho());
    const timeval patience{.tv_sec = 5};
    if (!bind_to_loopback(echo->near_) || !bind_to_loopback(echo->far_) ||
        !aim(echo->near_, echo->far_) || !aim(echo->far_, echo->near_) ||
        setsockopt(echo->near_.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)) != 0) {
        return failure("cannot open UDP sockets on loopback");
    }
    echo->thread_ = std::thread([socket = echo->far_.get()] {
        for (Payload payload{}; recv(socket, payload.data(), payload.size(), 0) > 0;) {
            send(socket, payload.data(), payload.size(), 0);
        }
    });
    return echo;
}

UdpEcho::~UdpEcho() {
    if (thread_.joinable()) {
        shutdown(far_.get(), SHUT_RDWR);
        thread_.join();
    }
}

Result<double> UdpEcho::round_trip() const {
    Payload payload{};
    const auto start = std::chrono::steady_clock::now();
    if (send(near_.get(), payload.data(), payload.size(), 0) < 0 ||
        recv(near_.get(), payload.data(), payload.size(), 0) < 0) {
        return failure("a datagram on loopback did not come back");
    }
    return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
        .count();
}

}  // namespace throng
