// A client's way through the engine: log in, the social space, the queue, limbo while the group
// connects, the action space, the signed result, and back. A game sits on top of this.
#pragma once

#include "protocol/group/group.h"
#include "protocol/lobby/reports.h"
#include "protocol/lobby/roster_reader.h"
#include "protocol/lobby/scene_download.h"
#include "protocol/lobby/server_link.h"
#include "protocol/lobby/social_view.h"
#include "security/cheat/detector.h"

namespace throng {

namespace wire {
class Footage;
class FootageRequest;
class RollCall;
class SocialEvent;
class SocialRequest;
class Welcome;
}  // namespace wire

enum class Space { Offline, Social, Limbo, Action };

/// An account's totals on the server.
struct AccountRecord {
    uint32_t matches_played = 0;
    uint32_t matches_won = 0;
    uint64_t points = 0;
    uint64_t money = 0;
    uint64_t experience = 0;
    int32_t rating = 0;
    std::map<std::string, uint64_t> items;
};

/// What all members of a finished match must agree on.
struct MatchResult {
    Digest log_hash{};
    std::vector<uint32_t> score;  ///< By team.
    std::map<Seat, uint32_t> points;
};

/// Signed results that no server has had its last word on, as opaque bytes.
using PendingResults = std::map<MatchId, Bytes>;

class Participant final : private ServerLink::Listener {
public:
    /// The callbacks must not destroy the participant.
    class Listener {
    public:
        virtual ~Listener() = default;

        /// What a client should store for its next run.
        virtual void on_pending_results(const PendingResults& /*results*/) {}

        virtual void on_logged_in() {}
        /// There will be no more attempts. A running match goes on without the server.
        virtual void on_logged_out(const Disconnect& /*reason*/) {}
        /// `name` is empty for a notice from the server.
        virtual void on_chat(const std::string& /*name*/, const std::string& /*text*/) {}
        /// Its texts are as they came, and may hold anything.
        virtual void on_social_event(const wire::SocialEvent& /*event*/) {}

        /// We are in limbo. The group lives until leave_group() or on_removed().
        virtual void on_group(Group& /*group*/, const MatchSettings& /*settings*/) {}
        /// The group is about to be destroyed.
        virtual void on_removed(const std::string& /*reason*/) {}
        /// Something holds us back: a thin line, a small MTU, a slow machine, or that nobody
        /// answers.
        virtual void on_slow(const std::string& /*cause*/) {}
        virtual void on_result_status(MatchId /*match*/, bool /*recorded*/) {}

        /// The server wants footage of our match for its spectators, or brings what we asked for.
        virtual void on_film_order(const wire::FootageRequest& /*order*/) {}
        virtual void on_footage(const wire::Footage& /*footage*/) {}
    };

    Participant(Runtime& runtime, Endpoint& endpoint, LoginDetails details, PendingResults pending,
                Listener& listener);

    void move_to(SocialPosition position) { position_ = position; }
    Result<void> say(const std::string& text);
    /// What comes of it is a social event. Parties, lobbies and offers end with a login.
    Result<void> ask(const wire::SocialRequest& request);

    /// The wish lasts, across reconnections, until a group is formed.
    void set_queued(bool queued);

    /// Signs the result of the current match and delivers it whenever the server can be reached.
    void report(const MatchResult& result);
    /// Not from within one of the group's callbacks.
    void leave_group();

    Space space() const;
    bool logged_in() const { return server_.logged_in(); }
    AccountId account() const { return account_; }
    const AccountRecord& record() const { return record_; }
    const std::vector<NearbyPlayer>& nearby() const { return social_.view(); }
    /// How many times nearby() has been brought up to date.
    uint64_t social_updates() const { return social_updates_; }
    /// How many players are waiting, and how many a match needs.
    std::pair<uint32_t, uint32_t> queue_status() const { return queue_status_; }
    bool queued() const { return queued_; }
    const Group* group() const { return group_.get(); }
    /// In the directory, of the server that we last logged in to.
    const std::string& server_name() const { return server_name_; }
    ServerLink& link() { return server_; }
    /// The server's own, or else the shipped one.
    const cheat::Detector& detector() const { return detector_; }

private:
    void complete_login(wire::Login& login) override;
    void on_server_message(const wire::ToClient& message) override;
    void on_server_relay(const RelayFrame& frame) override;
    void on_server_lost(const Disconnect& reason, bool final) override;

    void receive_welcome(const wire::Welcome& welcome);
    void receive_roster(const wire::Roster& message);
    void on_scene_fetched();
    void answer_roll_call(const wire::RollCall& call);
    bool in_match(uint64_t match) const;
    void send_result(ByteView signed_result);
    void send_leave(MatchId match, bool in_protest = false);
    void send_reports();
    void send_move();
    std::optional<std::string> reason_to_leave() const;
    void warn_once(const std::string& cause);
    void watch_group();

    Runtime& runtime_;
    Endpoint& endpoint_;
    Listener& listener_;
    ServerLink server_;
    AccountId account_{};
    std::string server_name_;
    AccountRecord record_;
    PendingResults pending_;
    SocialDecoder social_;
    uint64_t social_updates_ = 0;
    SocialPosition position_;
    uint32_t move_serial_ = 0;
    bool queued_ = false;
    std::pair<uint32_t, uint32_t> queue_status_;
    std::unique_ptr<Group> group_;
    /// Rosters that were under way when we left must not bring us back.
    std::pair<MatchId, PeerId> left_{};
    std::optional<std::vector<PeerId>> reported_links_;
    TimePoint reported_stall_ = kLongAgo;
    Duration match_length_{};
    std::set<std::string> warned_of_;  ///< In this match.
    size_t reports_sent_ = 0;          ///< Since the login.
    cheat::Detector detector_ = cheat::Detector::shipped();
    SceneDownload scene_;
    Bytes waiting_roster_;  ///< Of a match whose scene is still on its way.
    Timer move_timer_;
    Timer watch_timer_;
};

}  // namespace throng
