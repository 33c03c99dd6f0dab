// Tells which social servers are alive. The store has the date of each one's last pulse, but by the
// calendar of whichever master took it, which may be wrong or have jumped. So a master only watches
// that date change, and times the silence by its own monotonic clock.
#pragma once

#include <map>

#include "server/master/store_queue.h"
#include "shared/runtime/timer.h"

namespace throng {

/// What the watch knew at one moment, for a job on the store's thread.
class Liveness {
public:
    struct Sighting {
        WallTime pulsed;
        TimePoint since;
        /// It has not changed under our eyes, and the calendar called it old from the start.
        bool presumed_dead;
    };
    using Sightings = std::map<std::string, Sighting>;

    Liveness(std::shared_ptr<const Sightings> sightings, TimePoint now, WallTime date)
        : sightings_(std::move(sightings)), now_(now), date_(date) {}

    /// Whether it is certain that the server's lease has run out.
    bool has_lapsed(const std::string& server, WallTime pulsed) const;
    /// A best guess, for the directory.
    bool is_alive(const EnrolledServer& server) const;

private:
    std::shared_ptr<const Sightings> sightings_;
    TimePoint now_;
    WallTime date_;
};

class PulseWatch {
public:
    PulseWatch(Runtime& runtime, StoreQueue& queue);

    Liveness liveness() const { return {sightings_, runtime_.now(), runtime_.wall_time()}; }

private:
    void read_pulses();
    void note(const std::vector<EnrolledServer>& servers);

    Runtime& runtime_;
    StoreQueue& queue_;
    std::shared_ptr<const Liveness::Sightings> sightings_;
    Timer timer_;
};

}  // namespace throng
