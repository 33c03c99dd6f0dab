// The words, numbers and symbols of a brain.
#pragma once

#include "sim/brain/language/syntax.h"

namespace throng::brain {

struct Token {
    enum class Kind { Word, Number, Symbol, End };

    Kind kind;
    Place place;
    std::string_view text;
    std::string lower;
    int32_t number = 0;
};

class Tokens {
public:
    /// `script` must outlive them.
    static Result<Tokens> of(const Script& script);

    /// The end repeats.
    const Token& next(size_t ahead = 0) const {
        return all_[std::min(at_ + ahead, all_.size() - 1)];
    }
    const Token& take() { return all_[at_ + 1 < all_.size() ? at_++ : at_]; }
    bool at(Token::Kind kind) const { return next().kind == kind; }
    /// Takes the next if it is `lower` in any case.
    bool accept(std::string_view lower);
    /// `purpose` completes "expected '{' ...".
    Result<void> expect(std::string_view lower, const std::string& purpose);
    void rewind() { at_ = 0; }

    /// "expected `what`, but found ...".
    Error expected(const std::string& what) const;

private:
    explicit Tokens(const Script& script) : script_(&script) {}

    const Script* script_;
    std::vector<Token> all_;
    size_t at_ = 0;
};

}  // namespace throng::brain
