// Times what the survivors go through when the super-peer is lost.
#pragma once

#include "tools/harness/recording.h"

namespace throng {

class MigrationWatch {
public:
    /// Movement is watched for this long after the loss.
    static constexpr Duration kWindow = 3s;

    explicit MigrationWatch(Recording& recording) : recording_(recording) {}

    /// Starts a measurement, in place of any that is not finished.
    void on_lost(Epoch epoch, std::set<PeerId> survivors, bool is_lone, TimePoint now);
    /// Drops an unfinished measurement, because another fault would be part of it.
    void abandon() { loss_.reset(); }

    void on_committed(PeerId member, const LogEntry& entry, TimePoint now);
    void on_movement(PeerId member, PeerId from, TimePoint now);
    void tick(TimePoint now);

private:
    struct Loss {
        Epoch epoch;
        TimePoint at;
        std::set<PeerId> survivors;
        std::set<PeerId> waiting;
        bool is_lone;  ///< No earlier fault is in force.
        std::map<std::pair<PeerId, PeerId>, TimePoint> last_movement{};
        Duration longest_gap{};
    };

    Recording& recording_;
    std::optional<Loss> loss_;
};

}  // namespace throng
