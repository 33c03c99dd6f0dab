#include "protocol/group/ordered_log.h"

#include "protocol/group/append_check.h"
#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr Duration kTickInterval = 20ms;
/// How long a super-peer may be silent on a steady link: four heartbeats, and their wait for a
/// datagram to share.
constexpr int kMissedHeartbeats = 4;
constexpr Duration kLeastPatience = kMissedHeartbeats * Sequencer::kHeartbeatInterval + 30ms;
constexpr Duration kAnswerInterval = 100ms;
/// A super-peer that a majority has not answered for this long steps down. One that has only gone
/// deaf holds up the election until then, because its heartbeats still arrive.
constexpr Duration kOutOfTouchLimit = 450ms;
/// Where announcements keep coming, events wait for the next, which seals them at no cost.
constexpr Duration kWaitForAnnouncement = 125ms;
constexpr Duration kProposalPatience = 3s;

Result<void> check_event(ByteView event) {
    if (event.size() > kMaxEventSize) {
        return bad_input("an event of {} bytes is over the limit of {} bytes", event.size(),
                         kMaxEventSize);
    }
    return {};
}

bool is_from_super_peer(const wire::LogMessage& message) {
    return (message.has_append() && !message.append().forwarded()) || message.has_heartbeat();
}

bool claims_office(const wire::LogMessage& message) {
    return is_from_super_peer(message) || message.has_candidacy();
}

}  // namespace

OrderedLog::OrderedLog(Runtime& runtime, LogHost& host, MatchId match, PeerId self, LogPace pace,
                       LogSigner* log_signer)
    : replica_{runtime, host, self, LogChain(match), pace, log_signer},
      election_(replica_, {.enter_epoch = [this](Epoch epoch) { enter_epoch(epoch); },
                           .on_won = [this](const auto& shared) { take_office(shared); }}),
      flush_timer_(runtime, [this] { flush(); }),
      tick_timer_(runtime, [this] { tick(); }) {
    tick_timer_.repeat(kTickInterval);
}

void OrderedLog::set_members(const std::vector<Voter>& members) {
    members_ = members;
    if (sequencer_) {
        sequencer_->set_members(members);
        flush_soon();
    }
}

void OrderedLog::obey(const Ruling& ruling) {
    if (ruling.generation <= replica_.ruling.generation) {
        return;
    }
    replica_.ruling = ruling;
    if (replica_.epoch < first_epoch_of(ruling.generation)) {
        enter_epoch(first_epoch_of(ruling.generation));
    }
    if (!super_peer_) {
        election_.open(std::nullopt);
    }
}

Result<void> OrderedLog::propose(ByteView event) {
    THRONG_TRY(check_event(event));
    THRONG_TRY(outbox_.add(replica_, event));
    flush_soon();
    return {};
}

Result<void> OrderedLog::announce(ByteView event) {
    THRONG_TRY(check_event(event));
    if (!sequencer_) {
        return failure("only the super-peer can announce an event");
    }
    // The announcement seals the batch, which saves a signature.
    send_proposals();
    sequencer_->announce(event);
    last_announcement_ = replica_.runtime.now();
    flush_timer_.start(0s);
    return {};
}

void OrderedLog::hand_over(PeerId successor) {
    if (sequencer_ && sequencer_->hand_over(successor)) {
        lose_super_peer();
    }
}

void OrderedLog::pass_on(const LogEntry& proposal) {
    if (sequencer_) {
        sequencer_->accept(proposal);
        flush_soon();
    } else if (super_peer_) {
        wire::LogMessage message;
        write_entry(proposal, 0, *message.mutable_propose()->add_entries());
        replica_.send(*super_peer_, Channel::Reliable, message);
    }
}

void OrderedLog::bar(PeerId peer, Duration duration) {
    TimePoint& until = replica_.barred_until.try_emplace(peer, kLongAgo).first->second;
    until = std::max(until, replica_.runtime.now() + duration);
    on_departed(peer);
}

void OrderedLog::start_at(LogEntry list, std::map<PeerId, uint32_t> last_serials) {
    if (list.epoch > replica_.epoch) {
        enter_epoch(list.epoch);
    }
    replica_.committed = replica_.held = list.index;
    replica_.chain.start_at(std::move(list), std::move(last_serials));
    outbox_.on_committed(replica_.chain.last_serial(replica_.self));
    start_ = {};
    if (subscription_) {
        subscription_->start_over();
    }
    keep_up();
}

void OrderedLog::receive(PeerId from, ByteView message) {
    const auto parsed = parse<wire::LogMessage>(message);
    const uint32_t newest = std::max(replica_.ruling.generation, replica_.host.newest_generation());
    if (!parsed || generation_of(parsed->epoch()) > newest ||
        (replica_.is_barred(from) &&
         (claims_office(*parsed) || parsed->epoch() > replica_.epoch))) {
        return;
    }
    // A trial binds nobody, not even to its epoch.
    const bool trial = parsed->has_candidacy() && parsed->candidacy().trial();
    if (parsed->epoch() > replica_.epoch && !trial) {
        enter_epoch(parsed->epoch());
    }
    if (parsed->epoch() >= replica_.epoch || parsed->has_vote()) {
        dispatch(from, *parsed);
    } else if (!parsed->has_held()) {
        send_held(from, true);  // Only to tell the sender of our epoch.
    }
}

