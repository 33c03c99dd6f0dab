// State machines for crowds, compiled from text to the tables that rules/machine.glsl looks up, and
// the world that they run in. docs/crowds.md describes the language.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shared/fixed.h"
#include "shared/result.h"
#include "sim/fsm/label_map.h"

namespace throng {

constexpr size_t kMaxMachineTextBytes = 256 * 1024;
constexpr size_t kMaxMachines = 48;
constexpr size_t kMaxMachineStates = 256;
constexpr int kMaxStateNesting = 16;
constexpr int kMaxBlur = 16;

struct Machine {
    static int row_length(size_t labels);

    std::string name;
    /// Those without states inside. An agent starts in the first.
    std::vector<std::string> states;
    std::vector<int32_t> map;
    bool needs_senses = false;
};

/// Errors give `source`, line and column.
Result<std::vector<Machine>> compile_machines(std::string_view text, const std::string& source,
                                              const std::vector<Label>& labels);

struct MachineKind {
    std::string name;
    int share = 1;
    Fixed speed = 1;             ///< Metres a second.
    std::vector<size_t> layers;  ///< Machines, from the lowest layer up.
    std::optional<size_t> senses;
};

/// Its indices are in range, and it has at least one label and one kind with a layer.
struct MachineWorld {
    std::vector<Label> labels;
    LabelMap map;
    std::vector<Machine> machines;
    std::vector<MachineKind> kinds;
    int blur = 8;  ///< The radius of the scent maps' blur, in cells.
};

}  // namespace throng
