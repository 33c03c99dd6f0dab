#include "sim/brain/language/compiler.h"

#include "shared/text.h"
#include "sim/brain/code/maths.h"
#include "sim/brain/language/opcodes.h"
#include "sim/brain/world/senses.h"

namespace throng::brain {
namespace {

constexpr std::array kStackNames{"float", "bool", "fuzzy", "vector", "matrix"};

bool uses(const std::vector<Statement>& block, const Opcode* opcode) {
    return std::any_of(block.begin(), block.end(), [opcode](const Statement& one) {
        return one.opcode == opcode || uses(one.body, opcode) || uses(one.otherwise, opcode);
    });
}

/// Gives a column to all that must outlast a routine, and has each routine load and store its own.
Result<void> lay_out_state(const Script& script, const Setting& setting, Code& code) {
    code.columns.assign(code.registers.size(), -1);
    for (int column = 0; column < kFixedColumns; ++column) {
        code.columns[kPosition + column] = column;
    }
    for (size_t index = 0; index < script.variables.size(); ++index) {
        const Variable& variable = script.variables[index];
        const auto shared = setting.shared.find(lower_case(variable.name));
        for (int part = 0; shared != setting.shared.end() && part < std::min(variable.size(), 3);
             ++part) {
            code.columns[Script::register_of(index) + part] = kFixedColumns + shared->second + part;
        }
    }
    int columns = kFixedColumns + setting.shared_width;
    for (const Phase phase : {kInit, kCollide, kUpdate}) {
        for_each_instruction(code.routines[phase].block, [&](const Instruction& one) {
            if (one.writes() && one.to >= kPosition &&
                one.to < Script::register_of(script.variables.size()) && code.columns[one.to] < 0) {
                code.columns[one.to] = columns++;
            }
        });
    }
    if (columns > kMaxColumns) {
        return bad_input("{}: an agent would keep {} numbers, and the limit is {}; reuse variables",
                         script.source, columns, kMaxColumns);
    }
    for (size_t at = 0; at < code.columns.size(); ++at) {
        if (code.columns[at] >= 0) {
            code.state.push_back({static_cast<Register>(at), code.columns[at]});
        }
    }
    for (Routine& routine : code.routines) {
        std::set<Register> used;
        std::set<Register> written;
        for_each_instruction(routine.block, [&](const Instruction& one) {
            used.insert({one.to, one.a, one.b, one.c});
            written.insert(one.to);
        });
        for (const Register at : used) {
            if (code.columns[at] >= 0) {
                routine.loads.push_back({at, code.columns[at]});
                if (written.contains(at) && &routine != &code.routines[kDraw]) {
                    routine.stores.push_back(routine.loads.back());
                }
            }
        }
    }
    return {};
}

}  // namespace

bool uses(const Script& script, const std::string& opcode) {
    const Opcode* wanted = find_opcode(lower_case(opcode));
    return std::any_of(script.functions.begin(), script.functions.end(),
                       [wanted](const Function& function) { return uses(function.body, wanted); });
}

Compiler::Compiler(const Script& script, const Setting& setting)
    : script_(script),
      setting_(setting),
      builder_(code_, setting.world.bin_size),
      traces_(uses(script, "DebugOpOn")) {
    code_.registers.resize(kFirstVariable);
    for (const int at : std::initializer_list<int>{kNoiseScale, kColour, kColour + 1, kColour + 2,
                                                   kPointSize, kLineSize, kLights, kSmooth}) {
        code_.registers[at] = kOne;
    }
    code_.registers[kNoiseType] = 3 * kOne;
    code_.registers[kMaterial] = -kOne;
    for (const Variable& variable : script.variables) {
        code_.registers.insert(code_.registers.end(), variable.first.begin(), variable.first.end());
    }
}

Result<Code> Compiler::compile(const Script& script, const Setting& setting) {
    Compiler compiler(script, setting);
    for (const Phase phase : {kInit, kCollide, kUpdate, kDraw}) {
        compiler.compile_phase(phase);
    }
    if (compiler.error_) {
        return *compiler.error_;
    }
    THRONG_TRY(lay_out_state(script, setting, compiler.code_));
    return std::move(compiler.code_);
}

void Compiler::compile_phase(Phase phase) {
    const Builder::Scope scope(builder_);
    phase_ = phase;
    flow_ = {};
    builder_.begin(code_.routines[phase]);
    call(phase);
    if (flow_.open_shape) {
        fail_at(script_.functions[phase].body.back().place,
                "a shape is still open after this; close it with glEnd");
    }
    const auto own = script_.find_variable("Pos");
    if (phase != kDraw && phase != kCollide && own && is_tuple(script_.variables[*own].type) &&
        !uses(script_, "SetGlobalPos")) {
        builder_.assign(builder_.triple_at(kPosition),
                        builder_.triple_at(Script::register_of(*own)));
    }
    if (phase == kUpdate) {
        blow(builder_, setting_);
    }
}

void Compiler::fail_at(Place place, const std::string& message) {
    if (!error_) {
        error_ = script_.error_at(place, message);
    }
}

const std::string& Compiler::name() const {
    return statement_->opcode->names.front();
}

std::string Compiler::where() const {
    return fmt::format("{}:{}", script_.source, statement_->place.line);
}

void Compiler::call(int function) {
    if (!calling_.insert(function).second) {
        fail(fmt::format("'{}' calls itself, here or through others; use a Loop",
                         script_.functions[function].name));
        return;
    }
    compile_block(script_.functions[function].body);
    calling_.erase(function);
}

void Compiler::compile_block(const std::vector<Statement>& block) {
    const Statement* outer = statement_;
    if (++nesting_ > kMaxNesting + 1) {
        fail(fmt::format("blocks and calls nest at most {} deep; flatten them", kMaxNesting));
    }
    for (auto next = block.begin(); next != block.end() && !error_; ++next) {
        const Builder::Scope scope(builder_);
        statement_ = &*next;
        compile_statement(*next);
        if (++code_.size > kMaxCodeSize) {
            fail(
                fmt::format("with its calls written out, the brain has over {} operations here; "
                            "use loops, and call less",
                            kMaxCodeSize));
        } else if (code_.routines[phase_].cost > kMaxCost) {
            fail(
                fmt::format("{} could take over {} operations for one agent by here; use fewer "
                            "rounds, or a smaller bin size",
                            script_.functions[phase_].name, kMaxCost));
        }
    }
    --nesting_;
    statement_ = outer;
}

void Compiler::compile_statement(const Statement& statement) {
    using Kind = Statement::Kind;
    if (traces_ && statement.kind == Kind::Opcode && !flow_.open_shape) {
        builder_.show({.kind = Show::Kind::Trace, .text = where() + ": " + name()});
    }
    switch (statement.kind) {
    case Kind::Opcode:
        return statement.opcode->compile(*this);
    case Kind::If:
        return compile_if(statement);
    case Kind::Call:
        return call(statement.number);
    case Kind::CallList:
        return compile_list(statement);
    default:
        return compile_loop(statement);
    }
}

/// Of points and vectors, it must hold for each of x, y and z.
Num Compiler::condition() {
    const std::string& comparison = statement_->comparison;
    if (comparison.empty()) {
        return builder_.copy(number(0));
    }
    std::optional<Num> all;
    for (size_t axis = 0; axis < (is_tuple(operand(0).type) ? 3U : 1U); ++axis) {
        const Num a = number(0, axis);
        const Num b = number(1, axis);
        const Num plain = comparison == "==" || comparison == "!="  ? apply(Op::Equal, a, b)
                          : comparison == "<" || comparison == ">=" ? a < b
                                                                    : b < a;
        const Num holds = comparison.size() == 2 && comparison != "==" ? 1 - plain : plain;
        all = all ? least(*all, holds) : holds;
    }
    return *all;
}

void Compiler::expect_flow(const Flow& expected, const char* rule) {
    for (size_t stack = 0; stack < kStackNames.size(); ++stack) {
        if (flow_.depths[stack] != expected.depths[stack]) {
            fail(fmt::format("the {} stack would be {} or {} deep after this; {}",
                             kStackNames[stack], expected.depths[stack], flow_.depths[stack],
                             rule));
        }
    }
    if (flow_.open_shape != expected.open_shape) {
        fail("a shape begins or ends inside this; put its beginning and its glEnd in one block");
    }
}

void Compiler::compile_if(const Statement& statement) {
    const Num holds = condition();
    Flow other = flow_;
    builder_.when(holds, [&] { compile_block(statement.body); });
    std::swap(other, flow_);
    if (!statement.otherwise.empty()) {
        builder_.when(apply(Op::Equal, holds, 0), [&] { compile_block(statement.otherwise); });
    }
    expect_flow(other, "push and pop as much on both ways");
}

void Compiler::compile_loop(const Statement& statement) {
    const Flow before = flow_;
    const auto body = [&] { compile_block(statement.body); };
    if (statement.kind != Statement::Kind::LoopBin) {
        builder_.repeat(statement.number, kOne, [&](Num round) {
            if (statement.kind == Statement::Kind::While) {
                builder_.when(condition(), body);
                return;
            }
            if (!statement.operands.empty()) {
                set(0, round);
            }
            body();
        });
    } else if (phase_ != kCollide || visiting_) {
        fail(visiting_
                 ? "a LoopBin cannot be inside another; put them one after the other"
                 : "other agents can be reached from the CollideFunction only; move this there");
    } else {
        visiting_ = true;
        builder_.visit(body);
        visiting_ = false;
    }
    expect_flow(before, "pop in each round what it pushes");
}

/// An index that is out of range picks the first or the last.
void Compiler::compile_list(const Statement& statement) {
    const CallList& list = script_.lists[statement.number];
    if (list.functions.empty() || list.functions.size() > kMaxFunctions) {
        fail(fmt::format("a call list has 1 to {} items; add them as in 'CallListItem {} Name'",
                         kMaxFunctions, list.name));
        return;
    }
    const Num index = clamped(apply(Op::Mask, number(0), -kOne), 0,
                              static_cast<double>(list.functions.size() - 1));
    const Flow before = flow_;
    std::optional<Flow> after;
    for (size_t item = 0; item < list.functions.size() && code_.size <= kMaxCodeSize; ++item) {
        const Builder::Scope scope(builder_);
        flow_ = before;
        builder_.when(apply(Op::Equal, index, static_cast<int32_t>(item) * kOne),
                      [&] { call(list.functions[item]); });
        expect_flow(after.value_or(flow_), "push and pop as much in every item");
        after = flow_;
    }
}

Num Compiler::number(size_t index, size_t component) {
    const std::vector<Operand::Part>& parts = operand(index).parts;
    const Operand::Part& part = parts[parts.size() == 1 ? 0 : component];
    return part.at != kZero ? builder_.at(part.at) : builder_.raw(part.literal);
}

Triple Compiler::triple(size_t index) {
    return each_axis([&](int axis) { return number(index, axis); });
}

void Compiler::set(size_t index, Num value) {
    const Type type = operand(index).type;
    if (type == Type::Bool) {
        builder_.assign(number(index), Op::Less, builder_.raw(0), value);
    } else {
        builder_.assign(number(index), type == Type::Fuzzy ? clamped(value, 0, 1) : value);
    }
}

std::vector<Num> Compiler::slot(Stack stack, int depth) {
    std::vector<std::vector<Num>>& slots = slots_[static_cast<size_t>(stack)];
    while (std::ssize(slots) <= depth) {
        slots.emplace_back();
        for (int part = stack == Stack::Vector   ? 3
                        : stack == Stack::Matrix ? 0
                                                 : 1;
             part > 0; --part) {
            slots.back().push_back(builder_.new_register());
        }
    }
    return slots[depth];
}

std::vector<Num> Compiler::push(Stack stack) {
    int& depth = flow_.depths[static_cast<size_t>(stack)];
    if (depth == kMaxStackDepth) {
        fail(fmt::format("the {} stack holds at most {}; pop what is no longer needed",
                         kStackNames[static_cast<size_t>(stack)], kMaxStackDepth));
    }
    return slot(stack, depth++);
}

std::vector<Num> Compiler::pop(Stack stack) {
    int& depth = flow_.depths[static_cast<size_t>(stack)];
    if (depth == 0) {
        fail(fmt::format("the {} stack has too little for {}; push more before it",
                         kStackNames[static_cast<size_t>(stack)], name()));
    }
    depth = std::max(depth - 1, 0);
    return slot(stack, depth);
}

std::vector<Register> Compiler::contents(Stack stack) {
    std::vector<Register> all;
    for (int depth = 0; depth < flow_.depths[static_cast<size_t>(stack)]; ++depth) {
        for (const Num part : slot(stack, depth)) {
            all.push_back(part.at);
        }
    }
    return all;
}

}  // namespace throng::brain
