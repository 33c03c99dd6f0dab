#include "sim/brain/language/syntax.h"

#include <charconv>
#include <functional>

#include "shared/text.h"

namespace throng::brain {

const char* name_of(Type type) {
    constexpr std::array kNames{"Float", "Bool", "Fuzzy", "Point", "Vector"};
    return kNames[static_cast<size_t>(type)];
}

Error Script::error_at(Place place, const std::string& message) const {
    return bad_input("{}{}", at_place(source, place, message), pointing_at(text, place));
}

std::optional<size_t> Script::find_variable(std::string_view name) const {
    const std::string wanted = lower_case(name);
    for (size_t index = 0; index < variables.size(); ++index) {
        if (variables[index].name.size() == name.size() &&
            lower_case(variables[index].name) == wanted) {
            return index;
        }
    }
    return std::nullopt;
}

std::vector<std::string> Script::variable_names() const {
    std::vector<std::string> names;
    std::transform(variables.begin(), variables.end(), std::back_inserter(names),
                   std::mem_fn(&Variable::name));
    return names;
}

Result<int32_t> read_number(std::string_view text, bool may_vanish) {
    const std::string shown = printable(text.substr(0, 40));
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    text.remove_suffix(text.ends_with('f') || text.ends_with('F') ? 1 : 0);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc::invalid_argument || end != text.data() + text.size() ||
        !std::isfinite(value)) {
        return bad_input("'{}' is not a number; write one such as -0.25", shown);
    }
    const double scaled = std::round(value * kOne);
    if (error != std::errc() || std::abs(scaled) > INT32_MAX) {
        return bad_input("{} is out of range; keep numbers between -32767.99998 and 32767.99998",
                         shown);
    }
    if (scaled == 0 && value != 0 && !may_vanish) {
        return bad_input("{} is out of range, and would be zero; the smallest number is 0.00002",
                         shown);
    }
    return static_cast<int32_t>(scaled);
}

std::string number_text(int32_t number) {
    for (int digits = 0;; ++digits) {
        const double scale = std::pow(10, digits);
        const double rounded = std::round(number * scale / kOne) / scale;
        if (std::round(rounded * kOne) == number) {
            return fmt::format("{:.{}f}", rounded, digits);
        }
    }
}

}  // namespace throng::brain
