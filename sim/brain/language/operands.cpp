#include "sim/brain/language/operands.h"

#include "shared/text.h"

namespace throng::brain {
namespace {

using Kind = Token::Kind;

bool is_literal(const Token& token) {
    return token.kind == Kind::Number || token.lower == "true" || token.lower == "false";
}

}  // namespace

std::string advice(std::string_view word, const std::vector<std::string>& names,
                   const std::string& otherwise) {
    const std::string* meant = closest(word, names);
    return meant != nullptr ? fmt::format("did you mean '{}'?", *meant) : otherwise;
}

Error OperandReader::mismatch(const Operand& operand, const std::string& wanted) const {
    return script_.error_at(operand.place,
                            fmt::format("{} is a {}; use {} here",
                                        operand.name.empty() ? "this" : "'" + operand.name + "'",
                                        name_of(operand.type), wanted));
}

Result<Operand> OperandReader::variable() {
    if (!tokens_.at(Kind::Word)) {
        return tokens_.expected("a variable");
    }
    const Token& word = tokens_.take();
    const auto found = script_.find_variable(word.text);
    if (!found) {
        const std::vector<std::string> names = script_.variable_names();
        return script_.error_at(
            word.place,
            fmt::format("there is no variable '{}'; {}", word.text,
                        advice(word.text, names,
                               fmt::format("declare it, as in 'Float {} = 0;'", word.text))));
    }
    Operand operand{word.place, script_.variables[*found].type, {}, std::string(word.text)};
    for (int part = 0; part < script_.variables[*found].size(); ++part) {
        operand.parts.push_back({static_cast<Register>(Script::register_of(*found) + part)});
    }
    if (tokens_.accept(".") && !take_component(operand)) {
        return tokens_.expected(fmt::format("a component that a {} has", name_of(operand.type)));
    }
    return operand;
}

bool OperandReader::take_component(Operand& operand) {
    const std::string& word = tokens_.next().lower;
    const size_t axis = word.size() == 1 ? std::string_view("xyzw").find(word[0]) : SIZE_MAX;
    if (!is_tuple(operand.type) || axis >= operand.parts.size()) {
        return false;
    }
    operand = {operand.place, Type::Float, {operand.parts[axis]}, operand.name + "." + word};
    tokens_.take();
    return true;
}

Result<Operand> OperandReader::scalar() {
    if (is_literal(tokens_.next())) {
        const Token& token = tokens_.take();
        return Operand{token.place,
                       token.kind == Kind::Number ? Type::Float : Type::Bool,
                       {{kZero, token.lower == "true" ? kOne : token.number}}};
    }
    if (!tokens_.at(Kind::Word)) {
        return tokens_.expected("a number or a variable");
    }
    auto operand = variable();
    if (operand && is_tuple(operand->type) && !take_component(*operand)) {
        return mismatch(*operand, fmt::format("one component, such as '{} x',", operand->name));
    }
    return operand;
}

/// One, three or four, up to `most`. In brackets they may be variables too.
Result<Operand> OperandReader::numbers(size_t most) {
    Operand all{tokens_.next().place};
    const bool brackets = tokens_.accept("[");
    while (all.parts.size() < most &&
           (brackets ? tokens_.next().lower != "]" : tokens_.at(Kind::Number))) {
        const auto part = scalar();
        THRONG_TRY(part);
        all.parts.push_back(part->parts[0]);
    }
    if (all.parts.size() == 2 || (brackets && all.parts.size() < 3)) {
        return tokens_.expected("a number for each of x, y and z");
    }
    if (brackets) {
        THRONG_TRY(tokens_.expect("]", "after the components"));
    }
    all.type = all.parts.size() == 1   ? Type::Float
               : all.parts.size() == 3 ? Type::Point
                                       : Type::Vector;
    return all;
}

Result<Operand> OperandReader::triple() {
    if (tokens_.next().lower == "[") {
        return numbers(4);
    }
    const auto named = script_.find_variable(tokens_.next().text);
    if (named && is_tuple(script_.variables[*named].type) && tokens_.next(1).lower != ".") {
        return variable();
    }
    if (!is_literal(tokens_.next()) && !tokens_.at(Kind::Word)) {
        return tokens_.expected("a Point, a Vector or three numbers");
    }
    auto all = scalar();
    THRONG_TRY(all);
    while (all->parts.size() < 3) {
        if (!tokens_.at(Kind::Number) && !script_.find_variable(tokens_.next().text)) {
            return mismatch(*all, "a Point, a Vector or three numbers");
        }
        const auto part = scalar();
        THRONG_TRY(part);
        all->parts.push_back(part->parts[0]);
    }
    all->type = Type::Point;
    return all;
}

Result<Operand> OperandReader::like(const Operand& first) {
    if (!is_tuple(first.type)) {
        auto value = scalar();
        if (value && (value->type == Type::Bool) != (first.type == Type::Bool)) {
            return mismatch(*value,
                            first.type == Type::Bool ? "true, false or a Bool" : "a number");
        }
        return value;
    }
    if (tokens_.at(Kind::Number) || tokens_.next().lower == "[") {
        return numbers(4);
    }
    auto value = tokens_.at(Kind::Word) && !is_literal(tokens_.next()) ? variable() : scalar();
    return value && value->type == Type::Bool ? mismatch(*value, "a Point, a Vector or a number")
                                              : value;
}

Result<Operand> OperandReader::any_value() {
    if (tokens_.next().lower == "[") {
        return numbers(4);
    }
    if (is_literal(tokens_.next()) || !tokens_.at(Kind::Word)) {
        return scalar();
    }
    auto operand = variable();
    if (operand) {
        take_component(*operand);
    }
    return operand;
}

Result<int> OperandReader::count(int low, int high, const std::string& what) {
    const int32_t number = tokens_.next().number;
    if (!tokens_.at(Kind::Number) || number % kOne != 0 || number < low * kOne ||
        number > high * kOne) {
        return tokens_.expected(fmt::format("{}, a whole number from {} to {}", what, low, high));
    }
    return tokens_.take().number / kOne;
}

Result<Operand> OperandReader::read(char letter, const Operand* first) {
    const bool named = letter == 'n' || (letter == 'c' && tokens_.at(Kind::Word) &&
                                         !script_.find_variable(tokens_.next().text));
    if (named) {
        if (!tokens_.at(Kind::Word)) {
            return tokens_.expected("the name of the other agent's variable");
        }
        const Token& word = tokens_.take();
        return Operand{word.place, Type::Float, {}, std::string(word.text)};
    }
    if (letter == 'i') {
        const Place place = tokens_.next().place;
        const auto whole = count(1, 64, "the number of slices or stacks");
        THRONG_TRY(whole);
        return Operand{place, Type::Float, {{kZero, *whole}}};
    }
    if (letter >= 'a') {
        return letter == 't'   ? triple()
               : letter == 'v' ? like(*first)
               : letter == 'a' ? any_value()
                               : scalar();
    }
    auto operand = variable();
    THRONG_TRY(operand);

    if (letter == 'F' && is_tuple(operand->type) && !take_component(*operand)) {
        return mismatch(*operand, fmt::format("one component, such as '{} x',", operand->name));
    }
    if ((letter == 'T' && !is_tuple(operand->type)) ||
        (letter == 'B' && operand->type != Type::Bool)) {
        return mismatch(*operand, letter == 'T' ? "a Point or a Vector" : "a Bool");
    }
    return operand;
}

}  // namespace throng::brain
