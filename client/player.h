// A whole client without a screen: it logs in, queues, plays its matches with a Pilot and hands in
// the results. Bots, the desktop client and the harness all run this.
#pragma once

#include "client/bots/game_program.h"
#include "client/match/match.h"
#include "client/outcome.h"
#include "client/replay/spectator_feed.h"

namespace throng {

struct PlayerSetup {
    SecretKey identity_seed;
    Address bind;
    LoginDetails login;
    PendingResults pending_results;
    CrowdSetup crowd;
    std::string team_program = built_in_team_program();  ///< See MatchSetup.
    /// A serialised SocialRequest to enter a lobby, in place of the queue.
    Bytes lobby;
    bool looks_for_matches = true;  ///< False: whoever owns the player queues it.
    int matches = 1;                ///< Zero: until it is destroyed.
    /// How long after a match to wait for a server that has not recorded the result.
    Duration result_patience = 60s;
    /// How long to stay in the social space between matches.
    Duration rest = 0s;
    MatchProbe probe;
    bool watches_movement = true;

    /// Gets the replay of each match that we see to its end, on a worker. Empty: none is recorded.
    std::function<void(MatchId, const Bytes&)> on_replay;
    std::function<void(const PendingResults&)> on_pending_results = [](const auto&) {};
    /// Empty: chat and notices go to the log.
    std::function<void(const std::string& name, const std::string& text)> on_chat;
    std::function<void(const wire::SocialEvent&)> on_social_event;
    std::function<void(const wire::Footage&)> on_footage = [](const auto&) {};
    /// We are out of a match before its end.
    std::function<void(const std::string& reason)> on_removed = [](const auto&) {};
    /// Something on our side holds us back. It goes to the log and the chat too.
    std::function<void(const std::string& cause)> on_slow = [](const auto&) {};
    std::function<void(const MatchOutcome&)> on_outcome = [](const auto&) {};
    /// Called once, after the last match or on a failure. It must not destroy the player.
    std::function<void(const Result<void>&)> on_done = [](const auto&) {};
};

class Player final : private Participant::Listener {
public:
    static Result<std::unique_ptr<Player>> start(Runtime& runtime, PlayerSetup setup, Pilot& pilot);

    /// Gives up its match, if it has one, and looks for no other by itself.
    void stand_down();

    Participant& participant() { return participant_; }
    const Participant& participant() const { return participant_; }
    const Endpoint& endpoint() const { return *endpoint_; }
    /// Null between matches.
    const Match* match() const { return match_.get(); }

private:
    /// What is known of the match that we are in, or were removed from.
    struct Current {
        MatchId match{};
        uint64_t bytes_at_start = 0;
        TimePoint latest_end;  ///< It cannot go on for longer.
        uint64_t bytes_sent = 0;
        bool crowd_is_slow = false;
        std::optional<TimePoint> ended;
        std::optional<TimePoint> settled;
        bool recorded = false;
        std::map<std::string, std::string> routes;
    };

    Player(Runtime& runtime, PlayerSetup setup, Pilot& pilot, std::unique_ptr<Endpoint> endpoint);

    void on_pending_results(const PendingResults& results) override;
    void on_logged_in() override;
    void on_logged_out(const Disconnect& reason) override;
    void on_chat(const std::string& name, const std::string& text) override;
    void on_social_event(const wire::SocialEvent& event) override;
    void on_group(Group& group, const MatchSettings& settings) override;
    void on_removed(const std::string& reason) override;
    void on_slow(const std::string& cause) override;
    void on_result_status(MatchId match, bool recorded) override;
    void on_film_order(const wire::FootageRequest& order) override {
        spectator_feed_.obey(order, match_.get());
    }
    void on_footage(const wire::Footage& footage) override { setup_.on_footage(footage); }

    void look_for_match();
    void watch_match();
    void save_replay();
    bool may_leave(TimePoint now) const;
    void conclude();
    void stop(const Result<void>& result);

    Runtime& runtime_;
    PlayerSetup setup_;
    Pilot& pilot_;
    std::unique_ptr<Endpoint> endpoint_;
    Participant participant_;
    SpectatorFeed spectator_feed_{runtime_, participant_};
    std::unique_ptr<Match> match_;
    std::optional<Current> current_;
    bool was_in_action_ = false;  ///< In the current match.
    int matches_played_ = 0;
    bool done_ = false;
    int replays_under_way_ = 0;
    std::unique_ptr<Worker> replay_worker_;
    Timer watch_timer_;
    Timer queue_timer_;
};

}  // namespace throng
