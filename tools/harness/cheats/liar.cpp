#include "tools/harness/cheats/liar.h"

#include "client/match/match.pb.h"
#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr Vec2 kShift{0, 5};

LogSigner log_signer_of(const Group& group) {
    const Certificate& own = group.roster().certificate;
    return {own.issuer, own, group.identity()};
}

}  // namespace

void Liar::attach(Group& group) {
    group_ = &group;
    kind_.reset();
    held_.clear();
    group.mesh().set_filters([this](auto&&... message) { return send(message...); },
                             [this](auto&&... message) { return hear(message...); });
}

void Liar::start(CheatKind kind, const Match& match, PeerId victim) {
    kind_ = kind;
    match_ = &match;
    victim_ = victim;
    other_log_.reset();
}

// It says that it is at the other team's flag, and then at its own.
void Liar::on_sample(event::Sample& sample) {
    if (kind_ != CheatKind::FalseSamples) {
        return;
    }
    const MatchView& view = match_->view();
    const Spot goal =
        arena::kBases[match_->referee().carries_flag(view.seat) ? view.team : 1 - view.team];
    for (event::Sample::Tank& tank : sample.tanks) {
        tank.spot = tank.seat == view.seat ? goal : tank.spot;
    }
    std::ignore = group_->log().propose(encode_event(event::Touch{goal}));
}

void Liar::on_result(MatchResult& result) const {
    if (kind_ == CheatKind::FalseResult) {
        result.score.resize(arena::kTeams);
        result.score[match_->view().team] += 9;
        result.points[match_->view().seat] += 90;
    }
}

bool Liar::send(PeerId peer, Topic topic, Bytes& message) {
    if (kind_ == CheatKind::TwoPositions && is_deceived(peer) &&
        (topic == Topic::Stream || topic == Topic::Application)) {
        shift_position(message);
    }
    auto parsed = topic == Topic::Log && kind_ ? parse<wire::LogMessage>(message) : std::nullopt;
    // Honest members would not pass a lie on, so it feeds them all itself.
    if (parsed && parsed->has_heartbeat() &&
        (kind_ == CheatKind::ForgedCapture || kind_ == CheatKind::TwoLogs)) {
        parsed->mutable_heartbeat()->clear_feeder();
        message = serialise(*parsed);
    } else if (parsed && parsed->has_append() && !parsed->append().forwarded()) {
        if (kind_ == CheatKind::ForgedCapture) {
            forge_capture(*parsed->mutable_append());
        } else if (kind_ == CheatKind::TwoLogs && is_deceived(peer)) {
            show_other_log(*parsed->mutable_append());
        }
        message = serialise(*parsed);
    }
    return topic != Topic::Stream || hold_or_release(peer, message);
}

bool Liar::hear(PeerId peer, Topic topic, Bytes& message) const {
    // It would step down if it heard the others' doubts.
    if (!kind_ || (topic != Topic::Log && topic != Topic::Oversight)) {
        return true;
    }
    auto parsed = topic == Topic::Log ? parse<wire::LogMessage>(message) : std::nullopt;
    if (!parsed || (kind_ == CheatKind::Exclude && peer == victim_ && group_->is_super_peer())) {
        return false;
    }
    const auto& proposals = parsed->propose().entries();
    return kind_ != CheatKind::Censor || proposals.empty() || proposals[0].author() != raw(victim_);
}

bool Liar::hold_or_release(PeerId peer, const Bytes& update) {
    if (driver_.holds_updates()) {
        held_[peer].push_back(update);
        return false;
    }
    if (auto held = held_.extract(peer)) {
        for (const Bytes& message : held.mapped()) {
            std::ignore = group_->unicast(peer, Channel::Unreliable, message);
        }
    }
    return true;
}

void Liar::shift_position(Bytes& message) const {
    const auto parsed = parse<wire::GameMessage>(message);
    const bool is_signed = parsed->signed_movement().author() == raw(group_->roster().self());
    if (auto movement =
            decode_movement(is_signed ? bytes_of(parsed->signed_movement().message()) : message)) {
        movement->tank.position = movement->tank.position + kShift;
        message = encode_movement(*movement);
        message =
            is_signed ? sign_movement(message, group_->roster(), group_->identity()) : message;
    }
}

// In the name of another player, with the only key that it has.
void Liar::forge_capture(wire::Append& append) const {
    const LogChain& chain = group_->log().replica().chain;
    const int team =
        group_->roster().find(victim_) != nullptr ? group_->roster().find(victim_)->voter.team : 0;
    uint32_t serial = chain.last_serial(victim_);
    for (const Spot base : {arena::kBases[1 - team], arena::kBases[team]}) {
        LogEntry touch{.time = chain.last().time,
                       .author = victim_,
                       .serial = ++serial,
                       .payload = encode_event(event::Touch{base})};
        log_signer_of(*group_).sign(touch, false);
        write_entry(touch, 0, *append.add_entries());
    }
}

// The other log is as lawful as the true one, but its samples leave the last tank out.
void Liar::show_other_log(wire::Append& append) {
    const Replica& replica = group_->log().replica();
    // Until it feeds one of the deceived itself, they get the true log from other members.
    if (!other_log_) {
        fork_ = replica.chain.last().index;
        other_log_ = replica.chain;
    }
    while (other_log_->last().index < replica.chain.last().index) {
        LogEntry entry = replica.chain.at(other_log_->last().index + 1);
        const bool changes = entry.index > fork_ && entry.serial == 0;
        if (auto decoded =
                changes && !entry.lists_voters ? decode_event(entry.payload) : std::nullopt) {
            auto& sample = std::get<event::Sample>(std::get<TankEvent>(*decoded).event);
            sample.tanks.resize(std::max<size_t>(sample.tanks.size(), 1) - 1);
            entry.payload = encode_event(sample);
        }
        entry = other_log_->linked(std::move(entry));
        if (changes) {
            log_signer_of(*group_).sign(entry, !entry.certificate.empty());
        } else if (!entry.seal.empty()) {
            entry.seal = log_signer_of(*group_).seal(entry);
        }
        other_log_->append(std::move(entry));
    }
    LogIndex index = append.previous_index();
    append.set_previous_hash(other_log_->short_hash(index));
    for (wire::Entry& entry : *append.mutable_entries()) {
        write_entry(other_log_->at(++index), replica.epoch, entry);
    }
}

bool Liar::is_deceived(PeerId peer) const {
    return (raw(peer) - (peer > group_->roster().self() ? 1 : 0)) % 2 == 0;
}

}  // namespace throng
