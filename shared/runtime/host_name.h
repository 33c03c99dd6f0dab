// HOST:PORT as a user writes it, before anyone has looked the host up.
#pragma once

#include <string_view>

#include "shared/result.h"
#include "shared/runtime/address.h"

namespace throng {

struct HostName {
    static constexpr size_t kMaxHostBytes = 255;

    std::string host;  ///< A name, or an address without brackets.
    uint16_t port = 0;

    /// Reads "HOST:PORT" or "[IPV6]:PORT".
    static Result<HostName> parse(std::string_view host_and_port);

    /// The address, if the host is written as one.
    std::optional<Address> literal() const;
};

}  // namespace throng
