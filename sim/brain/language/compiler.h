// Turns a Script into intermediate code. It inlines every call and gives each place on a stack a
// register, so it knows how deep the stacks get and what a step costs, and refuses what is too
// much.
#pragma once

#include <set>

#include "sim/brain/code/builder.h"
#include "sim/brain/language/syntax.h"
#include "sim/brain/world/setting.h"

namespace throng::brain {

constexpr int kMaxStackDepth = 32;
constexpr int64_t kMaxCodeSize = 16384;
constexpr int64_t kMaxCost = 131072;  ///< Of one of the four functions, for one agent.
constexpr int kMaxColumns = 256;

enum class Stack { Float, Bool, Fuzzy, Vector, Matrix };

class Compiler {
public:
    static Result<Code> compile(const Script& script, const Setting& setting);

    // The rest is for the opcodes, about the statement that is being compiled.
    Builder& builder() { return builder_; }
    Code& code() { return code_; }
    const Setting& setting() const { return setting_; }
    Phase phase() const { return phase_; }
    bool is_visiting() const { return visiting_; }
    /// The name of its opcode.
    const std::string& name() const;
    /// Its file and line.
    std::string where() const;

    const Operand& operand(size_t index) const { return statement_->operands[index]; }
    /// A single number stands for all components.
    Num number(size_t index, size_t component = 0);
    Triple triple(size_t index);
    /// These keep a Bool and a Fuzzy in range.
    void set(size_t index, Num value);
    void set(size_t index, const Triple& values) { builder_.assign(triple(index), values); }

    /// These give the registers of the top: three for a vector, none for a matrix.
    std::vector<Num> push(Stack stack);
    std::vector<Num> pop(Stack stack);
    /// From the bottom up.
    std::vector<Register> contents(Stack stack);
    /// Where in the current block the shape that is being drawn began.
    std::optional<size_t>& open_shape() { return flow_.open_shape; }

    /// Only the first counts. The compiler goes on to the statement's end.
    void fail(const std::string& message) { fail_at(statement_->place, message); }
    void fail_at(Place place, const std::string& message);

private:
    /// What must be the same on all ways to a statement.
    struct Flow {
        std::array<int, 5> depths{};
        std::optional<size_t> open_shape;

        friend bool operator==(const Flow&, const Flow&) = default;
    };

    Compiler(const Script& script, const Setting& setting);

    void compile_phase(Phase phase);
    void compile_block(const std::vector<Statement>& block);
    void compile_statement(const Statement& statement);
    void compile_if(const Statement& statement);
    void compile_loop(const Statement& statement);
    void compile_list(const Statement& statement);
    void call(int function);
    Num condition();
    void expect_flow(const Flow& expected, const char* rule);
    std::vector<Num> slot(Stack stack, int depth);

    const Script& script_;
    const Setting& setting_;
    Code code_;
    Builder builder_;
    std::optional<Error> error_;
    Phase phase_ = kInit;
    const Statement* statement_ = nullptr;
    Flow flow_;
    std::array<std::vector<std::vector<Num>>, 5> slots_;
    std::set<int> calling_;
    int nesting_ = 0;
    bool visiting_ = false;
    bool traces_ = false;
};

/// Whether a statement anywhere in it has the opcode of that name.
bool uses(const Script& script, const std::string& opcode);

}  // namespace throng::brain
