#include "client/match/shared_crowd.h"

#include "shared/log.h"

namespace throng {
namespace {

/// A joiner that is less far behind than this simply simulates what it has missed.
constexpr Duration kWorthASnapshot = 8s;
constexpr Duration kLogCaughtUp = 4s;
constexpr Duration kFetchPause = 250ms;
constexpr int kMaxFetchAttempts = 4;
/// How long a dispute waits for those who could settle it. They may be repairing their own crowds.
constexpr uint32_t kDisputeSteps = 3 * CrowdRunner::kCheckpointInterval;
/// Peers that still differ after this many fresh starts would only go on starting afresh.
constexpr int kMaxSplits = 6;
/// For a donor, and for the votes on what it has sent.
constexpr Duration kRepairPatience = 7s;
constexpr uint32_t kStepsPerBase = 30 * arena::kCrowdStepsPerSecond;
constexpr uint32_t kStepsBehindWhenSlow = 5 * arena::kCrowdStepsPerSecond;

}  // namespace

SharedCrowd::SharedCrowd(Runtime& runtime, Group& group, const Flock& flock, CrowdSetup setup)
    : runtime_(runtime),
      group_(group),
      poll_(group.roster().self()),
      runner_(runtime, flock, std::move(setup),
              [this](const CrowdHash& checkpoint) { on_checkpoint(checkpoint); }) {
    runner_.set_on_lost([this] { repair_ ? runner_.restart(nullptr) : restart_from_base(); });
    group.transfers().serve(TransferKind::Snapshot, [this](uint64_t, const auto& supply) {
        repair_ || over_ ? supply(nullptr) : runner_.take_snapshot(supply);
    });
}

void SharedCrowd::start_at(uint32_t step, std::set<PeerId> have_crowds) {
    poll_.set_have_spoken(std::move(have_crowds));
    has_base_ = false;
    started_ = true;
    runner_.forget_before(step);
    begin_repair();
}

void SharedCrowd::take_snapshot(uint32_t least_step, CrowdRunner::SnapshotTaker taker) {
    if (!has_base_) {
        awaiting_base_.push_back(std::move(taker));
        return;
    }
    runner_.take_snapshot([this, least_step, taker](std::shared_ptr<const Bytes> state) {
        runner_.steps() >= least_step ? taker(std::move(state)) : take_snapshot(least_step, taker);
    });
}

void SharedCrowd::record(PeerId author, const CrowdHash& vote) {
    if (vote.step % CrowdRunner::kCheckpointInterval == 0 && vote.step <= runner_.known_steps()) {
        poll_.record(author, vote);
        judge(vote.step);
    }
}

void SharedCrowd::tick(Duration match_time, bool match_over) {
    over_ = match_over;
    if (!std::exchange(started_, true) && match_time > kWorthASnapshot) {
        begin_repair();
    }
    if (repair_) {
        continue_repair(match_time);
    }
    statistics_.is_missing = over_ && !has_base_ && !repair_->is_under_way();
    if (!repair_) {
        const Duration due = std::max<Duration>(match_time - kPlayoutDelay, 0s);
        runner_.run_to(over_ ? runner_.known_steps() : crowd_steps_at(due));
        too_slow_ = runner_.steps() + kStepsBehindWhenSlow < runner_.known_steps() &&
                    runner_.step_time() * arena::kCrowdStepsPerSecond > 1s;
    }
}

void SharedCrowd::on_checkpoint(const CrowdHash& checkpoint) {
    if (repair_) {
        return;
    }
    latest_ = checkpoint;
    // Nobody waits for the hashes of a crowd that is catching up.
    const bool is_recent = checkpoint.step + kStepsBehindWhenSlow >= runner_.known_steps();
    if (!is_recent) {
        return;
    }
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
        splits_ = step > split_until_ + kStepsPerBase ? 0 : splits_;
        renew_base(step);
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
        // If that has not helped, the bases differ, and the one that is oldest wins.
        if (splits_ == 1 || poll_.is_senior() || over_) {
            restart_from_base();
        } else {
            begin_repair();
        }
    }
}

