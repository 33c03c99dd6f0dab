// One player's side of one match of capture the flag, on top of a Group: it feeds the log to the
// referee and the crowd, runs the field at 60 Hz, and sends our tanks' movement and claims.
#pragma once

#include "client/bots/bot_pilot.h"
#include "client/fair_play/movement_monitor.h"
#include "client/fair_play/sample_auditor.h"
#include "client/match/field.h"
#include "client/match/match_teams.h"
#include "client/match/shared_crowd.h"
#include "client/replay/replay_file.h"

namespace throng {

class Match;

/// For tools that check or measure a match from outside. Every hook may be empty.
struct MatchProbe {
    std::function<void(const Roster&, const LogEntry&)> on_committed;
    /// A newcomer starts from the checkpoint at this list of voters.
    std::function<void(const Roster&, const LogEntry&)> on_restored;
    std::function<void(const Roster&, PeerId super_peer, Epoch)> on_super_peer;
    std::function<void(const Roster&, PeerId from, const Movement&)> on_movement;
    /// While it gives true, our tanks tell their teams nothing new.
    std::function<bool(const MatchView&)> hushed;
    /// Called when the log has committed the end, and at each tick after that.
    std::function<void(const Roster&, const Match&)> on_end;

    // For the harness's cheats and lies.
    std::function<void(Group&)> on_start;
    /// Whether to send our movement at this tick, in place of every second one.
    std::function<bool(Tick)> sends_movement;
    std::function<void(event::Sample&)> on_sample;
    std::function<void(MatchResult&)> on_result;
};

struct MatchSetup {
    CrowdSetup crowd;
    /// The text that our tanks' teams follow. Empty: each tank plays for itself.
    std::string team_program;
    MatchProbe probe;
    const cheat::Detector* detector = nullptr;  ///< Null: nobody's movement is watched.
    bool records_replay = false;
};

class Match final : private Group::Listener, private CheckpointedState {
public:
    static constexpr Tick kTicksPerMovement = 2;
    static constexpr Duration kSampleInterval = 100ms;

    Match(Runtime& runtime, Group& group, const MatchSettings& settings, Pilot& pilot,
          MatchSetup setup);
    Match(const Match&) = delete;
    Match& operator=(const Match&) = delete;
    ~Match() override { group_.set_listener(nullptr); }

    /// Set once the log has committed the end.
    const std::optional<MatchResult>& result() const { return result_; }
    /// Whether, after the end, our crowd has made its last step, or never will.
    bool crowd_finished() const;

    const Referee& referee() const { return match_state_.referee(); }
    const MatchView& view() const { return field_.view(); }
    const Lineup& lineup() const { return match_state_.lineup(); }
    const MovementMonitor& monitor() const { return movement_monitor_; }
    /// Empty unless it is recorded.
    std::optional<ReplayWriter> take_replay() { return std::exchange(replay_, std::nullopt); }
    /// Starts another record, for as long as the result lives: the log so far, from a checkpoint
    /// if the start is gone, and from now on the movement too. Null while we cannot.
    std::shared_ptr<ReplayWriter> film();
    const MatchTeams& teams() const { return teams_; }
    const SharedCrowd& crowd() const { return crowd_; }
    /// The names of all who have been on the roster since we joined.
    const std::map<Seat, std::string>& names() const { return names_; }
    int super_peer_changes() const { return super_peer_changes_; }
    bool was_super_peer() const { return was_super_peer_; }

private:
    void on_message(PeerId from, ByteView message) override;
    void on_committed(const LogEntry& entry) override;
    void on_super_peer(PeerId peer, Epoch epoch) override;

    bool may_announce(ByteView event) const override { return is_sample(event); }

    std::optional<Bytes> save_state() const override;
    bool load_state(const Checkpoint& checkpoint, ByteView signed_checkpoint) override;

    void record(const std::function<void(ReplayWriter&)>& write);
    void receive_movement(PeerId from, const Movement& movement);
    void apply_voters(const LogEntry& entry);
    void follow_lineup(LogIndex index);
    void apply_event(const LogEntry& entry, const LoggedEvent& event);
    void apply_sample(const LogEntry& entry, const event::Sample& sample);
    void host_bots();
    void conclude(const LogEntry& last);
    void claim(Seat seat, const GameEvent& event);
    void brief(MatchView& view);
    void send_movement(Duration now);
    void tick();

    Runtime& runtime_;
    Group& group_;
    MatchProbe probe_;
    MatchState match_state_;
    std::map<Seat, BotPilot> bots_;  ///< That live on this peer.
    Field field_;
    MatchTeams teams_;
    SharedCrowd crowd_;
    MovementChannel movement_channel_;
    SampleAuditor sample_auditor_;
    MovementMonitor movement_monitor_;
    std::shared_ptr<const Bytes> scene_;
    std::optional<ReplayWriter> replay_;
    std::weak_ptr<ReplayWriter> footage_;
    LogIndex applied_ = 0;
    std::map<Seat, std::string> names_;
    std::optional<MatchResult> result_;
    std::optional<PeerId> logged_super_peer_;
    int super_peer_changes_ = 0;
    bool was_super_peer_ = false;
    Tick tick_ = -1;
    Tick movement_sent_ = -kTicksPerMovement;
    int64_t samples_ = -1;
    std::set<PeerId> interested_;
    Timer timer_;
};

}  // namespace throng
