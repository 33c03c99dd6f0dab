#include "client/player.h"

#include "client/social/wording.h"
#include "protocol/schema/messages.h"
#include "protocol/schema/social.pb.h"
#include "shared/log.h"
#include "shared/text.h"

namespace throng {
namespace {

constexpr Duration kWatchInterval = 20ms;
constexpr Duration kLobbyRetryDelay = 3s;
/// How long we stay for members whose log has not reached the end, and they wait for ours.
constexpr Duration kStragglerPatience = 8s;

}  // namespace

Result<std::unique_ptr<Player>> Player::start(Runtime& runtime, PlayerSetup setup, Pilot& pilot) {
    auto endpoint = Endpoint::open(runtime, setup.bind, Identity(setup.identity_seed));
    THRONG_TRY(endpoint);
    return std::unique_ptr<Player>(
        new Player(runtime, std::move(setup), pilot, std::move(*endpoint)));
}

Player::Player(Runtime& runtime, PlayerSetup setup, Pilot& pilot,
               std::unique_ptr<Endpoint> endpoint)
    : runtime_(runtime),
      setup_(std::move(setup)),
      pilot_(pilot),
      endpoint_(std::move(endpoint)),
      participant_(runtime, *endpoint_, setup_.login, setup_.pending_results, *this),
      watch_timer_(runtime, [this] { watch_match(); }),
      queue_timer_(runtime, [this] { look_for_match(); }) {
    look_for_match();
    watch_timer_.repeat(kWatchInterval);
}

void Player::stand_down() {
    setup_.looks_for_matches = false;
    setup_.lobby.clear();
    participant_.set_queued(false);
    if (match_ && match_->result()) {
        watch_match();  // It signs the result, and leaves as usual.
    } else if (current_) {
        spectator_feed_.stop();
        match_.reset();
        current_.reset();
        participant_.leave_group();
    }
}

void Player::on_pending_results(const PendingResults& results) {
    setup_.on_pending_results(results);
}

void Player::on_logged_in() {
    spectator_feed_.stop();
    log::info("{} is logged in{}", setup_.login.name,
              match_                     ? " again"
              : setup_.looks_for_matches ? " and waits for a match"
                                         : "");
    if (!setup_.lobby.empty() && !current_ && !done_) {
        look_for_match();
    }
}

void Player::on_logged_out(const Disconnect& reason) {
    stop(failure("{}", reason.sentence));
}

void Player::on_chat(const std::string& name, const std::string& text) {
    if (setup_.on_chat) {
        setup_.on_chat(name, text);
    } else {
        log::info("<{}> {}", name.empty() ? "server" : name, text);
    }
}

void Player::on_social_event(const wire::SocialEvent& event) {
    if (setup_.on_social_event) {
        setup_.on_social_event(event);
    } else if (event.has_lobby_refusal()) {
        stop(failure("{}", printable(event.lobby_refusal())));
    } else if (!event.has_record() && !event.has_muted()) {
        log::info("{}", in_words(event));
    }
}

void Player::look_for_match() {
    if (const auto request = parse<wire::SocialRequest>(setup_.lobby);
        request && request->has_enter_lobby()) {
        // The server may have had to put it off, and asking twice does no harm.
        std::ignore = participant_.ask(*request);
        queue_timer_.start(kLobbyRetryDelay);
    } else if (setup_.looks_for_matches) {
        participant_.set_queued(true);
    }
}

void Player::on_group(Group& group, const MatchSettings& settings) {
    log::info("{} joins match {}", setup_.login.name, to_hex(raw(group.roster().match())));
    queue_timer_.stop();
    was_in_action_ = was_in_action_ && current_ && current_->match == group.roster().match();
    current_ = {group.roster().match(), endpoint_->traffic().bytes_sent,
                runtime_.now() + settings.length + kStragglerPatience};
    match_ = std::make_unique<Match>(
        runtime_, group, settings, pilot_,
        MatchSetup{setup_.crowd, setup_.team_program, setup_.probe,
                   setup_.watches_movement ? &participant_.detector() : nullptr,
                   setup_.on_replay != nullptr});
}

void Player::on_removed(const std::string& reason) {
    // With the result in hand there is nothing to go back to.
    if (match_->result()) {
        conclude();
        return;
    }
    log::warning("{} is out of the match: {}", setup_.login.name, reason);
    // A match that we never got into is not one that we have missed.
    if (!was_in_action_) {
        current_.reset();
    }
    spectator_feed_.stop();
    match_.reset();
    queue_timer_.start_soon();
    setup_.on_removed(reason);
}

void Player::on_slow(const std::string& cause) {
    log::warning("{}: {}", setup_.login.name, cause);
    if (setup_.on_chat) {
        setup_.on_chat("", cause);
    }
    setup_.on_slow(cause);
}

void Player::on_result_status(MatchId match, bool recorded) {
    if (current_ && current_->match == match && !current_->settled) {
        current_->settled = runtime_.now();
        current_->recorded = recorded;
    }
}

void Player::watch_match() {
    if (!current_) {
        return;
    }
    const TimePoint now = runtime_.now();
    was_in_action_ = was_in_action_ || participant_.space() == Space::Action;
    if (match_ && match_->crowd().is_too_slow() && !std::exchange(current_->crowd_is_slow, true)) {
        on_slow("this machine is too slow: the crowd falls behind the match");
    }
    if (match_ && match_->result() && !current_->ended) {
        current_->ended = now;
        current_->bytes_sent = endpoint_->traffic().bytes_sent - current_->bytes_at_start;
        const Mesh& mesh = participant_.group()->mesh();
        for (const PeerId peer : mesh.connected_peers()) {
            current_->routes[mesh.roster().name_of(peer)] = mesh.route_to(peer);
        }
        participant_.report(*match_->result());
        save_replay();
    }
    if (may_leave(now)) {
        conclude();
    }
}

void Player::save_replay() {
    if (auto replay = match_->take_replay()) {
        if (!replay_worker_) {
            replay_worker_ = runtime_.make_worker();
        }
        ++replays_under_way_;
        replay_worker_->submit(
            [writer = std::move(*replay), identity = endpoint_->identity(), match = current_->match,
             take = setup_.on_replay] { take(match, writer.finish(identity)); },
            [this] { --replays_under_way_; });
    }
}

bool Player::may_leave(TimePoint now) const {
    // Without a server, there is no way back into a match, and no word of its end.
    if (!match_ && !participant_.logged_in() && now > current_->latest_end) {
        return true;
    }
    if (!current_->ended) {
        return current_->settled && (!match_ || now - *current_->settled > kStragglerPatience);
    }
    const Duration waited = now - *current_->ended;
    return match_->crowd_finished() && replays_under_way_ == 0 &&
           (current_->settled || waited > setup_.result_patience) &&
           (participant_.group()->everyone_finished() || waited > kStragglerPatience);
}

void Player::conclude() {
    MatchOutcome outcome{.name = setup_.login.name,
                         .match = current_->match,
                         .bytes_sent = current_->bytes_sent,
                         .routes = current_->routes,
                         .result_recorded = current_->recorded,
                         .record = participant_.record()};
    if (match_ && match_->result()) {
        const SharedCrowd& crowd = match_->crowd();
        outcome.completed = true;
        outcome.seat = match_->view().seat;
        outcome.team = match_->view().team;
        outcome.result = *match_->result();
        outcome.crowd = crowd.latest();
        outcome.crowd_agents = crowd.runner().flock().scene().agents;
        outcome.backend = crowd.runner().backend();
        outcome.crowd_statistics = crowd.statistics();
        outcome.super_peer_changes = match_->super_peer_changes();
        outcome.was_super_peer = match_->was_super_peer();
    }
    match_.reset();
    current_.reset();
    participant_.leave_group();
    setup_.on_outcome(outcome);
    if (++matches_played_ == setup_.matches) {
        stop({});
    } else {
        queue_timer_.start(setup_.rest);
    }
}

void Player::stop(const Result<void>& result) {
    queue_timer_.stop();
    participant_.set_queued(false);
    if (!std::exchange(done_, true)) {
        setup_.on_done(result);
    }
}

}  // namespace throng
