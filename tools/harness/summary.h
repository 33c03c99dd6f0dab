// What `throng-sim net` prints about one run or many.
#pragma once

#include "shared/json.h"
#include "tools/harness/bytes_by_kind.h"
#include "tools/harness/recording.h"

namespace throng {

class NetSummary {
public:
    static constexpr size_t kMaxRemovals = 100;

    /// `command` repeats the run.
    void add(const Recording& recording, const std::string& command);

    int runs() const { return runs_; }
    size_t violations() const { return violations_.size(); }

    Json as_json(double real_seconds) const;
    std::string as_text(double real_seconds) const;

private:
    void add_hosts(const Recording& recording);
    void add_bytes(const Recording& recording);
    void add_cheats(const Recording& recording);
    void add_removals(const Recording& recording);

    int runs_ = 0;
    int completed_ = 0;
    int draws_ = 0;
    size_t faults_ = 0;
    uint64_t trace_hash_ = 0;
    Duration simulated_{};
    Json violations_ = Json::array();
    std::vector<Duration> resume_times_;
    std::vector<Duration> movement_gaps_;
    std::vector<Duration> lone_resume_times_;
    std::vector<Duration> lone_movement_gaps_;
    std::vector<Duration> snapshot_times_;
    size_t snapshot_bytes_ = 0;
    int cheats_ = 0;
    std::array<std::vector<Duration>, 3> cheat_times_;
    std::map<std::string, int> reports_of_honest_;
    double busiest_upload_kbit_ = 0;
    double super_peer_bytes_ = 0;
    double mean_member_bytes_ = 0;
    DurationHistogram movement_ages_;
    std::vector<Duration> join_times_;
    int unfinished_joins_ = 0;
    std::array<double, kByteKinds.size()> bytes_by_kind_{};
    Duration time_playing_{};  ///< Of all players together.
    Json warnings_ = Json::array();
    size_t healthy_removed_ = 0;
    size_t removal_count_ = 0;
    std::vector<std::pair<uint64_t, Removal>> removals_;  ///< With the seed.
    Json players_;                                        ///< Of the first run.
};

}  // namespace throng
