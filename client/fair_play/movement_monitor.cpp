#include "client/fair_play/movement_monitor.h"

#include "client/match/lineup.h"

namespace throng {

MovementMonitor::MovementMonitor(const cheat::Detector* detector, Accuser accuse)
    : accuse_(std::move(accuse)) {
    if (detector != nullptr) {
        detector_ = *detector;
    }
}

void MovementMonitor::see(PeerId host, Seat seat, const TankState& state, const Movement& movement,
                          Duration time) {
    if (!detector_ || movement.life != state.life) {
        return;
    }
    Watch& watch = watches_[seat];
    const cheat::WindowCutter::Sink sink = [this, &watch](const cheat::Window& window) {
        judge(watch, window);
    };
    if (watch.host != host || watch.life != state.life) {
        watch.by_match_clock.finish(sink);
        watch.by_arrival.finish(sink);
        // A player who joins again stays suspect. A bot's new host is someone else.
        if (watch.host != host && Lineup::is_bot(seat)) {
            watch.suspicion = {};
        }
        watch.host = host;
        watch.life = state.life;
    }
    const Tank& tank = movement.tank;
    const cheat::Sighting sighting{in_seconds(time), tank.position.x, tank.position.y};
    if (time == movement.tick * kTickLength) {
        watch.by_match_clock.add(sighting, tank.velocity.length(), sink);
    } else {
        watch.by_arrival.add(sighting, sink);
    }
}

MovementMonitor::Record MovementMonitor::record_of(Seat seat) const {
    const auto found = watches_.find(seat);
    return found != watches_.end() ? found->second.record : Record();
}

void MovementMonitor::judge(Watch& watch, const cheat::Window& window) {
    Record& record = watch.record;
    record.fraud_index = detector_->fraud_index(window, kTankLimits);
    const bool flagged = record.fraud_index >= cheat::Detector::kFlagged;
    ++record.windows;
    record.flagged += flagged ? 1 : 0;
    watch.suspicion.add(record.fraud_index);
    if (flagged && watch.suspicion.is_enough()) {
        Accusation accusation{
            watch.host,
            Charge::Movement,
            fmt::format("{} of {} windows are flagged", record.flagged, record.windows),
            {window.sightings.begin(), window.sightings.end()}};
        for (cheat::Sighting& sighting : accusation.trace) {
            sighting.time -= window.start;
        }
        accuse_(accusation);
    }
}

}  // namespace throng
