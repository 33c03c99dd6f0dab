// Walks through the text of a small language, past spaces and comments, and knows where it is.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace throng {

/// Both count from one, and columns count characters.
struct Place {
    int line = 1;
    int column = 1;
};

/// "file:line:column: text".
std::string at_place(const std::string& file_name, Place place, const std::string& text);

/// That line of `text`, and under it a caret at that column. It begins with a line break.
std::string pointing_at(std::string_view text, Place place);

class TextCursor {
public:
    /// `text` is UTF-8 with "\n", and must outlive the cursor.
    explicit TextCursor(std::string_view text);

    /// It begins with no blank, and with no comment but one that never ends.
    std::string_view rest() const { return rest_; }
    Place place() const { return place_; }
    /// Just after what was taken last.
    Place previous_end() const { return previous_end_; }

    /// How many bytes from here on pass `test`, or are among the first `skipped`. A no-break space
    /// ends the run.
    template <typename Test>
    size_t run_of(Test test, size_t skipped = 0) const {
        const auto run = rest_.substr(
            0, std::find_if_not(rest_.begin() + skipped, rest_.end(), test) - rest_.begin());
        return std::min(run.size(), run.find(kNoBreakSpace));
    }
    /// The bytes of the next character.
    size_t character_size() const;

    /// Goes on past the blanks and the comments after it: "//" and "#" to the line's end, and "/*
    /// */".
    std::string_view take(size_t bytes);

private:
    static constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

    void advance(size_t bytes);

    std::string_view rest_;
    Place place_;
    Place previous_end_;
};

}  // namespace throng
