#include "client/replay/verifier.h"

#include "client/fair_play/tracks.h"
#include "client/match/crowd_runner.h"
#include "client/match/match_state.h"
#include "client/replay/records.h"

namespace throng {
namespace {

class Rerun {
public:
    Rerun(const ReplayFile& file, const MatchSettings& settings, const ReplayOptions& options,
          std::unique_ptr<Crowd> crowd)
        : log_(file.recorder.match, file.recorder.issuer),
          judges_by_arrival_(file.version == 1),
          match_state_(settings),
          movement_monitor_(
              options.detector,
              [this](const Accusation&) { findings_.tanks[watched_].suspect = true; }),
          crowd_(std::move(crowd)) {}

    Result<void> take(const Record& record);
    Result<ReplayFindings> finish();

private:
    Result<void> take_entry(ByteView content);
    Result<void> take_sample(const event::Sample& sample);
    Result<void> take_crowd(ByteView content);
    Result<void> run_crowd();
    void take_movement(const RecordedMovement& moved);

    RecordedLog log_;
    bool judges_by_arrival_;
    MatchState match_state_;
    Tracks tracks_;
    MovementMonitor movement_monitor_;
    Seat watched_{};
    Duration arrival_{};
    std::unique_ptr<Crowd> crowd_;
    /// After a checkpoint, the crowd waits for its state, and the stimuli wait with it.
    bool awaits_crowd_ = false;
    RecordedCrowd recorded_crowd_;
    std::vector<std::pair<uint32_t, ArenaStimuli>> stimuli_;
    uint32_t first_step_ = 0;
    std::map<uint32_t, uint64_t> own_hashes_;
    std::map<uint32_t, std::map<PeerId, uint64_t>> logged_hashes_;
    ReplayFindings findings_;
};

Result<void> Rerun::take(const Record& record) {
    if (match_state_.referee().over()) {
        return failure("it goes on after the end of the match");
    }
    if (record.kind == ReplayRecord::Entry) {
        return take_entry(record.content);
    }
    if (record.kind == ReplayRecord::Checkpoint) {
        THRONG_TRY(log_.start_at(record.content, match_state_));
        awaits_crowd_ = true;
        first_step_ = match_state_.crowd_steps();
    } else if (record.kind == ReplayRecord::Crowd) {
        return take_crowd(record.content);
    } else if (record.kind == ReplayRecord::Movement) {
        if (const auto moved = RecordedMovement::read(record.content)) {
            take_movement(*moved);
        }
    } else if (record.kind == ReplayRecord::Name) {
        auto [seat, name] = read_name_record(record.content);
        findings_.tanks[seat].name = std::move(name);
    }
    return {};
}

Result<void> Rerun::take_entry(ByteView content) {
    THRONG_TRY(log_.append(content));
    const auto event = match_state_.apply(log_.chain().last());
    if (const auto* vote = event ? std::get_if<CrowdHash>(&*event) : nullptr) {
        logged_hashes_[vote->step][log_.chain().last().author] = vote->hash;
    } else if (event && log_.chain().last().serial == 0) {
        return take_sample(std::get<event::Sample>(std::get<TankEvent>(*event).event));
    }
    return {};
}

Result<void> Rerun::take_sample(const event::Sample& sample) {
    for (const auto& [seat, spot, tick] : sample.tanks) {
        const auto key = Tracks::key_of(seat, match_state_.lineup());
        const auto finding = key ? tracks_.judge(*key, tick, spot) : Tracks::Finding::Unknown;
        findings_.samples_confirmed += finding == Tracks::Finding::Confirmed ? 1 : 0;
        findings_.samples_contradicted += finding == Tracks::Finding::Contradicted ? 1 : 0;
    }
    if (crowd_) {
        stimuli_.emplace_back(match_state_.crowd_steps(), stimuli_of(match_state_.referee()));
    }
    return awaits_crowd_ ? Result<void>() : run_crowd();
}

Result<void> Rerun::take_crowd(ByteView content) {
    const auto bytes = crowd_ && awaits_crowd_ ? recorded_crowd_.add(content) : std::nullopt;
    if (!bytes) {
        return {};
    }
    const auto snapshot = decompress_snapshot(crowd_->flock(), *bytes);
    if (!snapshot || snapshot->steps < first_step_) {
        return failure("its state of the crowd is not one of this match");
    }
    awaits_crowd_ = false;
    THRONG_TRY(crowd_->restore(snapshot->steps, snapshot->agents, snapshot->memory));
    return run_crowd();
}

Result<void> Rerun::run_crowd() {
    for (const auto& [end, stimuli] : std::exchange(stimuli_, {})) {
        while (crowd_->steps() < end) {
            THRONG_TRY(crowd_->step(stimuli.stimuli));
            if (crowd_->steps() % CrowdRunner::kCheckpointInterval == 0) {
                const auto hash = crowd_->hash();
                THRONG_TRY(hash);
                findings_.crowd = {crowd_->steps(), own_hashes_[crowd_->steps()] = *hash};
            }
        }
    }
    return {};
}

void Rerun::take_movement(const RecordedMovement& moved) {
    arrival_ += moved.wait;
    if (const auto seat = match_state_.lineup().seat_of(moved.host, moved.movement.bot)) {
        ++findings_.movements;
        tracks_.note(moved.host, moved.movement);
        watched_ = *seat;
        movement_monitor_.see(moved.host, *seat, *match_state_.referee().find(*seat),
                              moved.movement,
                              judges_by_arrival_ ? arrival_ : moved.movement.tick * kTickLength);
    }
}

Result<ReplayFindings> Rerun::finish() {
    if (!match_state_.referee().over()) {
        return failure("it stops before the end of the match");
    }
    for (const auto& [step, own] : own_hashes_) {
        std::map<uint64_t, size_t> counts;
        for (const auto& [peer, hash] : logged_hashes_[step]) {
            ++counts[hash];
        }
        for (const auto& [hash, count] : counts) {
            // A single peer may have had a fault, and been repaired.
            if (2 * count > logged_hashes_[step].size() && count > 1 && hash != own) {
                return failure("at step {}, the crowd here is not the peers'", step);
            }
        }
        findings_.crowd_checks += counts.contains(own) ? 1 : 0;
    }
    std::erase_if(findings_.tanks, [this](const auto& tank) {
        return match_state_.referee().find(tank.first) == nullptr;
    });
    for (const auto& [seat, state] : match_state_.referee().tanks()) {
        ReplayFindings::Tank& tank = findings_.tanks[seat];
        tank.team = state.team;
        tank.points = state.points;
        tank.watched = movement_monitor_.record_of(seat);
    }
    findings_.entries = log_.chain().last().index - log_.chain().first().index;
    findings_.result = match_state_.result(log_.chain().last());
    return findings_;
}

}  // namespace

Result<ReplayFindings> verify_replay(const ReplayFile& file, const ReplayOptions& options) {
    ByteView rest = file.records;
    const auto opening = Opening::read(rest, file.recorder.match, file.recorder.issuer);
    THRONG_TRY(opening);
    if (!*opening) {
        return failure("it lacks the server's signature of the match's settings");
    }
    const MatchSettings& settings = (*opening)->settings;
    auto crowd = options.runs_crowd ? make_crowd(flock_for(settings), {.threads = options.threads})
                                    : std::unique_ptr<Crowd>();
    THRONG_TRY(crowd);
    Rerun rerun(file, settings, options, std::move(*crowd));
    while (!rest.empty()) {
        const auto record = Record::next(rest);
        if (!record) {
            return failure("its last record is cut short");
        }
        THRONG_TRY(rerun.take(*record));
    }
    auto findings = rerun.finish();
    THRONG_TRY(findings);
    findings->master_key = (*opening)->master_key;
    return findings;
}

}  // namespace throng
