#include "shared/runtime/datagram_batch.h"

#include <cerrno>
#include <cstddef>
#include <cstring>
#include <system_error>

#include "shared/log.h"

namespace throng {
namespace {

template <typename Info>
void write_control(msghdr& header, int level, int type, const Info& info) {
    header.msg_controllen = CMSG_SPACE(sizeof(info));
    auto* control = static_cast<cmsghdr*>(header.msg_control);
    control->cmsg_len = CMSG_LEN(sizeof(info));
    control->cmsg_level = level;
    control->cmsg_type = type;
    std::memcpy(CMSG_DATA(control), &info, sizeof(info));
}

void write_source(msghdr& header, const Address::Host& source, bool as_v4) {
    if (as_v4) {
        in_pktinfo info{};
        std::memcpy(&info.ipi_spec_dst, &source[12], sizeof(in_addr));
        write_control(header, IPPROTO_IP, IP_PKTINFO, info);
    } else {
        in6_pktinfo info{};
        std::memcpy(&info.ipi6_addr, source.data(), sizeof(in6_addr));
        write_control(header, IPPROTO_IPV6, IPV6_PKTINFO, info);
    }
}

}  // namespace

DatagramBatch::DatagramBatch() {
    for (size_t index = 0; index < kMost; ++index) {
        parts_[index] = {bytes_[index].data(), kMostBytes};
        headers_[index].msg_hdr = {.msg_name = &names_[index],
                                   .msg_namelen = sizeof(Name),
                                   .msg_iov = &parts_[index],
                                   .msg_iovlen = 1,
                                   .msg_control = &controls_[index]};
    }
}

void DatagramBatch::add(int socket, const Address& to, const std::optional<Address::Host>& source,
                        bool as_v4, ByteView datagram) {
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
    headers_[count_].msg_hdr.msg_controllen = 0;
    if (source) {
        write_source(headers_[count_].msg_hdr, *source, as_v4);
    }
    parts_[count_].iov_len = std::min(datagram.size(), kMostBytes);
    std::copy_n(datagram.begin(), parts_[count_].iov_len, bytes_[count_].begin());
    ++count_;
}

void DatagramBatch::send() {
    for (size_t next = 0; next < count_;) {
        const int sent = sendmmsg(socket_, &headers_[next], count_ - next, MSG_DONTWAIT);
        if (sent <= 0 && errno != EAGAIN && headers_[next].msg_hdr.msg_controllen > 0) {
            headers_[next].msg_hdr.msg_controllen = 0;
            continue;
        }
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
        header.msg_hdr.msg_controllen = sizeof(Control);
    }
    return std::max(recvmmsg(socket, headers_.data(), kMost, MSG_DONTWAIT, nullptr), 0);
}

Address DatagramBatch::address(size_t index) const {
    return from_socket_name(reinterpret_cast<const sockaddr*>(&names_[index]));
}

std::optional<Address::Host> DatagramBatch::destination(size_t index) const {
    const cmsghdr* control = CMSG_FIRSTHDR(&headers_[index].msg_hdr);
    if (control == nullptr) {
        return std::nullopt;
    }
    Address local = Address::v4(0, 0, 0, 0, 0);
    if (control->cmsg_level == IPPROTO_IP && control->cmsg_type == IP_PKTINFO) {
        std::memcpy(&local.host[12], CMSG_DATA(control) + offsetof(in_pktinfo, ipi_spec_dst),
                    sizeof(in_addr));
    } else if (control->cmsg_level == IPPROTO_IPV6 && control->cmsg_type == IPV6_PKTINFO) {
        std::memcpy(local.host.data(), CMSG_DATA(control) + offsetof(in6_pktinfo, ipi6_addr),
                    sizeof(in6_addr));
    }
    return local.is_unicast() ? std::optional(local.host) : std::nullopt;
}

// An IPv6 socket reports the IPv4 addresses too, in their mapped form.
bool report_destinations(int socket, bool is_v4) {
    const int on = 1;
    return setsockopt(socket, is_v4 ? IPPROTO_IP : IPPROTO_IPV6,
                      is_v4 ? IP_PKTINFO : IPV6_RECVPKTINFO, &on, sizeof(on)) == 0;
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
