// Broadcasts that a thin peer hands to another to spread. The origin signs each one, so the
// forwarder can neither alter, invent nor replay them.
#pragma once

#include <map>

#include "protocol/mesh/roster.h"
#include "security/replay_window.h"

namespace throng {

class Delegation {
public:
    /// The most that wrapping adds to a payload.
    static constexpr size_t kOverhead = 80;

    struct Opened {
        PeerId origin;
        uint8_t series;
        Bytes payload;
    };

    Bytes wrap(const Identity& identity, const Roster& roster, uint8_t series, ByteView payload);

    /// Empty unless a member has signed it for this match and it is new.
    std::optional<Opened> open(const Roster& roster, ByteView message);

private:
    uint32_t serial_ = 0;
    std::map<PeerId, ReplayWindow> seen_;
};

}  // namespace throng
