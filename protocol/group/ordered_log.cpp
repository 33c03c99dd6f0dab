#include "protocol/group/ordered_log.h"

#include "protocol/group/log_rules.h"
#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr Duration kTickInterval = 20ms;
/// How long a super-peer may be silent on a steady link: four heartbeats.
constexpr Duration kLeastPatience = 4 * Sequencer::kHeartbeatInterval + 10ms;
constexpr Duration kAnswerInterval = 100ms;
/// A super-peer that a majority has not answered for this long steps down.
constexpr Duration kOutOfTouchLimit = 1s;
constexpr Duration kProposalPatience = 1500ms;
/// Keeps arithmetic on a remote clock reading far from overflow.
constexpr uint64_t kMaxClockUs = uint64_t{1} << 41;

Result<void> check_event(ByteView event) {
    if (event.size() > kMaxEventSize) {
        return bad_input("an event of {} bytes is over the limit of {} bytes", event.size(),
                         kMaxEventSize);
    }
    return {};
}

bool claims_office(const wire::LogMessage& message) {
    return message.has_append() || message.has_heartbeat() || message.has_candidacy();
}

}  // namespace

OrderedLog::OrderedLog(Runtime& runtime, LogHost& host, MatchId match, PeerId self, LogPace pace,
                       Notary* notary)
    : replica_{runtime, host, self, LogChain(match), pace, notary},
      election_(replica_, {.enter_epoch = [this](Epoch epoch) { enter_epoch(epoch); },
                           .on_won = [this] { take_office(); }}),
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
    sequencer_->announce(event);
    flush_soon();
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
        send_held(from, 0);  // Only to tell the sender of our epoch.
    }
}

void OrderedLog::dispatch(PeerId from, const wire::LogMessage& message) {
    const bool from_super_peer = message.has_append() || message.has_heartbeat();
    const bool rival = announced_.first == replica_.epoch && announced_.second != from;
    if (from_super_peer && !rival) {
        follow(from);
        if (message.has_append()) {
            receive_append(message.append());
        } else {
            receive_heartbeat(message.heartbeat());
        }
    } else if (message.has_held() && sequencer_) {
        sequencer_->receive(from, message.held());
        commit_through(sequencer_->held_by_majority());
        flush_soon();
    } else if (message.has_propose() && sequencer_) {
        for (const wire::Entry& proposal : message.propose().entries()) {
            if (replica_.notary != nullptr || proposal.author() == raw(from)) {
                sequencer_->accept(read_entry(proposal, 0));
            }
        }
        flush_soon();
    } else if (message.has_candidacy()) {
        const bool content =
            sequencer_ || (super_peer_ && replica_.runtime.now() - heard_ < kLeastPatience * 3 / 4);
        election_.receive(from, message.epoch(), message.candidacy(), content);
    } else if (message.has_vote()) {
        election_.receive(from, message.vote());
    } else if (message.has_take_over() && from == super_peer_) {
        election_.stand_now();
    }
}

void OrderedLog::receive_append(const wire::Append& append) {
    const bool stored = store(append);
    if (super_peer_) {
        send_held(*super_peer_, stored ? 0 : append.attempt());
        commit_through(std::min(append.committed(), held_));
    }
}

bool OrderedLog::store(const wire::Append& append) {
    LogChain& chain = replica_.chain;
    LogIndex index = append.previous_index();
    const auto does_not_fit = [&] {
        if (index <= replica_.committed) {
            replica_.host.on_contradicted();
        }
        return false;
    };
    if (index > chain.last().index || chain.bytes_between(0, index) > LogChain::kMaxBytes) {
        return false;
    }
    if (chain.short_hash(index) != append.previous_hash()) {
        return does_not_fit();
    }
    for (const wire::Entry& message : append.entries()) {
        LogEntry entry = read_entry(message, replica_.epoch);
        if (++index <= chain.last().index && is_same_entry(chain.at(index), entry)) {
            continue;
        }
        if (index <= held_) {
            return does_not_fit();  // No honest super-peer takes back what is committed or its own.
        }
        chain.truncate_after(index - 1);
        if (!hold(chain.linked(std::move(entry)))) {
            return false;
        }
    }
    held_ = std::max(held_, index);
    return true;
}

bool OrderedLog::hold(LogEntry entry) {
    const char* breach = breach_of_rules(replica_.chain, entry, replica_.notary);
    if (breach == nullptr && entry.serial == 0 && entry.epoch == replica_.epoch &&
        entry.author != super_peer_) {
        breach = "another member speaks for its epoch";
    }
    if (breach != nullptr || (breach = replica_.host.objection_to(entry)) != nullptr) {
        return refuse(Charge::FalseEntry, breach);
    }
    if (replica_.notary != nullptr &&
        replica_.clock.is_too_early(entry.time, replica_.runtime.now())) {
        return refuse(Charge::Neglect, "its entries are dated far ahead");
    }
    replica_.chain.append(std::move(entry));
    return true;
}

