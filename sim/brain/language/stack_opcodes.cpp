// The opcodes of the four stacks. With two operands, they work out the top OP the next.

#include <numbers>

#include "sim/brain/code/maths.h"
#include "sim/brain/language/compiler.h"
#include "sim/brain/language/opcodes.h"

namespace throng::brain {
namespace {

using std::numbers::pi;

Triple pop_triple(Compiler& c) {
    const std::vector<Num> top = c.pop(Stack::Vector);
    return {top[0], top[1], top[2]};
}

void push_triple(Compiler& c, const Triple& values) {
    const std::vector<Num> top = c.push(Stack::Vector);
    c.builder().assign({top[0], top[1], top[2]}, values);
}

void push_number(Compiler& c, Stack stack, Num value) {
    c.builder().assign(c.push(stack)[0], value);
}

/// Replaces each component of the top.
Opcode unary(const std::string& name, Stack stack, Num (*change)(Num)) {
    return {{name}, "", [=](Compiler& c) {
                c.pop(stack);
                for (const Num part : c.push(stack)) {
                    c.builder().assign(part, change(part));
                }
            }};
}

Opcode binary(const std::string& name, Stack stack, Num (*combine)(Num, Num)) {
    return {{name}, "", [=](Compiler& c) {
                const std::vector<Num> top = c.pop(stack);
                c.pop(stack);
                const std::vector<Num> next = c.push(stack);
                for (size_t part = 0; part < top.size(); ++part) {
                    c.builder().assign(next[part], combine(top[part], next[part]));
                }
            }};
}

void push_operand(Compiler& c, Stack stack) {
    if (stack == Stack::Vector) {
        push_triple(c, c.triple(0));
        return;
    }
    const Num value = c.number(0);
    push_number(c, stack,
                stack == Stack::Bool    ? c.builder().raw(0) < value
                : stack == Stack::Fuzzy ? clamped(value, 0, 1)
                                        : value);
}

/// Pops `count`, and pushes those that `order` names, with 0 for the top.
Opcode shuffle(const std::string& name, Stack stack, int count, const std::vector<int>& order) {
    return {{name}, "", [=](Compiler& c) {
                std::vector<std::vector<Num>> popped(count);
                for (std::vector<Num>& value : popped) {
                    for (const Num part : c.pop(stack)) {
                        value.push_back(c.builder().copy(part));
                    }
                }
                for (const int which : order) {
                    const std::vector<Num> top = c.push(stack);
                    for (size_t part = 0; part < top.size(); ++part) {
                        c.builder().assign(top[part], popped[which][part]);
                    }
                }
            }};
}

Opcodes common_opcodes(const std::string& prefix, Stack stack) {
    const bool vectors = stack == Stack::Vector;
    return {{{prefix + "push", prefix + "pushd"},
             vectors ? "t" : "f",
             [=](Compiler& c) { push_operand(c, stack); }},
            {{prefix + "pop"},
             vectors ? "T" : "F",
             [=](Compiler& c) { vectors ? c.set(0, pop_triple(c)) : c.set(0, c.pop(stack)[0]); }},
            shuffle(prefix + "dup", stack, 1, {0, 0}),
            shuffle(prefix + "swap", stack, 2, {0, 1}),
            shuffle(prefix + "drop", stack, 1, {}),
            {{prefix + "StackTrace"}, "", [=](Compiler& c) {
                 c.builder().show({Show::Kind::Print, c.contents(stack), 0,
                                   c.where() + ": " + prefix + " stack, top last:"});
             }}};
}

/// 0 at `from` and 1 at `to`, which may lie either way round.
Num grade(Num value, Num from, Num to) {
    return select(apply(Op::Equal, from, to), 1 - (value < from),
                  clamped((value - from) / (to - from), 0, 1));
}

void cross_top(Compiler& c) {
    const Triple top = pop_triple(c);
    const Triple next = pop_triple(c);
    push_triple(c, cross(top, next));
}

void scale_top(Compiler& c) {
    const Triple top = pop_triple(c);
    push_triple(c, top * c.pop(Stack::Float)[0]);
}

}  // namespace

Opcodes stack_opcodes() {
    using enum Stack;
    Opcodes all{
        binary("Fatan", Float, arc_tangent),
        binary("Fmin", Float, least),
        binary("Fmax", Float, greatest),
        unary("Fsqrt", Float, square_root),
        unary("Fsin", Float, sine),
        unary("Fcos", Float, cosine),
        unary("Fasin", Float, arc_sine),
        unary("Facos", Float, arc_cosine),
        unary("Fabs", Float, magnitude),
        unary("Ffloor", Float, [](Num a) { return apply(Op::Mask, a, -kOne); }),
        unary("Frad2Deg", Float, [](Num a) { return a * (180 / pi); }),
        unary("Fdeg2Rad", Float, [](Num a) { return a / a.builder->number(180 / pi); }),
        binary("Bxor", Bool, [](Num a, Num b) { return 1 - apply(Op::Equal, a, b); }),
        binary("FZmul", Fuzzy, [](Num a, Num b) { return a * b; }),
        binary("FZadd", Fuzzy, [](Num a, Num b) { return clamped(a + b, 0, 1); }),
        unary("FZvery", Fuzzy, [](Num a) { return a * a; }),
        unary("FZsomewhat", Fuzzy, square_root),
        {{"FZgrade"},
         "fff",
         [](Compiler& c) { push_number(c, Fuzzy, grade(c.number(0), c.number(1), c.number(2))); }},
        {{"FZtriangle"},
         "ffff",
         [](Compiler& c) {
             push_number(c, Fuzzy,
                         least(grade(c.number(0), c.number(1), c.number(2)),
                               grade(-c.number(0), -c.number(3), -c.number(2))));
         }},
        {{"Vnormalize"}, "", [](Compiler& c) { push_triple(c, normalised(pop_triple(c))); }},
        {{"Vlength"}, "", [](Compiler& c) { push_number(c, Float, length(pop_triple(c))); }},
        {{"Vdot"},
         "",
         [](Compiler& c) {
             const Triple top = pop_triple(c);
             push_number(c, Float, dot(top, pop_triple(c)));
         }},
        {{"Vcross"}, "", cross_top},
        {{"Vscale"}, "", scale_top},
    };
    const auto add = [&all](const Opcodes& more) {
        all.insert(all.end(), more.begin(), more.end());
    };
    for (const auto& [prefix, stack] : {std::pair<std::string, Stack>("F", Float), {"V", Vector}}) {
        add(common_opcodes(prefix, stack));
        add({binary(prefix + "add", stack, [](Num a, Num b) { return a + b; }),
             binary(prefix + "sub", stack, [](Num a, Num b) { return a - b; }),
             binary(prefix + "mul", stack, [](Num a, Num b) { return a * b; }),
             binary(prefix + "div", stack, [](Num a, Num b) { return a / b; }),
             unary(prefix + "negate", stack, [](Num a) { return -a; })});
    }
    for (const auto& [prefix, stack] : {std::pair<std::string, Stack>("B", Bool), {"FZ", Fuzzy}}) {
        add(common_opcodes(prefix, stack));
        add({binary(prefix + "and", stack, least), binary(prefix + "or", stack, greatest),
             unary(prefix + "not", stack, [](Num a) { return 1 - a; })});
    }
    return all;
}

}  // namespace throng::brain
