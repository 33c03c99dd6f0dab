// The game's events and movement updates to bytes and back. Whatever is decoded is safe to
// compute with, however it was made up.
#pragma once

#include <optional>

#include "shared/bytes.h"
#include "sim/arena/events.h"
#include "sim/arena/tank.h"

namespace throng {

namespace wire {
class Movement;
}

struct CrowdHash {
    uint32_t step = 0;
    uint64_t hash = 0;
};

struct TankEvent {
    GameEvent event;
    uint32_t bot = 0;  ///< The seat of the bot that its author acts for, or zero.
};

/// Only the team can read it.
struct TeamEntry {
    Bytes sealed;
};

using LoggedEvent = std::variant<TankEvent, CrowdHash, TeamEntry>;

Bytes encode_event(const GameEvent& event, uint32_t bot = 0);
Bytes encode_event(const CrowdHash& crowd);
std::optional<LoggedEvent> decode_event(ByteView bytes);

/// Ticks of match time.
using Tick = int64_t;

struct Movement {
    Tick tick = 0;
    uint32_t life = 0;
    Tank tank;
    std::optional<event::Fire> shot;
    Tick shot_tick = 0;
    uint32_t bot = 0;  ///< As in TankEvent.
};

/// As a GameMessage.
Bytes encode_movement(const Movement& movement);
Movement decode_movement(const wire::Movement& message);
/// Empty for any other GameMessage.
std::optional<Movement> decode_movement(ByteView message);

}  // namespace throng
