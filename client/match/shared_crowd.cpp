#include "client/match/shared_crowd.h"

#include "shared/log.h"

namespace throng {
namespace {

/// A joiner that is less far behind than this simply simulates what it has missed.
constexpr Duration kWorthASnapshot = 8s;
constexpr Duration kLogCaughtUp = 2s;
constexpr int kMaxFetchAttempts = 4;
/// How long a dispute waits for those who could settle it. They may be repairing their own crowds.
constexpr uint32_t kDisputeSteps = 3 * CrowdRunner::kCheckpointInterval;
/// Peers that still differ after this many fresh starts would only go on starting afresh.
constexpr int kMaxSplits = 3;

}  // namespace

SharedCrowd::SharedCrowd(Runtime& runtime, Group& group, const Flock& flock, CrowdSetup setup)
    : runtime_(runtime),
      group_(group),
      poll_(group.roster().self()),
      runner_(runtime, flock, std::move(setup),
              [this](const CrowdHash& checkpoint) { on_checkpoint(checkpoint); }),
      donor_(group, runner_) {}

void SharedCrowd::record(PeerId author, const CrowdHash& vote) {
    if (vote.step % CrowdRunner::kCheckpointInterval == 0 && vote.step <= runner_.known_steps()) {
        poll_.record(author, vote);
        judge(vote.step);
    }
}

void SharedCrowd::receive(PeerId from, const wire::SnapshotRequest& request) {
    donor_.receive(from, request, runtime_.now());
}

void SharedCrowd::receive(PeerId from, const wire::SnapshotChunk& chunk) {
    if (repair_ && repair_->fetch) {
        repair_->fetch->receive(from, chunk, runtime_.now());
    }
}

void SharedCrowd::tick(Duration match_time, bool match_over) {
    over_ = match_over;
    if (!std::exchange(started_, true) && match_time > kWorthASnapshot) {
        begin_repair();
    }
    donor_.tick(runtime_.now());
    if (repair_) {
        continue_repair(match_time);
    }
    if (!repair_) {
        const Duration due = std::max<Duration>(match_time - kPlayoutDelay, 0s);
        runner_.run_to(over_ ? runner_.known_steps() : crowd_steps_at(due));
    }
}

void SharedCrowd::on_checkpoint(const CrowdHash& checkpoint) {
    if (repair_) {
        return;
    }
    latest_ = checkpoint;
    if (checkpoint.step > last_reported_ && !over_) {
        last_reported_ = checkpoint.step;
        // With a full outbox, one comparison is skipped.
        std::ignore = group_.log().propose(encode_event(checkpoint));
    }
    unjudged_[checkpoint.step] = checkpoint.hash;
    judge(checkpoint.step);
    judge(checkpoint.step - kDisputeSteps);
}

void SharedCrowd::judge(uint32_t step) {
    const auto own = unjudged_.find(step);
    const auto verdict =
        own != unjudged_.end() ? poll_.judge({step, own->second}) : CrowdPoll::Verdict::Open;
    if (verdict == CrowdPoll::Verdict::Open ||
        (verdict == CrowdPoll::Verdict::Disputed && step + kDisputeSteps > latest_.step)) {
        return;
    }
    unjudged_.erase(own);
    if (verdict == CrowdPoll::Verdict::Agreed) {
        ++statistics_.checks_agreed;
    } else if (verdict == CrowdPoll::Verdict::Outvoted) {
        ++statistics_.mismatches;
        log::warning("our crowd differs from the majority's at step {}; fetching theirs", step);
        if (statistics_.mismatches > 1) {
            runner_.leave_gpu("the GPU has computed the crowd wrongly more than once");
        }
        // After the end there is one more try, or a faulty machine would never finish.
        if (!over_ || !std::exchange(repaired_after_end_, true)) {
            begin_repair();
        }
    } else if (step > split_until_ && splits_++ < kMaxSplits) {
        ++statistics_.mismatches;
        log::warning("the peers' crowds differ at step {}, with no majority; simulating it again",
                     step);
        // The others' hashes from before their own fresh starts are still to come.
        split_until_ = runner_.known_steps() + 2 * CrowdRunner::kCheckpointInterval;
        restart(nullptr);
    }
}

void SharedCrowd::begin_repair() {
    unjudged_.clear();
    latest_ = {};
    runner_.run_to(0);
    repair_.emplace(Repair{runtime_.now(), runtime_.now()});
}

void SharedCrowd::continue_repair(Duration match_time) {
    const TimePoint now = runtime_.now();
    Repair& repair = *repair_;
    const auto trusted =
        repair.unpacked ? poll_.trusted_hash(repair.unpacked->checkpoint.step) : std::nullopt;
    if (trusted && *trusted == repair.unpacked->checkpoint.hash) {
        ++statistics_.snapshots_loaded;
        statistics_.snapshot_time = now - repair.began;
        log::info("fetched and verified a crowd snapshot of {} bytes in {} ms",
                  statistics_.snapshot_bytes, whole_ms(statistics_.snapshot_time));
        restart(repair.unpacked->snapshot);
    } else if (over_ || repair.attempts >= kMaxFetchAttempts) {
        restart(nullptr);
    } else if (repair.fetch && repair.fetch->complete()) {
        unpack(repair.fetch->take());
    } else if (repair.fetch ? repair.fetch->stuck(now)
                            : trusted || now - repair.waiting_since > SnapshotFetch::kPatience) {
        statistics_.snapshots_refused += trusted ? 1 : 0;
        retry();
    } else if (!repair.fetch && !repair.unpacking && !repair.unpacked) {
        // Only a log that has caught up shows whose crowd can be trusted.
        if (runner_.known_steps() >=
            crowd_steps_at(std::max<Duration>(match_time - kLogCaughtUp, 0s))) {
            start_fetch();
        } else {
            repair.waiting_since = now;
        }
    }
}

void SharedCrowd::start_fetch() {
    const Mesh& mesh = group_.mesh();
    std::vector<PeerId> donors = mesh.link_map().ranked(poll_.trusted_peers());
    std::erase_if(donors, [&](PeerId peer) {
        return mesh.connection(peer) == nullptr || mesh.link_map().is_thin(peer);
    });
    // The super-peer's upload is the busiest.
    std::stable_partition(donors.begin(), donors.end(),
                          [&](PeerId peer) { return peer != group_.log().super_peer(); });
    if (!donors.empty()) {
        repair_->fetch.emplace(group_, donors[repair_->attempts % donors.size()], ++fetches_,
                               max_snapshot_size(runner_.flock()), runtime_.now());
    }
}

void SharedCrowd::unpack(Bytes bytes) {
    statistics_.snapshot_bytes = bytes.size();
    repair_->fetch.reset();
    repair_->unpacking = true;
    repair_->waiting_since = runtime_.now();
    runner_.compute(
        [flock = runner_.flock(), bytes = std::move(bytes)]() -> std::optional<Unpacked> {
            auto snapshot = decompress_snapshot(flock, bytes);
            if (!snapshot) {
                return std::nullopt;
            }
            const CrowdHash checkpoint{
                snapshot->steps,
                hash_of_state(flock, snapshot->steps, snapshot->agents, snapshot->memory)};
            return Unpacked{std::make_shared<const CrowdSnapshot>(std::move(*snapshot)),
                            checkpoint};
        },
        [this](std::optional<Unpacked> unpacked) {
            if (repair_ && std::exchange(repair_->unpacking, false)) {
                repair_->unpacked = std::move(unpacked);
                if (!repair_->unpacked) {
                    retry();
                }
            }
        });
}

void SharedCrowd::retry() {
    const Repair next{repair_->began, runtime_.now(), repair_->attempts + 1};
    repair_.emplace(next);
}

void SharedCrowd::restart(std::shared_ptr<const CrowdSnapshot> snapshot) {
    unjudged_.clear();
    latest_ = {};
    runner_.restart(std::move(snapshot));
    repair_.reset();
}

}  // namespace throng
