#include "client/match/match.h"

#include "client/match/interest.h"
#include "client/match/match.pb.h"
#include "protocol/lobby/limits.h"
#include "protocol/schema/messages.h"
#include "shared/log.h"

namespace throng {
namespace {

/// After a longer pause the missed ticks are skipped, not replayed.
constexpr Tick kMaxCatchUp = 8;
/// Movement is judged by its ticks. Taking it only this close to our clock bounds what lying about
/// them can gain.
constexpr Duration kEarliestMovement = 1s;
constexpr Duration kLatestMovement = 3s;
constexpr Duration kLongestLagForBots = 1500ms;
/// A short upload serves the others this much less often than those who are near.
constexpr float kWeightOfFarPeers = 0.4F;
constexpr Tick kTicksPerInterest = 12;
/// When our claims take longer than this, the log is short of capacity, and we make no more.
constexpr Duration kLongestClaimDelay = 2s;
constexpr int kSampleIntervalsWhenBacklogged = 5;

static_assert(arena::kTeams == kTeamCount);
static_assert(kMaxSeats + kMaxMatchBots <= kMaxStimuli,
              "every tank needs a stimulus, to count its swarm");

uint32_t bot_number(Seat seat) {
    return Lineup::is_bot(seat) ? raw(seat) : 0;
}

const Voter& own_voter(const Group& group) {
    return group.roster().find(group.roster().self())->voter;
}

}  // namespace

Match::Match(Runtime& runtime, Group& group, const MatchSettings& settings, Pilot& pilot,
             MatchSetup setup)
    : runtime_(runtime),
      group_(group),
      probe_(std::move(setup.probe)),
      match_state_(settings),
      field_(referee(), own_voter(group).seat, own_voter(group).team, pilot,
             [this](Seat seat, const GameEvent& event) { claim(seat, event); }),
      teams_(runtime, group, setup.team_program),
      crowd_(runtime, group, flock_for(settings), std::move(setup.crowd)),
      movement_channel_(runtime, group),
      sample_auditor_(runtime, group, match_state_, movement_channel_),
      movement_monitor_(
          setup.detector,
          [this](const Accusation& accusation) { group_.oversight().accuse(accusation); }),
      scene_(settings.scene),
      timer_(runtime, [this] { tick(); }) {
    if (setup.records_replay) {
        replay_.emplace(group.roster().certificate, group.decree(), scene_.get());
    }
    if (probe_.on_start) {
        probe_.on_start(group);
    }
    group_.set_listener(this, this);
    timer_.repeat(kTickLength);
}

bool Match::crowd_finished() const {
    return result_ && (crowd_.latest().step == crowd_steps_at(referee().end()) ||
                       crowd_.statistics().is_missing);
}

std::shared_ptr<ReplayWriter> Match::film() {
    const LogChain& chain = group_.log().replica().chain;
    const auto checkpoint =
        chain.first().index > 0 ? group_.checkpoints().newest_signed() : std::nullopt;
    if (applied_ == 0 || (chain.first().index > 0 && !checkpoint)) {
        return nullptr;
    }
    auto footage =
        std::make_shared<ReplayWriter>(group_.roster().certificate, group_.decree(), scene_.get());
    if (checkpoint) {
        footage->add_checkpoint(checkpoint->second);
        crowd_.take_snapshot(match_state_.crowd_steps(),
                             [weak = std::weak_ptr(footage)](const auto& state) {
                                 if (const auto alive = weak.lock()) {
                                     alive->add_crowd(*state);
                                 }
                             });
    }
    footage->add_names(names_);
    for (LogIndex index = checkpoint ? checkpoint->first + 1 : 1; index <= applied_; ++index) {
        footage->add_entry(chain.at(index));
    }
    if (result_) {
        footage->close();
    }
    footage_ = footage;
    return footage;
}

std::optional<Bytes> Match::save_state() const {
    ByteWriter writer;
    match_state_.save(writer);
    writer.number(super_peer_changes_, 4);
    for (const PeerId peer : crowd_.poll().have_spoken()) {
        writer.number(raw(peer), 2);
    }
    return result_ ? std::nullopt : std::optional(writer.take());
}

bool Match::load_state(const Checkpoint& checkpoint, ByteView signed_checkpoint) {
    ByteReader reader(checkpoint.game);
    if (!match_state_.load(reader)) {
        return false;
    }
    super_peer_changes_ = reader.number<int>(4);
    logged_super_peer_ = checkpoint.list.author;
    std::set<PeerId> have_crowds;
    while (!reader.rest().empty()) {
        have_crowds.insert(reader.number<PeerId>());
    }
    crowd_.start_at(match_state_.crowd_steps(), std::move(have_crowds));
    if (replay_) {
        replay_->add_checkpoint(signed_checkpoint);
        crowd_.take_snapshot(match_state_.crowd_steps(), [this](const auto& state) {
            if (replay_) {
                replay_->add_crowd(*state);
            }
        });
    }
    if (probe_.on_restored) {
        probe_.on_restored(group_.roster(), checkpoint.list);
    }
    applied_ = checkpoint.list.index;
    follow_lineup(applied_);
    return true;
}

void Match::record(const std::function<void(ReplayWriter&)>& write) {
    if (applied_ == 0) {
        return;  // A replay starts with the log, or with its checkpoint.
    }
    const auto footage = footage_.lock();
    for (ReplayWriter* writer : {replay_ ? &*replay_ : nullptr, footage.get()}) {
        if (writer != nullptr && !writer->is_closed()) {
            write(*writer);
        }
    }
}

void Match::on_message(PeerId from, ByteView message) {
    const auto parsed = parse<wire::GameMessage>(message);
    if (!parsed || group_.roster().find(from) == nullptr) {
        return;
    }
    if (parsed->has_movement()) {
        if (!movement_channel_.needs_signature(from)) {
            receive_movement(from, decode_movement(parsed->movement()));
        }
    } else if (parsed->has_demand_signatures()) {
        movement_channel_.on_demand(from);
    } else if (parsed->has_signed_movement()) {
        const auto author = static_cast<PeerId>(parsed->signed_movement().author());
        const auto movement = movement_channel_.open(from, parsed->signed_movement());
        if (movement && author == from) {
            receive_movement(from, *movement);
        } else if (movement) {
            sample_auditor_.compare(author, *movement);
        }
    } else if (parsed->has_team_message()) {
        teams_.receive(from, bytes_of(parsed->team_message()));
    }
}

void Match::receive_movement(PeerId from, const Movement& movement) {
    const auto now = group_.log().time();
    const auto seat = movement.bot == 0 ? group_.roster().find(from)->voter.seat
                                        : lineup().seat_of(from, movement.bot);
    const Duration sent = movement.tick * kTickLength;
    if (!now || !seat || sent > *now + kEarliestMovement || sent < *now - kLatestMovement) {
        return;
    }
    field_.receive(*seat, movement, *now);
    sample_auditor_.note(from, movement);
    // A bot jumps when it changes hosts, which a log that is far behind has not shown yet.
    const bool is_host_known = movement.bot == 0 || *now - referee().time() < kLongestLagForBots;
    if (const TankState* tank = referee().find(*seat);
        tank != nullptr && !result_ && is_host_known) {
        movement_monitor_.see(from, *seat, *tank, movement, sent);
    }
    record([&](ReplayWriter& writer) { writer.add_movement(runtime_.now(), from, movement); });
    if (probe_.on_movement) {
        probe_.on_movement(group_.roster(), from, movement);
    }
}

void Match::on_committed(const LogEntry& entry) {
    if (result_) {
        return;
    }
    if (probe_.on_committed) {
        probe_.on_committed(group_.roster(), entry);
    }
    applied_ = entry.index;
    record([&](ReplayWriter& writer) { writer.add_entry(entry); });
    if (const auto event = match_state_.apply(entry)) {
        apply_event(entry, *event);
    } else if (entry.lists_voters) {
        apply_voters(entry);
    }
    if (referee().over()) {
        conclude(entry);
    }
}

void Match::on_super_peer(PeerId peer, Epoch epoch) {
    if (!result_) {
        log::info("{} is the super-peer", group_.roster().name_of(peer));
    }
    if (probe_.on_super_peer) {
        probe_.on_super_peer(group_.roster(), peer, epoch);
    }
}

// Every epoch opens with a list of voters by its super-peer. Counting changes from the log gives
// all peers the same number.
void Match::apply_voters(const LogEntry& entry) {
    super_peer_changes_ += logged_super_peer_ && logged_super_peer_ != entry.author ? 1 : 0;
    logged_super_peer_ = entry.author;
    was_super_peer_ = was_super_peer_ || entry.author == group_.roster().self();
    follow_lineup(entry.index);
}

void Match::follow_lineup(LogIndex index) {
    std::set<PeerId> peers;
    for (const auto& [seat, place] : lineup().places()) {
        peers.insert(place.host);
        if (Lineup::is_bot(seat)) {
            names_[seat] = Lineup::name_of_bot(seat);
        }
    }
    crowd_.set_voters(std::move(peers));
    host_bots();
    teams_.set_lineup(lineup(), index);
    for (const Member& member : group_.roster().members) {
        names_[member.voter.seat] = member.name;
    }
    record([this](ReplayWriter& writer) { writer.add_names(names_); });
}

void Match::host_bots() {
    for (const auto& [seat, place] : lineup().places()) {
        const bool ours = Lineup::is_bot(seat) && place.host == group_.roster().self();
        if (ours && !bots_.contains(seat)) {
            log::debug("{} now lives here", Lineup::name_of_bot(seat));
            field_.take_over(seat, bots_.emplace(seat, runtime_.random_number()).first->second);
        } else if (!ours && bots_.contains(seat)) {
            field_.release(seat, view().time);
            bots_.erase(seat);
        }
    }
    const auto& tanks = field_.own_tanks();
    crowd_.set_mapping(std::any_of(tanks.begin(), tanks.end(), [](const auto& entry) {
        return entry.second.pilot().reads_swarms();
    }));
}

void Match::apply_event(const LogEntry& entry, const LoggedEvent& event) {
    if (const auto* sealed = std::get_if<TeamEntry>(&event)) {
        teams_.deliver(entry.author, sealed->sealed);
    } else if (const auto* vote = std::get_if<CrowdHash>(&event)) {
        crowd_.record(entry.author, *vote);
    } else if (const auto* sample = std::get_if<event::Sample>(&std::get<TankEvent>(event).event)) {
        apply_sample(entry, *sample);
    }
}

void Match::apply_sample(const LogEntry& entry, const event::Sample& sample) {
    crowd_.extend(match_state_.crowd_steps(), stimuli_of(referee()));
    sample_auditor_.check(entry, sample);
    if (const auto now = group_.log().time()) {
        field_.fill_in(sample, *now);
    }
}

void Match::conclude(const LogEntry& last) {
    result_ = match_state_.result(last);
    record(&ReplayWriter::close);
    if (probe_.on_result) {
        probe_.on_result(*result_);
    }
    if (probe_.on_end) {
        probe_.on_end(group_.roster(), *this);
    }
}

void Match::claim(Seat seat, const GameEvent& event) {
    // A full outbox means a log that has been stalled for minutes; the claim would be stale.
    std::ignore = group_.log().propose(encode_event(event, bot_number(seat)));
}

void Match::brief(MatchView& view) {
    const CrowdRunner& crowd = crowd_.runner();
    view.pace = pace_in_swarm(crowd.contacts(view.seat), crowd.flock().scene().agents);
    view.swarms = crowd.swarms();
    view.log_is_late = group_.log().proposal_delay() > kLongestClaimDelay;
    teams_.brief(view, !result_ && !view.log_is_late && !(probe_.hushed && probe_.hushed(view)));
}

void Match::tick() {
    const auto now = group_.log().time();
    if (!now) {
        return;
    }
    const Tick due = *now / kTickLength;
    for (tick_ = std::max(tick_, due - kMaxCatchUp); tick_ < due;) {
        field_.advance(++tick_, [this](MatchView& view) { brief(view); });
    }
    crowd_.tick(*now, result_.has_value());
    if (result_ && probe_.on_end) {
        probe_.on_end(group_.roster(), *this);
    }
    if (result_) {
        return;
    }
    sample_auditor_.tick();
    if (probe_.sends_movement ? tick_ > movement_sent_ && probe_.sends_movement(tick_)
                              : tick_ - movement_sent_ >= kTicksPerMovement) {
        send_movement(*now);
    }
}

// A sample follows an update at once, so that it has only positions that the others have too.
void Match::send_movement(Duration now) {
    if (std::exchange(movement_sent_, tick_) / kTicksPerInterest != tick_ / kTicksPerInterest) {
        interested_ = interested_peers(view(), lineup(), group_.roster().self());
    }
    const auto weight = [this](PeerId peer) {
        const bool is_near = interested_.contains(peer) || peer == group_.log().super_peer();
        return is_near ? 1 : kWeightOfFarPeers;
    };
    for (const auto& [seat, tank] : field_.own_tanks()) {
        movement_channel_.send(tank.movement(), weight);
        sample_auditor_.note(group_.roster().self(), tank.movement());
        const Movement& moved = tank.movement();
        record([&](ReplayWriter& writer) {
            writer.add_movement(runtime_.now(), group_.roster().self(), moved);
        });
    }
    const int intervals = group_.log().is_backlogged() ? kSampleIntervalsWhenBacklogged : 1;
    if (group_.is_super_peer() && now / kSampleInterval >= samples_ + intervals) {
        samples_ = now / kSampleInterval;
        event::Sample sample = field_.sample();
        if (probe_.on_sample) {
            probe_.on_sample(sample);
        }
        std::ignore = group_.log().announce(encode_event(sample));
    }
}

}  // namespace throng
