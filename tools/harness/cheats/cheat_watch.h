// Times what becomes of each cheat, and checks "fair verdicts": the server expels no player that
// has not cheated.
#pragma once

#include "tools/harness/recording.h"
#include "tools/harness/world.h"

namespace throng {

class CheatWatch {
public:
    static constexpr const char* kName = "fair verdicts";

    explicit CheatWatch(Recording& recording) : recording_(recording) {}

    /// `cheater` is in a group.
    void on_started(const SimulatedPlayer& cheater, const Cheat& cheat, TimePoint now);
    void tick(const std::deque<SimulatedPlayer>& players, Store& store, TimePoint now);
    void check(Store& store, Violations& violations);

    bool has_cheated(const std::string& name) const;
    bool has_seen(CheatKind kind) const;

private:
    struct Start {
        PeerId peer;
        TimePoint time;
        std::optional<Epoch> epoch;  ///< That it led.
    };

    Recording& recording_;
    std::vector<Start> starts_;  ///< For each of the recording's cheats.
};

}  // namespace throng
