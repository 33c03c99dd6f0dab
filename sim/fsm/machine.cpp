#include "sim/fsm/machine.h"

#include <algorithm>
#include <map>

#include "shared/text.h"
#include "sim/fsm/machine_syntax.h"

namespace throng {
namespace {

constexpr int kCertain = 1 << 16;

/// Flattens one machine: each state without inner states becomes a row, with the transitions and
/// the gait of all that it lies in.
class Compiler {
public:
    Compiler(const std::string& source, const MachineVocabulary& vocabulary)
        : source_(source), vocabulary_(vocabulary) {}

    Result<StateMachine> compile(const StateSyntax& root) {
        machine_.name = root.name.text;
        if (!vocabulary_.actions.empty()) {
            entries_.emplace(names_.emplace_back("previous"), kPreviousState);
        }
        THRONG_TRY(list_states({&root}));
        for (const Path& path : leaves_) {
            THRONG_TRY(add_row(path));
            for (const Path& next : leaves_) {
                machine_.actions.push_back(actions_between(path, next));
            }
        }
        return std::move(machine_);
    }

private:
    /// From the machine to a state.
    using Path = std::vector<const StateSyntax*>;

    Result<void> list_states(const Path& path) {
        const StateSyntax& state = *path.back();
        const size_t first = leaves_.size();
        // To enter a state is to enter the first one inside it.
        if (path.size() > 1 && !entries_.emplace(state.name.text, leaves_.size()).second) {
            return error_at(source_, state.name,
                            fmt::format("there is a state '{}' already", state.name.text));
        }
        if (path.size() > 1) {
            names_.push_back(state.name.text);
        }
        if (state.inner.empty() && leaves_.size() == vocabulary_.max_states) {
            return error_at(source_, state.name,
                            fmt::format("a machine has at most {} states", vocabulary_.max_states));
        }
        if (state.inner.empty()) {
            leaves_.push_back(path);
            machine_.states.push_back(state.name.text);
        }
        for (const StateSyntax& inner : state.inner) {
            Path longer = path;
            longer.push_back(&inner);
            THRONG_TRY(list_states(longer));
        }
        machine_.ranges.try_emplace(state.name.text, first, leaves_.size());
        return {};
    }

    /// For each input, whether the transition may fire.
    Result<std::vector<bool>> inputs_of(const TransitionSyntax& transition) {
        std::vector<bool> inputs(vocabulary_.inputs, true);
        std::vector<std::string> names;
        for (const MachineVocabulary::Test& test : vocabulary_.tests) {
            names.push_back(test.name);
        }
        for (const auto& [word, negated] : transition.tests) {
            const size_t found = std::find(names.begin(), names.end(), word.text) - names.begin();
            if (found == names.size()) {
                return error_at(
                    source_, word,
                    fmt::format("unknown input '{}'; {}", word.text, suggest(word.text, names)));
            }
            const MachineVocabulary::Test& test = vocabulary_.tests[found];
            machine_.needs_senses = machine_.needs_senses || test.needs_senses;
            for (size_t input = 0; input < inputs.size(); ++input) {
                inputs[input] = inputs[input] && test.holds(input) != negated;
            }
            if (std::count(inputs.begin(), inputs.end(), true) == 0) {
                return error_at(source_, word, "these tests can never all hold");
            }
        }
        return inputs;
    }

    /// States that hold both ends are neither left nor entered.
    static int actions_between(const Path& from, const Path& to) {
        const auto [left, entered] = std::mismatch(from.begin(), from.end(), to.begin(), to.end());
        int bits = 0;
        std::for_each(left, from.end(), [&](const StateSyntax* state) { bits |= state->on_exit; });
        std::for_each(entered, to.end(),
                      [&](const StateSyntax* state) { bits |= state->on_entry; });
        std::for_each(to.begin(), to.end(),
                      [&](const StateSyntax* state) { bits |= state->within; });
        return bits;
    }

    Result<void> add_row(const Path& path) {
        std::vector<int32_t> row(StateMachine::row_length(vocabulary_.inputs));
        for (const StateSyntax* state : path) {
            if (state->gait != kGaitNone) {
                row[kRowGait] = state->gait;
                row[kRowX] = state->x;
                row[kRowY] = state->y;
            }
            for (const TransitionSyntax& transition : state->transitions) {
                THRONG_TRY(add_outcomes(transition, row));
            }
        }
        machine_.needs_senses = machine_.needs_senses || row[kRowGait] >= kGaitChase;
        machine_.map.insert(machine_.map.end(), row.begin(), row.end());
        return {};
    }

    /// A transition takes its chance of what the ones before it have left.
    Result<void> add_outcomes(const TransitionSyntax& transition, std::vector<int32_t>& row) {
        const auto inputs = inputs_of(transition);
        THRONG_TRY(inputs);
        const auto target = entries_.find(transition.target.text);
        if (target == entries_.end()) {
            return error_at(source_, transition.target,
                            fmt::format("unknown state '{}'; {}", transition.target.text,
                                        suggest(transition.target.text, names_)));
        }
        for (size_t input = 0; input < vocabulary_.inputs; ++input) {
            int32_t* first = &row[kRowOutcomes + input * kMaxOutcomes];
            int32_t* free = std::find(first, first + kMaxOutcomes, 0);
            const int64_t taken = free == first ? 0 : free[-1] >> 8;
            const int64_t bound = taken + (kCertain - taken) * transition.chance / kCertain;
            if (!(*inputs)[input] || bound == taken) {
                continue;
            }
            if (free == first + kMaxOutcomes) {
                return error_at(
                    source_, transition.target,
                    fmt::format("at most {} transitions can compete for one input", kMaxOutcomes));
            }
            *free = static_cast<int32_t>(bound << 8 | static_cast<int64_t>(target->second));
        }
        return {};
    }

    const std::string& source_;
    const MachineVocabulary& vocabulary_;
    std::map<std::string, size_t> entries_;
    std::vector<std::string> names_;
    std::vector<Path> leaves_;
    StateMachine machine_;
};

}  // namespace

MachineVocabulary MachineVocabulary::of(const std::vector<Label>& labels) {
    MachineVocabulary words{2 * labels.size()};
    for (const Label& label : labels) {
        words.tests.push_back({lower_case(label.name), [number = words.tests.size()](size_t input) {
                                   return input / 2 == number;
                               }});
    }
    words.tests.push_back({"near", [](size_t input) { return input % 2 == 1; }, true});
    words.tests.push_back({"far", [](size_t input) { return input % 2 == 0; }, true});
    return words;
}

int StateMachine::row_length(size_t inputs) {
    return kRowOutcomes + static_cast<int>(inputs) * kMaxOutcomes;
}

Result<std::vector<StateMachine>> compile_machines(std::string_view text, const std::string& source,
                                                   const MachineVocabulary& vocabulary) {
    if (text.size() > kMaxMachineTextBytes) {
        return bad_input("{} is larger than the limit of {} bytes", source, kMaxMachineTextBytes);
    }
    const auto parsed = parse_machines(text, source, vocabulary.actions);
    THRONG_TRY(parsed);
    std::vector<StateMachine> machines;
    for (const StateSyntax& root : *parsed) {
        if (std::any_of(machines.begin(), machines.end(),
                        [&](const StateMachine& other) { return other.name == root.name.text; })) {
            return error_at(source, root.name,
                            fmt::format("there is a machine '{}' already", root.name.text));
        }
        auto machine = Compiler(source, vocabulary).compile(root);
        THRONG_TRY(machine);
        machines.push_back(std::move(*machine));
    }
    return machines;
}

}  // namespace throng
