// Writes intermediate code, with operators for its arithmetic, and adds up what it will cost.
#pragma once

#include <functional>
#include <map>

#include "sim/brain/code/code.h"

namespace throng::brain {

class Builder;

/// A register of the code that is being written.
struct Num {
    Builder* builder;
    Register at;
};

using Triple = std::array<Num, 3>;

class Builder {
public:
    /// The temporaries made during its life are free again after it.
    class Scope {
    public:
        explicit Scope(Builder& builder) : builder_(builder), used_(builder.used_) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { builder_.used_ = used_; }

    private:
        Builder& builder_;
        size_t used_;
    };

    /// A visit is costed at `bin_size` agents.
    Builder(Code& code, int bin_size) : code_(code), bin_size_(bin_size) {}

    /// What is written from now on belongs to it.
    void begin(Routine& routine);
    Block& block() { return *block_; }

    Num at(int index) { return {this, static_cast<Register>(index)}; }
    Triple triple_at(int first) { return {at(first), at(first + 1), at(first + 2)}; }
    Num raw(int32_t bits);
    Num number(double value) { return raw(static_cast<int32_t>(std::lround(value * kOne))); }
    bool is_constant(Register index) const;
    /// One that lasts.
    Num new_register();

    /// These give a temporary, which holds within the current block.
    Num compute(Op op, Num a, Num b, Num c, int32_t number = 0);
    Num compute(Op op, Num a, Num b) { return compute(op, a, b, at(kZero)); }
    Num copy(Num value) { return compute(Op::Move, value, at(kZero)); }
    Num table(Num index, int offset) {
        return compute(Op::Table, index, at(kZero), at(kZero), offset);
    }

    void assign(Num to, Op op, Num a, Num b, int32_t number = 0);
    void assign(Num to, Num value) { assign(to, Op::Move, value, at(kZero)); }
    void assign(const Triple& to, const Triple& values);
    void post(int column, Num value) { emit({.op = Op::Post, .a = value.at, .number = column}); }
    void show(Show shown);

    void when(Num condition, const std::function<void()>& body);
    /// `body` gets a plain integer that starts at zero and grows by `stride`.
    void repeat(int rounds, int32_t stride, const std::function<void(Num)>& body);
    void visit(const std::function<void()>& body);

private:
    void emit(Instruction instruction);
    void nest(Instruction head, int rounds, const std::function<void()>& body);

    Code& code_;
    int bin_size_;
    Routine* routine_ = nullptr;
    Block* block_ = nullptr;
    int64_t rounds_ = 1;  ///< Of all enclosing loops.
    std::map<int32_t, Register> constants_{{0, kZero}};
    std::vector<Register> temporaries_;
    size_t used_ = 0;
};

inline Num apply(Op op, Num a, Num b) {
    return a.builder->compute(op, a, b);
}

inline Num apply(Op op, Num a, int32_t bits) {
    return apply(op, a, a.builder->raw(bits));
}

inline Num operator+(Num a, Num b) {
    return apply(Op::Add, a, b);
}
inline Num operator-(Num a, Num b) {
    return apply(Op::Subtract, a, b);
}
inline Num operator*(Num a, Num b) {
    return apply(Op::Multiply, a, b);
}
inline Num operator/(Num a, Num b) {
    return apply(Op::Divide, a, b);
}
inline Num operator<(Num a, Num b) {
    return apply(Op::Less, a, b);
}
inline Num operator+(Num a, double b) {
    return a + a.builder->number(b);
}
inline Num operator*(Num a, double b) {
    return a * a.builder->number(b);
}
inline Num operator<(Num a, double b) {
    return a < a.builder->number(b);
}
inline Num operator-(double a, Num b) {
    return b.builder->number(a) - b;
}
inline Num operator-(Num a) {
    return 0 - a;
}
inline Num least(Num a, Num b) {
    return apply(Op::Least, a, b);
}
inline Num greatest(Num a, Num b) {
    return apply(Op::Greatest, a, b);
}
inline Num select(Num truth, Num yes, Num no) {
    return truth.builder->compute(Op::Select, truth, yes, no);
}

/// `make(axis)` for x, y and z, in that order.
template <typename Make>
Triple each_axis(Make make) {
    return {make(0), make(1), make(2)};
}

inline Triple operator+(const Triple& a, const Triple& b) {
    return each_axis([&](int axis) { return a[axis] + b[axis]; });
}

inline Triple operator-(const Triple& a, const Triple& b) {
    return each_axis([&](int axis) { return a[axis] - b[axis]; });
}

inline Triple operator*(const Triple& a, Num factor) {
    return each_axis([&](int axis) { return a[axis] * factor; });
}

}  // namespace throng::brain
