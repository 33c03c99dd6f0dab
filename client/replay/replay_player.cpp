#include "client/replay/replay_player.h"

namespace throng {
namespace {

/// Each has a signature to check.
constexpr int kEntriesPerTick = 120;
/// After a jump, this much is played unseen, which brings back the shots in flight.
constexpr Tick kRunUp = ticks_in(1500ms);
/// No honest player's clock is this far ahead of the log.
constexpr Duration kMostAheadOfLog = 2s;
constexpr uint32_t kLeastStepsPerKeyframe = 5 * CrowdRunner::kCheckpointInterval;
constexpr uint32_t kMostKeyframes = 60;

}  // namespace

ReplayPlayer::Stage::Stage(ReplayPlayer& owner, const MatchSettings& given)
    : settings(given),
      first(given),
      scout(given),
      crowd(owner.runtime_, flock_for(given), owner.crowd_setup_,
            [&owner](const CrowdHash& checkpoint) { owner.on_checkpoint(checkpoint); }),
      match_state(given),
      field(match_state->referee()) {
    crowd.set_on_lost([&owner] { owner.restart_crowd(); });
}

ReplayPlayer::ReplayPlayer(Runtime& runtime, MatchId match, const PublicKey& server_key,
                           CrowdSetup crowd, const Playhead& playhead)
    : runtime_(runtime),
      match_(match),
      server_key_(server_key),
      crowd_setup_(std::move(crowd)),
      playhead_(playhead),
      log_(match, server_key),
      ticked_(runtime.now()),
      timer_(runtime, [this] { tick(); }) {
    timer_.repeat(kTickLength);
}

void ReplayPlayer::add(ByteView records) {
    if (records_.size() + records.size() > kMaxReplayBytes) {
        close();
    } else if (!closed_) {
        records_.insert(records_.end(), records.begin(), records.end());
    }
}

void ReplayPlayer::seek(Duration position) {
    playhead_.position = std::clamp<Duration>(position, start(), length());
    playhead_.live = false;
}

void ReplayPlayer::set_paused(bool paused) {
    playhead_.paused = paused;
    playhead_.live = playhead_.live && !paused;
}

void ReplayPlayer::set_speed(double speed) {
    playhead_.speed = speed;
    playhead_.live = false;
}

void ReplayPlayer::go_live() {
    playhead_ = {.position = playhead_.position, .live = true};
}

bool ReplayPlayer::crowd_is_behind() const {
    return stage_ && stage_->crowd.steps() + CrowdRunner::kCheckpointInterval < wanted_steps();
}

Result<void> ReplayPlayer::read_on() {
    ByteView rest = ByteView(records_).subspan(read_);
    if (!stage_) {
        const auto opening = Opening::read(rest, match_, server_key_);
        THRONG_TRY(opening);
        if (!*opening) {
            return closed_ ? failure("nothing of the match has come") : Result<void>();
        }
        stage_ = std::make_unique<Stage>(*this, (*opening)->settings);
    }
    for (int entries = 0; entries < kEntriesPerTick && !is_whole();) {
        read_ = records_.size() - rest.size();
        const auto record = Record::next(rest);
        if (!record) {
            return closed_ ? failure("it stops before the end of the match") : Result<void>();
        }
        entries += record->kind == ReplayRecord::Entry ? 1 : 0;
        THRONG_TRY(read(*record));
    }
    read_ = records_.size() - rest.size();
    return {};
}

Result<void> ReplayPlayer::read(const Record& record) {
    const Duration last_due = cues_.empty() ? start() : cues_.back().due;
    if (record.kind == ReplayRecord::Entry) {
        THRONG_TRY(log_.append(record.content));
        const LogEntry& entry = log_.chain().last();
        cues_.push_back({std::max<Duration>(entry.time, last_due), true,
                         static_cast<uint32_t>(entry.index - log_.chain().first().index)});
        if (stage_->scout.apply(entry) && entry.serial == 0) {
            stage_->crowd.extend(stage_->scout.crowd_steps(), stimuli_of(stage_->scout.referee()));
        }
        if (entry.lists_voters) {
            name_bots();
        }
    } else if (record.kind == ReplayRecord::Checkpoint) {
        return read_checkpoint(record.content);
    } else if (record.kind == ReplayRecord::Crowd) {
        return read_crowd(record.content);
    } else if (record.kind == ReplayRecord::Name) {
        auto [seat, name] = read_name_record(record.content);
        names_[seat] = std::move(name);
    } else if (const auto moved = record.kind == ReplayRecord::Movement
                                      ? RecordedMovement::read(record.content)
                                      : std::nullopt) {
        const Duration sent = moved->movement.tick * kTickLength;
        cues_.push_back({std::max(std::min(sent, length() + kMostAheadOfLog), last_due), false,
                         static_cast<uint32_t>(read_)});
    }
    return {};
}

Result<void> ReplayPlayer::read_checkpoint(ByteView content) {
    Stage& stage = *stage_;
    if (!cues_.empty()) {
        return failure("it has a checkpoint after its start");
    }
    THRONG_TRY(log_.start_at(content, stage.first));
    stage.scout = *stage.match_state = stage.first;
    stage.crowd.forget_before(stage.first.crowd_steps());
    playhead_.position = std::max(playhead_.position, start());
    name_bots();
    return {};
}

Result<void> ReplayPlayer::read_crowd(ByteView content) {
    auto bytes = awaits_crowd() ? recorded_crowd_.add(content) : std::nullopt;
    if (!bytes) {
        return {};
    }
    auto snapshot = decompress_snapshot(stage_->crowd.flock(), *bytes);
    if (!snapshot || snapshot->steps < stage_->crowd.first_step()) {
        return failure("its state of the crowd is not one of this match");
    }
    keyframes_[snapshot->steps] = std::make_shared<const Bytes>(std::move(*bytes));
    stage_->crowd.forget_before(snapshot->steps);
    stage_->crowd.restart(std::make_shared<const CrowdSnapshot>(std::move(*snapshot)));
    return {};
}

void ReplayPlayer::name_bots() {
    for (const auto& [seat, place] : stage_->scout.lineup().places()) {
        if (Lineup::is_bot(seat)) {
            names_[seat] = Lineup::name_of_bot(seat);
        }
    }
}

void ReplayPlayer::tick() {
    if (!fault_) {
        if (const auto progress = read_on(); !progress) {
            fault_ = progress.error();
        }
    }
    const TimePoint now = runtime_.now();
    const Duration elapsed = now - std::exchange(ticked_, now);
    if (stage_ && !cues_.empty()) {
        move_on(elapsed);
        show(playhead_.position / kTickLength);
        steer_crowd();
    }
    on_tick();
}

void ReplayPlayer::move_on(Duration elapsed) {
    Duration& position = playhead_.position;
    double speed = playhead_.paused ? 0 : playhead_.speed;
    if (playhead_.live) {
        const Duration lag = length() - kLiveDelay - position;
        position += lag > 2s ? lag : 0s;
        speed = is_whole() ? 1 : 1 + std::clamp(in_seconds(lag), -0.2, 0.2);
    }
    // It keeps a position that the records have not reached yet.
    const Duration last = is_whole() || fault_ ? cues_.back().due + kTickLength : length();
    position =
        std::max(position, std::min(position + from_seconds(in_seconds(elapsed) * speed), last));
}

void ReplayPlayer::show(Tick wanted) {
    Stage& stage = *stage_;
    wanted = std::min(wanted, cues_.back().due / kTickLength + 1);
    if (wanted < stage.tick) {
        stage.match_state = stage.first;
        stage.cued = 0;
    }
    if (wanted < stage.tick || wanted - stage.tick > kRunUp) {
        stage.field.emplace(stage.match_state->referee());
        stage.tick = std::max<Tick>(wanted - kRunUp, -1);
    }
    while (stage.tick < wanted) {
        const Duration now = ++stage.tick * kTickLength;
        for (; stage.cued < cues_.size() && cues_[stage.cued].due <= now; ++stage.cued) {
            play(cues_[stage.cued], now);
        }
        stage.field->advance(stage.tick, {});
    }
}

void ReplayPlayer::play(const Cue& cue, Duration now) {
    Stage& stage = *stage_;
    const bool is_recent = now - cue.due < kMostAheadOfLog;
    if (cue.is_entry) {
        const LogEntry& entry = log_.chain().at(log_.chain().first().index + cue.place);
        const auto event = stage.match_state->apply(entry);
        if (event && entry.serial == 0 && is_recent) {
            stage.field->fill_in(std::get<event::Sample>(std::get<TankEvent>(*event).event),
                                 cue.due);
        }
    } else if (is_recent) {
        ByteView rest = ByteView(records_).subspan(cue.place);
        const RecordedMovement moved = *RecordedMovement::read(Record::next(rest)->content);
        if (const auto seat = stage.match_state->lineup().seat_of(moved.host, moved.movement.bot)) {
            stage.field->receive(*seat, moved.movement, cue.due);
        }
    }
}

uint32_t ReplayPlayer::wanted_steps() const {
    const CrowdRunner& crowd = stage_->crowd;
    return std::clamp(crowd_steps_at(std::chrono::floor<Millis>(playhead_.position)),
                      crowd.first_step(), crowd.known_steps());
}

void ReplayPlayer::steer_crowd() {
    CrowdRunner& crowd = stage_->crowd;
    if (awaits_crowd()) {
        return;  // Its first state is still to come.
    }
    const uint32_t wanted = wanted_steps();
    const auto after = keyframes_.upper_bound(wanted);
    const uint32_t nearest = after == keyframes_.begin() ? 0 : std::prev(after)->first;
    if (wanted < crowd.steps() || nearest > crowd.steps() + CrowdRunner::kCheckpointInterval) {
        restart_crowd();
    }
    crowd.run_to(wanted);
}

void ReplayPlayer::restart_crowd() {
    CrowdRunner& crowd = stage_->crowd;
    const auto after = keyframes_.upper_bound(wanted_steps());
    crowd.restart(after == keyframes_.begin()
                      ? nullptr
                      : std::make_shared<const CrowdSnapshot>(
                            *decompress_snapshot(crowd.flock(), *std::prev(after)->second)));
}

void ReplayPlayer::on_checkpoint(const CrowdHash& checkpoint) {
    crowd_hash_ = checkpoint;
    const uint32_t gap = std::max(kLeastStepsPerKeyframe,
                                  crowd_steps_at(stage_->scout.referee().end()) / kMostKeyframes);
    const uint32_t last = keyframes_.empty() ? 0 : keyframes_.rbegin()->first;
    if (checkpoint.step + CrowdRunner::kCheckpointInterval >= last + gap) {
        stage_->crowd.take_snapshot([this](std::shared_ptr<const Bytes> state) {
            keyframes_[stage_->crowd.steps()] = std::move(state);
        });
    }
}

}  // namespace throng
