#include "sim/crowd/cpu/simd_kernels.h"

#include <cstring>

#include "sim/crowd/cpu/simd_crowd.h"
#include "sim/crowd/cpu/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/crowd/cpu/simd_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace throng::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

#include "sim/crowd/cpu/simd_rules.inc"

#include "sim/crowd/cpu/simd_perception.inc"

using Vec = SimdRules::Vec;

Vec load_vec(const AgentColumns& columns, int field, int place) {
    return {Int::load(&columns.fields[field][place]), Int::load(&columns.fields[field + 1][place]),
            Int::load(&columns.fields[field + 2][place])};
}

void store_vec(const Vec& value, AgentColumns& columns, int field, int place) {
    value.x.store(&columns.fields[field][place]);
    value.y.store(&columns.fields[field + 1][place]);
    value.z.store(&columns.fields[field + 2][place]);
}

using Narrow = hn::Rebind<int16_t, Ints>;

void store_low_bits(const Vec& value, std::array<std::vector<int16_t>, 3>& columns, int place) {
    int axis = 0;
    for (const Int part : {value.x, value.y, value.z}) {
        const auto wrapped = hn::ShiftRight<16>(hn::ShiftLeft<16>(part.lanes));
        hn::StoreU(hn::DemoteTo(Narrow(), wrapped), Narrow(), &columns[axis++][place]);
    }
}

Int load_widened(const std::vector<int16_t>& column, int place) {
    return hn::PromoteTo(Ints(), hn::LoadU(Narrow(), &column[place]));
}

template <int kAxes>
Vec load_sum(const BlockImpressions& impressions, int sum, int agent) {
    return {impressions.load(sum, agent), impressions.load(sum + 1, agent),
            kAxes == 3 ? impressions.load(sum + 2, agent) : Int(0)};
}

template <int kAxes>
HWY_FLATTEN void steer_block(SimdState& state, int start, int end,
                             const BlockImpressions& impressions, SimdRules rules) {
    const auto& heading = state.sightings.heading;
    for (int place = start; place < end; place += kIntLanes) {
        const int agent = place - start;
        const SimdRules::Impression seen{
            impressions.load(BlockImpressions::Count, agent),
            load_sum<kAxes>(impressions, BlockImpressions::Offset, agent),
            load_sum<kAxes>(impressions, BlockImpressions::Heading, agent),
            load_sum<kAxes>(impressions, BlockImpressions::Crowding, agent)};
        const Int id = Int::load(&state.sorted.fields[AgentColumns::Id][place]);
        rules.agents_in_vector = std::min(end - place, kIntLanes);
        const SimdRules::Motion next =
            rules.steer(id,
                        {load_vec(state.sorted, AgentColumns::X, place),
                         load_vec(state.sorted, AgentColumns::Vx, place)},
                        {load_widened(heading[0], place), load_widened(heading[1], place),
                         load_widened(heading[2], place)},
                        seen);
        store_vec(next.position, state.agents, AgentColumns::X, place);
        store_vec(next.velocity, state.agents, AgentColumns::Vx, place);
        id.store(&state.agents.fields[AgentColumns::Id][place]);
        rules.cell_of(next.position).store(&state.cells[place]);
    }
}

template <int kAxes>
void perceive_and_steer(SimdState& state, int block, const StepInput& input, uint32_t* contacts) {
    const int start = block * kSimdBlock;
    const int end = std::min(start + kSimdBlock, state.params.agents);
    BlockImpressions impressions;
    BatchScan<kAxes> scan(state, impressions);
    for (int place = start; place < end;) {
        place += scan.run(place, start, end);
    }
    // The last vector of the crowd reads past its last agent.
    for (auto& halves : impressions.halves) {
        std::fill_n(&halves[2 * (end - start)], 2 * kIntLanes, 0);
    }
    // A copy, so that the compiler need not reload it after every store.
    const FlockParams params = state.params;
    steer_block<kAxes>(state, start, end, impressions, {params, input, contacts});
}

}  // namespace

HWY_FLATTEN void gather(SimdState& state, int block) {
    const int start = block * kSimdBlock;
    const int end = std::min(start + kSimdBlock, state.params.agents);
    const int32_t* HWY_RESTRICT order = state.grid.order().data();
    for (int field = 0; field < AgentColumns::kFields; ++field) {
        const int32_t* HWY_RESTRICT from = state.agents.fields[field].data();
        int32_t* HWY_RESTRICT to = state.sorted.fields[field].data();
        for (int place = start; place < end; ++place) {
            to[place] = from[order[place]];
        }
    }
    static constexpr StepInput kNoInput{};
    SimdRules rules{state.params, kNoInput};
    for (int place = start; place < end; place += kIntLanes) {
        store_low_bits(load_vec(state.sorted, AgentColumns::X, place) >> kLatticeShift,
                       state.sightings.lattice, place);
        store_low_bits(rules.heading_of(load_vec(state.sorted, AgentColumns::Vx, place)),
                       state.sightings.heading, place);
    }
}

void step(SimdState& state, int block, const StepInput& input, uint32_t* contacts) {
    if (state.params.size_z == 1) {
        perceive_and_steer<2>(state, block, input, contacts);
    } else {
        perceive_and_steer<3>(state, block, input, contacts);
    }
}

}  // namespace throng::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace throng {

HWY_EXPORT(gather);
HWY_EXPORT(step);

void gather_block(SimdState& state, int block) {
    HWY_DYNAMIC_DISPATCH(gather)(state, block);
}

void step_block(SimdState& state, int block, const StepInput& input, uint32_t* contacts) {
    HWY_DYNAMIC_DISPATCH(step)(state, block, input, contacts);
}

std::vector<SimdTarget> simd_targets() {
    std::vector<SimdTarget> targets;
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
        targets.push_back({target, hwy::TargetName(target)});
    }
    return targets;
}

void force_simd_target(int64_t target) {
    hwy::SetSupportedTargetsForTest(target);
}

}  // namespace throng
#endif
