#include "client/desktop/sound/speaker.h"

#include <SDL.h>

#include <algorithm>
#include <cmath>

namespace throng {
namespace {

constexpr size_t kMostVoices = 24;

}  // namespace

Result<std::unique_ptr<Speaker>> Speaker::open() {
    std::unique_ptr<Speaker> speaker(new Speaker());
    const SDL_AudioSpec wanted{.freq = kSamplesPerSecond,
                               .format = AUDIO_F32SYS,
                               .channels = 2,
                               .samples = 1024,
                               .callback =
                                   [](void* self, Uint8* bytes, int size) {
                                       static_cast<Speaker*>(self)->mix(
                                           {reinterpret_cast<float*>(bytes), size / sizeof(float)});
                                   },
                               .userdata = speaker.get()};
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0 ||
        (speaker->device_ = SDL_OpenAudioDevice(nullptr, 0, &wanted, nullptr, 0)) == 0) {
        return failure("there is no audio device, so the game is silent ({})", SDL_GetError());
    }
    for (int sound = 0; sound < kSoundCount; ++sound) {
        speaker->sounds_[sound] = synthesise(static_cast<Sound>(sound));
    }
    SDL_PauseAudioDevice(speaker->device_, 0);
    return speaker;
}

Speaker::~Speaker() {
    if (device_ != 0) {
        SDL_CloseAudioDevice(device_);
    }
}

void Speaker::play(Sound sound, float loudness, float side) {
    const float right = (std::clamp(side, -1.0F, 1.0F) + 1) / 2;
    const std::lock_guard lock(mutex_);
    if (voices_.size() == kMostVoices) {
        voices_.erase(voices_.begin());
    }
    voices_.push_back({sounds_[static_cast<size_t>(sound)],
                       {loudness * std::sqrt(1 - right), loudness * std::sqrt(right)}});
}

void Speaker::mix(std::span<float> stereo) {
    std::fill(stereo.begin(), stereo.end(), 0);
    const std::lock_guard lock(mutex_);
    for (Voice& voice : voices_) {
        const size_t count = std::min(voice.rest.size(), stereo.size() / 2);
        for (size_t index = 0; index < 2 * count; ++index) {
            stereo[index] += voice.rest[index / 2] * voice.gains[index % 2];
        }
        voice.rest = voice.rest.subspan(count);
    }
    std::erase_if(voices_, [](const Voice& voice) { return voice.rest.empty(); });
    for (float& sample : stereo) {
        sample = std::clamp(sample, -1.0F, 1.0F);
    }
}

}  // namespace throng
