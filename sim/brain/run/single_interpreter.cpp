#include "sim/brain/run/interpreters.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng::brain {
namespace {

struct Single {
    std::span<int32_t> r;
    const Reach& reach;
    int first;
    int end;
    const Watcher& watcher;
    int visited = 0;

    void run(const Block& block) {
        for (const Instruction& one : block) {
            if (one.op < Op::Table) {
                r[one.to] = compute(one.op, r[one.a], r[one.b], r[one.c]);
            } else if (one.writes()) {
                r[one.to] = one.op == Op::Table ? reach.table[r[one.a] + one.number]
                                                : reach.work[visited + one.number];
            } else {
                act(one);
            }
        }
    }

    void act(const Instruction& one) {
        if (one.op == Op::Post) {
            reach.post(reach.work[visited + kSeenId], one.number, r[one.a]);
        } else if (one.op == Op::Visit) {
            for (visited = first; visited < end; visited += reach.seen_width) {
                run(one.body);
            }
        } else if (one.op != Op::Show) {
            for (int left = one.op == Op::Loop ? one.number
                            : r[one.a] != 0    ? 1
                                               : 0;
                 left > 0; --left) {
                run(one.body);
            }
        } else if (watcher) {
            watcher(one.number, r);
        }
    }
};

}  // namespace

void run_single(const Block& block, std::span<int32_t> registers, const Reach& reach, int first,
                int end, const Watcher& watcher) {
    Single{registers, reach, first, end, watcher}.run(block);
}

}  // namespace throng::brain
