// Runs the cheat detector over each of the other tanks, and accuses the host of one whose windows
// add up to enough.
#pragma once

#include "client/match/codec.h"
#include "protocol/group/charge.h"
#include "security/cheat/clocked_track.h"
#include "security/cheat/detector.h"
#include "sim/arena/referee.h"

namespace throng {

constexpr cheat::MotionLimits kTankLimits{Tank::kMaxSpeed, Tank::kAcceleration};

class MovementMonitor {
public:
    struct Record {
        double fraud_index = 0;  ///< Of the latest window.
        int windows = 0;
        int flagged = 0;
    };

    using Accuser = std::function<void(const Accusation&)>;

    /// Without a detector it does nothing.
    MovementMonitor(const cheat::Detector* detector, Accuser accuse);

    /// The referee's `state` says which life counts, so a host cannot claim a respawn.
    /// In a match, `time` is the update's tick times kTickLength, and updates may come in any order
    /// or twice. Any other time is taken for that of its arrival, as replays of format 1 have it.
    void see(PeerId host, Seat seat, const TankState& state, const Movement& movement,
             Duration time);

    Record record_of(Seat seat) const;

private:
    struct Watch {
        PeerId host{};
        uint32_t life = 0;
        cheat::ClockedTrack by_match_clock{kTankLimits};
        cheat::WindowCutter by_arrival;
        cheat::Suspicion suspicion;
        Record record;
    };

    void judge(Watch& watch, const cheat::Window& window);

    std::optional<cheat::Detector> detector_;
    Accuser accuse_;
    std::map<Seat, Watch> watches_;
};

}  // namespace throng
