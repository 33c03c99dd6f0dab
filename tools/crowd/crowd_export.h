// A crowd's state as a table or a picture.
#pragma once

#include <string>

#include "sim/crowd/flock_scene.h"

namespace throng {

/// A header, and one line for each agent, in order of id, in metres and metres a second.
std::string crowd_as_csv(const Flock& flock, uint32_t step, std::vector<Agent> agents);

/// The bytes of a PNG that shows the crowd from above, coloured by kind or else by heading.
std::string crowd_as_png(const Flock& flock, std::span<const Agent> agents);

}  // namespace throng
