#include "client/bots/teammate.h"

#include "client/bots/perception.h"

namespace throng {
namespace {

constexpr Duration kConferenceInterval = 100ms;
constexpr Duration kSightingInterval = 500ms;
constexpr Duration kSightingLifetime = 2s;
/// Ratings count in steps of this many metres, and change only when they are off by a whole step.
constexpr float kRatingStep = 10;
/// A tank that waits to respawn counts as being this much farther from everything.
constexpr float kRespawnMetres = 45;

constexpr const char* kSightings = "sighting";

/// The updates that would bring the team's beliefs in line with one tank's.
class Report {
public:
    explicit Report(const Beliefs& beliefs) : beliefs_(beliefs) {}

    void state(const AttributeName& name, Value value) {
        if (const Value* known = beliefs_.find(name); known == nullptr || *known != value) {
            updates_.push_back({name, std::move(value)});
        }
    }

    void rate(const AttributeName& name, float metres) {
        const auto* known = single<double>(beliefs_.find(name));
        const double rating = -metres / kRatingStep;
        if (known == nullptr || std::abs(*known - rating) >= 1) {
            state(name, {std::round(rating)});
        }
    }

    std::vector<BeliefUpdate> take() { return std::move(updates_); }

private:
    const Beliefs& beliefs_;
    std::vector<BeliefUpdate> updates_;
};

struct Spotting {
    Vec2 position;
    Duration age;
};

/// Empty for a value that is not one, or that is not of the last few seconds.
std::optional<Spotting> read_sighting(const Value* value, Duration now) {
    std::array<float, 3> numbers{};
    for (size_t i = 0; i < numbers.size(); ++i) {
        const auto* number =
            value != nullptr && i < value->size() ? std::get_if<double>(&(*value)[i]) : nullptr;
        if (number == nullptr || std::abs(*number) > 1e6) {
            return std::nullopt;
        }
        numbers[i] = static_cast<float>(*number);
    }
    const Spotting sighting{{numbers[0], numbers[1]}, now - from_seconds(numbers[2] / 10)};
    return std::chrono::abs(sighting.age) < kSightingLifetime ? std::optional(sighting)
                                                              : std::nullopt;
}

void report_flags(const MatchView& seen, Report& report) {
    using enum FlagState::Place;
    report.state({"flag_friend", "have"}, {seen.flags[seen.team].place == Home});
    report.state({"flag_enemy", "have"}, {seen.flags[1 - seen.team].place == Carried});
    for (const TankView& mate : seen.tanks) {
        if (mate.team == seen.team) {
            report.state({"carriesTheFlag", agent_name(mate.seat)},
                         {mate.carries_flag ? 1000.0 : 0.0});
        }
    }
}

void report_ratings(const MatchView& seen, const TankView& self, Report& report) {
    const Vec2 base = arena::kBases[seen.team].metres();
    const auto metres_to = [&](Vec2 point) {
        return self.health > 0 ? (point - self.tank.position).length()
                               : (point - base).length() + kRespawnMetres;
    };
    const std::string name = agent_name(seen.seat);
    report.rate({"nearOurBase", name}, metres_to(base));
    report.rate({"nearOurFlag", name}, metres_to(seen.flags[seen.team].position));
    report.rate({"nearTheirFlag", name}, metres_to(seen.flags[1 - seen.team].position));
}

void report_opponents(const MatchView& seen, const Beliefs& beliefs, Report& report) {
    for (const TankView& other : seen.tanks) {
        const AttributeName name{kSightings, agent_name(other.seat)};
        const auto known = read_sighting(beliefs.find(name), seen.time);
        if (other.team != seen.team && (!known || known->age >= kSightingInterval)) {
            const Vec2 at = other.tank.position;
            report.state(name, {std::round(double{at.x}), std::round(double{at.y}),
                                std::round(in_seconds(seen.time) * 10)});
        }
    }
}

Briefing read_briefing(const TeamProxy& proxy, const MatchView& seen) {
    Briefing briefing{.role = proxy.role()};
    for (const TankView& mate : seen.tanks) {
        const auto held = proxy.intentions().roles.find(agent_name(mate.seat));
        if (mate.seat != seen.seat && held != proxy.intentions().roles.end() &&
            held->second == briefing.role) {
            briefing.partners.push_back(mate.seat);
        }
    }
    if (const auto all = proxy.beliefs().all.find(kSightings); all != proxy.beliefs().all.end()) {
        for (const auto& entry : all->second) {
            const auto is_it = [&](const TankView& tank) {
                return agent_name(tank.seat) == entry.first;
            };
            const auto sighting = read_sighting(&entry.second, seen.time);
            if (sighting && std::none_of(seen.tanks.begin(), seen.tanks.end(), is_it)) {
                briefing.sightings.push_back(sighting->position);
            }
        }
    }
    return briefing;
}

}  // namespace

std::string agent_name(Seat seat) {
    return "seat" + std::to_string(raw(seat));
}

const Briefing& Teammate::confer(TeamProxy& proxy, const MatchView& view, bool may_speak) {
    if (std::chrono::abs(view.time - conferred_) < kConferenceInterval) {
        return briefing_;
    }
    conferred_ = view.time;
    const MatchView seen = perceive(view);
    // Waiting for the last report keeps a stalled log from filling with stale ones.
    if (const TankView* self = seen.find(seen.seat);
        self != nullptr && may_speak && proxy.backlog() == 0) {
        Report report(proxy.beliefs());
        report_flags(seen, report);
        report_ratings(seen, *self, report);
        report_opponents(seen, proxy.beliefs(), report);
        std::ignore = proxy.believe(report.take());
    }
    briefing_ = read_briefing(proxy, seen);
    return briefing_;
}

}  // namespace throng
