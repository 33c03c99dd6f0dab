#include "sim/brain/language/tokens.h"

#include "shared/text.h"

namespace throng::brain {
namespace {

constexpr size_t kMaxWordBytes = 64;

bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

bool is_in_word(char byte) {
    return is_digit(byte) || byte == '_' || ((byte | 32) >= 'a' && (byte | 32) <= 'z');
}

/// Zero if no number comes next. Letters are taken along, so that "3x" is one mistake.
size_t number_size(std::string_view rest) {
    size_t size = rest[0] == '-' || rest[0] == '+' ? 1 : 0;
    size += rest.substr(size).starts_with('.') ? 1 : 0;
    if (size == rest.size() || !is_digit(rest[size])) {
        return 0;
    }
    while (size < rest.size() &&
           (is_in_word(rest[size]) || rest[size] == '.' ||
            ((rest[size] == '-' || rest[size] == '+') && (rest[size - 1] | 32) == 'e'))) {
        ++size;
    }
    return size;
}

Result<Token> read_token(TextCursor& cursor) {
    const std::string_view rest = cursor.rest();
    Token token{Token::Kind::Symbol, cursor.place()};
    size_t size = number_size(rest);
    if (size > 0) {
        const auto number = read_number(rest.substr(0, size));
        THRONG_TRY(number);
        token.kind = Token::Kind::Number;
        token.number = *number;
    } else if (size = cursor.run_of(is_in_word); size > 0) {
        token.kind = Token::Kind::Word;
    } else if (std::string_view("=!<>;:,.[]{}").find(rest[0]) != std::string_view::npos) {
        size = std::string_view("=!<>").find(rest[0]) != std::string_view::npos &&
                       rest.substr(1, 1) == "="
                   ? 2
                   : 1;
    } else if (rest.starts_with("/*")) {
        return bad_input("this comment never ends; close it with */");
    } else {
        return bad_input(
            "'{}' has no meaning in a brain; write each operation as an opcode and its operands, "
            "in ASCII",
            printable(rest.substr(0, cursor.character_size())));
    }
    if (size > kMaxWordBytes) {
        return bad_input("a word has at most {} letters; shorten it", kMaxWordBytes);
    }
    token.text = cursor.take(size);
    token.lower = token.text == ":" ? ";" : lower_case(token.text);
    return token;
}

}  // namespace

Result<Tokens> Tokens::of(const Script& script) {
    Tokens tokens(script);
    TextCursor cursor(script.text);
    while (!cursor.rest().empty()) {
        auto token = read_token(cursor);
        if (!token) {
            return script.error_at(cursor.place(), token.error().message);
        }
        if (token->text != ",") {
            tokens.all_.push_back(std::move(*token));
        }
    }
    tokens.all_.push_back({Token::Kind::End, cursor.previous_end()});
    return tokens;
}

bool Tokens::accept(std::string_view lower) {
    const bool there = next().lower == lower;
    at_ += there ? 1 : 0;
    return there;
}

Result<void> Tokens::expect(std::string_view lower, const std::string& purpose) {
    return accept(lower) ? Result<void>() : expected(fmt::format("'{}' {}", lower, purpose));
}

Error Tokens::expected(const std::string& what) const {
    return script_->error_at(
        next().place, fmt::format("expected {}, but {}", what,
                                  at(Token::Kind::End) ? "the file ends"
                                                       : fmt::format("found '{}'", next().text)));
}

}  // namespace throng::brain
