// The opcodes that work on variables, and those that print.

#include "sim/brain/code/maths.h"
#include "sim/brain/language/compiler.h"
#include "sim/brain/language/opcodes.h"

namespace throng::brain {
namespace {

/// Sets each component of the first operand to `make(axis)`.
template <typename Make>
void set_each(Compiler& c, Make make) {
    if (is_tuple(c.operand(0).type)) {
        c.set(0, each_axis(make));
    } else {
        c.set(0, make(0));
    }
}

/// The first operand becomes itself `op` the second.
Opcode arithmetic(const std::string& name, Op op) {
    return {{name, name + "D", name + "Dir"}, "Av", [op](Compiler& c) {
                const Operand& target = c.operand(0);
                const auto left = [&](int axis) { return c.number(op == Op::Move ? 1 : 0, axis); };
                // An operand such as [v.y, v.x, 0] must be read whole before v changes.
                const bool overlaps =
                    std::any_of(c.operand(1).parts.begin(), c.operand(1).parts.end(),
                                [&](const Operand::Part& part) {
                                    return part.at >= target.parts.front().at &&
                                           part.at <= target.parts.back().at;
                                });
                if (overlaps || target.type == Type::Bool || target.type == Type::Fuzzy) {
                    set_each(c, [&](int axis) { return apply(op, left(axis), c.number(1, axis)); });
                    return;
                }
                for (int axis = 0; axis < (is_tuple(target.type) ? 3 : 1); ++axis) {
                    c.builder().assign(c.number(0, axis), op, left(axis), c.number(1, axis));
                }
            }};
}

Opcode randomize(const std::string& name, bool both_signs) {
    return {{name}, "Av", [both_signs](Compiler& c) {
                set_each(c, [&](int axis) {
                    const Num share = random_share(c.builder());
                    return (both_signs ? share * 2 + -1 : share) * c.number(1, axis);
                });
            }};
}

void reverse(Compiler& c) {
    const bool truth = c.operand(0).type == Type::Bool || c.operand(0).type == Type::Fuzzy;
    set_each(c, [&](int axis) { return (truth ? 1 : 0) - c.number(0, axis); });
}

void limit(Compiler& c) {
    const Num size = length(c.triple(0));
    const Num most = greatest(c.number(1), c.builder().raw(0));
    c.builder().when(most < size, [&] { c.set(0, c.triple(0) * (most / size)); });
}

void debug(Compiler& c) {
    Show shown{.kind = Show::Kind::Print, .text = c.where() + ": " + c.operand(0).name + " ="};
    for (size_t part = 0; part < c.operand(0).parts.size(); ++part) {
        shown.values.push_back(c.number(0, part).at);
    }
    c.builder().show(shown);
}

}  // namespace

Opcodes variable_opcodes() {
    return {
        arithmetic("Set", Op::Move),
        arithmetic("Add", Op::Add),
        arithmetic("Sub", Op::Subtract),
        arithmetic("Mul", Op::Multiply),
        arithmetic("Div", Op::Divide),
        arithmetic("Min", Op::Least),
        arithmetic("Max", Op::Greatest),
        randomize("Randomize", true),
        randomize("RandomizePos", false),
        {{"Reverse"}, "A", reverse},
        {{"Normalize", "Normalise"}, "T", [](Compiler& c) { c.set(0, normalised(c.triple(0))); }},
        {{"Limit"}, "Tf", limit},
        {{"Length"},
         "t",
         [](Compiler& c) { c.builder().assign(c.push(Stack::Float)[0], length(c.triple(0))); }},
        {{"Dot"}, "Ftt", [](Compiler& c) { c.set(0, dot(c.triple(1), c.triple(2))); }},
        {{"Cross"}, "Ttt", [](Compiler& c) { c.set(0, cross(c.triple(1), c.triple(2))); }},
        {{"Debug"}, "a", debug},
        {{"DebugOpOn"}, "", [](Compiler& c) { c.builder().show({Show::Kind::TraceOn}); }},
        {{"DebugOpOff"}, "", [](Compiler& c) { c.builder().show({Show::Kind::TraceOff}); }},
        {{"Beep"},
         "",
         [](Compiler& c) {
             c.builder().show({.kind = Show::Kind::Print, .text = c.where() + ": beep"});
         }},
    };
}

}  // namespace throng::brain
