// Reads the operands that an opcode's signature asks for.
#pragma once

#include "sim/brain/language/tokens.h"

namespace throng::brain {

/// "did you mean 'x'?" if one of `names` is close to `word`, and else `otherwise`.
std::string advice(std::string_view word, const std::vector<std::string>& names,
                   const std::string& otherwise);

class OperandReader {
public:
    OperandReader(const Script& script, Tokens& tokens) : script_(script), tokens_(tokens) {}

    /// `letter` is as in Opcode::signature, and `first` is the statement's first operand.
    Result<Operand> read(char letter, const Operand* first);
    /// Anything with a value: `Pos`, `Pos y`, `2`, `true` or `[1, 2, 3]`.
    Result<Operand> any_value();
    /// A whole number from `low` to `high`.
    Result<int> count(int low, int high, const std::string& what);

private:
    Result<Operand> variable();
    Result<Operand> scalar();
    Result<Operand> triple();
    Result<Operand> like(const Operand& first);
    Result<Operand> numbers(size_t most);
    bool take_component(Operand& operand);
    Error mismatch(const Operand& operand, const std::string& wanted) const;

    const Script& script_;
    Tokens& tokens_;
};

}  // namespace throng::brain
