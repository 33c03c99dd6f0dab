#include "shared/runtime/host_name.h"

#include <arpa/inet.h>

#include <charconv>

#include "shared/text.h"

namespace throng {

Result<HostName> HostName::parse(std::string_view host_and_port) {
    const std::string_view text = trim(host_and_port);
    const size_t colon = text.rfind(':');
    std::string_view host = text.substr(0, colon);
    const bool bracketed = host.starts_with('[') && host.ends_with(']');
    if (colon == std::string_view::npos || host.empty() ||
        (!bracketed && host.find(':') != std::string_view::npos)) {
        return bad_input("'{}' is not HOST:PORT, such as 127.0.0.1:7777 or [::1]:7777", text);
    }
    if (bracketed) {
        host = host.substr(1, host.size() - 2);
    }
    if (host.size() > kMaxHostBytes) {
        return bad_input("a host's name has at most {} bytes, not {}", kMaxHostBytes, host.size());
    }
    uint16_t port = 0;
    const auto parsed = std::from_chars(text.data() + colon + 1, text.end(), port);
    if (parsed.ec != std::errc() || parsed.ptr != text.end()) {
        return bad_input("the port in '{}' is not a number from 0 to 65535", text);
    }
    return HostName{std::string(host), port};
}

std::optional<Address> HostName::literal() const {
    Address address = Address::v4(0, 0, 0, 0, port);
    if (inet_pton(AF_INET, host.c_str(), &address.host[12]) == 1 ||
        inet_pton(AF_INET6, host.c_str(), address.host.data()) == 1) {
        return address;
    }
    return std::nullopt;
}

}  // namespace throng
