#include <nlohmann/json.hpp>

#include "proxy/lines/line_agent.h"
#include "proxy/lines/line_splitter.h"
#include "support/testing.h"
#include "tools/team/simulated_team.h"

namespace throng {
namespace {

using Lines = std::vector<std::string>;

Lines split_in_pieces(std::string_view bytes, size_t size) {
    LineSplitter splitter;
    Lines lines;
    for (bool more = true; more; bytes.remove_prefix(std::min(size, bytes.size()))) {
        more = !bytes.empty();
        for (const Result<std::string>& line : splitter.feed(bytes.substr(0, size))) {
            lines.push_back(line ? *line : line.error().message);
        }
    }
    return lines;
}

TEST(LineSplitter, GivesTheSameLinesHoweverTheyAreSavedAndCut) {
    for (const std::string& form : saved_forms("{\"a\": 1}\n\nlast")) {
        for (const size_t size : {1, 2, 3, 1000}) {
            Lines lines = split_in_pieces(form, size);
            std::erase(lines, "");
            EXPECT_EQ(lines, (Lines{"{\"a\": 1}", "last"})) << size;
        }
    }
}

TEST(LineSplitter, ALineThatIsTooLongOrNotTextSpoilsOnlyItself) {
    EXPECT_EQ(split_in_pieces(std::string(200000, 'x') + "\r\nnext\n\xe9\nlast\n", 4096),
              (Lines{"the line is over the limit of 65536 bytes", "next",
                     "the line is neither UTF-8 nor UTF-16", "last"}));
}

struct LineProtocol : testing::Test {
    static TeamProgram program() {
        TeamProgram program = flag_program(2);
        program.roles.at("Carry").before = "look";
        return program;
    }
    void SetUp() override {
        team[0].agent = &agent;
        ASSERT_TRUE(team.assemble());
    }

    /// The last event that it brings.
    nlohmann::json say(const std::string& line) {
        last = nullptr;
        agent.read(team.proxy(0), line);
        network.run_for(150ms);
        return last;
    }

    nlohmann::json last;
    LineAgent agent{[this](std::string_view line) { last = nlohmann::json::parse(line); },
                    {"look"}};
    Network network{1};
    SimulatedTeam team{network, program(), std::vector<Conditions>(2)};
};

TEST_F(LineProtocol, ValuesComeBackAsTheyWereSet) {
    const auto values = nlohmann::json::parse(
        R"({"a.b": true, "a.c": -3, "a.d": 0.25, "a.e": "é \"x\"", "a.f": [1, "x", false], "a.g": 1e300})");
    EXPECT_EQ(say(nlohmann::json{{"SET", values}}.dump()).at("beliefs"), values);
    EXPECT_EQ(say(R"({"set": {"A.B": false}})").at("beliefs").dump(), R"({"a.b":false})");
    EXPECT_EQ(say(R"({"get": "beliefs"})").at("beliefs").at("attack.outcome"), "open");
    EXPECT_EQ(say("  "), nullptr);
    EXPECT_EQ(say(R"({"irrelevant": "attack"})").at("role"), nullptr);
    EXPECT_FALSE(agent.first_error());
}

TEST_F(LineProtocol, TheAgentAnswersAHookBeforeRolesAreGiven) {
    const nlohmann::json asked = say(R"({"set": {"flag_enemy.have": true}})");
    ASSERT_EQ(asked.at("event"), "before");
    const nlohmann::json roles = say(
        nlohmann::json{{"done", asked.at("id")}, {"set", {{"carriesTheFlag.agent1", 1}}}}.dump());
    EXPECT_EQ(roles.at("role"), "Carry");
    EXPECT_EQ(roles.at("plans").dump(), R"(["bring_it_home"])");
}

TEST_F(LineProtocol, ABadLineChangesNothingAndNamesItsCause) {
    const Beliefs before = team.proxy(0).beliefs();
    int number = 0;
    for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
             {"{", "it is not JSON"},
             {R"({"set": {"a.b": 1e999}})", "it is not JSON"},
             {"[1]", "a line is one request"},
             {std::string(30000, '[') + std::string(30000, ']'), "a line is one request"},
             {R"({"sett": {}})", "did you mean 'set'?"},
             {R"({"set": 1})", "'set' takes an object"},
             {R"({"set": {"a.b": 1, "flag": 1}})", "is not BELIEF.ATTRIBUTE"},
             {R"({"set": {"a.b": null}})", "a.b: a value is"},
             {R"({"set": {"a.b": 1}, "achieved": "attack"})", "one request"},
             {R"({"achieved": 3})", "the name of a plan"},
             {R"({"impossible": "atack"})", "did you mean 'attack'?"},
             {R"({"get": "roles"})", "the only thing to get"},
             {R"({"done": 7})", "the id of a 'before' event"},
         }) {
        const nlohmann::json answer = say(line);
        EXPECT_TRUE(contains(answer.at("message"), cause));
        EXPECT_EQ(answer.at("line"), ++number);
    }
    EXPECT_EQ(team.proxy(1).beliefs(), before);
    EXPECT_TRUE(contains(agent.first_error()->message, "line 1: it is not JSON"));
}

}  // namespace
}  // namespace throng
