// The kinds of value that the tables of a scene share.
#pragma once

#include <filesystem>

#include "shared/toml_table.h"
#include "sim/fsm/machine.h"

namespace throng {

constexpr double kMaxSceneLength = 10000;

inline Fixed nearest_fixed(double value) {
    return Fixed::from_raw(std::llround(value * Fixed::kOne));
}

inline Fixed read_fixed(TomlTable& table, const std::string& key, Fixed fallback, double low,
                        double high) {
    return nearest_fixed(table.number(key, fallback.to_double(), low, high));
}

/// Rounded down, so that a message can name it in a few digits, and a Fixed can hold it.
double legible(double limit);

/// The cosine of half of `field_of_view`.
std::optional<Fixed> read_view_cosine(TomlTable& table);

void refuse_keys(TomlTable& table, const std::vector<std::string>& keys, std::string_view why);

/// The index of `word` among `names`, which are in lower case.
std::optional<size_t> look_up(TomlTable& table, const std::string& key, std::string_view word,
                              const std::vector<std::string>& names);

/// From the table's `file` or its `text`. Empty if the table has both or neither.
Result<std::vector<StateMachine>> read_machines(TomlTable& table,
                                                const std::filesystem::path& folder,
                                                const MachineVocabulary& vocabulary);

}  // namespace throng
