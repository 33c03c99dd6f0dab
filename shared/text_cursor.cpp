#include "shared/text_cursor.h"

#include "shared/text.h"

namespace throng {
namespace {

/// Of a long line, this many characters are shown on either side of the caret.
constexpr int kContext = 70;

bool continues_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

}  // namespace

std::string at_place(const std::string& file_name, Place place, const std::string& text) {
    return fmt::format("{}:{}:{}: {}", file_name, place.line, place.column, text);
}

std::string pointing_at(std::string_view text, Place place) {
    for (int line = 1; line < place.line; ++line) {
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    std::string before;
    std::string after;
    int column = 0;
    for (const char byte : text.substr(0, text.find('\n'))) {
        column += continues_character(byte) ? 0 : 1;
        if (std::abs(column - place.column) <= kContext) {
            (column < place.column ? before : after) += byte == '\t' ? ' ' : byte;
        }
    }
    before = printable(before);
    const size_t indent =
        before.size() - std::count_if(before.begin(), before.end(), continues_character);
    return fmt::format("\n    {}{}\n    {}^", before, printable(after), std::string(indent, ' '));
}

TextCursor::TextCursor(std::string_view text) : rest_(text) {
    take(0);
}

size_t TextCursor::character_size() const {
    return std::find_if_not(rest_.begin() + 1, rest_.end(), continues_character) - rest_.begin();
}

std::string_view TextCursor::take(size_t bytes) {
    const std::string_view taken = rest_.substr(0, bytes);
    advance(bytes);
    previous_end_ = place_;
    while (!rest_.empty()) {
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
            break;
        }
    }
    return taken;
}

void TextCursor::advance(size_t bytes) {
    const std::string_view passed = rest_.substr(0, bytes);
    for (const char byte : passed) {
        place_ = byte == '\n'
                     ? Place{place_.line + 1, 1}
                     : Place{place_.line, place_.column + (continues_character(byte) ? 0 : 1)};
    }
    rest_.remove_prefix(passed.size());
}

}  // namespace throng
