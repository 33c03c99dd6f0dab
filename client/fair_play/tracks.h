// The last few seconds of what each peer has told us about its tanks, to hold against what the log
// and the others say.
#pragma once

#include <deque>

#include "client/match/lineup.h"
#include "client/match/own_tank.h"

namespace throng {

class Tracks {
public:
    enum class Finding { Unknown, Confirmed, Contradicted };

    /// A tank: its host, and Movement::bot.
    using Key = std::pair<PeerId, uint32_t>;
    /// Empty for a seat that is not in play.
    static std::optional<Key> key_of(Seat seat, const Lineup& lineup);

    void note(PeerId host, const Movement& movement);

    /// Without the update of that very tick, it goes by those just before and after.
    Finding judge(Key tank, Tick tick, Spot spot) const;
    /// The newest tick that we have of that life, or a negative one.
    Tick newest(Key tank, uint32_t life) const;

private:
    struct Point {
        Tick tick;
        uint32_t life;
        Spot spot;
    };

    std::map<Key, std::deque<Point>> tracks_;  ///< In order of tick.
};

}  // namespace throng
