// The language's opcodes: for each its names, its operands and the code that it becomes.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace throng::brain {

class Compiler;

struct Opcode {
    /// The first is the usual one.
    std::vector<std::string> names;
    /// A letter for each operand. Those in capitals are variables that it sets.
    ///   f F  one number              t T  three numbers        B  a Bool
    ///   a A  of any type             v    like the first       i  a count of slices or stacks
    ///   n    another agent's variable                          c  an animation cycle
    std::string signature;
    std::function<void(Compiler&)> compile;
};

using Opcodes = std::vector<Opcode>;

const Opcodes& all_opcodes();
/// Null if there is none.
const Opcode* find_opcode(const std::string& lower_case_name);

// The groups.
Opcodes variable_opcodes();
Opcodes stack_opcodes();
Opcodes world_opcodes();
Opcodes drawing_opcodes();

}  // namespace throng::brain
