// Shows a match from its records, at any moment of it: for replays, and for spectators while more
// are coming. It checks each log entry before it shows it.
#pragma once

#include "client/match/crowd_runner.h"
#include "client/match/field.h"
#include "client/match/match_state.h"
#include "client/replay/records.h"

namespace throng {

/// What an onlooker has chosen.
struct Playhead {
    Duration position{};
    bool paused = false;
    double speed = 1;
    bool live = false;  ///< It keeps up with the newest record.
};

class ReplayPlayer {
public:
    /// How far a live playhead stays behind its newest record, since those come in bunches.
    static constexpr Duration kLiveDelay = 700ms;

    ReplayPlayer(Runtime& runtime, MatchId match, const PublicKey& server_key, CrowdSetup crowd,
                 const Playhead& playhead);

    void add(ByteView records);
    /// No more will come.
    void close() { closed_ = true; }

    void seek(Duration position);
    void set_paused(bool paused);
    void set_speed(double speed);
    void go_live();

    const Playhead& playhead() const { return playhead_; }
    /// Where they begin, which is later than zero after a checkpoint.
    Duration start() const { return log_.chain().first().time; }
    /// How far the records have been read.
    Duration length() const { return log_.chain().last().time; }
    bool is_whole() const { return stage_ && stage_->scout.referee().over(); }
    /// Why it has stopped short of the match's end, if it has.
    const std::optional<Error>& fault() const { return fault_; }
    const std::map<Seat, std::string>& names() const { return names_; }

    // These are null until the match's settings have come.
    const MatchView* view() const { return stage_ ? &stage_->field->view() : nullptr; }
    const Referee* referee() const { return stage_ ? &stage_->match_state->referee() : nullptr; }
    const CrowdRunner* crowd() const { return stage_ ? &stage_->crowd : nullptr; }
    /// The crowd's latest checkpoint.
    const CrowdHash& crowd_hash() const { return crowd_hash_; }
    bool crowd_is_behind() const;

    /// After every tick.
    Task on_tick = [] {};

private:
    /// Whether it starts at a checkpoint, whose crowd has not come yet.
    bool awaits_crowd() const { return log_.chain().first().index > 0 && keyframes_.empty(); }

    struct Cue {
        Duration due;
        bool is_entry;
        uint32_t place;  ///< Its index in the log, or else its offset in the records.
    };

    struct Stage {
        Stage(ReplayPlayer& owner, const MatchSettings& given);

        MatchSettings settings;
        MatchState first;  ///< At the start.
        MatchState scout;  ///< As far as the records have been read.
        CrowdRunner crowd;
        // At the position.
        std::optional<MatchState> match_state;
        std::optional<Field> field;
        size_t cued = 0;
        Tick tick = -1;
    };

    Result<void> read_on();
    Result<void> read(const Record& record);
    Result<void> read_checkpoint(ByteView content);
    Result<void> read_crowd(ByteView content);
    void name_bots();
    void tick();
    void move_on(Duration elapsed);
    void show(Tick wanted);
    void play(const Cue& cue, Duration now);
    uint32_t wanted_steps() const;
    void steer_crowd();
    void restart_crowd();
    void on_checkpoint(const CrowdHash& checkpoint);

    Runtime& runtime_;
    MatchId match_;
    PublicKey server_key_;
    CrowdSetup crowd_setup_;
    Playhead playhead_;
    Bytes records_;
    size_t read_ = 0;
    bool closed_ = false;
    std::optional<Error> fault_;
    RecordedLog log_;
    std::vector<Cue> cues_;
    std::map<Seat, std::string> names_;
    /// States of the crowd by their step, so that a seek need not start from the beginning.
    std::map<uint32_t, std::shared_ptr<const Bytes>> keyframes_;
    RecordedCrowd recorded_crowd_;
    CrowdHash crowd_hash_;
    std::unique_ptr<Stage> stage_;
    TimePoint ticked_;
    Timer timer_;
};

}  // namespace throng
