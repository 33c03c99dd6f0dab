// throng-proxy check and plan: reading a team program without running it.

#include "proxy/commands.h"
#include "proxy/language/parser.h"
#include "proxy/language/warnings.h"
#include "proxy/planning/planner.h"
#include "shared/json.h"
#include "shared/text.h"

namespace throng {
namespace {

struct ProgramOptions {
    std::string file;
    std::vector<std::string> updates;
    bool json = false;
};

Result<void> check(const ProgramOptions& options) {
    const auto program = load_team_program(options.file);
    THRONG_TRY(program);
    const std::vector<std::string> warnings = find_warnings(*program);
    print_warnings(warnings);
    if (options.json) {
        print_json({{"warnings", warnings}});
    } else {
        fmt::print("{} is valid. Beliefs: {}, roles: {}, plans: {}, warnings: {}\n",
                   printable(options.file), program->beliefs.all.size(), program->roles.size(),
                   program->plans.size(), warnings.size());
    }
    return {};
}

Result<void> apply_updates(const std::vector<std::string>& updates, Beliefs& beliefs,
                           std::vector<std::string>& warnings) {
    for (const std::string& text : updates) {
        const auto update = parse_update(text, fmt::format("--set '{}'", text));
        THRONG_TRY(update);
        if (const std::string doubt = doubt_update(beliefs, update->name, update->value);
            !doubt.empty()) {
            warnings.push_back("--set: " + doubt);
        }
        beliefs.set(update->name, update->value);
    }
    for (const auto& [name, belief] : beliefs.all) {
        if (const auto checked = check_team_belief(belief); !checked) {
            return checked.error().within(fmt::format("--set: the belief '{}'", name));
        }
    }
    return {};
}

void explain(const TeamProgram& program, const Beliefs& beliefs, const Intentions& intentions) {
    for (const Plan& plan : program.plans) {
        const char* state = "does not start: it has an outcome already";
        if (is_among(plan, intentions.plans)) {
            state = "starts";
        } else if (!plan.precondition.holds(beliefs)) {
            state = "does not start: its precondition does not hold";
        } else if (plan.postcondition.holds(beliefs)) {
            state = "does not start: its postcondition holds already";
        }
        fmt::print("plan {} {}\n", plan.name, state);
    }
    const Team team = team_of(beliefs);
    for (const std::string& agent : team.members) {
        if (const auto role = intentions.roles.find(agent); role != intentions.roles.end()) {
            fmt::print("{} takes {} (priority {}, load {:g})\n", agent, role->second,
                       program.roles.at(role->second).priority, *team.load_of(agent, role->second));
        } else {
            fmt::print("{} has no role\n", agent);
        }
    }
    for (const std::string& role : intentions.unfilled) {
        fmt::print("nobody is able and free to take {}\n", role);
    }
}

Result<void> plan(const ProgramOptions& options) {
    const auto program = load_team_program(options.file);
    THRONG_TRY(program);
    std::vector<std::string> warnings = find_warnings(*program);
    Beliefs beliefs = initial_beliefs(*program);
    THRONG_TRY(apply_updates(options.updates, beliefs, warnings));
    print_warnings(warnings);
    const Intentions intentions = deliberate(*program, beliefs, {});
    if (!options.json) {
        explain(*program, beliefs, intentions);
        return {};
    }
    Json roles = Json::object();
    for (const auto& [agent, role] : intentions.roles) {
        roles[agent] = role;
    }
    print_json({{"plans", intentions.plans},
                {"roles", roles},
                {"unfilled", intentions.unfilled},
                {"warnings", warnings}});
    return {};
}

}  // namespace

void print_warnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        fmt::print(stderr, "warning: {}\n", printable(warning));
    }
}

void add_check_command(Command& program) {
    const auto options = std::make_shared<ProgramOptions>();
    Command command =
        program.subcommand("check", "Validates a team program, and warns of likely mistakes");
    command.text("file", options->file, "FILE", "The team program").required();
    command.flag("--json", options->json, "Print the warnings as JSON");
    command.examples({"throng-proxy check assets/teams/capture-the-flag.team"});
    command.on_run([options] { return check(*options); });
}

void add_plan_command(Command& program) {
    const auto options = std::make_shared<ProgramOptions>();
    Command command =
        program.subcommand("plan", "Shows which plans start and who takes which role");
    command.text("file", options->file, "FILE", "The team program").required();
    command.texts("--set", options->updates, "BELIEF.ATTRIBUTE=VALUE", "Change a belief first");
    command.flag("--json", options->json, "Print the plans and the roles as JSON");
    command.examples(
        {"throng-proxy plan assets/teams/capture-the-flag.team --set flag_enemy.have=true --json"});
    command.on_run([options] { return plan(*options); });
}

}  // namespace throng
