#include "shared/text.h"

#include <fmt/format.h>
#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>

namespace throng {
namespace {

struct CodePoint {
    char32_t value = 0;
    size_t size = 0;  ///< Zero where the bytes are not UTF-8.
};

CodePoint first_code_point(std::string_view text) {
    const auto lead = static_cast<uint8_t>(text[0]);
    if (lead < 0x80) {
        return {lead, 1};
    }
    const size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || text.size() < size) {
        return {};
    }
    char32_t value = lead & (0x7f >> size);
    for (const char byte : text.substr(1, size - 1)) {
        if ((byte & 0xc0) != 0x80) {
            return {};
        }
        value = value << 6 | (byte & 0x3f);
    }
    const bool overlong = (size == 3 && value < 0x800) || (size == 4 && value < 0x10000);
    const bool surrogate = value >= 0xd800 && value <= 0xdfff;
    return overlong || surrogate || value > 0x10ffff ? CodePoint{} : CodePoint{value, size};
}

bool is_plain(CodePoint point) {
    const char32_t c = point.value;
    const bool control = c < 0x20 || (c >= 0x7f && c < 0xa0);
    const bool layout = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    return point.size != 0 && !control && !layout;
}

/// Without a mark, UTF-16 shows in the zero byte of its first character: our formats all start
/// with ASCII.
const char* utf16_encoding(std::string_view bytes) {
    if (bytes.size() < 2) {
        return nullptr;
    }
    if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) {
        return "UTF-16BE";
    }
    return nullptr;
}

Result<std::string> convert_to_utf8(std::string bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<intptr_t>(converter) == -1) {
        return failure("this system cannot read {}; save the file as UTF-8", encoding);
    }
    std::string text(bytes.size() * 3, '\0');
    char* input = bytes.data();
    char* output = text.data();
    size_t input_left = bytes.size();
    size_t output_left = text.size();
    iconv(converter, &input, &input_left, &output, &output_left);
    iconv_close(converter);
    if (input_left != 0) {
        return bad_input("broken {} at byte {}", encoding, bytes.size() - input_left);
    }
    text.resize(text.size() - output_left);
    return text;
}

Result<std::string> normalise_utf8(std::string_view rest) {
    if (rest.starts_with("\xef\xbb\xbf")) {
        rest.remove_prefix(3);
    }
    std::string text;
    while (!rest.empty()) {
        const CodePoint point = first_code_point(rest);
        if (point.size == 0 || point.value == 0) {
            return bad_input("line {}: byte 0x{:02x} is not UTF-8 text; save the file as UTF-8",
                             std::count(text.begin(), text.end(), '\n') + 1,
                             static_cast<uint8_t>(rest[0]));
        }
        if (point.value != '\r') {
            text += rest.substr(0, point.size);
        } else if (!rest.starts_with("\r\n")) {
            text += '\n';
        }
        rest.remove_prefix(point.size);
    }
    return text;
}

/// Two neighbours that changed places count as one edit.
size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::vector<size_t>> edits(a.size() + 1, std::vector<size_t>(b.size() + 1));
    std::iota(edits[0].begin(), edits[0].end(), 0);
    for (size_t i = 1; i <= a.size(); ++i) {
        edits[i][0] = i;
        for (size_t j = 1; j <= b.size(); ++j) {
            const size_t replaced = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            edits[i][j] = std::min({replaced, edits[i - 1][j] + 1, edits[i][j - 1] + 1});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
            }
        }
    }
    return edits.back().back();
}

}  // namespace

Result<std::string> decode_text(std::string_view bytes) {
    if (const char* encoding = utf16_encoding(bytes)) {
        const auto converted = convert_to_utf8(std::string(bytes), encoding);
        THRONG_TRY(converted);
        return normalise_utf8(*converted);
    }
    return normalise_utf8(bytes);
}

Result<std::string> decode_file_text(std::string_view bytes) {
    auto text = decode_text(bytes);
    if (text || utf16_encoding(bytes) != nullptr) {
        return text;
    }
    for (std::string_view rest = bytes; !rest.empty(); rest.remove_prefix(1)) {
        if (first_code_point(rest).size > 1) {
            return text;
        }
    }
    const auto converted = convert_to_utf8(std::string(bytes), "WINDOWS-1252");
    return converted ? normalise_utf8(*converted) : text;
}

bool is_plain_text(std::string_view text) {
    while (!text.empty()) {
        const CodePoint point = first_code_point(text);
        if (!is_plain(point)) {
            return false;
        }
        text.remove_prefix(point.size);
    }
    return true;
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const CodePoint point = first_code_point(text);
        if (is_plain(point)) {
            shown += text.substr(0, point.size);
            text.remove_prefix(point.size);
        } else {
            shown += fmt::format("\\x{:02x}", static_cast<uint8_t>(text[0]));
            text.remove_prefix(1);
        }
    }
    return shown;
}

std::string lower_case(std::string_view text) {
    std::string lowered(text);
    for (char& letter : lowered) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lowered;
}

std::string fold_case(std::string_view text) {
    const std::string terminated(text);
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> folded(
        utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(terminated.c_str())),
        &std::free);
    return folded ? reinterpret_cast<const char*>(folded.get()) : "";
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view kSpace = " \t\r\n";
    const size_t first = text.find_first_not_of(kSpace);
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (size_t end = text.find(separator); end != std::string_view::npos;
         end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

const std::string* closest(std::string_view word, const std::vector<std::string>& choices) {
    const std::string lowered = lower_case(word.substr(0, 64));
    size_t least = 3;
    const std::string* meant = nullptr;
    for (const std::string& choice : choices) {
        if (const size_t distance = edit_distance(lowered, lower_case(choice.substr(0, 64)));
            distance < least) {
            least = distance;
            meant = &choice;
        }
    }
    return meant;
}

std::string suggest(std::string_view word, const std::vector<std::string>& choices) {
    const std::string* meant = closest(word, choices);
    return meant != nullptr ? fmt::format("did you mean '{}'?", *meant)
                            : fmt::format("choose from {}", fmt::join(choices, ", "));
}

}  // namespace throng
