#include "security/cheat/clocked_track.h"

#include <cmath>

namespace throng::cheat {
namespace {

// Room for rounded positions and speeds: a share of the top speed, and seconds at it.
constexpr double kSpeedTolerance = 0.01;
constexpr double kWayTolerance = 1.0 / 64;
constexpr double kGainTolerance = 1.0 / 16;

}  // namespace

void ClockedTrack::add(const Sighting& sighting, double speed, const WindowCutter::Sink& sink) {
    if (newest_ && sighting.time <= newest_->time) {
        return;
    }
    if (newest_ && sighting.time - newest_->time >= Window::kSeconds) {
        finish(sink);
    }
    const WindowCutter::Sink marked = [this, &sink](const Window& window) {
        pass_on(window, sink);
    };
    if (!newest_) {
        cutter_.add(sighting, marked);
        next_time_ = sighting.time + kInterval;
    } else {
        const Sighting& from = *newest_;
        const bool unlawful = breaks_limits(sighting, speed);
        while (next_time_ <= sighting.time) {
            const double share = (next_time_ - from.time) / (sighting.time - from.time);
            cutter_.add({next_time_, std::lerp(from.x, sighting.x, share),
                         std::lerp(from.y, sighting.y, share)},
                        marked);
            next_time_ += kInterval;
            breach_ = unlawful ? next_time_ : breach_;
        }
        breach_ = unlawful ? next_time_ : breach_;
    }
    newest_ = sighting;
    speed_ = speed;
}

void ClockedTrack::finish(const WindowCutter::Sink& sink) {
    cutter_.finish([this, &sink](const Window& window) { pass_on(window, sink); });
    newest_.reset();
    breach_.reset();
    excess_ = 0;
}

// Both tests hold for any choice of a lawful track's updates. A collision can turn or stop a player
// at once, so of its acceleration only the gain in speed has a limit.
bool ClockedTrack::breaks_limits(const Sighting& next, double speed) {
    const double taken = next.time - newest_->time;
    const double way = std::hypot(next.x - newest_->x, next.y - newest_->y);
    excess_ = std::max(excess_ + way - (1 + kSpeedTolerance) * limits_.speed * taken, 0.0);
    if (excess_ > kWayTolerance * limits_.speed) {
        excess_ = 0;
        return true;
    }
    return speed - speed_ > limits_.acceleration * taken + kGainTolerance * limits_.speed;
}

void ClockedTrack::pass_on(Window window, const WindowCutter::Sink& sink) const {
    const bool breached = breach_ && *breach_ > window.sightings.front().time;
    window.conduct = breached ? Conduct::Unlawful : Conduct::Lawful;
    sink(window);
}

}  // namespace throng::cheat
