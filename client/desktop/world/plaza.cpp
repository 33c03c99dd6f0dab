#include "client/desktop/world/plaza.h"

#include "client/desktop/world/arena_solids.h"
#include "shared/random.h"

namespace throng {
namespace {

constexpr Vec2 kFountain{Plaza::kSize.x / 2, Plaza::kSize.y / 2};
constexpr float kFountainRadius = 6;
constexpr float kStrollingSpeed = 11;
constexpr glm::vec3 kWater{0.35F, 0.65F, 0.85F};

glm::vec3 colour_of(AccountId account) {
    return 0.58F + 0.36F * glm::cos(static_cast<float>(raw(account) % 1000) * 2.4F +
                                    glm::vec3(0, 2.1F, 4.2F));
}

void face_forwards(Tank& tank) {
    tank.aim = tank.velocity.length() > 0.5F ? tank.velocity.angle() : tank.aim;
}

void add_fountain(Solids& solids, float seconds) {
    const auto disc = [&](float foot, float radius, float height, float glow, glm::vec3 colour) {
        solids.cylinders.push_back(
            {at_height(kFountain, foot), 0, {2 * radius, 2 * radius, height}, glow, colour});
    };
    disc(0, 31, 0.03F, 0, kStone * 0.7F);
    disc(0, 30, 0.05F, 0, kStone * 0.92F);
    disc(0, 19, 0.07F, 0, kStone * 0.82F);
    disc(0, 18, 0.09F, 0, kStone);
    disc(0, kFountainRadius, 0.9F, 0, kStone * 0.85F);
    disc(0, kFountainRadius - 0.6F, 0.95F, 0.5F, kWater);
    disc(0, 0.7F, 3, 0, kStone);
    disc(3, 2.2F, 0.4F, 0, kStone * 0.9F);
    disc(3, 1.9F, 0.45F, 0.5F, kWater);
    for (int drop = 0; drop < 90; ++drop) {
        const float age = glm::fract(seconds * 0.55F + static_cast<float>(drop) * 0.381F);
        const Vec2 outwards = Vec2::from_angle(static_cast<float>(drop % 10) * 0.628F);
        solids.boxes.push_back(
            {at_height(kFountain + outwards * (4.4F * age), 3.4F + age * (13 - 15.4F * age)),
             9 * age,
             glm::vec3(0.22F),
             0.95F,
             {0.8F, 0.92F, 1}});
    }
}

}  // namespace

Plaza::Plaza(uint64_t seed) {
    Random random(seed);
    const auto angle = static_cast<float>(random.uniform(3.7, 5.7));
    own_ = {kFountain + Vec2::from_angle(angle) * static_cast<float>(random.uniform(11, 20)),
            {},
            angle - 3.14F};
}

void Plaza::move_on(Vec2 thrust, const std::vector<NearbyPlayer>& nearby, float seconds) {
    const float easing = 1 - std::exp(-7 * seconds);
    own_.velocity = own_.velocity + (thrust * kStrollingSpeed - own_.velocity) * easing;
    const Vec2 outwards = own_.position + own_.velocity * std::min(seconds, 0.2F) - kFountain;
    const Vec2 free = kFountain + outwards.direction() *
                                      std::max(outwards.length(), kFountainRadius + Tank::kRadius);
    own_.position = {glm::clamp(free.x, 2.0F, kSize.x - 2), glm::clamp(free.y, 2.0F, kSize.y - 2)};
    face_forwards(own_);

    std::map<AccountId, Visitor> still_here;
    for (const NearbyPlayer& player : nearby) {
        const Vec2 seen = Spot{player.sighting.position.x, player.sighting.position.y}.metres();
        const auto known = visitors_.find(player.sighting.account);
        const bool drives =
            known != visitors_.end() && (seen - known->second.tank.position).length() < 15;
        Tank tank = drives ? known->second.tank : Tank{seen};
        tank.velocity = tank.velocity + ((seen - tank.position) * 7 - tank.velocity) * easing;
        tank.position = tank.position + (seen - tank.position) * easing;
        face_forwards(tank);
        still_here[player.sighting.account] = {player.name, tank};
    }
    visitors_ = std::move(still_here);
}

SocialPosition Plaza::position() const {
    const Spot spot = Spot::of(own_.position);
    return SocialPosition::clamped(spot.x, spot.y);
}

Solids Plaza::solids(float seconds) const {
    Solids solids;
    add_walls(solids, kSize);
    add_fountain(solids, seconds);
    for (int banner = 0; banner < 12; ++banner) {
        const Vec2 foot =
            kFountain + Vec2::from_angle(0.5236F * (static_cast<float>(banner) + 0.5F)) * 32;
        // None stands between the camera and the fountain.
        if (foot.y > kFountain.y - 20) {
            add_banner(solids, at_height(foot, 0), team_colour(banner % 2), seconds);
        }
    }
    add_tank(solids, own_, kGold, seconds);
    for (const auto& [account, visitor] : visitors_) {
        add_tank(solids, visitor.tank, colour_of(account),
                 seconds + static_cast<float>(raw(account) % 7));
    }
    return solids;
}

}  // namespace throng
