// A crowd's state as a table, as points or as a picture. Its agents are in order of id.
#pragma once

#include <string>

#include "sim/crowd/snapshot.h"

namespace throng {

/// A header, and one line for each agent, in metres and metres a second.
std::string crowd_as_csv(const Flock& flock, const CrowdSnapshot& state);

/// The bytes of a PLY file with a point for each agent. docs/ants.md lists the properties.
std::string crowd_as_ply(const Flock& flock, const CrowdSnapshot& state, bool y_is_up);

/// The bytes of a PNG that shows the crowd from above, coloured by kind or else by heading.
std::string crowd_as_png(const Flock& flock, const CrowdSnapshot& state);

}  // namespace throng
