// The game's sounds, which are computed and not recorded.
#pragma once

#include <vector>

namespace throng {

enum class Sound { Shot, Ricochet, Hit, Explosion, Lure, Flag, Cheer, Groan, Horn, Ping };
constexpr int kSoundCount = 10;
constexpr int kSamplesPerSecond = 44100;

/// Of one channel, from -1 to 1.
std::vector<float> synthesise(Sound sound);

}  // namespace throng
