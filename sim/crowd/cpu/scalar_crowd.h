// The reference back end: the rules as written, one agent at a time.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

std::unique_ptr<Crowd> make_scalar_crowd(const Flock& flock);

}  // namespace throng
