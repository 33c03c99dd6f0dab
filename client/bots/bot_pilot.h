// A bot. It plays the role that its team has given it, or else what it thinks best, and it acts
// only on what it perceives and what its teammates have told it.
#pragma once

#include "client/match/view.h"
#include "shared/random.h"

namespace throng {

class BotPilot final : public Pilot {
public:
    explicit BotPilot(uint64_t seed) : random_(seed) {}

    Controls drive(const MatchView& view) override;
    bool reads_swarms() const override { return true; }

private:
    /// The decisions that a person would make a few times a second, not at every tick.
    void think(const MatchView& seen);
    Vec2 dodge(const MatchView& view, Vec2 position, Vec2 opponent) const;

    Random random_;
    Duration thought_at_{};
    Vec2 goal_;
    Vec2 waypoint_;
    std::optional<Seat> target_;
    std::optional<float> lane_;  ///< Drawn for each life; see goal_for().
    float weave_ = 0;
    float aim_error_ = 0;
    bool drop_lure_ = false;
};

}  // namespace throng
