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
    Compiler(const std::string& source, const std::vector<Label>& labels) : source_(source) {
        for (const Label& label : labels) {
            inputs_.push_back(lower_case(label.name));
        }
        labels_ = inputs_.size();
        inputs_.insert(inputs_.end(), {"near", "far"});
    }

    Result<Machine> compile(const StateSyntax& root) {
        machine_.name = root.name.text;
        THRONG_TRY(list_states({&root}));
        for (const Path& path : leaves_) {
            THRONG_TRY(add_row(path));
        }
        return std::move(machine_);
    }

private:
    /// From the machine to a state.
    using Path = std::vector<const StateSyntax*>;

    Result<void> list_states(const Path& path) {
        const StateSyntax& state = *path.back();
        // To enter a state is to enter the first one inside it.
        if (path.size() > 1 && !entries_.emplace(state.name.text, leaves_.size()).second) {
            return error_at(source_, state.name,
                            fmt::format("there is a state '{}' already", state.name.text));
        }
        if (path.size() > 1) {
            names_.push_back(state.name.text);
        }
        if (state.inner.empty() && leaves_.size() == kMaxMachineStates) {
            return error_at(source_, state.name,
                            fmt::format("a machine has at most {} states", kMaxMachineStates));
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
        return {};
    }

    /// A bit for each input on which the transition may fire.
    Result<uint64_t> inputs_of(const TransitionSyntax& transition) {
        uint64_t inputs = ~uint64_t{0};
        for (const auto& [word, negated] : transition.tests) {
            const size_t found =
                std::find(inputs_.begin(), inputs_.end(), word.text) - inputs_.begin();
            if (found == inputs_.size()) {
                return error_at(
                    source_, word,
                    fmt::format("unknown input '{}'; {}", word.text, suggest(word.text, inputs_)));
            }
            constexpr uint64_t kFar = 0x5555555555555555;
            machine_.needs_senses = machine_.needs_senses || found >= labels_;
            const uint64_t holds = found < labels_    ? uint64_t{3} << (2 * found)
                                   : found == labels_ ? ~kFar
                                                      : kFar;
            inputs &= negated ? ~holds : holds;
            if ((inputs & ((uint64_t{1} << 2 * labels_) - 1)) == 0) {
                return error_at(source_, word, "these tests can never all hold");
            }
        }
        return inputs;
    }

    Result<void> add_row(const Path& path) {
        std::vector<int32_t> row(Machine::row_length(labels_));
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
        for (size_t input = 0; input < 2 * labels_; ++input) {
            int32_t* first = &row[kRowOutcomes + input * kMaxOutcomes];
            int32_t* free = std::find(first, first + kMaxOutcomes, 0);
            const int64_t taken = free == first ? 0 : free[-1] >> 8;
            const int64_t bound = taken + (kCertain - taken) * transition.chance / kCertain;
            if ((*inputs >> input & 1) == 0 || bound == taken) {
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
    std::vector<std::string> inputs_;
    size_t labels_;
    std::map<std::string, size_t> entries_;
    std::vector<std::string> names_;
    std::vector<Path> leaves_;
    Machine machine_;
};

}  // namespace

int Machine::row_length(size_t labels) {
    return kRowOutcomes + 2 * static_cast<int>(labels) * kMaxOutcomes;
}

Result<std::vector<Machine>> compile_machines(std::string_view text, const std::string& source,
                                              const std::vector<Label>& labels) {
    if (text.size() > kMaxMachineTextBytes) {
        return bad_input("{} is larger than the limit of {} bytes", source, kMaxMachineTextBytes);
    }
    const auto parsed = parse_machines(text, source);
    THRONG_TRY(parsed);
    std::vector<Machine> machines;
    for (const StateSyntax& root : *parsed) {
        if (std::any_of(machines.begin(), machines.end(),
                        [&](const Machine& other) { return other.name == root.name.text; })) {
            return error_at(source, root.name,
                            fmt::format("there is a machine '{}' already", root.name.text));
        }
        auto machine = Compiler(source, labels).compile(root);
        THRONG_TRY(machine);
        machines.push_back(std::move(*machine));
    }
    return machines;
}

}  // namespace throng
