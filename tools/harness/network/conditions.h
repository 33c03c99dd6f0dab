// How one simulated host is attached to the internet.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "shared/time.h"
#include "tools/harness/network/capacity_trace.h"

namespace throng {

enum class NatType { None, FullCone, Restricted, PortRestricted, Symmetric };
inline constexpr std::array kNatNames{"none", "full-cone", "restricted", "port-restricted",
                                      "symmetric"};

enum class IpVersions { V4, V6, Both };
inline constexpr std::array kIpNames{"v4", "v6", "both"};

/// A datagram crosses the sender's access link and then the receiver's, and meets the delay, the
/// loss and so on of each.
struct Conditions {
    Duration delay = 10ms;  ///< One way.
    Duration jitter = 0ms;  ///< Up to this much more, without changing the order.
    double loss = 0;
    double burst = 1;  ///< The mean number of datagrams lost in a row.
    double duplication = 0;
    double reordering = 0;  ///< The share that is held back for up to 30 ms more.
    int upload_kbit = 0;    ///< A second, IP and UDP headers included. Zero: no limit.
    int download_kbit = 0;
    size_t queue_bytes = 16 * 1024;  ///< In front of each limited direction.
    size_t mtu = 1500;               ///< Larger datagrams vanish.
    NatType nat = NatType::None;     ///< For IPv4.
    IpVersions ip = IpVersions::V4;
    int drift_ppm = 0;  ///< How much too fast its clock runs.
    int site = 0;       ///< Hosts with the same number above zero share a LAN and a NAT.
    /// Each takes the place of that direction's kbit.
    std::shared_ptr<const CapacityTrace> upload_trace;
    std::shared_ptr<const CapacityTrace> download_trace;

    bool follows_a_trace() const { return upload_trace || download_trace; }
};

}  // namespace throng
