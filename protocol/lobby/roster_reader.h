// Checks the server's description of a group and turns it into the engine's own types.
#pragma once

#include <memory>

#include "protocol/mesh/roster.h"

namespace throng {

namespace wire {
class MatchSettings;
class Roster;
}  // namespace wire

/// What the server fixes for a match. The engine passes it on to the game.
struct MatchSettings {
    std::chrono::seconds length{};
    uint32_t crowd_agents = 0;
    uint64_t seed = 0;
    uint32_t bots = 0;         ///< That play besides the members, on their peers.
    uint32_t crowd_model = 0;  ///< An index into kCrowdModels.
    /// A ScenePack, if the server has named one. Nothing in it has been checked.
    std::shared_ptr<const Bytes> scene;
};

/// Empty if anything is out of range.
std::optional<MatchSettings> read_settings(const wire::MatchSettings& message);

/// Empty if anything is out of range or the receiver is not on the list.
std::optional<std::pair<Roster, MatchSettings>> read_roster(const wire::Roster& message);

}  // namespace throng