// A snapshot becomes the base once the majority has agreed with that step or a later one.
void SharedCrowd::renew_base(uint32_t agreed_step) {
    if (next_base_.second && next_base_.first <= agreed_step) {
        base_ = std::exchange(next_base_.second, nullptr);
        runner_.forget_before(next_base_.first);
        poll_.forget_before(next_base_.first);
        unjudged_.erase(unjudged_.begin(), unjudged_.lower_bound(next_base_.first));
    } else if (agreed_step >= next_base_.first + kStepsPerBase) {
        next_base_.first = agreed_step;
        runner_.take_snapshot([this](std::shared_ptr<const Bytes> state) {
            next_base_ = {runner_.steps(), repair_ ? nullptr : std::move(state)};
        });
    }
}

void SharedCrowd::begin_repair() {
    unjudged_.clear();
    latest_ = {};
    next_base_.second.reset();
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
        adopt(Unpacked(*repair.unpacked));
    } else if (has_base_ && (over_ || repair.attempts >= kMaxFetchAttempts)) {
        restart_from_base();
    } else if (repair.fetch && repair.fetch->complete()) {
        unpack(repair.fetch->take());
    } else if (!has_base_ && !repair.is_under_way() && !over_ && !poll_.has_other_crowds() &&
               now - repair.began > kRepairPatience) {
        log::warning("nobody who has the match's crowd is left, so it starts afresh");
        has_base_ = true;
        restart_from_base();
        for (auto& taker : std::exchange(awaiting_base_, {})) {
            runner_.take_snapshot(std::move(taker));
        }
    } else if (repair.fetch ? repair.fetch->failed()
                            : trusted || now - repair.waiting_since > kRepairPatience) {
        statistics_.snapshots_refused += trusted ? 1 : 0;
        retry();
    } else if (!repair.is_under_way() && !repair.unpacked && !over_ && now >= repair.next_fetch) {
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
    const std::vector<PeerId> donors =
        group_.mesh().rank_donors(poll_.trusted_peers(), group_.log().super_peer());
    if (!donors.empty()) {
        repair_->fetch =
            std::make_unique<Fetch>(group_.transfers(), donors[repair_->attempts % donors.size()],
                                    TransferKind::Snapshot, 0, max_snapshot_size(runner_.flock()));
    }
}

void SharedCrowd::unpack(Bytes bytes) {
    statistics_.snapshot_bytes = bytes.size();
    repair_->fetch.reset();
    repair_->unpacking = true;
    repair_->waiting_since = runtime_.now();
    runner_.compute(
        [flock = runner_.flock(), first = runner_.first_step(),
         bytes = std::make_shared<const Bytes>(std::move(bytes))]() -> std::optional<Unpacked> {
            auto snapshot = decompress_snapshot(flock, *bytes);
            if (!snapshot || snapshot->steps < first) {
                return std::nullopt;
            }
            const CrowdHash checkpoint{
                snapshot->steps,
                hash_of_state(flock, snapshot->steps, snapshot->agents, snapshot->memory)};
            return Unpacked{std::make_shared<const CrowdSnapshot>(std::move(*snapshot)), checkpoint,
                            bytes};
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
    const TimePoint now = runtime_.now();
    repair_ = Repair{repair_->began, now, repair_->attempts + 1, now + kFetchPause};
}

void SharedCrowd::adopt(const Unpacked& unpacked) {
    has_base_ = true;
    base_ = unpacked.compressed;
    next_base_ = {unpacked.checkpoint.step, nullptr};
    repair_.reset();
    runner_.restart(unpacked.snapshot);
    runner_.forget_before(unpacked.checkpoint.step);
    poll_.forget_before(unpacked.checkpoint.step);
    for (const auto& taker : std::exchange(awaiting_base_, {})) {
        taker(base_);
    }
}

void SharedCrowd::restart_from_base() {
    unjudged_.clear();
    latest_ = {};
    next_base_.second.reset();
    repair_.reset();
    runner_.restart(
        base_ ? std::make_shared<const CrowdSnapshot>(*decompress_snapshot(runner_.flock(), *base_))
              : nullptr);
}

}  // namespace throng