void OrderedLog::dispatch(PeerId from, const wire::LogMessage& message) {
    const bool rival = announced_.first == replica_.epoch && announced_.second != from;
    if (is_from_super_peer(message) && !rival && resigned_in_ != replica_.epoch) {
        follow(from);
        if (message.has_append()) {
            receive_append(from, message.append());
        } else {
            receive_heartbeat(message.heartbeat());
        }
    } else if (message.has_append() && message.append().forwarded() && subscription_ &&
               !replica_.is_barred(announced_.second)) {
        receive_append(from, message.append());
    } else if (message.has_subscribe()) {
        feeds_.receive(from, message.subscribe());
        feeds_.flush(sequencer_ ? sequencer_->sealed() : replica_.held, sequencer_.has_value());
    } else if (message.has_held() && sequencer_) {
        sequencer_->receive(from, message.held());
        commit_through(sequencer_->held_by_majority());
        if (sequencer_) {
            sequencer_->announce_commit();
        }
    } else if (message.has_propose() && sequencer_) {
        for (const wire::Entry& proposal : message.propose().entries()) {
            if (replica_.log_signer != nullptr || proposal.author() == raw(from)) {
                sequencer_->accept(read_entry(proposal, 0));
            }
        }
        flush_soon();
    } else if (message.has_candidacy()) {
        const bool content =
            sequencer_ ||
            (super_peer_ && replica_.runtime.now() - heard_ <
                                (kLeastPatience + kMissedHeartbeats * slowdown_) * 3 / 4);
        election_.receive(from, message.epoch(), message.candidacy(), content);
    } else if (message.has_vote()) {
        election_.receive(from, message.vote());
    } else if (message.has_take_over() && from == super_peer_) {
        election_.stand_now();
    } else if (message.has_resignation() && from == super_peer_) {
        resigned_in_ = replica_.epoch;
        lose_super_peer();
    }
}

// A forwarder may have spoilt what it has passed on, so only what has come from the super-peer
// itself is held against it.
void OrderedLog::receive_append(PeerId from, const wire::Append& append) {
    using enum AppendOutcome::Kind;
    const LogIndex before = replica_.held;
    const AppendOutcome outcome = store_append(replica_, announced_.second, append);
    if (outcome.kind == Stored && replica_.held > before) {
        subscription_->on_progress();
        feeds_.flush(replica_.held, false);
        if (super_peer_) {
            const bool opens_epoch = replica_.chain.at(before).epoch < replica_.epoch;
            send_held(*super_peer_, opens_epoch || !replica_.host.mesh().uplink().is_short());
        }
    } else if (outcome.kind == Gap) {
        subscription_->on_gap(from, append.attempt());
    } else if (outcome.kind != Stored && append.forwarded()) {
        subscription_->on_forgery(from);
    } else if (outcome.kind == Contradicted) {
        replica_.host.on_contradicted();
    } else if (outcome.kind == Refused) {
        replica_.host.on_misconduct({from, outcome.charge, outcome.cause});
    }
    commit_through(std::min(known_committed(), replica_.held));
}

void OrderedLog::receive_heartbeat(const wire::Heartbeat& heartbeat) {
    const TimePoint now = replica_.runtime.now();
    const PeerId super_peer = *super_peer_;
    const Duration reading =
        1ms * heartbeat.clock_ms() + replica_.quality_to(super_peer).least_round_trip / 2;
    if (replica_.log_signer != nullptr && replica_.clock.is_too_early(reading, now)) {
        replica_.host.on_misconduct({super_peer, Charge::Neglect, "its clock runs far ahead"});
        return;
    }
    replica_.clock.follow(reading, now);
    super_peer_starts_at_ = heartbeat.first_index();
    slowdown_ = std::min<Duration>(1ms * heartbeat.slower_ms(), Sequencer::kSlowestHeartbeat);
    subscription_->on_heartbeat(
        heartbeat.feeder() != 0 ? static_cast<PeerId>(heartbeat.feeder()) : super_peer,
        heartbeat.committed());
    if (now - answered_ >= kAnswerInterval) {
        send_held(super_peer, false);
    }
    keep_up();
}

void OrderedLog::send_held(PeerId to, bool at_once) {
    wire::LogMessage message;
    message.mutable_held()->set_index(replica_.held);
    message.mutable_held()->set_wants_checkpoint(start_.asks_for_checkpoint);
    SendOptions options = replica_.sharing_a_datagram(message);
    options.may_wait = at_once ? 0s : options.may_wait + slowdown_ / 2;
    replica_.send(to, Channel::Control, message, options);
    answered_ = replica_.runtime.now();
}

void OrderedLog::keep_up() {
    if (subscription_ && !replica_.is_barred(announced_.second)) {
        if (start_.takes_whole_log) {
            subscription_->review();
        }
        feeds_.flush(replica_.held, false);
        commit_through(std::min(known_committed(), replica_.held));
    }
}

