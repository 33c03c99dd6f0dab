#include "sim/crowd/cpu/pass_memory.h"
#include "sim/crowd/rules/scalar_rules.h"

namespace throng {
namespace {

struct ScalarPasses : ScalarRules {
    PassMemory& memory;
    const ModelParams& model;

    static Int indices(int first) { return first; }
    static Int load(const int32_t* from) { return *from; }
    static void store(int32_t* to, Int value) { *to = value; }
    static Int gather(const int32_t* base, Int index) { return base[index]; }
    static void scatter(int32_t* base, Int index, Int value, Bool wanted) {
        if (wanted) {
            base[index] = value;
        }
    }
    Int count_into_cell(Int index) { return memory.cells[index]++; }

#include "sim/crowd/cpu/pass_rules.inc"
};

}  // namespace

void run_scalar_pass(PassMemory& memory, const PassRange& range) {
    ScalarPasses rules{{memory.params, range.input, range.contacts}, memory, memory.model};
    for (int index = range.first; index < range.end; ++index) {
        rules.run_pass(index, range.pass);
    }
}

}  // namespace throng
