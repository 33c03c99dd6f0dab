// Script::parse(). An opcode's signature says how many operands follow it, so semicolons and line
// ends may stand anywhere between statements, or nowhere.

#include <map>

#include "shared/text.h"
#include "sim/brain/language/opcodes.h"
#include "sim/brain/language/operands.h"

namespace throng::brain {
namespace {

using Kind = Token::Kind;

/// By Phase.
constexpr std::array kPhaseNames{"InitFunction", "CollideFunction", "UpdateFunction",
                                 "DrawFunction"};

std::optional<Type> type_named(const std::string& lower) {
    for (const Type type : {Type::Float, Type::Bool, Type::Fuzzy, Type::Point, Type::Vector}) {
        if (lower_case(name_of(type)) == lower) {
            return type;
        }
    }
    return std::nullopt;
}

class Parser {
public:
    Parser(Script& script, Tokens& tokens)
        : script_(script), tokens_(tokens), operands_(script, tokens) {
        for (const char* name : kPhaseNames) {
            functions_[lower_case(name)] = static_cast<int>(script_.functions.size());
            script_.functions.push_back({name});
        }
    }

    Result<void> read_all() {
        THRONG_TRY(read_declarations());
        tokens_.rewind();
        std::vector<bool> defined(script_.functions.size());
        while (skip_declarations(), !tokens_.at(Kind::End)) {
            THRONG_TRY(tokens_.accept("calllistitem") ? read_list_item() : read_function(defined));
        }
        if (std::count(defined.begin(), defined.begin() + kPhases, true) == 0) {
            return tokens_.expected(
                "at least one of InitFunction, CollideFunction, UpdateFunction and DrawFunction");
        }
        return {};
    }

private:
    using Names = std::map<std::string, int>;

    bool at_variable() const {
        return tokens_.next(2).lower == "=" && tokens_.next(1).kind == Kind::Word &&
               type_named(tokens_.next().lower);
    }

    /// A name may be used before it is declared, so all are collected first.
    Result<void> read_declarations() {
        while (!tokens_.at(Kind::End)) {
            if (at_variable()) {
                THRONG_TRY(read_variable());
            } else if (tokens_.accept("function")) {
                THRONG_TRY(declare(functions_, "function"));
                script_.functions.push_back({std::string(tokens_.take().text)});
            } else if (tokens_.accept("definecalllist")) {
                THRONG_TRY(declare(lists_, "call list"));
                script_.lists.push_back({std::string(tokens_.take().text)});
            } else {
                tokens_.take();
            }
        }
        return {};
    }

    Result<void> declare(Names& names, const std::string& what) {
        const Token& word = tokens_.next();
        if (word.kind != Kind::Word) {
            return tokens_.expected("the name of the " + what);
        }
        if (names.size() == kMaxFunctions) {
            return script_.error_at(
                word.place,
                fmt::format("a brain has at most {} {}s; merge some", kMaxFunctions, what));
        }
        if (!names.emplace(word.lower, names.size()).second) {
            return script_.error_at(
                word.place, fmt::format("there is a {} '{}' already; rename one", what, word.text));
        }
        return {};
    }

    Result<void> read_variable() {
        const Token& start = tokens_.take();
        const Token& name = tokens_.take();
        tokens_.take();
        if (script_.find_variable(name.text) || name.lower == "true" || name.lower == "false") {
            return script_.error_at(
                name.place,
                fmt::format(
                    "the name '{}' is taken, in this or another letter case; choose another",
                    name.text));
        }
        if (script_.variables.size() == kMaxVariables) {
            return script_.error_at(
                name.place,
                fmt::format("a brain has at most {} variables; reuse some", kMaxVariables));
        }
        Variable variable{std::string(name.text), *type_named(start.lower)};
        const Operand model{{}, variable.type};
        const auto value = operands_.read('v', &model);
        THRONG_TRY(value);
        for (size_t part = 0; part < value->parts.size(); ++part) {
            variable.first[part] = value->parts[part].literal;
            if (value->parts[part].at != kZero ||
                is_tuple(value->type) != is_tuple(variable.type)) {
                return script_.error_at(
                    value->place,
                    fmt::format("a {} starts with a literal, such as {}", name_of(variable.type),
                                is_tuple(variable.type)       ? "[0, 0, 0]"
                                : variable.type == Type::Bool ? "false"
                                                              : "0"));
            }
        }
        if (variable.type == Type::Fuzzy && (variable.first[0] < 0 || variable.first[0] > kOne)) {
            return script_.error_at(value->place,
                                    "this is out of range for a Fuzzy; keep it from 0 to 1");
        }
        script_.variables.push_back(std::move(variable));
        return {};
    }

