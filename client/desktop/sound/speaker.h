// Mixes sounds for the audio device.
#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <span>

#include "client/desktop/sound/sounds.h"
#include "shared/result.h"

namespace throng {

class Speaker {
public:
    /// It must be gone before the window is.
    static Result<std::unique_ptr<Speaker>> open();
    Speaker(const Speaker&) = delete;
    Speaker& operator=(const Speaker&) = delete;
    ~Speaker();

    /// `loudness` is from 0 to 1, and `side` from -1 on the left to 1.
    void play(Sound sound, float loudness, float side);

private:
    struct Voice {
        std::span<const float> rest;
        std::array<float, 2> gains;
    };

    Speaker() = default;

    void mix(std::span<float> stereo);

    uint32_t device_ = 0;
    std::array<std::vector<float>, kSoundCount> sounds_;
    std::mutex mutex_;
    std::vector<Voice> voices_;
};

}  // namespace throng
