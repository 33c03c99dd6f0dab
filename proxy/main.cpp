// throng-proxy: checks team programs and shows what they would do.

#include <nlohmann/json.hpp>

#include "proxy/language/parser.h"
#include "proxy/language/warnings.h"
#include "proxy/planning/planner.h"
#include "proxy/planning/team.h"
#include "shared/program.h"
#include "shared/text.h"

namespace throng {
namespace {

using Json = nlohmann::ordered_json;

struct Options {
    std::string file;
    std::vector<std::string> updates;
    bool json = false;
};

void print_json(const Json& json) {
    fmt::print("{}\n", json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

void print_warnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        fmt::print(stderr, "warning: {}\n", printable(warning));
    }
}

Result<void> check(const Options& options) {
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
        if (const std::string doubt = doubt_update(beliefs, update->first, update->second);
            !doubt.empty()) {
            warnings.push_back("--set: " + doubt);
        }
        beliefs.set(update->first, update->second);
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
        const char* state = "does not start: its precondition does not hold";
        if (plan.precondition.holds(beliefs)) {
            state = plan.postcondition.holds(beliefs)
                        ? "does not start: its postcondition holds already"
                        : "starts";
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

Result<void> plan(const Options& options) {
    const auto program = load_team_program(options.file);
    THRONG_TRY(program);
    std::vector<std::string> warnings = find_warnings(*program);
    Beliefs beliefs = program->beliefs;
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
}  // namespace throng

int main(int argc, char** argv) {
    using namespace throng;
    const std::string check_example = "throng-proxy check assets/teams/capture-the-flag.team";
    const std::string plan_example =
        "throng-proxy plan assets/teams/capture-the-flag.team --set flag_enemy.have=true --json";
    Options options;
    Program program("throng-proxy", "Checks team programs and shows what they would do.");
    program.examples({check_example, plan_example});

    Command checking =
        program.subcommand("check", "Validates a team program, and warns of likely mistakes");
    checking.text("file", options.file, "FILE", "The team program").required();
    checking.flag("--json", options.json, "Print the warnings as JSON");
    checking.examples({check_example});
    checking.on_run([&] { return check(options); });

    Command planning =
        program.subcommand("plan", "Shows which plans start and who takes which role");
    planning.text("file", options.file, "FILE", "The team program").required();
    planning.texts("--set", options.updates, "BELIEF.ATTRIBUTE=VALUE", "Change a belief first");
    planning.flag("--json", options.json, "Print the plans and the roles as JSON");
    planning.examples({plan_example});
    planning.on_run([&] { return plan(options); });
    return program.run(argc, argv);
}
