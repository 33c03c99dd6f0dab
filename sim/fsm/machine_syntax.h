// The text of state machines as a tree, before names are looked up.
#pragma once

#include "shared/text_cursor.h"
#include "sim/crowd/rules/pass_layouts.h"
#include "sim/fsm/machine.h"

namespace throng {

/// In lower case.
struct MachineWord {
    std::string text;
    Place place;
};

/// Whether a machine could use `text` as a name.
bool is_machine_word(std::string_view text);

Error error_at(const std::string& source, const MachineWord& word, const std::string& text);

struct TransitionSyntax {
    struct Test {
        MachineWord word;
        bool negated = false;
    };

    std::vector<Test> tests;  ///< All must hold.
    MachineWord target;
    int chance = 1 << 16;  ///< In 65,536ths.
};

/// A machine is its outermost state.
struct StateSyntax {
    MachineWord name;
    int gait = kGaitNone;
    int x = 0;
    int y = 0;
    // A bit for each action.
    int on_entry = 0;
    int on_exit = 0;
    int within = 0;
    std::vector<TransitionSyntax> transitions;
    std::vector<StateSyntax> inner;
};

/// Without `actions`, states have gaits.
Result<std::vector<StateSyntax>> parse_machines(std::string_view text, const std::string& source,
                                                const std::vector<std::string>& actions);

}  // namespace throng
