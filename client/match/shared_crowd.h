// Keeps our copy of a match's crowd equal to everyone else's. It puts our hash into the log every
// second. When we join late or are outvoted, it fetches a snapshot and checks it against the
// majority's hash. Where that cannot be done, it simulates again from its base: the latest
// snapshot of its own that the majority has agreed with. What lies before that is forgotten.
#pragma once

#include "client/match/crowd_poll.h"
#include "client/match/crowd_runner.h"
#include "protocol/group/group.h"

namespace throng {

struct CrowdStatistics {
    int checks_agreed = 0;
    int mismatches = 0;
    int snapshots_loaded = 0;
    int snapshots_refused = 0;  ///< Because the majority had another hash.
    bool is_missing = false;    ///< We joined late, and the match ended before a snapshot came.
    size_t snapshot_bytes = 0;  ///< Of the latest, as is the next.
    Duration snapshot_time{};   ///< From deciding to fetch it until it was verified.
};

class SharedCrowd {
public:
    /// The crowd runs this far behind the match clock, so that it steps evenly although its stimuli
    /// commit in bunches.
    static constexpr Duration kPlayoutDelay = 450ms;

    SharedCrowd(Runtime& runtime, Group& group, const Flock& flock, CrowdSetup setup);

    SharedCrowd(const SharedCrowd&) = delete;
    SharedCrowd& operator=(const SharedCrowd&) = delete;
    ~SharedCrowd() { group_.transfers().serve(TransferKind::Snapshot, nullptr); }

    /// For a newcomer whose log starts at `step`. It has no crowd until it has fetched one.
    void start_at(uint32_t step, std::set<PeerId> have_crowds);
    /// Calls back with a compressed state: the first that we get, or our next from `least_step` on.
    void take_snapshot(uint32_t least_step, CrowdRunner::SnapshotTaker taker);

    void set_voters(std::set<PeerId> voters) { poll_.set_voters(std::move(voters)); }
    void extend(uint32_t steps, ArenaStimuli stimuli) { runner_.extend(steps, std::move(stimuli)); }
    void set_mapping(bool mapping) { runner_.set_mapping(mapping); }
    void record(PeerId author, const CrowdHash& vote);

    void tick(Duration match_time, bool match_over);

    const CrowdRunner& runner() const { return runner_; }
    /// Our newest checkpoint.
    const CrowdHash& latest() const { return latest_; }
    const CrowdPoll& poll() const { return poll_; }
    /// Whether this machine computes steps more slowly than the match makes them.
    bool is_too_slow() const { return too_slow_; }
    const CrowdStatistics& statistics() const { return statistics_; }

private:
    struct Unpacked {
        std::shared_ptr<const CrowdSnapshot> snapshot;
        CrowdHash checkpoint;
        std::shared_ptr<const Bytes> compressed;
    };

    struct Repair {
        TimePoint began;
        TimePoint waiting_since;  ///< For a donor, or for the votes on `unpacked`.
        int attempts = 0;
        TimePoint next_fetch = kLongAgo;
        std::unique_ptr<Fetch> fetch{};
        bool unpacking = false;
        std::optional<Unpacked> unpacked{};

        bool is_under_way() const { return fetch || unpacking; }
    };

    void on_checkpoint(const CrowdHash& checkpoint);
    void judge(uint32_t step);
    void begin_repair();
    void continue_repair(Duration match_time);
    void start_fetch();
    void unpack(Bytes bytes);
    void retry();
    void adopt(const Unpacked& unpacked);
    void restart_from_base();
    void renew_base(uint32_t agreed_step);

    Runtime& runtime_;
    Group& group_;
    CrowdPoll poll_;
    std::map<uint32_t, uint64_t> unjudged_;
    CrowdHash latest_;
    uint32_t last_reported_ = 0;
    uint32_t split_until_ = 0;
    int splits_ = 0;
    bool has_base_ = true;  ///< The start of the match is one.
    std::shared_ptr<const Bytes> base_;
    std::pair<uint32_t, std::shared_ptr<const Bytes>> next_base_;  ///< With its step.
    std::vector<CrowdRunner::SnapshotTaker> awaiting_base_;
    bool too_slow_ = false;
    bool started_ = false;
    bool over_ = false;
    bool repaired_after_end_ = false;
    std::optional<Repair> repair_;
    CrowdStatistics statistics_;
    CrowdRunner runner_;
};

}  // namespace throng
