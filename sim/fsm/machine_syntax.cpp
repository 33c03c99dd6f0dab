#include "sim/fsm/machine_syntax.h"

#include <algorithm>
#include <charconv>

#include "shared/text.h"

namespace throng {
namespace {

bool is_in_word(char letter) {
    return std::isalnum(letter & 0xff) != 0 || letter == '_' || letter == '.' ||
           (letter & 0x80) != 0;
}

/// Semicolons and commas count as spaces. An empty word marks the end.
std::vector<MachineWord> split_words(std::string_view text) {
    std::vector<MachineWord> words;
    TextCursor cursor(text);
    while (!cursor.rest().empty()) {
        const std::string_view rest = cursor.rest();
        const Place place = cursor.place();
        const size_t size =
            rest.starts_with("->") ? 2 : cursor.run_of(is_in_word, rest[0] == '-' ? 1 : 0);
        const std::string_view word = cursor.take(std::max<size_t>(size, 1));
        if (word != ";" && word != ",") {
            words.push_back({lower_case(word), place});
        }
    }
    words.push_back({"", cursor.previous_end()});
    return words;
}

class Parser {
public:
    Parser(std::string_view text, const std::string& source,
           const std::vector<std::string>& actions)
        : words_(split_words(text)), source_(source), actions_(actions) {}

    Result<std::vector<StateSyntax>> read_all() {
        std::vector<StateSyntax> machines;
        do {
            if (machines.size() == kMaxMachines) {
                return error_at(source_, next(),
                                fmt::format("there are at most {} machines", kMaxMachines));
            }
            THRONG_TRY(expect("machine"));
            THRONG_TRY(read_state(machines.emplace_back(), 0));
        } while (!next().text.empty());
        return machines;
    }

private:
    const MachineWord& next() const { return words_[at_]; }

    bool accept(std::string_view word) {
        const bool there = next().text == word;
        at_ += there ? 1 : 0;
        return there;
    }

    Error expected(const std::string& what) const {
        return error_at(
            source_, next(),
            fmt::format("expected {}, but found {}", what,
                        next().text.empty() ? "the end" : "'" + next().text.substr(0, 64) + "'"));
    }

    Result<void> expect(const std::string& word) {
        return accept(word) ? Result<void>() : expected("'" + word + "'");
    }

    Result<void> read_name(MachineWord& name) {
        if (next().text.empty() || !is_in_word(next().text.front())) {
            return expected("a name");
        }
        name = words_[at_++];
        return {};
    }

    /// A number from `low` to `high`, in units of which `high` is `scale`.
    Result<void> read_number(int& scaled, int low, int high, int scale) {
        const std::string& text = next().text;
        double value = 0;
        const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
        if (parsed.ec != std::errc() || parsed.ptr != text.data() + text.size() ||
            !(value >= low && value <= high)) {
            return expected(fmt::format("a number from {} to {}", low, high));
        }
        ++at_;
        scaled = static_cast<int>(std::lround(value * scale / high));
        if (scaled == 0 && value != 0) {
            scaled = value < 0 ? -1 : 1;
        }
        return {};
    }

    Result<void> read_transition(TransitionSyntax& transition, bool conditional) {
        for (bool more = conditional; more; more = accept("&")) {
            TransitionSyntax::Test& test = transition.tests.emplace_back();
            test.negated = accept("not");
            THRONG_TRY(read_name(test.word));
        }
        THRONG_TRY(expect("->"));
        THRONG_TRY(read_name(transition.target));
        if (next().text.empty() || words_[at_ + 1].text != "%") {
            return {};
        }
        THRONG_TRY(read_number(transition.chance, 0, 100, 1 << 16));
        return expect("%");
    }

    /// The index of the next word among `words`, of which the first `usable` can stand here.
    Result<int> read_choice(const StateSyntax& state, const std::vector<std::string>& words,
                            size_t usable) {
        const MachineWord& word = next();
        const size_t found = std::find(words.begin(), words.end(), word.text) - words.begin();
        if (word.text.empty()) {
            return expected(fmt::format("'}}' to close '{}'", state.name.text));
        }
        if (found >= usable) {
            return error_at(source_, word,
                            fmt::format("unknown word '{}'; {}", word.text.substr(0, 64),
                                        suggest(word.text, words)));
        }
        ++at_;
        return static_cast<int>(found);
    }

    Result<void> read_action(StateSyntax& state) {
        int& bits = accept("enter")  ? state.on_entry
                    : accept("exit") ? state.on_exit
                                     : state.within;
        std::vector<std::string> words = actions_;
        if (&bits == &state.within) {
            words.insert(words.end(), {"enter", "exit", "on", "always", "state"});
        }
        do {
            const auto action = read_choice(state, words, actions_.size());
            THRONG_TRY(action);
            bits |= 1 << *action;
        } while (accept("&"));
        return {};
    }

    Result<void> read_gait(StateSyntax& state) {
        const std::vector<std::string> words{"stay", "move", "wander", "chase",
                                             "flee", "on",   "always", "state"};
        const MachineWord& word = next();
        const auto found = read_choice(state, words, kGaitFlee + 1);
        THRONG_TRY(found);
        if (state.gait != kGaitNone) {
            return error_at(source_, word,
                            fmt::format("'{}' has a way to move already", state.name.text));
        }
        state.gait = std::max(*found, kGaitMove);
        if (*found == kGaitMove) {
            THRONG_TRY(read_number(state.x, -1, 1, 1024));
            THRONG_TRY(read_number(state.y, -1, 1, 1024));
        }
        return {};
    }

    Result<void> read_state(StateSyntax& state, int depth) {
        THRONG_TRY(read_name(state.name));
        if (depth > kMaxStateNesting) {
            return error_at(source_, state.name,
                            fmt::format("states nest at most {} deep", kMaxStateNesting));
        }
        THRONG_TRY(expect("{"));
        while (!accept("}")) {
            if (accept("state")) {
                THRONG_TRY(read_state(state.inner.emplace_back(), depth + 1));
            } else if (const bool conditional = accept("on"); conditional || accept("always")) {
                THRONG_TRY(read_transition(state.transitions.emplace_back(), conditional));
            } else {
                THRONG_TRY(actions_.empty() ? read_gait(state) : read_action(state));
            }
        }
        return {};
    }

    std::vector<MachineWord> words_;
    const std::string& source_;
    const std::vector<std::string>& actions_;
    size_t at_ = 0;
};

}  // namespace

bool is_machine_word(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), is_in_word);
}

Error error_at(const std::string& source, const MachineWord& word, const std::string& text) {
    return bad_input("{}", at_place(source, word.place, text));
}

Result<std::vector<StateSyntax>> parse_machines(std::string_view text, const std::string& source,
                                                const std::vector<std::string>& actions) {
    return Parser(text, source, actions).read_all();
}

}  // namespace throng
