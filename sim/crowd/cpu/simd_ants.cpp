// The step of ants in the dialect where an Int holds a vector of them.

#include <array>
#include <atomic>

#include "sim/crowd/cpu/colony_memory.h"
#include "sim/crowd/cpu/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/crowd/cpu/simd_ants.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace throng::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

#include "sim/crowd/cpu/simd_rules.inc"

Int operator-(Int a) {
    return hn::Neg(a.lanes);
}
Int operator|(Int a, Int b) {
    return hn::Or(a.lanes, b.lanes);
}
Int operator<<(Int a, int bits) {
    return hn::ShiftLeftSame(a.lanes, bits);
}
Int operator>>(Int a, Int bits) {
    return hn::Shr(a.lanes, bits.lanes);
}
Bool operator!(Bool a) {
    return hn::Not(a);
}
Bool operator&&(Bool a, Bool b) {
    return hn::And(a, b);
}
Bool operator||(Bool a, Bool b) {
    return hn::Or(a, b);
}
Bool operator>(Int a, Int b) {
    return b < a;
}
Bool operator>=(Int a, Int b) {
    return !(a < b);
}
Bool operator<=(Int a, Int b) {
    return !(b < a);
}
Bool operator!=(Int a, Int b) {
    return !(a == b);
}

struct SimdAnts : SimdRules {
    using Lanes = std::array<int32_t, kIntLanes>;

    const ColonyMemory& memory;
    const ColonyParams& colony;
    const TerrainParams& terrain;

    static hn::Vec<Floats> real(Int a) { return hn::ConvertTo(Floats(), a.lanes); }
    static Int whole(hn::Vec<Floats> a) { return hn::ConvertTo(Ints(), a); }

    // Floats have too few digits for these ranges, so both correct their guesses.
    static Int divide(Int a, Int b) {
        const Int size = hn::Abs(a.lanes);
        const auto inverse = hn::Div(hn::Set(Floats(), 1), real(b));
        Int guess = whole(hn::Mul(real(size), inverse));
        guess = guess + hn::NearestInt(hn::Mul(real(size - wrapping_multiply(guess, b)), inverse));
        guess = guess + ((size - wrapping_multiply(guess, b)) >> 31);
        return pick(a < 0, -guess, guess);
    }
    static Int isqrt(Int a) {
        const Int nearest = hn::NearestInt(hn::Sqrt(real(a)));
        return nearest + ((a - nearest * nearest) >> 31);
    }

    static Lanes lanes_of(Int value) {
        Lanes lanes;
        value.store(lanes.data());
        return lanes;
    }
    static Int gather(const int32_t* base, Int index) {
        return hn::GatherIndex(Ints(), base, index.lanes);
    }
    static void scatter(int32_t* base, Int index, Int value) {
        const Lanes places = lanes_of(index);
        const Lanes values = lanes_of(value);
        for (int lane = 0; lane < kIntLanes; ++lane) {
            base[places[lane]] = values[lane];
        }
    }

    Int fetch_table(Int at) const { return gather(memory.table, at); }
    Int fetch_work(Int at) const { return gather(memory.work, at); }
    Int fetch_cell(Int at) const { return gather(memory.cells, at); }
    void put_work(Int at, Int value) const { scatter(memory.work, at, value); }
    void count_into_work(Int at, Bool wanted) const {
        if (!any_agent(wanted)) {
            return;
        }
        for (const int32_t index : lanes_of(pick(wanted, at, -1))) {
            if (index >= 0) {
                std::atomic_ref(memory.work[index]).fetch_add(1, std::memory_order_relaxed);
            }
        }
    }

    Body read_body(int /*set*/, int first) const {
        const auto field = [&](int Agent::*member) HWY_ATTR {
            return gather(&(memory.agents[first].*member),
                          Int(hn::Iota(Ints(), 0)) * int{sizeof(Agent) / sizeof(int)});
        };
        return {field(&Agent::id),
                {{field(&Agent::x), field(&Agent::y), field(&Agent::z)},
                 {field(&Agent::vx), field(&Agent::vy), field(&Agent::vz)}},
                field(&Agent::spare)};
    }
    void write_body(int /*set*/, int first, const Body& body) const {
        const auto& [position, velocity] = body.motion;
        for (const auto& [member, value] : {std::pair(&Agent::x, position.x),
                                            {&Agent::y, position.y},
                                            {&Agent::z, position.z},
                                            {&Agent::vx, velocity.x},
                                            {&Agent::vy, velocity.y},
                                            {&Agent::vz, velocity.z},
                                            {&Agent::spare, body.spare}}) {
            const Lanes values = lanes_of(value);
            for (int lane = 0; lane < kIntLanes; ++lane) {
                memory.agents[first + lane].*member = values[lane];
            }
        }
    }

#include "sim/crowd/rules/vectors.glsl"

#include "sim/crowd/rules/surface.glsl"

#include "sim/crowd/rules/ant_rules.glsl"
};

}  // namespace

HWY_FLATTEN int step_vectors(const ColonyMemory& shared, int first, int end) {
    // A copy, so that the compiler need not reload it after every store.
    const ColonyMemory memory = shared;
    SimdAnts rules{{memory.params, memory.input, memory.contacts},
                   memory,
                   memory.colony,
                   memory.colony.terrain};
    for (; first + kIntLanes <= end; first += kIntLanes) {
        rules.step_ants(first);
    }
    return first;
}

}  // namespace throng::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace throng {

HWY_EXPORT(step_vectors);

int step_ant_vectors(const ColonyMemory& memory, int first, int end) {
    return HWY_DYNAMIC_DISPATCH(step_vectors)(memory, first, end);
}

}  // namespace throng
#endif
