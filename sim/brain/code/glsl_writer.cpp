#include <fmt/format.h>

#include <set>

#include "sim/brain/code/shader.h"

namespace throng::brain {
namespace {

constexpr const char* kKernels =
#include "brain.comp.inc"
    ;

/// By Op. They take a, b, c and the number.
constexpr std::array kExpressions{"{0}",
                                  "{0} != 0 ? {1} : {2}",
                                  "add({0}, {1})",
                                  "subtract({0}, {1})",
                                  "multiply({0}, {1})",
                                  "quotient({0}, {1})",
                                  "min({0}, {1})",
                                  "max({0}, {1})",
                                  "{0} < {1} ? kOne : 0",
                                  "{0} == {1} ? kOne : 0",
                                  "root({0})",
                                  "length_of({0}, {1}, {2})",
                                  "{0} + {1}",
                                  "{0} * {1}",
                                  "{0} >> ({1} & 31)",
                                  "{0} & {1}",
                                  "hash({0}, {1})",
                                  "table[{0} + {3}]",
                                  "work[visited + {3}]"};
static_assert(kExpressions.size() == static_cast<size_t>(Op::Other) + 1);

std::string name_of(Register at) {
    return fmt::format("r{}", at);
}

void write_block(const Block& block, int depth, std::string& text) {
    for (const Instruction& one : block) {
        if (one.writes()) {
            text += name_of(one.to) + " = " +
                    fmt::format(fmt::runtime(kExpressions[static_cast<size_t>(one.op)]),
                                name_of(one.a), name_of(one.b), name_of(one.c), one.number) +
                    ";\n";
        } else if (one.op == Op::Post) {
            text += fmt::format("post(work[visited], {}, r{});\n", one.number, one.a);
        } else if (one.op != Op::Show) {
            text +=
                one.op == Op::If ? fmt::format("if (r{} != 0) {{\n", one.a)
                : one.op == Op::Loop
                    ? fmt::format("for (int i{0} = 0; i{0} < {1}; ++i{0}) {{\n", depth, one.number)
                    : "for (int visited = given.first; visited < given.end; visited += "
                      "brain.seen_width) {\n";
            write_block(one.body, depth + 1, text);
            text += "}\n";
        }
    }
}

void write_routine(const Code& code, const Routine& routine, std::string& text) {
    std::set<Register> used;
    for_each_instruction(routine.block, [&](const Instruction& one) {
        used.insert({one.to, one.a, one.b, one.c});
    });
    std::vector<std::string> first(code.registers.size());
    for (const auto& [at, column] : routine.loads) {
        first[at] = fmt::format("work[row + {}]", column);
    }
    for (const Register at : used) {
        const std::string constant =
            fmt::format("{:#x}", static_cast<uint32_t>(code.registers[at]));
        text += fmt::format("int r{} = {};\n", at,
                            at >= kId && at < kPosition ? fmt::format("given.values[{}]", at - kId)
                            : first[at].empty()         ? constant
                                                        : first[at]);
    }
    write_block(routine.block, 0, text);
    for (const auto& [at, column] : routine.stores) {
        text += fmt::format("work[row + {}] = r{};\n", column, at);
    }
}

}  // namespace

std::string glsl_of(std::span<const Code> brains) {
    std::string text = kKernels;
    for (const auto& [phase, name] : {std::pair(kCollide, "collide"), {kUpdate, "update"}}) {
        text += fmt::format("void run_{}(int program, int row, Given given) {{\n", name);
        for (size_t program = 0; program < brains.size(); ++program) {
            text += fmt::format("if (program == {}) {{\n", program);
            write_routine(brains[program], brains[program].routines[phase], text);
            text += "}\n";
        }
        text += "}\n";
    }
    return text;
}

}  // namespace throng::brain
