// Reads the words and symbols of a team program, past spaces and comments, and words its errors.
#pragma once

#include <optional>

#include "proxy/team_program.h"
#include "shared/result.h"

namespace throng {

/// A letter, and then letters, digits and underscores.
bool is_name(std::string_view text);

class Scanner {
public:
    static constexpr size_t kMaxWordBytes = 255;

    /// `text` is UTF-8 with "\n", and must outlive the scanner.
    Scanner(std::string_view text, std::string file_name);

    bool at_end() const { return cursor_.rest().empty(); }
    /// Of what comes next.
    Place place() const { return cursor_.place(); }

    /// Takes `symbol` if it comes next.
    bool accept(std::string_view symbol);
    /// `purpose` completes "expected ';' ...".
    Result<void> expect(std::string_view symbol, const std::string& purpose);

    bool at_name() const;
    /// `what` completes "expected ...".
    Result<std::string> name(const std::string& what);
    /// The index of the next name among `words`, which are in lower case.
    Result<size_t> keyword(const std::vector<std::string>& words);
    /// Whether a name and then a dot come next.
    bool at_attribute() const;
    Result<Atom> atom();

    Error error_at(Place place, const std::string& text) const;
    /// "expected `what`, but found ...", at what comes next.
    Error expected(const std::string& what) const;

private:
    Result<Atom> quoted();

    TextCursor cursor_;
    std::string file_name_;
};

}  // namespace throng