    /// And semicolons. read_declarations() has checked them.
    void skip_declarations() {
        while (true) {
            if (at_variable()) {
                const Operand model{{}, *type_named(tokens_.take().lower)};
                tokens_.take();
                tokens_.take();
                std::ignore = operands_.read('v', &model);
            } else if (tokens_.accept("definecalllist")) {
                tokens_.take();
            } else if (!tokens_.accept(";")) {
                return;
            }
        }
    }

    template <typename Named>
    Result<int> look_up(const Names& names, const std::vector<Named>& all, const std::string& what,
                        const char* keyword) {
        if (!tokens_.at(Kind::Word)) {
            return tokens_.expected("the name of a " + what);
        }
        const Token& word = tokens_.take();
        if (const auto found = names.find(word.lower); found != names.end()) {
            return found->second;
        }
        std::vector<std::string> known;
        known.reserve(all.size());
        for (const Named& one : all) {
            known.push_back(one.name);
        }
        return script_.error_at(
            word.place,
            fmt::format("there is no {} '{}'; {}", what, word.text,
                        advice(word.text, known,
                               fmt::format("define it with '{} {}'", keyword, word.text))));
    }

    Result<int> read_function_name() {
        return look_up(functions_, script_.functions, "function", "Function");
    }
    Result<int> read_list_name() {
        return look_up(lists_, script_.lists, "call list", "DefineCallList");
    }

    Result<void> read_list_item() {
        const auto list = read_list_name();
        THRONG_TRY(list);
        const auto function = read_function_name();
        THRONG_TRY(function);
        script_.lists[*list].functions.push_back(*function);
        return {};
    }

    Result<void> read_function(std::vector<bool>& defined) {
        const bool own = tokens_.accept("function");
        const Token& name = tokens_.next();
        const auto found = functions_.find(name.lower);
        if (found == functions_.end() || own == (found->second < kPhases)) {
            std::vector<std::string> words(kPhaseNames.begin(), kPhaseNames.end());
            words.insert(words.end(), {"Function", "DefineCallList", "CallListItem", "Float",
                                       "Bool", "Fuzzy", "Point", "Vector"});
            return script_.error_at(
                name.place,
                fmt::format(
                    "'{}' cannot stand outside a function; {}", name.text,
                    type_named(name.lower)
                        ? "declare a variable with a value, as in 'Float Speed = 0;'"
                        : advice(name.text, words, "put it between UpdateFunction and End")));
        }
        if (defined[found->second]) {
            return script_.error_at(
                name.place, fmt::format("there is one {} already; merge the two", name.text));
        }
        defined[found->second] = true;
        tokens_.take();
        return read_block(script_.functions[found->second].body, "end", name, 0);
    }

    Result<void> read_block(std::vector<Statement>& block, std::string_view closing,
                            const Token& opening, int depth) {
        if (depth > kMaxNesting) {
            return script_.error_at(
                opening.place,
                fmt::format("blocks nest at most {} deep; flatten them", kMaxNesting));
        }
        // The thesis spells it in both ways.
        while (skip_declarations(), !tokens_.accept(closing) && !(closing == "loopbinend" &&
                                                                  tokens_.accept("loobbinend"))) {
            const Token& word = tokens_.next();
            const auto phase = functions_.find(word.lower);
            if (word.kind == Kind::End || word.lower == "}" || word.lower == "end" ||
                word.lower == "loopbinend" || word.lower == "function" ||
                (phase != functions_.end() && phase->second < kPhases)) {
                return tokens_.expected(fmt::format("'{}' to close the '{}' of line {}",
                                                    closing == "end" ? "End"
                                                    : closing == "}" ? "}"
                                                                     : "LoopBinEnd",
                                                    opening.text, opening.place.line));
            }
            THRONG_TRY(tokens_.accept("calllistitem")
                           ? read_list_item()
                           : read_statement(block.emplace_back(), depth));
        }
        return {};
    }

    Result<void> read_braces(std::vector<Statement>& block, const Token& opening, int depth) {
        skip_declarations();
        THRONG_TRY(tokens_.expect("{", fmt::format("to begin a block of '{}'", opening.text)));
        return read_block(block, "}", opening, depth + 1);
    }

    Result<void> add_operand(Statement& statement, char letter) {
        auto operand = operands_.read(letter, statement.operands.data());
        THRONG_TRY(operand);
        statement.operands.push_back(std::move(*operand));
        return {};
    }

