// A walk across the social space, from one random place to the next.
#pragma once

#include "protocol/lobby/social_view.h"
#include "shared/random.h"
#include "sim/arena/arena.h"

namespace throng {

class Stroll {
public:
    static constexpr float kSpeed = 500;  ///< Centimetres a second.

    explicit Stroll(uint64_t seed) : random_(seed), from_(draw_place()), to_(draw_place()) {}

    Vec2 position(TimePoint now) const {
        const auto walked = static_cast<float>(in_seconds(now - set_off_)) * kSpeed;
        return from_ + (to_ - from_).direction() * std::min(walked, (to_ - from_).length());
    }

    /// Turns where it has arrived.
    SocialPosition walk(TimePoint now) {
        const Vec2 here = position(now);
        if ((to_ - here).length() < 1) {
            from_ = here;
            to_ = draw_place();
            set_off_ = now;
        }
        return SocialPosition::clamped(std::lround(here.x), std::lround(here.y));
    }

private:
    Vec2 draw_place() {
        return {static_cast<float>(random_.below(kSocialSpaceSize)),
                static_cast<float>(random_.below(kSocialSpaceSize))};
    }

    Random random_;
    Vec2 from_;
    Vec2 to_;
    TimePoint set_off_;
};

}  // namespace throng
