#include "tools/team/team_storm.h"

#include "tools/team/simulated_team.h"

namespace throng {
namespace {

constexpr Duration kStorm = 20s;
constexpr Duration kCalm = 20s;
constexpr Duration kBeat = 100ms;

class Storm {
public:
    Storm(uint64_t seed, int agents)
        : network_(seed),
          random_(network_.random().next()),
          team_(network_, flag_program(agents), draw_conditions(agents)),
          drill_(agents),
          said_(agents) {}

    StormResult run() {
        for (size_t member = 0; member < team_.size(); ++member) {
            later(random_.chance(0.8) ? 1s : kStorm, [this, member] { team_.start(member); });
        }
        for (int count = random_.between(2, 8); count > 0; --count) {
            later(kStorm, [this] { strike(); });
        }
        while (network_.now() < TimePoint(kStorm)) {
            speak();
            network_.run_for(kBeat);
        }
        network_.run_for(kCalm);
        Violations violations = team_.check();
        check_last_words(violations);
        return {faults_, violations.list()};
    }

private:
    std::vector<Conditions> draw_conditions(int agents) {
        std::vector<Conditions> all(agents);
        for (Conditions& conditions : all) {
            conditions = {.delay = random_.between(0ms, 50ms),
                          .jitter = random_.between(0ms, 15ms),
                          .loss = random_.chance(0.5) ? random_.uniform(0, 0.04) : 0,
                          .burst = random_.uniform(1, 4),
                          .duplication = random_.uniform(0, 0.03),
                          .reordering = random_.uniform(0, 0.05),
                          .drift_ppm = random_.between(-2000, 2000)};
        }
        return all;
    }

    /// Within `most`, and before the calm.
    void later(Duration most, Task task) {
        const Duration left = std::max<Duration>(TimePoint(kStorm) - network_.now(), 0s);
        network_.events().add(network_.now() + random_.between(0s, std::min(most, left)),
                              std::move(task));
    }

    void hold(int& count, Duration most) {
        ++count;
        later(most, [&count] { --count; });
    }

    void strike() {
        ++faults_;
        const size_t member = random_.below(team_.size());
        const Duration most = random_.chance(0.5) ? 3s : kStorm;
        Host& host = team_[member].host;
        const uint64_t kind = random_.below(5);
        if (kind == 0) {
            team_.stop(member, random_.chance(0.5) ? Exit::Crash : Exit::Clean);
            said_[member].clear();
            if (random_.chance(0.7)) {
                later(most, [this, member] { team_.start(member); });
            }
        } else if (kind == 1) {
            hold(random_.chance(0.5) ? host.incoming_cut : host.outgoing_cut, most);
        } else if (kind == 2) {
            hold(host.blocked_to[team_[random_.below(team_.size())].host.number], most);
        } else if (kind == 3) {
            partition(most);
        } else if (team_[member].runtime) {
            team_[member].runtime->freeze(random_.between(100ms, 5s));
        }
    }

    void partition(Duration most) {
        const uint64_t sides = random_.next();
        const auto change = [this, sides](int by) {
            for (size_t from = 0; from < team_.size(); ++from) {
                for (size_t to = 0; to < team_.size(); ++to) {
                    const bool apart = (sides >> from & 1) != (sides >> to & 1);
                    team_[from].host.blocked_to[team_[to].host.number] += apart ? by : 0;
                }
            }
        };
        change(1);
        later(most, [change] { change(-1); });
    }

    void speak() {
        FlagDrill::Step step = drill_.next();
        if (!team_[step.agent].council || team_[step.agent].runtime->frozen()) {
            return;
        }
        Proxy& proxy = team_.proxy(step.agent);
        // An attribute that is never set again shows whether this very statement has lasted.
        const AttributeName word{proxy.name(), fmt::format("word{}", ++words_)};
        step.updates.push_back({word, {true}});
        if (proxy.believe(std::move(step.updates))) {
            said_[step.agent].push_back(word);
        }
    }

    void check_last_words(Violations& violations) {
        for (size_t member = 0; member < team_.size(); ++member) {
            for (const AttributeName& word : said_[member]) {
                if (team_.proxy(member).beliefs().find(word) == nullptr) {
                    violations.add(kNothingLost, word.dotted() + " is not believed");
                }
            }
        }
    }

    Network network_;
    Random random_;
    SimulatedTeam team_;
    FlagDrill drill_;
    std::vector<std::vector<AttributeName>> said_;  ///< By each member's running process.
    int words_ = 0;
    int faults_ = 0;
};

}  // namespace

StormResult run_team_storm(uint64_t seed) {
    return Storm(seed, Random(~seed).between(2, 8)).run();
}

}  // namespace throng
