#include "client/match/match.h"

#include "client/match/match.pb.h"
#include "protocol/schema/messages.h"
#include "shared/log.h"

namespace throng {
namespace {

/// After a longer pause the missed ticks are skipped, not replayed.
constexpr Tick kMaxCatchUp = 8;

static_assert(arena::kTeams == kTeamCount);
static_assert(kMaxSeats <= kMaxStimuli, "every tank needs a stimulus, to count its swarm");

Flock flock_for(const MatchSettings& settings) {
    // Valid for every size that read_roster() lets through.
    return *Flock::compile(arena::flock(static_cast<int>(settings.crowd_agents), settings.seed));
}

const Voter& own_voter(const Group& group) {
    return group.roster().find(group.roster().self())->voter;
}

}  // namespace

Match::Match(Runtime& runtime, Group& group, const MatchSettings& settings, Pilot& pilot,
             CrowdSetup crowd, MatchProbe probe)

    : group_(group),
      probe_(std::move(probe)),
      referee_(settings.length),
      field_(referee_, own_voter(group).seat, own_voter(group).team, pilot,
             [this](const GameEvent& event) { claim(event); }),
      crowd_(runtime, group, flock_for(settings), std::move(crowd)),
      timer_(runtime, [this] { tick(); }) {
    group_.set_listener(this);
    timer_.repeat(kTickLength);
}

bool Match::crowd_finished() const {
    return result_ && crowd_.latest().step == crowd_steps_at(referee_.end());
}

void Match::on_message(PeerId from, ByteView message) {
    const auto parsed = parse<wire::GameMessage>(message);
    const Member* sender = group_.roster().find(from);
    const auto now = group_.log().time();
    if (!parsed || sender == nullptr) {
        return;
    }
    if (parsed->has_movement() && now) {
        field_.receive(sender->voter.seat, decode_movement(parsed->movement()), *now);
        if (probe_.on_movement) {
            probe_.on_movement(group_.roster(), from);
        }
    } else if (parsed->has_snapshot_request()) {
        crowd_.receive(from, parsed->snapshot_request());
    } else if (parsed->has_snapshot_chunk()) {
        crowd_.receive(from, parsed->snapshot_chunk());
    }
}

void Match::on_committed(const LogEntry& entry) {
    if (result_) {
        return;
    }
    if (probe_.on_committed) {
        probe_.on_committed(group_.roster(), entry);
    }
    if (entry.lists_voters) {
        apply_voters(entry);
    } else {
        apply_event(entry);
    }
    if (referee_.over()) {
        result_ = {entry.hash, {referee_.score().begin(), referee_.score().end()}, {}};
        for (const auto& [seat, tank] : referee_.tanks()) {
            result_->points[seat] = tank.points;
        }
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

    std::map<Seat, int> teams;
    std::set<PeerId> peers;
    seats_.clear();
    for (const Voter& voter : decode_voters(entry.payload).value_or(std::vector<Voter>())) {
        teams[voter.seat] = voter.team;
        peers.insert(voter.peer);
        seats_[voter.peer] = voter.seat;
    }
    referee_.set_players(entry.time, teams);
    crowd_.set_voters(std::move(peers));
    for (const Member& member : group_.roster().members) {
        names_[member.voter.seat] = member.name;
    }
}

void Match::apply_event(const LogEntry& entry) {
    const auto decoded = decode_event(entry.payload);
    const auto seat = seats_.find(entry.author);
    if (!decoded || seat == seats_.end()) {
        return;
    }
    if (const auto* vote = std::get_if<CrowdHash>(&*decoded)) {
        crowd_.record(entry.author, *vote);
        return;
    }
    // Only the super-peer's own word, which has no serial, can say where the tanks are.
    const auto& event = std::get<GameEvent>(*decoded);
    const bool is_sample = std::holds_alternative<event::Sample>(event);
    if (is_sample != (entry.serial == 0)) {
        return;
    }
    referee_.apply(entry.time, seat->second, event);
    if (is_sample) {
        crowd_.extend(crowd_steps_at(std::min(referee_.time(), referee_.end())),
                      stimuli_of(referee_));
    }
}

void Match::claim(const GameEvent& event) {
    // A full outbox means a log that has been stalled for minutes; the claim would be stale.
    std::ignore = group_.log().propose(encode_event(event));
}

void Match::tick() {
    const auto now = group_.log().time();
    if (!now) {
        return;
    }
    const Tick due = *now / kTickLength;
    const float pace = pace_in_swarm(crowd_.runner().contacts(view().seat),
                                     crowd_.runner().flock().params().agents);
    for (tick_ = std::max(tick_, due - kMaxCatchUp); tick_ < due;) {
        field_.advance(++tick_, pace);
    }
    crowd_.tick(*now, result_.has_value());
    if (result_) {
        return;
    }
    if (tick_ - movement_sent_ >= kTicksPerMovement) {
        movement_sent_ = tick_;
        std::ignore = group_.stream(encode_movement(field_.movement()));
    }
    if (group_.is_super_peer() && *now / kSampleInterval > samples_) {
        samples_ = *now / kSampleInterval;
        std::ignore = group_.log().announce(encode_event(field_.sample()));
    }
}

}  // namespace throng
