#include "sim/crowd/cpu/pass_memory.h"
#include "sim/crowd/cpu/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/crowd/cpu/simd_passes.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace throng::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

#include "sim/crowd/cpu/simd_rules.inc"

struct SimdPasses : SimdRules {
    using Lanes = std::array<int32_t, kIntLanes>;

    PassMemory& memory;
    const ModelParams& model;

    static Lanes lanes_of(Int value) {
        Lanes lanes;
        value.store(lanes.data());
        return lanes;
    }

    static Int indices(int first) { return hn::Iota(Ints(), first); }
    static Int load(const int32_t* from) { return Int::load(from); }
    static void store(int32_t* to, Int value) { value.store(to); }
    static Int gather(const int32_t* base, Int index) {
        // Agents in cell order mostly want neighbouring elements, and then two loads and a shuffle
        // are several times as fast as a gather.
        const int32_t first = hn::GetLane(index.lanes);
        const Int apart = index - first;
        if (any_agent(Int(0) < shift_right_unsigned(apart, hwy::CeilLog2(2 * kIntLanes)))) {
            return hn::GatherIndex(Ints(), base, index.lanes);
        }
        const auto order = hn::IndicesFromVec(Ints(), (apart & (kIntLanes - 1)).lanes);
        return pick(apart < kIntLanes, hn::TableLookupLanes(load(base + first).lanes, order),
                    hn::TableLookupLanes(load(base + first + kIntLanes).lanes, order));
    }
    static void scatter(int32_t* base, Int index, Int value, Bool wanted) {
        const Lanes places = lanes_of(pick(wanted, index, -1));
        const Lanes values = lanes_of(value);
        for (int lane = 0; lane < kIntLanes; ++lane) {
            if (places[lane] >= 0) {
                base[places[lane]] = values[lane];
            }
        }
    }
    Int count_into_cell(Int index) {
        Lanes lanes = lanes_of(index);
        for (int32_t& lane : lanes) {
            lane = memory.cells[lane]++;
        }
        return load(lanes.data());
    }

#include "sim/crowd/cpu/pass_rules.inc"
};

}  // namespace

HWY_FLATTEN int run_vectors(PassMemory& memory, const PassRange& range) {
    // Copies, so that the compiler need not reload them after every store.
    const FlockParams params = memory.params;
    const ModelParams model = memory.model;
    const Pass pass = range.pass;
    SimdPasses rules{{params, range.input, range.contacts}, memory, model};
    int first = range.first;
    for (; first + kIntLanes <= range.end; first += kIntLanes) {
        rules.run_pass(first, pass);
    }
    return first;
}

}  // namespace throng::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace throng {

HWY_EXPORT(run_vectors);

int run_simd_pass(PassMemory& memory, const PassRange& range) {
    return HWY_DYNAMIC_DISPATCH(run_vectors)(memory, range);
}

}  // namespace throng
#endif
