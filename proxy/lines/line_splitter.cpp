#include "proxy/lines/line_splitter.h"

#include "shared/text.h"

namespace throng {
namespace {

constexpr std::string_view kLittleEndian = "\xff\xfe";
constexpr std::string_view kBigEndian = "\xfe\xff";

/// Without a mark, UTF-16 shows in the zero byte of its first character.
std::string_view mark_for(std::string_view start) {
    if (start.starts_with(kLittleEndian) || (start.size() > 1 && start[1] == 0)) {
        return kLittleEndian;
    }
    return start.starts_with(kBigEndian) || start.starts_with('\0') ? kBigEndian : "";
}

}  // namespace

std::vector<Result<std::string>> LineSplitter::feed(std::string_view bytes) {
    rest_ += bytes;
    if (!mark_ && (rest_.size() > 1 || bytes.empty())) {
        mark_ = mark_for(rest_);
        rest_.erase(0, rest_.starts_with(*mark_) ? mark_->size() : 0);
    }
    std::vector<Result<std::string>> lines;
    if (!mark_) {
        return lines;
    }
    const size_t width = mark_->empty() ? 1 : 2;
    size_t taken = 0;
    for (; taken + width <= rest_.size(); taken += width) {
        take(std::string_view(rest_).substr(taken, width), lines);
    }
    rest_.erase(0, taken);
    if (bytes.empty() && !line_.empty()) {
        lines.push_back(finish_line());
    }
    return lines;
}

void LineSplitter::take(std::string_view unit, std::vector<Result<std::string>>& lines) {
    const bool big = mark_ == kBigEndian;
    const bool ascii = unit.size() == 1 || unit[big ? 0 : 1] == 0;
    const char letter = ascii ? unit[big ? 1 : 0] : ' ';
    const bool ended_already = std::exchange(after_return_, letter == '\r') && letter == '\n';
    if (letter == '\n' || letter == '\r') {
        if (!ended_already && !std::exchange(too_long_, false)) {
            lines.push_back(finish_line());
        }
    } else if (!too_long_) {
        line_ += unit;
        too_long_ = line_.size() > kMaxLineBytes;
        if (too_long_) {
            line_.clear();
            lines.emplace_back(bad_input("the line is over the limit of {} bytes", kMaxLineBytes));
        }
    }
}

Result<std::string> LineSplitter::finish_line() {
    auto text = decode_text(*mark_ + std::exchange(line_, {}));
    return text ? std::move(text) : bad_input("the line is neither UTF-8 nor UTF-16");
}

}  // namespace throng
