#include "sim/scene/scene_values.h"

#include <algorithm>
#include <numbers>

#include "shared/files.h"
#include "shared/text.h"

namespace throng {

void refuse_keys(TomlTable& table, const std::vector<std::string>& keys, std::string_view why) {
    for (const std::string& key : keys) {
        if (table.has(key)) {
            table.reject(key, fmt::format("'{}' {}", key, why));
        }
    }
}

double legible(double limit) {
    return limit < 1 ? limit : std::min(std::floor(limit * 100) / 100, 10000.0);
}

// To a thousandth, which keeps the last bits of a machine's cosine out of the state.
std::optional<Fixed> read_view_cosine(TomlTable& table) {
    if (!table.has("field_of_view")) {
        return std::nullopt;
    }
    const double half = table.number("field_of_view", 270, 1, 360) * std::numbers::pi / 360;
    return Fixed::ratio(std::lround(1000 * std::cos(half)), 1000);
}

std::optional<size_t> look_up(TomlTable& table, const std::string& key, std::string_view word,
                              const std::vector<std::string>& names) {
    const auto found = std::find(names.begin(), names.end(), lower_case(trim(word)));
    if (found == names.end()) {
        table.reject(
            key, fmt::format("'{}': there is no '{}'; {}", key, trim(word), suggest(word, names)));
        return std::nullopt;
    }
    return found - names.begin();
}

Result<std::vector<StateMachine>> read_machines(TomlTable& table,
                                                const std::filesystem::path& folder,
                                                const MachineVocabulary& vocabulary) {
    if (table.has("file") == table.has("text")) {
        table.reject("file", "[machines] needs either 'file' or 'text'");
        return std::vector<StateMachine>();
    }
    const std::filesystem::path path = folder / table.text("file");
    const auto text =
        table.has("file") ? read_text_file(path, kMaxMachineTextBytes) : table.text("text");
    THRONG_TRY(text);
    return compile_machines(*text, table.has("file") ? path.string() : "the machines' text",
                            vocabulary);
}

}  // namespace throng
