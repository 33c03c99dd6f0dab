// Compiled once for each instruction set. Its loops are plain, and the compiler makes vector code
// of them.

#include <utility>

#include "sim/brain/run/interpreters.h"
#include "sim/crowd/cpu/simd_targets.h"
#include "sim/crowd/rules/pass_layouts.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/brain/run/batch_interpreter.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace throng::brain::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The agents for which a block runs. Temporaries are worked out for all lanes, so the others hold
/// nonsense there, but never an index outside the table.
struct Mask {
    Lanes on;
    int count;
};

using Kernel = void (*)(int32_t*, const int32_t*, const int32_t*, const int32_t*);

template <Op kOp>
HWY_FLATTEN void compute_all(int32_t* to, const int32_t* a, const int32_t* b, const int32_t* c) {
    // Registers are the same or apart.
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
    for (int lane = 0; lane < kBatchSize; ++lane) {
        const int32_t third = c[lane];
        to[lane] = compute(kOp, a[lane], b[lane], third);
    }
}

template <size_t... kOps>
constexpr std::array<Kernel, kPureOps> kernels_of(std::index_sequence<kOps...> /*ops*/) {
    return {compute_all<static_cast<Op>(kOps)>...};
}

constexpr std::array kKernels = kernels_of(std::make_index_sequence<kPureOps>());

void gather(int32_t* to, const int32_t* base, const Lanes& indices) {
    const hn::CappedTag<int32_t, 16> ints;
    for (size_t lane = 0; lane < kBatchSize; lane += hn::Lanes(ints)) {
        const auto wanted = hn::Load(ints, &indices[lane]);
        // The agents of one bin visit the same agent, and all meet the same obstacle.
        const bool same = hn::AllTrue(ints, hn::Eq(wanted, hn::Set(ints, indices[lane])));
        hn::Store(same ? hn::Set(ints, base[indices[lane]]) : hn::GatherIndex(ints, base, wanted),
                  ints, to + lane);
    }
}

struct Interpreter {
    const Batch& batch;
    const Reach& reach;
    Lanes visited;
    Lanes scratch;

    void run(const Block& block, const Mask& mask) {
        for (const Instruction& one : block) {
            if (one.writes()) {
                write(one, mask);
            } else if (one.op == Op::If) {
                run_where(one.body, mask, batch.registers[one.a]);
            } else if (one.op == Op::Loop) {
                for (int round = 0; round < one.number; ++round) {
                    run(one.body, mask);
                }
            } else if (one.op == Op::Visit) {
                visit(one.body, mask);
            } else if (one.op == Op::Post) {
                post(one, mask);
            }
        }
    }

    void write(const Instruction& one, const Mask& mask) {
        Lanes* r = batch.registers;
        const bool blends = one.keeps_others && mask.count < batch.agents;
        int32_t* to = (blends ? scratch : r[one.to]).data();
        if (one.op < Op::Table) {
            kKernels[static_cast<size_t>(one.op)](to, r[one.a].data(), r[one.b].data(),
                                                  r[one.c].data());
        } else if (one.op == Op::Table) {
            gather(to, reach.table + one.number, r[one.a]);
        } else {
            gather(to, reach.work + one.number, visited);
        }
        if (blends) {
            compute_all<Op::Select>(r[one.to].data(), mask.on.data(), to, r[one.to].data());
        }
    }

    bool run_where(const Block& block, const Mask& outer, const Lanes& condition) {
        Mask mask;
        int count = 0;
        for (int lane = 0; lane < kBatchSize; ++lane) {
            mask.on[lane] = outer.on[lane] & (condition[lane] != 0 ? 1 : 0);
            count += mask.on[lane];
        }
        mask.count = count;
        if (count > 0) {
            run(block, mask);
        }
        return count > 0;
    }

    void visit(const Block& block, const Mask& mask) {
        Lanes more;
        int offset = 0;
        do {
            for (int lane = 0; lane < kBatchSize; ++lane) {
                const int first = batch.first[lane];
                more[lane] = first + offset < batch.end[lane] ? 1 : 0;
                visited[lane] = first + more[lane] * offset;
            }
            offset += reach.seen_width;
        } while (run_where(block, mask, more));
    }

    void post(const Instruction& one, const Mask& mask) const {
        for (int lane = 0; lane < batch.agents; ++lane) {
            if (mask.on[lane] != 0) {
                reach.post(reach.work[visited[lane] + kSeenId], one.number,
                           batch.registers[one.a][lane]);
            }
        }
    }
};

}  // namespace

void interpret(const Block& block, const Batch& batch, const Reach& reach) {
    Mask all{{}, batch.agents};
    std::fill_n(all.on.begin(), batch.agents, 1);
    Interpreter{batch, reach}.run(block, all);
}

}  // namespace throng::brain::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace throng::brain {

HWY_EXPORT(interpret);

void run_batch(const Block& block, const Batch& batch, const Reach& reach) {
    HWY_DYNAMIC_DISPATCH(interpret)(block, batch, reach);
}

}  // namespace throng::brain
#endif
