// The flock's units and plain data, for C++.
#pragma once

namespace throng {

#include "sim/crowd/rules/layout.glsl"

inline int cell_count(const FlockParams& params) {
    return params.columns * params.rows * params.layers;
}

}  // namespace throng
