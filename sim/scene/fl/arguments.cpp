#include "sim/scene/fl/arguments.h"

#include <charconv>

#include "shared/text.h"

namespace throng::fl {

using brain::kOne;

const SceneWord* Arguments::take() {
    if (left() == 0) {
        refuse(fmt::format("more must follow this; write '{} {}'", words_[0].text, usage_));
    }
    return failed() ? nullptr : &words_[next_++];
}

void Arguments::refuse(const std::string& message) {
    if (!error_) {
        error_ = {words_[next_ - 1].place, message};
    }
}

const std::optional<std::pair<Place, std::string>>& Arguments::finish() {
    if (left() > 0 && take() != nullptr) {
        refuse(fmt::format(
            "this is one too many; write '{} {}', with quotes around a name that has spaces",
            words_[0].text, usage_));
    }
    return error_;
}

bool Arguments::at_number() const {
    return left() > 0 && brain::read_number(words_[next_].text, true);
}

int32_t Arguments::number(double low, double high) {
    const SceneWord* taken = take();
    const auto value = brain::read_number(taken != nullptr ? taken->text : "0", true);
    if (!value) {
        refuse(value.error().message);
    } else if (*value < std::round(low * kOne) || *value > std::round(high * kOne)) {
        refuse(fmt::format("this must lie between {:g} and {:g}", low, high));
    }
    return failed() ? static_cast<int32_t>(std::clamp(1.0, low, high) * kOne) : *value;
}

float Arguments::real(double low, double high) {
    return static_cast<float>(number(low, high)) / kOne;
}

brain::Tuple Arguments::tuple(double low, double high) {
    return {number(low, high), number(low, high), number(low, high)};
}

std::array<float, 3> Arguments::reals() {
    return {real(), real(), real()};
}

int64_t Arguments::whole(int64_t low, int64_t high) {
    const std::string text = lower_case(word());
    double value = text == "true" ? 1 : 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool read = text == "true" || text == "false" ||
                      (parsed.ec == std::errc() && parsed.ptr == text.data() + text.size());
    if (!read || value != std::floor(value) || value < static_cast<double>(low) ||
        value > static_cast<double>(high)) {
        refuse(fmt::format("this must be a whole number from {} to {}", low, high));
    }
    return failed() ? low : static_cast<int64_t>(value);
}

std::string Arguments::word() {
    const SceneWord* taken = take();
    return taken != nullptr ? taken->text : "";
}

size_t Arguments::index(size_t count, const char* what) {
    const auto value = static_cast<size_t>(whole(0, INT32_MAX));
    if (value >= count) {
        refuse(fmt::format("there is no {} {}; the scene has {}, and they count from 0", what,
                           value, count));
    }
    return failed() ? 0 : value;
}

}  // namespace throng::fl
