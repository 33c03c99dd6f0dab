// The social space as a place: a square with a fountain, in which players drive about.
#pragma once

#include "client/desktop/render/solids.h"
#include "protocol/lobby/social_view.h"
#include "sim/arena/tank.h"

#include <map>

namespace throng {

class Plaza {
public:
    static constexpr Vec2 kSize{kSocialSpaceSize / 100.0F, kSocialSpaceSize / 100.0F};

    struct Visitor {
        std::string name;
        Tank tank;
    };

    /// The seed picks our place near the fountain.
    explicit Plaza(uint64_t seed);

    /// `seconds` have passed since the last call.
    void move_on(Vec2 thrust, const std::vector<NearbyPlayer>& nearby, float seconds);

    const Tank& own() const { return own_; }
    SocialPosition position() const;
    const std::map<AccountId, Visitor>& visitors() const { return visitors_; }
    Solids solids(float seconds) const;

private:
    Tank own_;
    std::map<AccountId, Visitor> visitors_;
};

}  // namespace throng
