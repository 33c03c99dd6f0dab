// What is worth a sound or a spark, from two views of a match.
#pragma once

#include "client/desktop/sound/sounds.h"
#include "client/match/view.h"

namespace throng {

struct EffectCue {
    Sound sound;
    std::optional<Vec2> place;  ///< Empty for what concerns everyone.
};

/// Nothing, if `after` is not shortly after `before`.
std::vector<EffectCue> cues_between(const MatchView& before, const MatchView& after);

}  // namespace throng
