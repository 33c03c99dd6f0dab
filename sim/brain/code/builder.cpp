#include "sim/brain/code/builder.h"

#include <utility>

namespace throng::brain {
namespace {

/// Far over any limit, and far from overflowing.
constexpr int64_t kEndless = 1 << 30;
/// It also keeps the rounds of all loops under the 65,535 at which lavapipe ends them.
constexpr int kCostOfRound = 4;

/// Roughly in proportion to both the time and the length of the shader.
int cost_of(Op op) {
    switch (op) {
    case Op::Root:
    case Op::Length:
        return 20;
    case Op::Divide:
    case Op::Post:
        return 10;
    case Op::Multiply:
    case Op::Hash:
    case Op::Table:
    case Op::Other:
        return 3;
    default:
        return 1;
    }
}

}  // namespace

void Builder::begin(Routine& routine) {
    routine_ = &routine;
    block_ = &routine.block;
}

Num Builder::raw(int32_t bits) {
    if (!constants_.contains(bits)) {
        constants_[bits] = new_register().at;
        code_.registers.back() = bits;
    }
    return at(constants_[bits]);
}

bool Builder::is_constant(Register index) const {
    const auto found = constants_.find(code_.registers[index]);
    return found != constants_.end() && found->second == index;
}

Num Builder::new_register() {
    code_.registers.push_back(0);
    return at(static_cast<int>(code_.registers.size()) - 1);
}

Num Builder::compute(Op op, Num a, Num b, Num c, int32_t number) {
    if (used_ == temporaries_.size()) {
        temporaries_.push_back(new_register().at);
    }
    const Register to = temporaries_[used_++];
    emit({op, false, to, a.at, b.at, c.at, number});
    return at(to);
}

void Builder::assign(Num to, Op op, Num a, Num b, int32_t number) {
    emit({op, true, to.at, a.at, b.at, kZero, number});
}

void Builder::assign(const Triple& to, const Triple& values) {
    for (int axis = 0; axis < 3; ++axis) {
        assign(to[axis], values[axis]);
    }
}

void Builder::show(Show shown) {
    emit({.op = Op::Show, .number = static_cast<int32_t>(code_.shows.size())});
    code_.shows.push_back(std::move(shown));
}

void Builder::emit(Instruction instruction) {
    code_.size += cost_of(instruction.op);
    routine_->cost += cost_of(instruction.op) * rounds_;
    block_->push_back(std::move(instruction));
}

void Builder::nest(Instruction head, int rounds, const std::function<void()>& body) {
    const Scope scope(*this);
    Block* outer = std::exchange(block_, &head.body);
    const int64_t outer_rounds = std::exchange(rounds_, std::min(rounds_ * rounds, kEndless));
    routine_->cost += head.op == Op::If ? 0 : kCostOfRound * rounds_;
    code_.size += kCostOfRound;
    body();
    block_ = outer;
    rounds_ = outer_rounds;
    emit(std::move(head));
}

void Builder::when(Num condition, const std::function<void()>& body) {
    nest({.op = Op::If, .a = condition.at}, 1, body);
}

void Builder::repeat(int rounds, int32_t stride, const std::function<void(Num)>& body) {
    if (rounds == 0) {
        return;
    }
    const Num index = copy(at(kZero));
    nest({.op = Op::Loop, .number = rounds}, rounds, [&] {
        body(index);
        assign(index, Op::Plus, index, raw(stride));
    });
}

void Builder::visit(const std::function<void()>& body) {
    nest({.op = Op::Visit}, bin_size_, body);
}

}  // namespace throng::brain
