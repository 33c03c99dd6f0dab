// What the cheat detector looks at: up to five seconds of one player's positions.
#pragma once

#include <array>
#include <functional>
#include <span>

#include "shared/rate_limit.h"

namespace throng::cheat {

/// What the game allows. Any unit of length will do, as long as positions have the same.
struct MotionLimits {
    double speed = 1;
    double acceleration = 1;
};

struct Sighting {
    double time = 0;  ///< In seconds: of arrival, or by a clock that the peers share.
    double x = 0;
    double y = 0;
};

/// Whether a track keeps the game's limits. Times of arrival cannot tell; see ClockedTrack.
enum class Conduct { Unknown, Lawful, Unlawful };

struct Window {
    static constexpr double kSeconds = 5;
    static constexpr size_t kLeastSightings = 12;
    static constexpr size_t kMostSightings = 600;

    double start = 0;
    std::span<const Sighting> sightings;  ///< In order of time, over a second at least.
    Conduct conduct = Conduct::Unknown;
};

/// Cuts a stream of sightings into windows that start a second apart. It allocates nothing.
class WindowCutter {
public:
    using Sink = std::function<void(const Window&)>;

    /// Times must not fall. Beyond 80 sightings a second, some are left out.
    void add(const Sighting& sighting, const Sink& sink);
    /// Ends the stream with a window for what is left. For a jump that the game allows, such as a
    /// respawn.
    void finish(const Sink& sink);

private:
    static constexpr double kMostPerSecond = 80;

    void drop_before(double time);
    void emit(const Sink& sink) const;

    std::array<Sighting, Window::kMostSightings> held_;
    size_t count_ = 0;
    double start_ = 0;
    RateLimit rate_{kMostPerSecond, Window::kMostSightings - kMostPerSecond* Window::kSeconds - 1};
};

}  // namespace throng::cheat
