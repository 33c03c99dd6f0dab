// Which instruction sets Highway compiles the crowd for. It goes before <hwy/foreach_target.h>.
#pragma once

// The rules keep vectors in structs, which the sizeless vectors of SVE and RISC-V cannot do. The
// fallback must have 128 bits, not Highway's single lane.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_BROKEN_EMU128 0
