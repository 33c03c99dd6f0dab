#include "tools/team/flag_drill.h"

#include "client/bots/game_program.h"
#include "proxy/language/parser.h"

namespace throng {
namespace {

/// Which flag changes hands at each update of a match: theirs or ours.
constexpr std::string_view kMatch = "ttootototootttoottootot";
static_assert(kMatch.size() == FlagDrill::kUpdatesInMatch);

std::string name_of(size_t agent) {
    return fmt::format("agent{}", agent + 1);
}

}  // namespace

TeamProgram flag_program(int agents) {
    TeamProgram program = *parse_team_program(built_in_team_program(), "capture-the-flag.team");
    Value members;
    for (int agent = 0; agent < agents; ++agent) {
        members.emplace_back(name_of(agent));
    }
    program.beliefs.set({*composition_of(program.beliefs), "members"}, members);
    return program;
}

FlagDrill::Step FlagDrill::next() {
    Step step{static_cast<size_t>(count_ % agents_)};
    if (kMatch[count_++ % kUpdatesInMatch] == 'o') {
        have_ours_ = !have_ours_;
        step.updates = {{{"flag_friend", "have"}, {have_ours_}}};
    } else {
        const std::string holder = name_of(carrier_.value_or(step.agent));
        carrier_ = carrier_ ? std::nullopt : std::optional(step.agent);
        step.updates = {{{"flag_enemy", "have"}, {carrier_.has_value()}},
                        {{"carriesTheFlag", holder}, {carrier_ ? 1000.0 : 0.0}}};
    }
    if (have_ours_) {
        step.plan = carrier_ ? "bring_it_home" : "attack";
    } else {
        step.plan = carrier_ ? "stand_off" : "get_any_flag";
    }
    return step;
}

bool follows(const TeamProxy& proxy, const std::string& plan) {
    return proxy.intentions().plans == std::vector{plan} && !proxy.role().empty();
}

}  // namespace throng
