// Muzzle flashes, impacts and explosions.
#pragma once

#include <deque>

#include "client/desktop/render/solids.h"
#include "client/desktop/world/effect_cues.h"

namespace throng {

class Sparks {
public:
    /// Times are the match's, so that sparks stand still in a paused replay.
    void add(const EffectCue& cue, float seconds);
    void draw(Solids& solids, float seconds);

private:
    struct Burst {
        Sound kind;
        Vec2 place;
        float began;
    };

    std::deque<Burst> bursts_;
};

}  // namespace throng
