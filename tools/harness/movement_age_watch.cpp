#include "tools/harness/movement_age_watch.h"

namespace throng {
namespace {

constexpr Tick kTicksRemembered = 1024;
/// A player takes positions from the log only after this long without an update.
constexpr Duration kSilenceUntilSampled = 500ms;

}  // namespace

TimePoint MovementAgeWatch::Track::time_of(Tick tick) const {
    if (tick >= 0 && computed[tick % kTicksRemembered].first == tick) {
        return computed[tick % kTicksRemembered].second;
    }
    return computed[newest % kTicksRemembered].second -
           std::max<Tick>(newest - tick, 0) * kTickLength;
}

MovementAgeWatch::Track& MovementAgeWatch::track_of(const SimulatedPlayer& player) {
    if (tracks_.size() < player.host().number) {
        tracks_.resize(player.host().number);
        for (Track& track : tracks_) {
            track.held.resize(tracks_.size());
        }
    }
    return tracks_[player.host().number - 1];
}

void MovementAgeWatch::on_tick(const SimulatedPlayer& player, const MatchView& view,
                               TimePoint now) {
    Track& track = track_of(player);
    const Roster& roster = player.group()->roster();
    if (track.match != roster.match() || track.peer != roster.self()) {
        track.match = roster.match();
        track.peer = roster.self();
        track.seat = view.seat;
        track.computed.assign(kTicksRemembered, {-1, now});
        track.playing_since.reset();
        for (size_t other = 0; other < tracks_.size(); ++other) {
            track.held[other].computed.reset();
            tracks_[other].held[player.host().number - 1].computed.reset();
        }
    }
    track.newest = std::max<Tick>(view.time / kTickLength, 0);
    track.computed[track.newest % kTicksRemembered] = {track.newest, now};
    if (const TankView* own = view.find(view.seat)) {
        track.position = own->tank.position;
    }
}

void MovementAgeWatch::on_position(const SimulatedPlayer& receiver, Seat seat, Tick tick) {
    Track& track = track_of(receiver);
    for (size_t index = 0; index < tracks_.size(); ++index) {
        const Track& sender = tracks_[index];
        if (!sender.computed.empty() && sender.seat == seat && sender.match == track.match) {
            std::optional<TimePoint>& held = track.held[index].computed;
            held = std::max(held.value_or(kLongAgo), sender.time_of(tick));
        }
    }
}

void MovementAgeWatch::on_committed(const SimulatedPlayer& receiver, const LogEntry& entry,
                                    TimePoint now) {
    const Track& track = track_of(receiver);
    std::set<Seat> silent;
    for (size_t index = 0; index < tracks_.size(); ++index) {
        const Track& sender = tracks_[index];
        if (&sender != &track && sender.playing_since &&
            now - track.held[index].computed.value_or(kLongAgo) > kSilenceUntilSampled) {
            silent.insert(sender.seat);
        }
    }
    const auto event =
        silent.empty() || entry.lists_voters ? std::nullopt : decode_event(entry.payload);
    const auto* claimed = event ? std::get_if<TankEvent>(&*event) : nullptr;
    if (const auto* sample = claimed ? std::get_if<event::Sample>(&claimed->event) : nullptr) {
        for (const event::Sample::Tank& tank : sample->tanks) {
            if (silent.contains(tank.seat)) {
                on_position(receiver, tank.seat, tank.tick);
            }
        }
    }
}

void MovementAgeWatch::sample(const std::deque<SimulatedPlayer>& players, TimePoint now) {
    for (const SimulatedPlayer& player : players) {
        Track& track = track_of(player);
        const bool playing = player.is_playing() && track.peer == player.group()->roster().self();
        track.playing_since =
            playing ? std::optional(track.playing_since.value_or(now)) : std::nullopt;
    }
    for (Track& track : tracks_) {
        if (track.playing_since) {
            sample_nearest(track, now);
        }
    }
}

void MovementAgeWatch::sample_nearest(Track& receiver, TimePoint now) {
    by_distance_.clear();
    for (size_t index = 0; index < tracks_.size(); ++index) {
        const Track& other = tracks_[index];
        if (&other != &receiver && other.playing_since && other.match == receiver.match) {
            by_distance_.emplace_back((other.position - receiver.position).length(), index);
        }
    }
    if (by_distance_.size() > kNearest) {
        std::nth_element(by_distance_.begin(), by_distance_.begin() + kNearest, by_distance_.end());
        by_distance_.resize(kNearest);
    }
    for (const auto& [distance, index] : by_distance_) {
        // Without any position, the wait for the first one counts.
        const TimePoint together = std::max(*receiver.playing_since, *tracks_[index].playing_since);
        Held& held = receiver.held[index];
        held.ages.add(now - held.computed.value_or(together));
    }
}

void MovementAgeWatch::finish(const std::set<size_t>& disturbed, Recording& recording) const {
    for (size_t receiver = 0; receiver < tracks_.size(); ++receiver) {
        Recording::HostRecord& host = recording.hosts[receiver + 1];
        for (size_t sender = 0; sender < tracks_.size(); ++sender) {
            host.movement_ages.add(tracks_[receiver].held[sender].ages);
            if (!disturbed.contains(sender + 1)) {
                host.movement_ages_of_undisturbed.add(tracks_[receiver].held[sender].ages);
            }
        }
    }
}

}  // namespace throng
