// State machines for crowds, compiled from text to the tables that rules/transition.glsl looks up,
// and the world that they run in. docs/crowds.md describes the language.
#pragma once

#include <functional>
#include <map>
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

/// The words that the machines of one model may use, besides those of the language.
struct MachineVocabulary {
    struct Test {
        std::string name;
        std::function<bool(size_t input)> holds;
        bool needs_senses = false;
    };

    /// For agents on a map of these labels.
    static MachineVocabulary of(const std::vector<Label>& labels);

    size_t inputs = 0;
    std::vector<Test> tests;
    /// A bit each. Agents that have actions remember their previous state; the others have gaits.
    std::vector<std::string> actions;
    size_t max_states = kMaxMachineStates;
};

struct StateMachine {
    static int row_length(size_t inputs);

    std::string name;
    /// Those without states inside. An agent starts in the first.
    std::vector<std::string> states;
    /// For the name of any state, the first of `states` in it and the one past its last.
    std::map<std::string, std::pair<size_t, size_t>> ranges;
    std::vector<int32_t> map;
    /// For each state, the actions of a step that ends in each state.
    std::vector<int32_t> actions;
    bool needs_senses = false;
};

/// Errors give `source`, line and column.
Result<std::vector<StateMachine>> compile_machines(std::string_view text, const std::string& source,
                                                   const MachineVocabulary& vocabulary);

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
    std::vector<StateMachine> machines;
    std::vector<MachineKind> kinds;
    int blur = 8;  ///< The radius of the scent maps' blur, in cells.
};

}  // namespace throng
