// A bot that plays for itself: it fetches the other flag, recovers its own, and shoots what it can
// see. It uses nothing but the view that a human would have.
#pragma once

#include "client/match/view.h"
#include "shared/random.h"

namespace throng {

class BotPilot final : public Pilot {
public:
    explicit BotPilot(uint64_t seed) : random_(seed) {}

    Controls drive(const MatchView& view) override;

private:
    /// The decisions that a person would make a few times a second, not at every tick.
    void think(const MatchView& view, const TankView& self);
    Vec2 choose_goal(const MatchView& view, const TankView& self) const;

    Random random_;
    Duration thought_at_{};
    Vec2 goal_;
    std::optional<Seat> target_;
    float lane_ = 0;  ///< How far to the side of the centre line it crosses the arena, in metres.
    float weave_ = 0;
    float aim_error_ = 0;
    bool drop_lure_ = false;
};

}  // namespace throng
