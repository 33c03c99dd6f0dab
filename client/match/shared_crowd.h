// Keeps our copy of a match's crowd equal to everyone else's. It puts our hash into the log every
// second. When we join late or are outvoted, it fetches a snapshot and checks it against the
// majority's hash. Where that cannot be done, it simulates again from the start, which always can.
#pragma once

#include "client/match/crowd_poll.h"
#include "client/match/snapshot_transfer.h"

namespace throng {

struct CrowdStatistics {
    int checks_agreed = 0;
    int mismatches = 0;
    int snapshots_loaded = 0;
    int snapshots_refused = 0;  ///< Because the majority had another hash.
    size_t snapshot_bytes = 0;  ///< Of the latest, as is the next.
    Duration snapshot_time{};   ///< From deciding to fetch it until it was verified.
};

class SharedCrowd {
public:
    /// The crowd runs this far behind the match clock, so that it steps evenly although its stimuli
    /// commit in bunches.
    static constexpr Duration kPlayoutDelay = 300ms;

    SharedCrowd(Runtime& runtime, Group& group, const Flock& flock, CrowdSetup setup);

    void set_voters(std::set<PeerId> voters) { poll_.set_voters(std::move(voters)); }
    void extend(uint32_t steps, ArenaStimuli stimuli) { runner_.extend(steps, std::move(stimuli)); }
    void set_mapping(bool mapping) { runner_.set_mapping(mapping); }
    void record(PeerId author, const CrowdHash& vote);
    void receive(PeerId from, const wire::SnapshotRequest& request);
    void receive(PeerId from, const wire::SnapshotChunk& chunk);

    void tick(Duration match_time, bool match_over);

    const CrowdRunner& runner() const { return runner_; }
    /// Our newest checkpoint.
    const CrowdHash& latest() const { return latest_; }
    const CrowdStatistics& statistics() const { return statistics_; }

private:
    struct Unpacked {
        std::shared_ptr<const CrowdSnapshot> snapshot;
        CrowdHash checkpoint;
    };

    struct Repair {
        TimePoint began;
        TimePoint waiting_since;  ///< For a donor, or for the votes on `unpacked`.
        int attempts = 0;
        std::optional<SnapshotFetch> fetch{};
        bool unpacking = false;
        std::optional<Unpacked> unpacked{};
    };

    void on_checkpoint(const CrowdHash& checkpoint);
    void judge(uint32_t step);
    void begin_repair();
    void continue_repair(Duration match_time);
    void start_fetch();
    void unpack(Bytes bytes);
    void retry();
    void restart(std::shared_ptr<const CrowdSnapshot> snapshot);

    Runtime& runtime_;
    Group& group_;
    CrowdPoll poll_;
    std::map<uint32_t, uint64_t> unjudged_;
    CrowdHash latest_;
    uint32_t last_reported_ = 0;
    uint32_t split_until_ = 0;
    int splits_ = 0;
    uint32_t fetches_ = 0;
    bool started_ = false;
    bool over_ = false;
    bool repaired_after_end_ = false;
    std::optional<Repair> repair_;
    CrowdStatistics statistics_;
    CrowdRunner runner_;
    SnapshotDonor donor_;
};

}  // namespace throng