void OrderedLog::on_connected(PeerId peer) {
    if (subscription_) {
        subscription_->on_connected(peer);
    }
    if (peer == announced_.second) {
        outbox_.start_over();
    }
    flush_soon();
}

void OrderedLog::on_departed(PeerId peer) {
    feeds_.drop(peer);
    if (peer == super_peer_) {
        lose_super_peer();
    }
}

LogIndex OrderedLog::known_committed() const {
    return std::max(replica_.committed, subscription_ ? subscription_->known_committed() : 0);
}

bool OrderedLog::stalled() const {
    if (sequencer_) {
        return sequencer_->followers().out_of_touch_for() >
               kLeastPatience + kAnswerInterval + kMissedHeartbeats * sequencer_->slowdown();
    }
    return replica_.ruling.generation > 0 && !super_peer_;
}

void OrderedLog::enter_epoch(Epoch epoch) {
    replica_.epoch = epoch;
    replica_.held = replica_.committed;
    feeds_.clear();
    subscription_.reset();
    held_by_another_ = 0;
    replica_.clock.forget_readings();
    if (super_peer_) {
        lose_super_peer();
    }
}

void OrderedLog::follow(PeerId super_peer) {
    heard_ = replica_.runtime.now();
    // A trial may be due or under way although we have never lost the super-peer.
    election_.close();
    if (std::exchange(super_peer_, super_peer) == super_peer) {
        return;
    }
    if (std::exchange(announced_, {replica_.epoch, super_peer}).first != replica_.epoch) {
        if (super_peer != replica_.self) {
            subscription_.emplace(replica_, super_peer);
        }
        outbox_.start_over();
        replica_.host.on_super_peer(super_peer, replica_.epoch);
    }
    flush_soon();
}

void OrderedLog::take_office(const std::map<PeerId, LogIndex>& shared) {
    sequencer_.emplace(replica_, feeds_, members_, shared);
    flushed_ = kLongAgo;
    follow(replica_.self);
}

void OrderedLog::lose_super_peer() {
    sequencer_.reset();
    election_.open(std::exchange(super_peer_, std::nullopt));
}

Duration OrderedLog::patience() const {
    return kLeastPatience + kMissedHeartbeats * slowdown_ +
           std::min<Duration>(2 * replica_.quality_to(*super_peer_).jitter, 1s);
}

void OrderedLog::commit_through(LogIndex index) {
    while (replica_.committed < index) {
        const LogEntry& entry = replica_.chain.at(++replica_.committed);
        if (entry.author == replica_.self) {
            outbox_.on_committed(entry.serial);
        }
        commit_delay_ = time().value_or(entry.time) - entry.time;
        replica_.host.on_committed(entry);
    }
}

void OrderedLog::flush_soon() {
    if (!flush_timer_.running()) {
        const TimePoint due = std::max(
            flushed_ + replica_.pace.batch_interval + (sequencer_ ? sequencer_->slowdown() : 0s),
            last_announcement_ + kWaitForAnnouncement);
        const Duration wait = due - replica_.runtime.now();
        flush_timer_.start(sequencer_ ? std::max<Duration>(wait, 0s) : 0s);
    }
}

void OrderedLog::flush() {
    send_proposals();
    if (sequencer_) {
        if (sequencer_->flush()) {
            flushed_ = replica_.runtime.now();
        }
        commit_through(sequencer_->held_by_majority());
    }
}

void OrderedLog::send_proposals() {
    if (!super_peer_) {
        return;
    }
    wire::LogMessage message;
    outbox_.send(replica_.runtime.now(), [&](const LogEntry& proposal) {
        if (sequencer_) {
            sequencer_->accept(proposal);
        } else {
            write_entry(proposal, 0, *message.mutable_propose()->add_entries());
        }
    });
    if (message.has_propose()) {
        const bool frugal = replica_.host.mesh().uplink().is_short();
        replica_.send(*super_peer_, Channel::Reliable, message,
                      {.may_wait = frugal ? replica_.pace.batch_interval : 0s});
    }
}

void OrderedLog::tick() {
    const TimePoint now = replica_.runtime.now();
    if (sequencer_) {
        if (sequencer_->tick()) {
            flush_soon();
        }
        const Followers& followers = sequencer_->followers();
        const Duration beyond_limit = followers.out_of_touch_for() - kOutOfTouchLimit -
                                      kMissedHeartbeats * sequencer_->slowdown();
        if (beyond_limit > 0s && 2 * beyond_limit > followers.slowest_round_trip()) {
            sequencer_->resign();
            lose_super_peer();
        }
    } else if (super_peer_ && now - heard_ > patience()) {
        replica_.host.doubt(*super_peer_);
        lose_super_peer();
    }
    election_.tick();
    keep_up();
    // What is still on its way is not lost.
    const Connection* link = super_peer_ ? replica_.host.mesh().connection(*super_peer_) : nullptr;
    if (link == nullptr || link->queued_bytes(Channel::Reliable) == 0) {
        outbox_.check_progress(now, kProposalPatience);
    }
    if (super_peer_ && outbox_.has_unsent()) {
        flush_soon();
    }
}

}  // namespace throng