bool OrderedLog::refuse(Charge charge, const char* what) {
    replica_.host.on_misconduct({*super_peer_, charge, what});
    return false;
}

void OrderedLog::receive_heartbeat(const wire::Heartbeat& heartbeat) {
    const TimePoint now = replica_.runtime.now();
    const Duration delay = replica_.host.quality_to(*super_peer_).least_round_trip / 2;
    const Duration reading = Duration(std::min(heartbeat.clock_us(), kMaxClockUs)) + delay;
    if (replica_.notary != nullptr && replica_.clock.is_too_early(reading, now)) {
        refuse(Charge::Neglect, "its clock runs far ahead");
        return;
    }
    replica_.clock.follow(reading, now);
    if (now - answered_ >= kAnswerInterval) {
        send_held(*super_peer_, 0);
    }
    commit_through(std::min(heartbeat.committed(), held_));
}

void OrderedLog::send_held(PeerId to, uint32_t refused_attempt) {
    wire::LogMessage message;
    message.mutable_held()->set_index(held_);
    message.mutable_held()->set_refused_attempt(refused_attempt);
    replica_.send(to, refused_attempt != 0 ? Channel::Reliable : Channel::Unreliable, message);
    answered_ = replica_.runtime.now();
}

void OrderedLog::on_connected(PeerId peer) {
    if (sequencer_) {
        sequencer_->on_connected(peer);
    } else if (peer == super_peer_) {
        outbox_.start_over();
    }
    flush_soon();
}

void OrderedLog::on_departed(PeerId peer) {
    if (peer == super_peer_) {
        lose_super_peer();
    }
}

bool OrderedLog::stalled() const {
    if (sequencer_) {
        return sequencer_->out_of_touch_for() > kLeastPatience + kAnswerInterval;
    }
    return replica_.ruling.generation > 0 && !super_peer_;
}

void OrderedLog::enter_epoch(Epoch epoch) {
    replica_.epoch = epoch;
    held_ = replica_.committed;
    replica_.clock.forget_readings();
    if (super_peer_) {
        lose_super_peer();
    }
}

void OrderedLog::follow(PeerId super_peer) {
    heard_ = replica_.runtime.now();
    if (super_peer_ == super_peer) {
        return;
    }
    super_peer_ = super_peer;
    election_.close();
    if (std::exchange(announced_, {replica_.epoch, super_peer}).first != replica_.epoch) {
        outbox_.start_over();
        replica_.host.on_super_peer(super_peer, replica_.epoch);
    }
    flush_soon();
}

void OrderedLog::take_office() {
    sequencer_.emplace(replica_, members_);
    flushed_ = kLongAgo;
    follow(replica_.self);
}

void OrderedLog::lose_super_peer() {
    sequencer_.reset();
    election_.open(std::exchange(super_peer_, std::nullopt));
}

Duration OrderedLog::patience() const {
    return kLeastPatience +
           std::min<Duration>(2 * replica_.host.quality_to(*super_peer_).jitter, 1s);
}

void OrderedLog::commit_through(LogIndex index) {
    while (replica_.committed < index) {
        const LogEntry& entry = replica_.chain.at(++replica_.committed);
        if (entry.author == replica_.self) {
            outbox_.on_committed(entry.serial);
        }
        replica_.host.on_committed(entry);
    }
}

void OrderedLog::flush_soon() {
    if (!flush_timer_.running()) {
        const Duration wait = flushed_ + replica_.pace.batch_interval - replica_.runtime.now();
        flush_timer_.start(sequencer_ ? std::max<Duration>(wait, 0s) : 0s);
    }
}

void OrderedLog::flush() {
    send_proposals();
    if (sequencer_) {
        commit_through(sequencer_->held_by_majority());
        if (sequencer_->flush()) {
            flushed_ = replica_.runtime.now();
        }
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
        replica_.send(*super_peer_, Channel::Reliable, message);
    }
}

void OrderedLog::tick() {
    const TimePoint now = replica_.runtime.now();
    if (sequencer_) {
        if (sequencer_->tick()) {
            flush_soon();
        }
        const Duration beyond_limit = sequencer_->out_of_touch_for() - kOutOfTouchLimit;
        if (beyond_limit > 0s && beyond_limit > sequencer_->slowest_round_trip()) {
            lose_super_peer();
        }
    } else if (super_peer_ && now - heard_ > patience()) {
        replica_.host.doubt(*super_peer_);
        lose_super_peer();
    }
    election_.tick();
    outbox_.check_progress(now, kProposalPatience);
    if (super_peer_ && outbox_.has_unsent()) {
        flush_soon();
    }
}

}  // namespace throng
