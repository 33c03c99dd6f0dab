// What goes into a match's ordered log. Players claim things about their own tanks; the referee
// decides, on every peer alike, which claims count.
#pragma once

#include <variant>
#include <vector>

#include "shared/ids.h"
#include "sim/arena/arena.h"

namespace throng::event {

/// The super-peer's record of where the tanks are. It also moves the match and the crowd on.
struct Sample {
    struct Tank {
        Seat seat{};
        Spot spot;
        uint32_t tick = 0;  ///< Of the update that said so, for the others to compare with theirs.
    };

    std::vector<Tank> tanks;
};

struct Fire {
    uint32_t shot = 0;  ///< Rises with each of a tank's shots.
    Spot from;
    Spot velocity;
};

struct Hit {
    uint32_t shot = 0;
    Seat victim{};
};

/// The tank has reached a flag, or its own base with the other team's flag.
struct Touch {
    Spot at;
};

struct Lure {
    Spot at;
};

}  // namespace throng::event

namespace throng {

using GameEvent = std::variant<event::Sample, event::Fire, event::Hit, event::Touch, event::Lure>;

}  // namespace throng
