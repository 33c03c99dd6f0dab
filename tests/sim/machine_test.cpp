#include "sim/fsm/machine.h"

#include <cmath>

#include "support/crowds.h"

namespace throng {
namespace {

/// 4,000 agents of one kind, on a red strip and a green one.
Result<Flock> world_with(const std::string& machines, const std::string& layers = "m") {
    return flock_from(fmt::format(R"(model = "machines"
        agents = 4000
        world = {{ width = 60, depth = 60 }}
        label = [{{ name = "red", colour = "#ff0000" }}, {{ name = "green", colour = "#00ff00" }}]
        kind = [{{ name = "k", speed = 4, machines = "{}" }}]
        machines.text = '''{}''')",
                                  layers, machines));
}

double share_in_state(const std::vector<Agent>& agents, int state) {
    const auto count = std::count_if(agents.begin(), agents.end(),
                                     [&](const Agent& a) { return (a.spare & 255) == state; });
    return static_cast<double>(count) / static_cast<double>(agents.size());
}

TEST(Machines, ThePatrolTurnsAtTheOuterStrips) {
    const Flock flock = built_in_flock("patrol", 500);
    const int third = flock.params().size_x / 3;
    const int slack = static_cast<int>(flock.length(3));
    const std::vector<Agent> agents = agents_after(flock, 800);
    for (const Agent& agent : agents) {
        EXPECT_GT(agent.x, third - slack);
        EXPECT_LT(agent.x, 2 * third + slack);
        EXPECT_EQ(agent.vx > 0, (agent.spare & 255) == 0);
    }
    EXPECT_NEAR(share_in_state(agents, 0), 0.5, 0.3);
}

TEST(Machines, ATransitionTakesItsChanceOfWhatEarlierOnesLeft) {
    const auto agents = agents_after(
        *world_with("machine m { state a { always -> b 20%; always -> c 50% } state b {} "
                    "state c {} }"),
        1);
    EXPECT_NEAR(share_in_state(agents, 1), 0.2, 0.03);
    EXPECT_NEAR(share_in_state(agents, 2), 0.4, 0.03);
}

TEST(Machines, AnOuterStateLendsItsGaitAndItsTransitionsComeFirst) {
    const Flock flock = *world_with(R"(machine m {
        state outer { move 0 1; on not red -> out
                      state one { always -> two } state two {} }
        state out { state inside { stay } } })");
    for (const Agent& agent : agents_after(flock, 1)) {
        const bool on_red = agent.x < flock.params().size_x / 2;
        EXPECT_EQ(agent.spare & 255, on_red ? 1 : 2);
        EXPECT_EQ(agent.vy != 0, on_red);
    }
}

TEST(Machines, TheHighestLayerWithAGaitDecides) {
    const Flock flock = *world_with(R"(machine low { state s { move 0 1 } }
        machine high { state idle { on green -> busy } state busy { stay } })",
                                    "low, high");
    for (const Agent& agent : agents_after(flock, 1)) {
        EXPECT_EQ(agent.vy != 0, agent.x < flock.params().size_x / 2);
    }
}

TEST(Machines, ChasersGoUpTheScentAndPreyDownIt) {
    const Flock flock = *flock_from(R"(model = "machines"
        agents = 2
        world = { width = 100, depth = 100 }
        kind = [{ name = "fox", senses = "hare" }, { name = "hare", senses = "fox" }]
        machines.text = 'machine fox { state s { chase } } machine hare { state s { flee } }')");
    for (const auto& [dx, dy] : {std::pair(8, 0), {-6, 6}, {0, -8}, {-6, -6}}) {
        std::vector<Agent> pair = agents_after(flock, 0);
        pair[0].x = pair[0].y = static_cast<int>(flock.length(51));
        pair[1].x = static_cast<int>(flock.length(51 + dx));
        pair[1].y = static_cast<int>(flock.length(51 + dy));
        for (const Agent& agent : agents_after(flock, 1, {}, pair)) {
            const double along = (agent.vx * dx + agent.vy * dy) / std::hypot(dx, dy);
            EXPECT_GT(along, 0.95 * static_cast<double>(flock.speed(1))) << dx << " " << dy;
        }
    }
}

TEST(Machines, OneAgentsScentReachesAsFarAsTheBlur) {
    for (const int blur : {1, 8, 16}) {
        const Flock flock = *flock_from(fmt::format(R"(model = "machines"
            agents = 2
            world = {{ width = 50, cell = 1 }}
            kind = [{{ name = "a", senses = "b" }}, {{ name = "b" }}]
            machines.blur = {}
            machines.text = 'machine a {{ state s {{ on near -> t }} state t {{}} }} machine b {{}}')",
                                                    blur));
        for (const int cells : {blur, blur + 1}) {
            std::vector<Agent> pair = agents_after(flock, 0);
            pair[0].x = pair[0].y = pair[1].y = static_cast<int>(flock.length(20));
            pair[1].x = static_cast<int>(flock.length(20 + cells));
            EXPECT_EQ(agents_after(flock, 1, {}, pair)[0].spare, cells == blur ? 1 : 0) << blur;
        }
    }
}

TEST(Machines, MistakesAreNamedWithTheirPlace) {
    std::string deep = "machine m {";
    std::string many = deep;
    for (size_t state = 0; state <= kMaxMachineStates; ++state) {
        deep += fmt::format(" state s{} {{", state);
        many += fmt::format(" state s{} {{}}", state);
    }
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"machine m {\n state a { on gren -> a } }", "2:15: unknown input 'gren'; did you"},
             {"machine m { state east { always -> eats } }", "did you mean 'east'?"},
             {"machine m { state a { wonder } }", "did you mean 'wander'?"},
             {"machine m { state a {} state A {} }", "there is a state 'a' already"},
             {"machine m { state a { always -> a 101% } }", "a number from 0 to 100"},
             {"machine m { state a { stay", "expected '}' to close 'a'"},
             {"machine m { state a { chase } }", "needs 'senses'"},
             {"machine n { state a {} }", "there is no 'm'"},
             {"machine m { state a { on red & green -> a } }", "can never all hold"},
             {"machine\u00a0m { state roam { state a { always -> raom } } }",
              "did you mean 'roam'?"},
             {deep, "nest at most 16 deep"},
             {many + "}", "at most 256 states"}}) {
        EXPECT_TRUE(fails_with(world_with(text), message));
    }
}

TEST(LabelMaps, APixelTakesTheNearestLabelIfOneIsNear) {
    const std::vector<Label> labels{{"black"}, {"red", {255, 0, 0}}};
    Image image{3, 1, {{60000, 900, 0, 65535}, {0, 2000, 0, 65535}, {65535, 0, 0, 0}}};
    EXPECT_EQ(LabelMap::paint(image, labels)->pixels, (std::vector<uint8_t>{1, 0, 0}));
    image.pixels[1] = {0, 65535, 65535, 65535};
    EXPECT_TRUE(fails_with(LabelMap::paint(image, labels), "near no label's"));
}

}  // namespace
}  // namespace throng
