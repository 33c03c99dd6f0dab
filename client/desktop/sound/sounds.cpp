#include "client/desktop/sound/sounds.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "shared/random.h"

namespace throng {
namespace {

/// A tone that slides from one pitch to another and dies away, with a share of noise.
struct Note {
    float start;  ///< In seconds, as is the next.
    float length;
    float first_hertz;
    float last_hertz;
    float loudness;
    float noise = 0;  ///< It is muffled above four times the pitch.
};

std::vector<Note> tune(std::initializer_list<float> pitches, float beat) {
    std::vector<Note> notes;
    for (const float pitch : pitches) {
        notes.push_back({beat * static_cast<float>(notes.size()), 3 * beat, pitch, pitch, 0.3F});
    }
    return notes;
}

std::vector<Note> score_of(Sound sound) {
    switch (sound) {
    case Sound::Shot:
        return {{0, 0.22F, 760, 110, 0.45F, 0.35F}};
    case Sound::Ricochet:
        return {{0, 0.12F, 1500, 500, 0.25F, 0.8F}};
    case Sound::Hit:
        return {{0, 0.25F, 320, 70, 0.6F, 0.5F}, {0, 0.15F, 1240, 1180, 0.15F}};
    case Sound::Explosion:
        return {{0, 1.1F, 260, 30, 0.8F, 0.85F}, {0, 0.6F, 75, 35, 0.5F}};
    case Sound::Lure:
        return {{0, 0.14F, 1700, 2600, 0.2F}, {0.13F, 0.14F, 1900, 2900, 0.2F}};
    case Sound::Flag:
        return tune({587, 784}, 0.1F);
    case Sound::Cheer:
        return tune({523, 659, 784, 1047}, 0.13F);
    case Sound::Groan:
        return tune({392, 311, 262}, 0.18F);
    case Sound::Horn:
        return {{0, 0.9F, 220, 220, 0.35F}, {0, 0.9F, 330, 330, 0.25F}};
    default:
        return {{0, 0.15F, 990, 990, 0.2F}};
    }
}

void add_note(const Note& note, std::vector<float>& samples) {
    constexpr float kTurn = 2 * std::numbers::pi_v<float>;
    constexpr float kAttackSamples = 130;
    const auto first = static_cast<size_t>(note.start * kSamplesPerSecond);
    const auto count = static_cast<size_t>(note.length * kSamplesPerSecond);
    samples.resize(std::max(samples.size(), first + count));
    Random random(first);
    float phase = 0;
    float rumble = 0;
    for (size_t index = 0; index < count; ++index) {
        const float share = static_cast<float>(index) / static_cast<float>(count);
        const float step = kTurn * note.first_hertz / kSamplesPerSecond *
                           std::pow(note.last_hertz / note.first_hertz, share);
        phase = std::fmod(phase + step, kTurn);
        rumble += (static_cast<float>(random.uniform(-3, 3)) - rumble) * std::min(4 * step, 1.0F);
        const float tone = 0.8F * std::sin(phase) + 0.2F * std::sin(3 * phase);
        const float envelope =
            std::min(static_cast<float>(index) / kAttackSamples, 1.0F) * std::pow(1 - share, 2.5F);
        samples[first + index] += note.loudness * envelope * std::lerp(tone, rumble, note.noise);
    }
}

}  // namespace

std::vector<float> synthesise(Sound sound) {
    std::vector<float> samples;
    for (const Note& note : score_of(sound)) {
        add_note(note, samples);
    }
    std::transform(samples.begin(), samples.end(), samples.begin(),
                   [](float sample) { return std::tanh(sample); });
    return samples;
}

}  // namespace throng
