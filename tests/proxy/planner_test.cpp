#include "proxy/planning/planner.h"

#include <cmath>

#include "proxy/language/parser.h"
#include "proxy/language/warnings.h"
#include "proxy/planning/allocation.h"
#include "shared/random.h"
#include "support/testing.h"

namespace throng {
namespace {

using Choice = std::vector<std::optional<size_t>>;
using Names = std::vector<std::string>;

constexpr int kPriorities = 3;

/// The five aims spelt out, the most important first. Empty for a choice that breaks a rule.
std::vector<int64_t> merit(const std::vector<Demand>& demands, const Aptitudes& aptitudes,
                           const Choice& choice) {
    std::vector<int64_t> filled((choice.size() + 1) * kPriorities);
    std::array<int64_t, 3> sums{};
    std::vector<int> holders(demands.size());
    for (size_t agent = 0; agent < choice.size(); ++agent) {
        if (!choice[agent]) {
            continue;
        }
        const Demand& demand = demands[*choice[agent]];
        const auto& aptitude = aptitudes[agent][*choice[agent]];
        const int beyond = std::max(++holders[*choice[agent]] - demand.places, 0);
        if (!aptitude || (beyond > 0 && !demand.open)) {
            return {};
        }
        ++filled[beyond * kPriorities + kPriorities - 1 - demand.priority];
        sums = {sums[0] + aptitude->preference, sums[1] - aptitude->load,
                sums[2] + (aptitude->holds_it ? 1 : 0)};
    }
    filled.insert(filled.end(), sums.begin(), sums.end());
    return filled;
}

std::vector<int64_t> best_merit(const std::vector<Demand>& demands, const Aptitudes& aptitudes,
                                Choice& choice) {
    if (choice.size() == aptitudes.size()) {
        return merit(demands, aptitudes, choice);
    }
    std::vector<int64_t> best;
    for (size_t demand = 0; demand <= demands.size(); ++demand) {
        choice.push_back(demand < demands.size() ? std::optional(demand) : std::nullopt);
        best = std::max(best, best_merit(demands, aptitudes, choice));
        choice.pop_back();
    }
    return best;
}

TEST(Allocation, IsAsGoodAsBruteForceAndThenStaysAsItIs) {
    Random random(1);
    for (int round = 0; round < 1500; ++round) {
        std::vector<Demand> demands(random.below(5));
        for (Demand& demand : demands) {
            demand = {random.between(0, kPriorities - 1), random.between(1, 2), random.chance(0.4)};
        }
        Aptitudes aptitudes(random.below(6), Aptitudes::value_type(demands.size()));
        for (auto& agent : aptitudes) {
            const size_t held = random.below(5);
            for (size_t demand = 0; demand < demands.size(); ++demand) {
                if (random.chance(0.7)) {
                    agent[demand] = {random.between(-1, 1), random.between(1, 2), demand == held};
                }
            }
        }
        const Choice chosen = allocate(demands, aptitudes);
        Choice scratch;
        ASSERT_EQ(merit(demands, aptitudes, chosen), best_merit(demands, aptitudes, scratch))
            << round;

        for (size_t agent = 0; agent < chosen.size(); ++agent) {
            for (size_t demand = 0; demand < demands.size(); ++demand) {
                if (aptitudes[agent][demand]) {
                    aptitudes[agent][demand]->holds_it = chosen[agent] == demand;
                }
            }
        }
        ASSERT_EQ(allocate(demands, aptitudes), chosen) << round;
    }
}

struct FlagTeam : testing::Test {
    void believe(const std::string& text) {
        const auto update = *parse_update(text, "update");
        beliefs.set(update.name, update.value);
        now = deliberate(program, beliefs, now);
    }

    Names roles() const {
        Names held;
        for (const char* agent : {"kestrel", "heron", "swift"}) {
            held.push_back(now.roles.contains(agent) ? now.roles.at(agent) : "");
        }
        return held;
    }

    TeamProgram program = *load_team_program(source_path("assets/teams/capture-the-flag.team"));
    Beliefs beliefs = program.beliefs;
    Intentions now;
};

TEST_F(FlagTeam, FollowsTheFlagsAndUsesItsPlansAgain) {
    EXPECT_TRUE(find_warnings(program).empty());
    for (int lap = 0; lap < 2; ++lap) {
        believe("nearOurBase.heron = 5");
        EXPECT_EQ(now.plans, Names{"attack"});
        EXPECT_EQ(roles(), (Names{"Raid", "Guard", "Raid"}));
        believe("carriesTheFlag.swift = 1");
        believe("flag_enemy.have = true");
        EXPECT_EQ(roles(), (Names{"Guard", "Guard", "Carry"}));
        believe("flag_friend.have = false");
        EXPECT_EQ(roles(), (Names{"Recover", "Recover", "Carry"}));
        believe("flag_enemy.have = false");
        EXPECT_EQ(roles(), (Names{"Recover", "Recover", "Recover"}));
        believe("flag_friend.have = true");
    }
}

TEST_F(FlagTeam, NobodySwapsWithoutGain) {
    believe("nearOurBase.swift = 1");
    believe("nearOurBase.swift = 0");
    EXPECT_EQ(now.roles.at("swift"), "Guard");
    beliefs.all["heron_guard"] = {
        {"type", {"capability"}}, {"rapId", {"heron"}}, {"roleId", {"Guard"}}};
    believe("heron_guard.load = 40");
    EXPECT_EQ(now.roles.at("heron"), "Guard");
    believe("heron_guard.load = 101");
    EXPECT_EQ(now.roles.at("heron"), "Raid");
}

TEST_F(FlagTeam, ALostMemberOrANewcomerLeadsToReallocation) {
    believe("team.members = heron");
    EXPECT_EQ(roles(), (Names{"", "Raid", ""}));
    EXPECT_EQ(now.unfilled, Names{"Guard"});
    believe("team.members = kestrel, heron");
    EXPECT_EQ(roles(), (Names{"Guard", "Raid", ""}));
    EXPECT_TRUE(now.unfilled.empty());
}

TEST(Planner, APlanRunsUntilItsPostconditionAndServesAnyTeamSize) {
    std::string text =
        "belief a { n: 0; }\nplan p { roles: Lead, Follow+; precondition { a.n == 0 } "
        "postcondition { a.n > 1 } }\n";
    std::string members;
    for (size_t agent = 0; agent < kMaxTeamMembers; ++agent) {
        members += fmt::format("{}m{}", agent == 0 ? "" : ",", agent);
        for (const char* role : {"Lead", "Follow"}) {
            text += fmt::format("belief {0}{1} {{ type: capability; rapId: m{1}; roleId: {0}; }}\n",
                                role, agent);
        }
    }
    const TeamProgram program = *parse_team_program(
        text + "belief t { type: teamComposition; members: " + members + "; }", "t");
    Beliefs beliefs = program.beliefs;
    Intentions now = deliberate(program, beliefs, {});
    beliefs.set({"a", "n"}, {1.0});
    EXPECT_TRUE(deliberate(program, beliefs, {}).plans.empty());
    now = deliberate(program, beliefs, now);
    EXPECT_EQ(std::count_if(now.roles.begin(), now.roles.end(),
                            [](const auto& held) { return held.second == "Follow"; }),
              63);
    beliefs.set({"a", "n"}, {2.0});
    EXPECT_TRUE(deliberate(program, beliefs, now).roles.empty());
}

}  // namespace
}  // namespace throng
