#include "proxy/language/scanner.h"

#include <algorithm>
#include <charconv>

#include "shared/text.h"

namespace throng {
namespace {

constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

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

bool continues_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

template <typename Test>
size_t run_of(std::string_view text, Test test) {
    return std::find_if_not(text.begin(), text.end(), test) - text.begin();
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

std::string at_place(const std::string& file_name, Place place, const std::string& text) {
    return fmt::format("{}:{}:{}: {}", file_name, place.line, place.column, text);
}

bool is_name(std::string_view text) {
    return !text.empty() && text.size() <= Scanner::kMaxWordBytes && is_letter(text.front()) &&
           run_of(text, is_in_name) == text.size();
}

Scanner::Scanner(std::string_view text, std::string file_name)
    : rest_(text), file_name_(std::move(file_name)) {
    skip_blanks();
}

bool Scanner::accept(std::string_view symbol) {
    if (!rest_.starts_with(symbol)) {
        return false;
    }
    take(symbol.size());
    return true;
}

Result<void> Scanner::expect(std::string_view symbol, const std::string& purpose) {
    if (accept(symbol)) {
        return {};
    }
    // What is missing at the end of a line is reported there, and not on the next.
    if (place_.line > previous_end_.line && symbol == ";") {
        return error_at(previous_end_, fmt::format("expected ';' {}; add it here", purpose));
    }
    return expected(fmt::format("'{}' {}", symbol, purpose));
}

bool Scanner::at_name() const {
    return !at_end() && is_letter(rest_[0]);
}

Result<std::string> Scanner::name(const std::string& what) {
    if (!at_name()) {
        return expected(what);
    }
    const size_t size = run_of(rest_, is_in_name);
    if (size > kMaxWordBytes) {
        return error_at(place_,
                        fmt::format("a name has at most {} letters; shorten it", kMaxWordBytes));
    }
    return std::string(take(size));
}

Result<size_t> Scanner::keyword(const std::vector<std::string>& words) {
    std::string choices = "'" + words[0] + "'";
    for (size_t index = 1; index < words.size(); ++index) {
        choices += fmt::format("{}'{}'", index + 1 < words.size() ? ", " : " or ", words[index]);
    }
    const Place start = place_;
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
    if (rest_.starts_with('"')) {
        return quoted();
    }
    const size_t size = run_of(rest_, is_in_value);
    if (size == 0 || size > kMaxWordBytes) {
        return expected(fmt::format("a number, true, false, a word of up to {} letters or \"text\"",
                                    kMaxWordBytes));
    }
    const std::string_view word = take(size);
    if (same_name(word, "true") || same_name(word, "false")) {
        return Atom(same_name(word, "true"));
    }
    const auto number = read_number(word);
    return number ? Atom(*number) : Atom(std::string(word));
}

Result<Atom> Scanner::quoted() {
    const size_t end = rest_.find_first_of("\"\n", 1);
    if (end == std::string_view::npos || rest_[end] != '"') {
        return error_at(place_, "this text has no closing quote on its line; add one");
    }
    if (end - 1 > kMaxWordBytes || !is_plain_text(rest_.substr(1, end - 1))) {
        return error_at(place_, fmt::format("text has at most {} bytes, and no control characters",
                                            kMaxWordBytes));
    }
    return Atom(std::string(take(end + 1).substr(1, end - 1)));
}

Error Scanner::error_at(Place place, const std::string& text) const {
    return bad_input("{}", at_place(file_name_, place, text));
}

Error Scanner::expected(const std::string& what) const {
    if (rest_.starts_with("/*")) {
        return error_at(place_, "this comment never ends; close it with */");
    }
    if (at_end()) {
        return error_at(previous_end_, fmt::format("expected {}, but the text ends", what));
    }
    const size_t character = 1 + run_of(rest_.substr(1), continues_character);
    const size_t size = std::clamp<size_t>(run_of(rest_, is_in_name), character, 40);
    const char* hint =
        character > 1 ? "; anything beyond ASCII must be inside \"straight quotes\"" : "";
    return error_at(
        place_, fmt::format("expected {}, but found '{}'{}", what, rest_.substr(0, size), hint));
}

std::string_view Scanner::take(size_t bytes) {
    const std::string_view taken = rest_.substr(0, bytes);
    advance(bytes);
    previous_end_ = place_;
    skip_blanks();
    return taken;
}

void Scanner::advance(size_t bytes) {
    const std::string_view passed = rest_.substr(0, bytes);
    for (const char byte : passed) {
        place_ = byte == '\n'
                     ? Place{place_.line + 1, 1}
                     : Place{place_.line, place_.column + (continues_character(byte) ? 0 : 1)};
    }
    rest_.remove_prefix(passed.size());
}

void Scanner::skip_blanks() {
    while (!at_end()) {
        const size_t comment_end =
            rest_.starts_with("/*") ? rest_.find("*/", 2) : std::string_view::npos;
        if (rest_[0] == ' ' || rest_[0] == '\t' || rest_[0] == '\n') {
            advance(1);
        } else if (rest_.starts_with(kNoBreakSpace)) {
            advance(kNoBreakSpace.size());
        } else if (rest_.starts_with("//") || rest_[0] == '#') {
            advance(rest_.find('\n'));
        } else if (comment_end != std::string_view::npos) {
            advance(comment_end + 2);
        } else {
            return;
        }
    }
}

}  // namespace throng
