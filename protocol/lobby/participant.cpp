#include "protocol/lobby/participant.h"

#include "protocol/lobby/limits.h"
#include "protocol/lobby/log_testimony.h"
#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"
#include "shared/log.h"
#include "shared/random.h"
#include "shared/text.h"

namespace throng {
namespace {

constexpr Duration kWatchInterval = 20ms;
/// When neither the server nor enough of the others are there, we say so after a while. We leave
/// after a longer one, once the match would be over.
constexpr Duration kUntilAbandonmentIsTold = 10s;
constexpr Duration kUntilAbandoned = 30s;
constexpr const char* kAbandoned = "neither the server nor enough of the players answer";
constexpr Duration kStallReportInterval = 100ms;

AccountRecord read_record(const wire::Record& record) {
    AccountRecord read{record.matches_played(), record.matches_won(), record.points(),
                       record.money(),          record.experience(),  record.rating()};
    for (const wire::Item& item : record.items()) {
        read.items[printable(item.kind())] = item.count();
    }
    return read;
}

std::string shown(const std::string& text) {
    return printable(text.substr(0, kMaxChatBytes));
}

}  // namespace

Participant::Participant(Runtime& runtime, Endpoint& endpoint, LoginDetails details,
                         PendingResults pending, Listener& listener)
    : runtime_(runtime),
      endpoint_(endpoint),
      listener_(listener),
      server_(runtime, endpoint, std::move(details), *this),
      pending_(std::move(pending)),
      scene_(
          runtime,
          [this](const wire::ToServer& message) { server_.send(Channel::Reliable, message); },
          [this] { on_scene_fetched(); }),
      move_timer_(runtime, [this] { send_move(); }),
      watch_timer_(runtime, [this] { watch_group(); }) {
    Random random(runtime.random_number());
    position_ = {random.between(0, kSocialSpaceSize - 1), random.between(0, kSocialSpaceSize - 1)};
    move_timer_.repeat(kSocialInterval);
}

Result<void> Participant::say(const std::string& text) {
    THRONG_TRY(check_chat(text));
    if (space() != Space::Social) {
        return failure("chat works in the social space only");
    }
    wire::ToServer message;
    message.mutable_say()->set_text(text);
    server_.send(Channel::Reliable, message);
    return {};
}

Result<void> Participant::ask(const wire::SocialRequest& request) {
    wire::ToServer message;
    *message.mutable_request() = request;
    if (!logged_in() || message.ByteSizeLong() > kMaxMessageBytes) {
        return failure("{}", logged_in() ? "that is too long" : "we are not logged in");
    }
    server_.send(Channel::Reliable, message);
    return {};
}

void Participant::set_queued(bool queued) {
    queued_ = queued && !group_;
    wire::ToServer message;
    message.mutable_queue()->set_join(queued_ && !scene_.is_under_way());
    server_.send(Channel::Reliable, message);
}

void Participant::report(const MatchResult& result) {
    THRONG_ASSERT(group_ != nullptr);
    const Roster& roster = group_->roster();
    wire::MatchResult summary;
    summary.set_match(raw(roster.match()));
    summary.set_log_hash(string_of(result.log_hash));
    summary.mutable_score()->Add(result.score.begin(), result.score.end());
    for (const auto& [seat, points] : result.points) {
        wire::MatchResult::SeatResult& added = *summary.add_seats();
        added.set_seat(raw(seat));
        added.set_points(points);
    }
    const Bytes bytes = serialise(summary);
    wire::SignedResult signed_result;
    signed_result.set_result(string_of(bytes));
    signed_result.set_peer(raw(roster.self()));
    signed_result.set_signature(string_of(endpoint_.identity().sign(kResultPurpose, bytes)));
    cite_entry(group_->log().replica(), result.log_hash, signed_result);

    pending_[roster.match()] = serialise(signed_result);
    listener_.on_pending_results(pending_);
    send_result(pending_[roster.match()]);
    group_->finish();
}

void Participant::leave_group() {
    if (group_) {
        left_ = {group_->roster().match(), group_->roster().self()};
        const bool in_protest = group_->oversight().footing() == Footing::Wronged;
        group_.reset();
        watch_timer_.stop();
        send_leave(left_.first, in_protest);
    }
}

Space Participant::space() const {
    if (!group_) {
        return logged_in() ? Space::Social : Space::Offline;
    }
    const Roster& roster = group_->roster();
    return roster.find(roster.self())->in_limbo ? Space::Limbo : Space::Action;
}

void Participant::complete_login(wire::Login& login) {
    if (group_) {
        login.set_match(raw(group_->roster().match()));
        login.set_peer(raw(group_->roster().self()));
    }
}

void Participant::on_server_message(const wire::ToClient& message) {
    if (message.has_welcome()) {
        receive_welcome(message.welcome());
    } else if (message.has_social()) {
        social_updates_ += social_.decode(message.social()) ? 1 : 0;
    } else if (message.has_chat()) {
        listener_.on_chat(shown(message.chat().name()), shown(message.chat().text()));
    } else if (message.has_event()) {
        record_ = message.event().has_record() ? read_record(message.event().record()) : record_;
        listener_.on_social_event(message.event());
    } else if (message.has_queue()) {
        queue_status_ = {message.queue().waiting(), message.queue().needed()};
    } else if (message.has_scene()) {
        scene_.receive(message.scene());
    } else if (message.has_film()) {
        listener_.on_film_order(message.film());
    } else if (message.has_footage()) {
        listener_.on_footage(message.footage());
    } else if (message.has_roster()) {
        receive_roster(message.roster());
    } else if (message.has_roll_call() && in_match(message.roll_call().match())) {
        answer_roll_call(message.roll_call());
    } else if (message.has_log_query() && in_match(message.log_query().match())) {
        if (wire::ToServer answer; answer_log_query(group_->log().replica(), message.log_query(),
                                                    *answer.mutable_log_answer())) {
            server_.send(Channel::Unreliable, answer);
        }
    } else if (message.has_removed() && in_match(message.removed().match()) &&
               message.removed().peer() == raw(group_->roster().self())) {
        const auto cause = group_->slowness().cause();
        listener_.on_removed(shown(message.removed().reason()) + (cause ? "; " + *cause : ""));
        leave_group();
    } else if (message.has_removed() && queued_) {
        waiting_roster_.clear();
        set_queued(true);  // The group was over before we heard of it.
    } else if (message.has_result()) {
        const MatchId match{message.result().match()};
        if (message.result().has_record()) {
            record_ = read_record(message.result().record());
        }
        if (pending_.erase(match) > 0) {
            listener_.on_pending_results(pending_);
        }
        listener_.on_result_status(match, message.result().recorded());
    }
}

void Participant::on_server_relay(const RelayFrame& frame) {
    if (group_) {
        group_->mesh().on_relay_frame(kServerPeer, frame);
    }
}

void Participant::on_server_lost(const Disconnect& reason, bool final) {
    social_ = {};
    if (final) {
        listener_.on_logged_out(reason);
    } else if (reason.code != DisconnectCode::Unreachable && reason.code != DisconnectCode::Left) {
        log::warning("{}; trying again", reason.sentence);
    }
}

void Participant::receive_welcome(const wire::Welcome& welcome) {
    account_ = AccountId{welcome.account()};
    server_.connection()->probe_mtu();
    server_name_ = shown(welcome.server());
    record_ = read_record(welcome.record());
    reported_links_.reset();
    reports_sent_ = 0;
    const auto trained = cheat::Detector::from_weights(
        {welcome.detector().data(), static_cast<size_t>(welcome.detector_size())});
    detector_ = trained ? *trained : cheat::Detector::shipped();
    waiting_roster_.clear();
    scene_.resume();
    if (welcome.has_scene()) {
        scene_.want(welcome.scene());
    }
    for (const auto& [match, signed_result] : pending_) {
        send_result(signed_result);
    }
    if (queued_) {
        set_queued(true);
    }
    listener_.on_logged_in();
}

void Participant::receive_roster(const wire::Roster& message) {
    auto read = read_roster(message);
    if (!read) {
        log::warning("the server sent a member list that this program cannot use");
        send_leave(MatchId{message.match()});
        return;
    }
    const Roster& roster = read->first;
    if (group_) {
        if (in_match(message.match()) && roster.self() == group_->roster().self()) {
            group_->update(roster);
        }
    } else if (std::pair(roster.match(), roster.self()) != left_) {
        if (const wire::SceneName& scene = message.settings().scene();
            message.settings().has_scene()) {
            scene_.want(scene);
            read->second.scene = scene_.find(scene);
            if (scene_.is_under_way()) {
                waiting_roster_ = serialise(message);
                return;
            }
            if (!read->second.scene) {
                listener_.on_logged_out({DisconnectCode::ProtocolViolation,
                                         "the scene of the server's match could not be fetched"});
                send_leave(roster.match());
                return;
            }
        }
        queued_ = false;
        reported_links_.reset();
        reports_sent_ = 0;
        Mesh::Authority authority{
            .key = server_.authority(),
            .now = [this] { return server_.server_time(); },
            .relay = [this](const RelayFrame& frame) { server_.relay(frame); },
        };
        group_ = std::make_unique<Group>(runtime_, endpoint_, std::move(authority), roster);
        match_length_ = read->second.length;
        warned_of_.clear();
        watch_timer_.repeat(kWatchInterval);
        listener_.on_group(*group_, read->second);
    }
}

void Participant::on_scene_fetched() {
    if (const Bytes roster = std::exchange(waiting_roster_, {}); !roster.empty()) {
        receive_roster(*parse<wire::Roster>(roster));
    } else if (queued_) {
        set_queued(true);
    }
}

void Participant::answer_roll_call(const wire::RollCall& call) {
    const Replica& replica = group_->log().replica();
    wire::ToServer message;
    wire::Present& present = *message.mutable_present();
    present.set_match(call.match());
    present.set_number(call.number());
    present.set_stalled(group_->log().stalled());
    present.set_generation(replica.ruling.generation);
    present.set_last_epoch(replica.chain.last().epoch);
    present.set_last_index(replica.chain.last().index);
    present.set_votes_needed(replica.votes_needed());
    for (const PeerId voter : replica.voter_ids()) {
        present.add_voters(raw(voter));
    }
    for (const Voter& voter : replica.former_voters()) {
        present.add_former_voters(raw(voter.peer));
    }
    server_.send(Channel::Control, message);
}

bool Participant::in_match(uint64_t match) const {
    return group_ && raw(group_->roster().match()) == match;
}

void Participant::send_result(ByteView signed_result) {
    if (auto parsed = parse<wire::SignedResult>(signed_result)) {
        wire::ToServer message;
        *message.mutable_result() = std::move(*parsed);
        server_.send(Channel::Reliable, message);
    }
}

void Participant::send_reports() {
    const std::vector<Accusation>& accusations = group_->oversight().accusations();
    for (; reports_sent_ < accusations.size(); ++reports_sent_) {
        wire::ToServer message;
        *message.mutable_report() =
            sign_report(accusations[reports_sent_], group_->roster(), endpoint_.identity());
        server_.send(Channel::Reliable, message);
    }
}

void Participant::send_leave(MatchId match, bool in_protest) {
    wire::ToServer message;
    message.mutable_leave()->set_match(raw(match));
    message.mutable_leave()->set_in_protest(in_protest);
    server_.send(Channel::Reliable, message);
}

void Participant::send_move() {
    if (logged_in() && server_.connection()->has_small_mtu()) {
        warn_once(kSmallMtu);
    }
    if (space() == Space::Social) {
        wire::ToServer message;
        wire::Move& move = *message.mutable_move();
        move.set_x(std::max(position_.x, 0));
        move.set_y(std::max(position_.y, 0));
        move.set_seen_update(social_.number());
        move.set_serial(++move_serial_);
        server_.send(Channel::Unreliable, message);
    }
}

std::optional<std::string> Participant::reason_to_leave() const {
    const SlownessMonitor& slowness = group_->slowness();
    if (const Footing footing = group_->oversight().footing(); footing != Footing::Good) {
        return footing == Footing::Forked ? "a super-peer has shown it another log than the others"
                                          : "its super-peer plays false, and cannot be replaced";
    }
    if (group_->has_finished()) {
        return std::nullopt;
    }
    if (!logged_in() && slowness.stalled_for(runtime_.now()) > kUntilAbandoned &&
        group_->log().time().value_or(match_length_) >= match_length_) {
        return kAbandoned;
    }
    return slowness.has_given_up() ? std::optional(slowness.explanation()) : std::nullopt;
}

// Causes of one kind differ only after their colon.
void Participant::warn_once(const std::string& cause) {
    if (warned_of_.insert(cause.substr(0, cause.find(':'))).second) {
        listener_.on_slow(cause);
    }
}

void Participant::watch_group() {
    send_reports();
    if (const auto reason = reason_to_leave()) {
        listener_.on_removed(*reason);
        leave_group();
        return;
    }
    if (const auto cause = group_->slowness().cause()) {
        warn_once(*cause);
    }
    if (!logged_in() && !group_->has_finished() &&
        group_->slowness().stalled_for(runtime_.now()) > kUntilAbandonmentIsTold) {
        warn_once(fmt::format("{}: we wait until the match would be over", kAbandoned));
    }
    const uint64_t match = raw(group_->roster().match());
    wire::ToServer message;
    if (space() == Space::Limbo) {
        const std::vector<PeerId> links = group_->mesh().connected_peers();
        if (std::exchange(reported_links_, links) != links) {
            message.mutable_linked()->set_match(match);
            for (const PeerId peer : links) {
                message.mutable_linked()->add_peers(raw(peer));
            }
            server_.send(Channel::Reliable, message);
        }
    } else if (runtime_.now() - reported_stall_ >= kStallReportInterval &&
               group_->log().stalled()) {
        reported_stall_ = runtime_.now();
        message.mutable_stalled()->set_match(match);
        server_.send(Channel::Control, message);
    }
}

}  // namespace throng
