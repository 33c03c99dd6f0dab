// A brain as it was written, with its names resolved and its types checked.
// docs/brain-reference.md describes the language.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "shared/result.h"
#include "shared/text_cursor.h"
#include "sim/brain/code/code.h"

namespace throng::brain {

constexpr size_t kMaxSourceBytes = 256 * 1024;
constexpr size_t kMaxVariables = 256;
constexpr size_t kMaxFunctions = 1024;
constexpr int kMaxNesting = 32;  ///< Of blocks and calls together.
constexpr int kMaxRounds = 1024;

struct Opcode;

enum class Type { Float, Bool, Fuzzy, Point, Vector };

inline bool is_tuple(Type type) {
    return type >= Type::Point;
}

const char* name_of(Type type);

struct Variable {
    std::string name;
    Type type;
    std::array<int32_t, 4> first{};

    int size() const { return type == Type::Vector ? 4 : type == Type::Point ? 3 : 1; }
};

struct Operand {
    /// One number: a variable's register, or else a literal.
    struct Part {
        Register at = kZero;
        int32_t literal = 0;
    };

    Place place;
    Type type = Type::Float;
    std::vector<Part> parts;  ///< One, three or four. None for a name.
    std::string name;         ///< As written, of a variable or of anything else.
};

struct Statement {
    enum class Kind { Opcode, If, Loop, While, LoopBin, Call, CallList };

    Kind kind;
    Place place;
    const Opcode* opcode = nullptr;
    std::vector<Operand> operands;
    std::string comparison;  ///< Empty where the only operand is a Bool.
    int number = 0;          ///< The rounds, or the index of the function or the list.
    std::vector<Statement> body;
    std::vector<Statement> otherwise;
};

struct Function {
    std::string name;
    std::vector<Statement> body;
};

struct CallList {
    std::string name;
    std::vector<int> functions;
};

struct Script {
    /// `text` is UTF-8 with "\n".
    static Result<Script> parse(std::string text, std::string source);

    /// Says where, and shows the line with a caret.
    Error error_at(Place place, const std::string& message) const;
    /// Names ignore case.
    std::optional<size_t> find_variable(std::string_view name) const;
    std::vector<std::string> variable_names() const;
    static Register register_of(size_t variable) { return kFirstVariable + 4 * variable; }

    std::string source;
    std::string text;
    std::vector<Variable> variables;
    std::vector<Function> functions;  ///< The first are by Phase.
    std::vector<CallList> lists;
    /// Each mention of another agent's variable, with the type that it must have.
    std::vector<Operand> foreign;
};

/// The nearest number that a brain has, for text such as "-1.5e2". What is too small for
/// one is an error, unless `may_vanish`, as in files that programs write.
Result<int32_t> read_number(std::string_view text, bool may_vanish = false);

/// The shortest text that read_number() turns into that number.
std::string number_text(int32_t number);

}  // namespace throng::brain
