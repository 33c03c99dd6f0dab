#include "proxy/language/scanner.h"

#include <algorithm>
#include <charconv>

#include "shared/text.h"

namespace throng {
namespace {

bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_in_name(char c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

/// A value may also be a number, a host name or an IPv4 address.
bool is_in_value(char c) {
    return is_in_name(c) || c == '.' || c == '-' || c == '+';
}

std::optional<double> read_number(std::string_view word) {
    const std::string_view digits = word.substr(word[0] == '+' || word[0] == '-' ? 1 : 0);
    const char* end = digits.data() + digits.size();
    double value = 0;
    if (digits.empty() || !(is_digit(digits[0]) || digits[0] == '.')) {
        return std::nullopt;
    }
    const auto parsed = std::from_chars(digits.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end) {
        return std::nullopt;
    }
    return word[0] == '-' ? -value : value;
}

}  // namespace

bool is_name(std::string_view text) {
    return !text.empty() && text.size() <= Scanner::kMaxWordBytes && is_letter(text.front()) &&
           std::all_of(text.begin(), text.end(), is_in_name);
}

Scanner::Scanner(std::string_view text, std::string file_name)
    : cursor_(text), file_name_(std::move(file_name)) {}

bool Scanner::accept(std::string_view symbol) {
    if (!cursor_.rest().starts_with(symbol)) {
        return false;
    }
    cursor_.take(symbol.size());
    return true;
}

Result<void> Scanner::expect(std::string_view symbol, const std::string& purpose) {
    if (accept(symbol)) {
        return {};
    }
    // What is missing at the end of a line is reported there, and not on the next.
    if (place().line > cursor_.previous_end().line && symbol == ";") {
        return error_at(cursor_.previous_end(),
                        fmt::format("expected ';' {}; add it here", purpose));
    }
    return expected(fmt::format("'{}' {}", symbol, purpose));
}

bool Scanner::at_name() const {
    return !at_end() && is_letter(cursor_.rest()[0]);
}

Result<std::string> Scanner::name(const std::string& what) {
    if (!at_name()) {
        return expected(what);
    }
    const size_t size = cursor_.run_of(is_in_name);
    if (size > kMaxWordBytes) {
        return error_at(place(),
                        fmt::format("a name has at most {} letters; shorten it", kMaxWordBytes));
    }
    return std::string(cursor_.take(size));
}

Result<size_t> Scanner::keyword(const std::vector<std::string>& words) {
    std::string choices = "'" + words[0] + "'";
    for (size_t index = 1; index < words.size(); ++index) {
        choices += fmt::format("{}'{}'", index + 1 < words.size() ? ", " : " or ", words[index]);
    }
    const Place start = place();
    const auto word = name(choices);
    THRONG_TRY(word);
    const auto found = std::find(words.begin(), words.end(), lower_case(*word));
    if (found == words.end()) {
        return error_at(start,
                        fmt::format("'{}' cannot stand here; {}", *word, suggest(*word, words)));
    }
    return static_cast<size_t>(found - words.begin());
}

bool Scanner::at_attribute() const {
    Scanner ahead = *this;
    return ahead.name("") && ahead.accept(".");
}

Result<Atom> Scanner::atom() {
    if (cursor_.rest().starts_with('"')) {
        return quoted();
    }
    const size_t size = cursor_.run_of(is_in_value);
    if (size == 0 || size > kMaxWordBytes) {
        return expected(fmt::format("a number, true, false, a word of up to {} letters or \"text\"",
                                    kMaxWordBytes));
    }
    const std::string_view word = cursor_.take(size);
    if (same_name(word, "true") || same_name(word, "false")) {
        return Atom(same_name(word, "true"));
    }
    const auto number = read_number(word);
    return number ? Atom(*number) : Atom(std::string(word));
}

Result<Atom> Scanner::quoted() {
    const size_t end = cursor_.rest().find_first_of("\"\n", 1);
    if (end == std::string_view::npos || cursor_.rest()[end] != '"') {
        return error_at(place(), "this text has no closing quote on its line; add one");
    }
    if (end - 1 > kMaxWordBytes || !is_plain_text(cursor_.rest().substr(1, end - 1))) {
        return error_at(place(), fmt::format("text has at most {} bytes, and no control characters",
                                             kMaxWordBytes));
    }
    return Atom(std::string(cursor_.take(end + 1).substr(1, end - 1)));
}

Error Scanner::error_at(Place place, const std::string& text) const {
    return bad_input("{}", at_place(file_name_, place, text));
}

Error Scanner::expected(const std::string& what) const {
    if (cursor_.rest().starts_with("/*")) {
        return error_at(place(), "this comment never ends; close it with */");
    }
    if (at_end()) {
        return error_at(cursor_.previous_end(),
                        fmt::format("expected {}, but the text ends", what));
    }
    const size_t character = cursor_.character_size();
    const size_t size = std::clamp<size_t>(cursor_.run_of(is_in_name), character, 40);
    const char* hint =
        character > 1 ? "; anything beyond ASCII must be inside \"straight quotes\"" : "";
    return error_at(place(), fmt::format("expected {}, but found '{}'{}", what,
                                         cursor_.rest().substr(0, size), hint));
}

}  // namespace throng
