// A brain's intermediate form, which both interpreters and the shader generator take. It has
// registers of 32 bits and nested blocks, and no stacks, calls or jumps. So its cost is known.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "sim/brain/code/numbers.h"

namespace throng::brain {

using Register = uint16_t;

enum class Op : uint8_t {
    // See compute().
    Move,
    Select,
    Add,
    Subtract,
    Multiply,
    Divide,
    Least,
    Greatest,
    Less,
    Equal,
    Root,
    Length,
    Plus,
    Times,
    Shift,
    Mask,
    Hash,
    Table,  ///< The scene's table at a + `number`. The compiler keeps that inside it.
    Other,  ///< Column `number` of what is seen of the visited agent.
    Post,   ///< Offers `a` to shared column `number` of the visited agent.
    If,     ///< Runs its body unless `a` is zero.
    Loop,   ///< Runs its body `number` times.
    Visit,  ///< Runs its body for each agent of the bin.
    Show,   ///< Hands Code::shows[`number`] to a drawer or a tracer. It changes no state.
};

constexpr int kPureOps = static_cast<int>(Op::Table);

struct Instruction {
    Op op;
    /// `to` may hold values of agents for which the enclosing blocks do not run.
    bool keeps_others = false;
    Register to = 0;
    Register a = 0;
    Register b = 0;
    Register c = 0;
    int32_t number = 0;
    std::vector<Instruction> body;

    bool writes() const { return op <= Op::Other; }
};

using Block = std::vector<Instruction>;

/// A truth is zero or kOne.
[[gnu::always_inline]] inline int32_t compute(Op op, int32_t a, int32_t b, int32_t c) {
    switch (op) {
    case Op::Select:
        return a != 0 ? b : c;
    case Op::Add:
        return add(a, b);
    case Op::Subtract:
        return subtract(a, b);
    case Op::Multiply:
        return multiply(a, b);
    case Op::Divide:
        return quotient(a, b);
    case Op::Least:
        return a < b ? a : b;
    case Op::Greatest:
        return a < b ? b : a;
    case Op::Less:
        return a < b ? kOne : 0;
    case Op::Equal:
        return a == b ? kOne : 0;
    case Op::Root:
        return root(a);
    case Op::Length:
        return length(a, b, c);
    case Op::Plus:
        return plus(a, b);
    case Op::Times:
        return times(a, b);
    case Op::Shift:
        return a >> (b & 31);
    case Op::Mask:
        return a & b;
    case Op::Hash:
        return hash(a, b);
    default:
        return a;
    }
}

/// The registers that every brain has.
enum : Register {
    kZero,
    // Set before each routine.
    kId,
    kEmitter,  ///< Where its BrainEmitter is in the table.
    kChance,
    kStep,
    kCentroid,
    kStimulus = kCentroid + 3,
    // These are state once a brain sets them, and the first seven always.
    kPosition = kStimulus + 3,
    kDirection = kPosition + 3,
    kCollideFlag = kDirection + 3,
    kNoiseType,
    kNoiseScale,
    kColour,
    kPointSize = kColour + 3,
    kLineSize,
    kLights,
    kSmooth,
    kCycle,
    kFrame,
    kMaterial,
    kFirstVariable,  ///< Each has four.
};

enum class Primitive {
    Points,
    Lines,
    LineLoop,
    Polygon,
    Quads,
    Sphere,
    SolidSphere,
    Cylinder,
    Cone,
    Cube
};

/// A mesh that a brain draws. The solids have a radius, height and side of one.
struct Shape {
    Primitive primitive;
    int slices = 0;
    int stacks = 0;
    std::vector<std::array<int32_t, 3>> vertices;

    friend bool operator==(const Shape&, const Shape&) = default;
};

struct Show {
    enum class Kind {
        // For a tracer.
        Print,
        Trace,
        TraceOn,
        TraceOff,
        // For a drawer.
        Push,
        Pop,
        Translate,
        Rotate,
        Scale,
        Begin,
        Vertex,
        End,
        Shape,
        Figure
    };

    Kind kind;
    std::vector<Register> values;
    int number = 0;  ///< An axis, a Primitive, or an index into Code::shapes.
    std::string text;
};

/// A register and its place in an agent's row of state.
struct Slot {
    Register at;
    int column;
};

enum Phase { kInit, kCollide, kUpdate, kDraw, kPhases };

struct Routine {
    Block block;
    std::vector<Slot> loads;
    std::vector<Slot> stores;
    int64_t cost = 0;  ///< For one agent, at worst.
};

struct Code {
    /// What is in each at first. Those that nothing writes are the constants.
    std::vector<int32_t> registers;
    std::vector<int> columns;  ///< By register, or -1.
    std::vector<Slot> state;   ///< The registers that have one.
    std::array<Routine, kPhases> routines;
    std::vector<Show> shows;
    std::vector<Shape> shapes;
    int64_t size = 0;  ///< The cost, with each loop counted once.
};

/// Calls `visit` for each instruction, however deep.
template <typename Visit>
void for_each_instruction(const Block& block, const Visit& visit) {
    for (const Instruction& instruction : block) {
        visit(instruction);
        for_each_instruction(instruction.body, visit);
    }
}

}  // namespace throng::brain
