#include "shared/runtime/datagram_batch.h"

#include <cerrno>
#include <cstring>
#include <system_error>

#include "shared/log.h"

namespace throng {

DatagramBatch::DatagramBatch() {
    for (size_t index = 0; index < kMost; ++index) {
        parts_[index] = {bytes_[index].data(), kMostBytes};
        headers_[index].msg_hdr = {.msg_name = &names_[index],
                                   .msg_namelen = sizeof(Name),
                                   .msg_iov = &parts_[index],
                                   .msg_iovlen = 1};
    }
}

void DatagramBatch::add(int socket, const Address& to, bool as_v4, ByteView datagram) {
    if (count_ == kMost || socket != socket_) {
        send();
    }
    socket_ = socket;
    Name& name = names_[count_];
    if (as_v4) {
        name.v4 = {.sin_family = AF_INET, .sin_port = htons(to.port)};
        std::memcpy(&name.v4.sin_addr, &to.host[12], sizeof(in_addr));
    } else {
        name.v6 = {.sin6_family = AF_INET6, .sin6_port = htons(to.port)};
        std::memcpy(&name.v6.sin6_addr, to.host.data(), sizeof(in6_addr));
    }
    parts_[count_].iov_len = std::min(datagram.size(), kMostBytes);
    std::copy_n(datagram.begin(), parts_[count_].iov_len, bytes_[count_].begin());
    ++count_;
}

void DatagramBatch::send() {
    for (size_t next = 0; next < count_;) {
        const int sent = sendmmsg(socket_, &headers_[next], count_ - next, MSG_DONTWAIT);
        if (sent <= 0) {
            const std::error_code error(errno, std::generic_category());
            log::debug("cannot send to {}: {}", address(next).to_string(), error.message());
        }
        next += std::max(sent, 1);
    }
    count_ = 0;
}

size_t DatagramBatch::receive(int socket) {
    for (mmsghdr& header : headers_) {
        header.msg_hdr.msg_namelen = sizeof(Name);
    }
    return std::max(recvmmsg(socket, headers_.data(), kMost, MSG_DONTWAIT, nullptr), 0);
}

Address DatagramBatch::address(size_t index) const {
    return from_socket_name(reinterpret_cast<const sockaddr*>(&names_[index]));
}

Address from_socket_name(const sockaddr* name) {
    if (name->sa_family == AF_INET) {
        sockaddr_in v4{};
        std::memcpy(&v4, name, sizeof(v4));
        Address address = Address::v4(0, 0, 0, 0, ntohs(v4.sin_port));
        std::memcpy(&address.host[12], &v4.sin_addr, sizeof(in_addr));
        return address;
    }
    sockaddr_in6 v6{};
    std::memcpy(&v6, name, sizeof(v6));
    Address address{.port = ntohs(v6.sin6_port)};
    std::memcpy(address.host.data(), &v6.sin6_addr, sizeof(in6_addr));
    return address;
}

}  // namespace throng