    Result<void> read_condition(Statement& statement) {
        THRONG_TRY(add_operand(statement, 'a'));
        for (const char* symbol : {"==", "!=", ">", ">=", "<", "<="}) {
            if (tokens_.accept(symbol)) {
                statement.comparison = symbol;
                return add_operand(statement, 'v');
            }
        }
        return statement.operands[0].type == Type::Bool && tokens_.next().lower != "="
                   ? Result<void>()
                   : tokens_.expected("one of ==, !=, <, <=, > and >=");
    }

    Result<void> read_if(Statement& statement, const Token& word, int depth) {
        THRONG_TRY(read_condition(statement));
        THRONG_TRY(read_braces(statement.body, word, depth));
        skip_declarations();
        if (!tokens_.accept("else") && word.lower == "if") {
            return {};
        }
        if (depth < kMaxNesting &&
            (tokens_.next().lower == "if" || tokens_.next().lower == "ifelse")) {
            return read_statement(statement.otherwise.emplace_back(), depth + 1);
        }
        return read_braces(statement.otherwise, word, depth);
    }

    Result<void> read_loop(Statement& statement, const Token& word, int depth) {
        const auto rounds = operands_.count(1, kMaxRounds, "the most rounds");
        THRONG_TRY(rounds);
        statement.number = *rounds;
        if (statement.kind == Statement::Kind::While) {
            THRONG_TRY(read_condition(statement));
        } else if (tokens_.at(Kind::Word)) {
            THRONG_TRY(add_operand(statement, 'F'));
        }
        return read_braces(statement.body, word, depth);
    }

    Result<void> read_statement(Statement& statement, int depth) {
        using enum Statement::Kind;
        static const std::map<std::string, Statement::Kind> structures{
            {"if", If},           {"ifelse", If}, {"loop", Loop},        {"while", While},
            {"loopbin", LoopBin}, {"call", Call}, {"calllist", CallList}};
        const Token& word = tokens_.take();
        const auto structure = structures.find(word.lower);
        statement = {structure != structures.end() ? structure->second : Opcode, word.place};
        switch (statement.kind) {
        case Opcode:
            return read_opcode(statement, word);
        case If:
            return read_if(statement, word, depth);
        case Loop:
        case While:
            return read_loop(statement, word, depth);
        case LoopBin:
            return read_block(statement.body, tokens_.accept("{") ? "}" : "loopbinend", word,
                              depth + 1);
        default:
            break;
        }
        const auto called = statement.kind == Call ? read_function_name() : read_list_name();
        THRONG_TRY(called);
        statement.number = *called;
        return statement.kind == Call ? Result<void>() : add_operand(statement, 'f');
    }

    Result<void> read_opcode(Statement& statement, const Token& word) {
        statement.opcode = find_opcode(word.lower);
        if (statement.opcode == nullptr) {
            return script_.error_at(
                word.place, fmt::format("'{}' is not an opcode; {}", word.text, hint_for(word)));
        }
        for (const char letter : statement.opcode->signature) {
            THRONG_TRY(add_operand(statement, letter));
        }
        if (const size_t theirs = statement.opcode->signature.find('n');
            theirs != std::string::npos) {
            statement.operands[theirs].type = statement.operands[1 - theirs].type;
            script_.foreign.push_back(statement.operands[theirs]);
        }
        return {};
    }

    std::string hint_for(const Token& word) const {
        if (tokens_.next().lower == "=") {
            return fmt::format("to assign, write 'Set {} ...'", word.text);
        }
        if (word.kind != Kind::Word || script_.find_variable(word.text)) {
            return "the statement before it is complete, so remove it";
        }
        if (functions_.contains(word.lower)) {
            return fmt::format("write 'Call {}'", word.text);
        }
        std::vector<std::string> words{"If",         "IfElse", "Loop",     "While", "LoopBin",
                                       "LoopBinEnd", "Call",   "CallList", "End"};
        for (const brain::Opcode& opcode : all_opcodes()) {
            words.insert(words.end(), opcode.names.begin(), opcode.names.end());
        }
        return advice(word.text, words, "see the list in the brain reference");
    }

    Script& script_;
    Tokens& tokens_;
    OperandReader operands_;
    Names functions_;
    Names lists_;
};

}  // namespace

Result<Script> Script::parse(std::string text, std::string source) {
    if (text.size() > kMaxSourceBytes) {
        return bad_input("{}: a brain has at most {} KiB of text", source, kMaxSourceBytes / 1024);
    }
    Script script{std::move(source), std::move(text)};
    auto tokens = Tokens::of(script);
    THRONG_TRY(tokens);
    THRONG_TRY(Parser(script, *tokens).read_all());
    return script;
}

}  // namespace throng::brain
