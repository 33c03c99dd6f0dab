// Finds out when this member cannot keep up with its match, and why. It is the one that leaves
// then, so that nobody else has to wait for it.
#pragma once

#include "protocol/group/ordered_log.h"

namespace throng {

class SlownessMonitor {
public:
    static constexpr Duration kInterval = 500ms;

    SlownessMonitor(const Mesh& mesh, const OrderedLog& log, TimePoint now)
        : mesh_(mesh),
          log_(log),
          reviewed_(now),
          trial_began_(now),
          within_history_(now),
          worked_(now),
          received_in_time_(now) {}

    /// Call it every kInterval. Time in which a checkpoint `is_arriving` does not count.
    void review(bool is_arriving, TimePoint now);

    /// Whether the log has run away from us, or has stood still for long on lines that are full.
    bool has_given_up() const { return given_up_; }
    /// For how long nothing could commit.
    Duration stalled_for(TimePoint now) const { return now - worked_; }
    /// What holds this member back, as far as it can tell.
    std::optional<std::string> cause() const;
    /// The same, or else the likeliest: the line towards us.
    std::string explanation() const;

private:
    bool is_beyond_history() const;

    const Mesh& mesh_;
    const OrderedLog& log_;
    TimePoint reviewed_;
    /// The share of the time, lately, for which the process has not run.
    double paused_ = 0;
    /// We have a while to reach the index that had committed when the trial began.
    TimePoint trial_began_;
    LogIndex trial_goal_ = 0;
    LogIndex trial_gap_ = 0;
    LogIndex applied_ = 0;
    TimePoint within_history_;
    TimePoint worked_;
    /// When our download last had room for what the others send.
    TimePoint received_in_time_;
    bool given_up_ = false;
};

}  // namespace throng
