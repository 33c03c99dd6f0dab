// Text from outside: decoding files as people save them, and keeping what they type harmless.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shared/result.h"

namespace throng {

/// Turns UTF-8 or UTF-16, with or without a byte-order mark and with any line ends, into UTF-8
/// with "\n". Other encodings are refused with the line of the first bad byte.
Result<std::string> decode_text(std::string_view bytes);
/// The same for a whole file, which may also be in Windows-1252 if nothing in it looks like UTF-8.
Result<std::string> decode_file_text(std::string_view bytes);

/// Whether `text` is valid UTF-8 without control characters or direction overrides.
bool is_plain_text(std::string_view text);

/// `text` with every byte that is_plain_text() would refuse written as \xNN.
std::string printable(std::string_view text);

/// Lowers ASCII letters only.
std::string lower_case(std::string_view text);

/// Unicode's NFKC case folding: equal for texts that differ only in case, in how accents are
/// composed, or in invisible characters. Empty for text that is not UTF-8.
std::string fold_case(std::string_view text);

std::string_view trim(std::string_view text);

std::vector<std::string_view> split(std::string_view text, char separator);

/// The choice that `word` is probably a slip for, whatever its case. Null if none is close.
const std::string* closest(std::string_view word, const std::vector<std::string>& choices);

/// The end of a message about an unknown word: the likely meant choice, or else all of them.
std::string suggest(std::string_view word, const std::vector<std::string>& choices);

}  // namespace throng
