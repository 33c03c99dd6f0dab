// Runs ENet on our sockets, clock and memory instead of the system's.
//
// ENet has no hook for sending, so enet_platform.cpp defines ENet's platform functions itself, and
// the dynamic linker prefers those to the library's. They serve the EnetPort whose scope is open on
// the calling thread.
#pragma once

#include <functional>

#include "shared/bytes.h"
#include "shared/result.h"
#include "shared/time.h"

namespace throng {

struct EnetPort {
    std::function<void(ByteView)> transmit;
    ByteView incoming;  ///< The datagram that ENet reads next.
    uint32_t now_ms = 0;
    size_t allocated = 0;  ///< Bytes that ENet holds for this port.

    /// Every call into ENet needs one of these around it.
    class Scope {
    public:
        explicit Scope(EnetPort& port);
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope();

    private:
        EnetPort* outer_;
    };
};

/// Initialises ENet once, and fails if it still calls its own platform functions.
Result<void> take_over_enet();

}  // namespace throng
