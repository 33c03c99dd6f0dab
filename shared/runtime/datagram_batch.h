// Many datagrams for one system call, which costs more than sealing a small one does.
#pragma once

#include <netinet/in.h>
#include <sys/socket.h>

#include <array>

#include "shared/runtime/address.h"

namespace throng {

class DatagramBatch {
public:
    static constexpr size_t kMost = 32;
    static constexpr size_t kMostBytes = 2048;

    DatagramBatch();
    DatagramBatch(const DatagramBatch&) = delete;
    DatagramBatch& operator=(const DatagramBatch&) = delete;

    /// Sends what it holds first, if it is full or that is for another socket. Without a
    /// `source`, or with one that the host no longer has, the system chooses.
    void add(int socket, const Address& to, const std::optional<Address::Host>& source, bool as_v4,
             ByteView datagram);
    void send();

    /// Takes what is waiting, in place of what it holds, and gives the count.
    size_t receive(int socket);
    Address address(size_t index) const;
    /// The local address that it was sent to, if the socket reports those.
    std::optional<Address::Host> destination(size_t index) const;
    ByteView datagram(size_t index) const {
        return {bytes_[index].data(), headers_[index].msg_len};
    }

private:
    union Name {
        sockaddr_in v4;
        sockaddr_in6 v6;
    };

    /// Room for one control message with either family's packet information.
    struct alignas(cmsghdr) Control {
        std::array<uint8_t, CMSG_SPACE(sizeof(in6_pktinfo))> bytes;
    };

    int socket_ = -1;
    size_t count_ = 0;
    std::array<mmsghdr, kMost> headers_{};
    std::array<iovec, kMost> parts_{};
    std::array<Name, kMost> names_{};
    std::array<Control, kMost> controls_{};
    std::array<std::array<uint8_t, kMostBytes>, kMost> bytes_;
};

/// Makes the socket tell the local address of each datagram. False if the system refuses.
bool report_destinations(int socket, bool is_v4);

/// Of an AF_INET or AF_INET6 one.
Address from_socket_name(const sockaddr* name);

}  // namespace throng
