#include "client/match/match.h"

#include "client/match/match.pb.h"
#include "protocol/lobby/limits.h"
#include "protocol/schema/messages.h"
#include "shared/log.h"
#include "sim/scene/arena_wildlife.h"

namespace throng {
namespace {

/// After a longer pause the missed ticks are skipped, not replayed.
constexpr Tick kMaxCatchUp = 8;

static_assert(arena::kTeams == kTeamCount);
static_assert(kMaxSeats + kMaxMatchBots <= kMaxStimuli,
              "every tank needs a stimulus, to count its swarm");

Flock flock_for(const MatchSettings& settings) {
    if (settings.scene) {
        auto flock = arena_scene(*settings.scene, settings.seed);
        if (flock) {
            return std::move(*flock);
        }
        const std::string& message = flock.error().message;
        log::warning("the match goes without the server's scene: {}",
                     message.substr(0, message.find('\n')));
    }
    // Valid for every size that read_roster() lets through.
    return *Flock::compile(arena_wildlife(kCrowdModels[settings.crowd_model],
                                          static_cast<int>(settings.crowd_agents), settings.seed));
}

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
      referee_(settings.length),
      lineup_(settings.bots),
      field_(referee_, own_voter(group).seat, own_voter(group).team, pilot,
             [this](Seat seat, const GameEvent& event) { claim(seat, event); }),
      teams_(runtime, group, setup.team_program),
      crowd_(runtime, group, flock_for(settings), std::move(setup.crowd)),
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
        const uint32_t bot = parsed->movement().bot();
        if (const auto seat = bot == 0 ? sender->voter.seat : lineup_.seat_of(from, bot)) {
            field_.receive(*seat, decode_movement(parsed->movement()), *now);
        }
        if (probe_.on_movement && bot == 0) {
            probe_.on_movement(group_.roster(), from);
        }
    } else if (parsed->has_team_message()) {
        teams_.receive(from, bytes_of(parsed->team_message()));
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

    const std::vector<Voter> voters = decode_voters(entry.payload).value_or(std::vector<Voter>());
    lineup_.set_voters(voters);
    std::map<Seat, int> teams;
    std::set<PeerId> peers;
    for (const auto& [seat, place] : lineup_.places()) {
        teams[seat] = place.team;
        peers.insert(place.host);
        if (Lineup::is_bot(seat)) {
            names_[seat] = Lineup::name_of_bot(seat);
        }
    }
    referee_.set_players(entry.time, teams);
    crowd_.set_voters(std::move(peers));
    host_bots();
    teams_.set_lineup(lineup_, entry.index);
    for (const Member& member : group_.roster().members) {
        names_[member.voter.seat] = member.name;
    }
}

void Match::host_bots() {
    for (const auto& [seat, place] : lineup_.places()) {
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

void Match::apply_event(const LogEntry& entry) {
    const auto decoded = decode_event(entry.payload);
    if (!decoded) {
        return;
    }
    if (const auto* sealed = std::get_if<TeamEntry>(&*decoded)) {
        teams_.deliver(entry.author, sealed->sealed);
    } else if (const auto* claimed = std::get_if<TankEvent>(&*decoded)) {
        apply_tank_event(entry, *claimed);
    } else if (lineup_.seat_of(entry.author, 0)) {
        crowd_.record(entry.author, std::get<CrowdHash>(*decoded));
    }
}

void Match::apply_tank_event(const LogEntry& entry, const TankEvent& claimed) {
    const auto seat = lineup_.seat_of(entry.author, claimed.bot);
    // Only the super-peer's own word, which has no serial, can say where the tanks are.
    const bool is_sample = std::holds_alternative<event::Sample>(claimed.event);
    if (!seat || is_sample != (entry.serial == 0)) {
        return;
    }
    referee_.apply(entry.time, *seat, claimed.event);
    if (is_sample) {
        crowd_.extend(crowd_steps_at(std::min(referee_.time(), referee_.end())),
                      stimuli_of(referee_));
    }
}

void Match::conclude(const LogEntry& last) {
    result_ = {last.hash, {referee_.score().begin(), referee_.score().end()}, {}};
    for (const auto& [seat, tank] : referee_.tanks()) {
        if (!Lineup::is_bot(seat)) {
            result_->points[seat] = tank.points;
        }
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
    teams_.brief(view, !result_ && !(probe_.hushed && probe_.hushed(view)));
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
    if (tick_ - movement_sent_ >= kTicksPerMovement) {
        movement_sent_ = tick_;
        for (const auto& [seat, tank] : field_.own_tanks()) {
            std::ignore = group_.stream(encode_movement(tank.movement(), bot_number(seat)));
        }
    }
    if (group_.is_super_peer() && *now / kSampleInterval > samples_) {
        samples_ = *now / kSampleInterval;
        std::ignore = group_.log().announce(encode_event(field_.sample()));
    }
}

}  // namespace throng
