#include "client/desktop/world/sparks.h"

#include "client/desktop/world/arena_solids.h"
#include "shared/random.h"

namespace throng {
namespace {

constexpr size_t kMostBursts = 64;

struct BurstShape {
    int pieces;
    float seconds;
    float speed;
    float size;
};

BurstShape shape_of(Sound kind) {
    switch (kind) {
    case Sound::Shot:
        return {5, 0.16F, 7, 0.6F};
    case Sound::Ricochet:
        return {8, 0.35F, 9, 0.35F};
    case Sound::Hit:
        return {14, 0.5F, 11, 0.5F};
    case Sound::Explosion:
        return {44, 1.3F, 9, 1.4F};
    default:
        return {};
    }
}

}  // namespace

void Sparks::add(const EffectCue& cue, float seconds) {
    if (cue.place && bursts_.size() < kMostBursts) {
        bursts_.push_back({cue.sound, *cue.place, seconds});
    }
}

void Sparks::draw(Solids& solids, float seconds) {
    std::erase_if(bursts_, [&](const Burst& burst) {
        return seconds < burst.began - 0.1F ||
               seconds >= burst.began + shape_of(burst.kind).seconds;
    });
    for (const Burst& burst : bursts_) {
        const BurstShape shape = shape_of(burst.kind);
        const float age = std::max(seconds - burst.began, 0.0F);
        const float share = age / shape.seconds;
        Random random(static_cast<uint64_t>(Spot::of(burst.place).x));
        const auto draw = [&](double least, double most) {
            return static_cast<float>(random.uniform(least, most));
        };
        for (int piece = 0; piece < shape.pieces; ++piece) {
            const float angle = draw(0, 6.283);
            const float way = shape.speed * draw(0.2, 1) * age * (1 - share / 2);
            const float height = kTurretHeight + shape.speed * age * (draw(0, 1) - 0.4F * share);
            const float cooling = std::min(share * draw(1, 2.5), 1.0F);
            const glm::vec3 flame = glm::mix(glm::vec3(1, 0.95F, 0.6F), {1, 0.4F, 0.08F},
                                             std::min(2.5F * cooling, 1.0F));
            solids.boxes.push_back(
                {at_height(burst.place + Vec2::from_angle(angle) * way, std::max(height, 0.0F)),
                 angle + 6 * age, glm::vec3(shape.size * (1 - share * share)), 0.9F,
                 glm::mix(flame, glm::vec3(0.25F), cooling * cooling)});
        }
    }
}

}  // namespace throng
