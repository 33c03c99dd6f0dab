// The rules of walking on terrain in scalar C++, over arrays that the caller owns.
#pragma once

#include "sim/crowd/rules/pass_layouts.h"
#include "sim/crowd/rules/scalar_rules.h"

namespace throng {

struct SurfaceRules : ScalarRules {
    const TerrainParams& terrain;
    const int32_t* table;
    int32_t* work;

    int fetch_table(int at) const { return table[at]; }
    int fetch_work(int at) const { return work[at]; }

#include "sim/crowd/rules/vectors.glsl"

#include "sim/crowd/rules/surface.glsl"
};

}  // namespace throng
