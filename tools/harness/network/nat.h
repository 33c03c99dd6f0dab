// A home router: it maps inside addresses to outside ports, and filters what comes in. It does not
// send traffic from inside back in, as many real ones do not.
#pragma once

#include <map>
#include <vector>

#include "shared/runtime/address.h"
#include "tools/harness/network/conditions.h"

namespace throng {

class Nat {
public:
    static constexpr Duration kIdleTimeout = 30s;

    Nat(NatType type, const Address& outside) : type_(type), outside_(outside) {}

    /// The source address with which a datagram leaves.
    Address send(const Address& from, const Address& to, TimePoint now);
    /// The inside address that a datagram goes to, if it is let in.
    std::optional<Address> receive(const Address& from, uint16_t port, TimePoint now) const;

    /// Forgets all mappings, as a router that restarts does. New ones get other ports.
    void rebind() { mappings_.clear(); }

    const Address& outside() const { return outside_; }

private:
    struct Mapping {
        Address inside;
        uint16_t port;
        std::map<Address, TimePoint> contacted;
        TimePoint used;
    };

    NatType type_;
    Address outside_;
    std::vector<Mapping> mappings_;
    uint16_t next_port_ = 20000;
};

}  // namespace throng
