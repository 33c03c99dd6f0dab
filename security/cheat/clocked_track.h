// One player's updates by the clock that all peers share. An update's time then says when the
// player was there, so nothing that the network does to it can make the player look faster.
#pragma once

#include <optional>

#include "security/cheat/window.h"

namespace throng::cheat {

/// Cuts the track into windows at a steady rate, however irregular the updates are, and gives each
/// its Conduct. It allocates nothing.
class ClockedTrack {
public:
    static constexpr double kInterval = 1.0 / 30;

    explicit ClockedTrack(const MotionLimits& limits) : limits_(limits) {}

    /// `speed` is the one that the update states. An update that is no newer than all before it is
    /// left out.
    void add(const Sighting& sighting, double speed, const WindowCutter::Sink& sink);
    /// As WindowCutter::finish().
    void finish(const WindowCutter::Sink& sink);

private:
    bool breaks_limits(const Sighting& next, double speed);
    void pass_on(Window window, const WindowCutter::Sink& sink) const;

    MotionLimits limits_;
    WindowCutter cutter_;
    std::optional<Sighting> newest_;
    double speed_ = 0;
    double next_time_ = 0;  ///< Of the next position for the windows.
    double excess_ = 0;     ///< The way that the track is ahead of a player at the top speed.
    /// The time of the first position for the windows after the latest unlawful step.
    std::optional<double> breach_;
};

}  // namespace throng::cheat
