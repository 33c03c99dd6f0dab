#include "proxy/language/parser.h"
#include "proxy/language/warnings.h"
#include "shared/random.h"
#include "shared/text.h"
#include "support/testing.h"

namespace throng {
namespace {

/// In the shape and with the attribute names that TWProxy's programs have.
const std::string kProgram = R"(# A patrol.
belief capability_scout01_Watch {
  type: capability;
  rapId: scout01;
  load: 100;
  roleId: Watch;
}
belief crew {
  type: teamComposition;
  members: scout01, scout02;
  myself: scout01;
  scout01_host: localhost;
  scout02_host: 192.0.2.7;  // Hosts need no quotes,
  note: "but text can have them; ünïcode too";
  scout01_port1: 6001;
}
belief gate{
    open: false; /* for now
    */ distance: -2.5;
}
role Watch { priority: 3; before: askPositions; preference: nearTheGate; }
plan p1{
    roles: Watch, Watch+;

    precondition{
        ( gate.open == false ) &
        ( gate.distance < +3 )
    }
    postcondition { gate.open == true }
}
)";

Result<TeamProgram> parse_program(const std::string& text) {
    return parse_team_program(text, "t");
}

TEST(TeamLanguage, ReadsBeliefsRolesAndPlansHoweverTheyWereSaved) {
    const TeamProgram program = *parse_program(kProgram);
    EXPECT_EQ(*program.beliefs.find({"crew", "members"}), (Value{"scout01", "scout02"}));
    EXPECT_EQ(*program.beliefs.find({"crew", "scout02_host"}), Value{"192.0.2.7"});
    EXPECT_EQ(*program.beliefs.find({"crew", "note"}),
              Value{"but text can have them; ünïcode too"});
    EXPECT_EQ(program.roles.at("Watch").before, "askPositions");
    EXPECT_TRUE(find_warnings(program).empty());

    const ScratchFolder folder;
    std::string ascii = kProgram;
    std::erase_if(ascii, [](char byte) { return (byte & 0x80) != 0; });
    std::vector<std::string> forms = saved_forms(ascii);
    std::transform(ascii.begin(), ascii.end(), ascii.begin(),
                   [](char letter) { return std::toupper(letter); });
    forms.push_back(ascii);
    for (const std::string& saved : forms) {
        const auto loaded = load_team_program(folder.write("t.team", saved));
        ASSERT_TRUE(succeeds(loaded));
        EXPECT_EQ(*loaded->beliefs.find({"gate", "distance"}), Value{-2.5});
        EXPECT_EQ(loaded->roles.at("watch").priority, 3);
        EXPECT_TRUE(loaded->plans.at(0).needs.at(1).open);
        EXPECT_TRUE(loaded->plans[0].precondition.holds(loaded->beliefs));
    }
}

TEST(TeamLanguage, ACommaAfterAPlusIsOptional) {
    for (const char* roles : {"A+, B", "A+ B"}) {
        const auto program = parse_program(fmt::format(
            "plan p {{ roles: {}; precondition {{a.b<1}} postcondition {{a.b>1}} }}", roles));
        EXPECT_EQ(program->plans.at(0).needs.at(1).role, "B");
    }
}

bool holds(const std::string& condition) {
    const auto program = parse_program(
        "belief a { one: 1; two: 2.0; yes: true; word: Red; list: 1, 2; }\n"
        "plan p { roles: R; precondition {" +
        condition + "} postcondition { a.one < 0 } }");
    EXPECT_TRUE(succeeds(program));
    return program->plans[0].precondition.holds(program->beliefs);
}

TEST(TeamLanguage, EveryComparisonMeansWhatItSays) {
    for (const auto& [symbol, truth] : std::map<std::string, std::string>{{"==", "010"},
                                                                          {"!=", "101"},
                                                                          {"<", "001"},
                                                                          {"<=", "011"},
                                                                          {">", "100"},
                                                                          {">=", "110"}}) {
        std::string found;
        for (const char* right : {"0.5", "1", "a.two"}) {
            found += holds("a.one " + symbol + right) ? '1' : '0';
        }
        EXPECT_EQ(found, truth) << symbol;
    }
    EXPECT_TRUE(holds("a.word == red & a.word != \"blue\" & a.yes == TRUE & a.list == a.list"));
    EXPECT_FALSE(holds("a.yes == 1 | a.word > 0 | a.list == 1 | a.none != 1 | a.one != b.none"));
}

TEST(TeamLanguage, AndBindsMoreTightlyThanOr) {
    EXPECT_TRUE(holds("a.one == 1 | a.one == 1 & a.one == 2"));
    EXPECT_FALSE(holds("(a.one == 1 || a.one == 1) && a.one == 2"));
}

TEST(TeamLanguage, ErrorsGiveLineColumnAndWhatToDo) {
    const std::string plan = "plan p { roles: R; precondition { ";
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"\n  beleif a { x: 1; }",
              "t:2:3: 'beleif' cannot stand here; did you mean 'belief'?"},
             {"belief a {\n x: 1\n y: 2; }",
              "t:2:6: expected ';' after the value of 'x'; add it here"},
             {"belief a { x: \"é\" y; }", "t:1:19: expected ';'"},
             {"belief a { x: 1;\nbelief b { }", "t:2:1: the block before this one is still open"},
             {"belief a { x: 1; X: 2; }", "t:1:18: 'X' is given twice"},
             {"belief a { } belief A { }", "t:1:21: there is a belief 'A' already"},
             {"belief a { x: “b”; }", "straight quotes"},
             {"belief a { x: \"b; }", "t:1:15: this text has no closing quote"},
             {"belief a { } /* b", "t:1:14: this comment never ends"},
             {"role r { priority: high; }",
              "t:1:6: the role 'r': its priority must be a whole number"},
             {"belief c { type: capability; rapId: a; }",
              "t:1:8: the belief 'c': a capability needs"},
             {"belief c { type: teamComposition; members: a, A; }", "each listed once"},
             {plan + "a.b = 1 } }", "t:1:39: '=' does not compare; did you mean '=='?"},
             {plan + "a.b } }", "expected a comparison, such as '== true'"},
             {plan + "(a.b == 1 } }", "expected ')' to close the '(' of line 1"},
             {plan + "a.b == 1 } }", "t:1:6: the plan 'p' lacks its 'postcondition'"},
             {plan + std::string(100000, '('), "parentheses nest at most 64 deep"},
             {"belief " + std::string(256, 'n'), "at most 255 letters"},
             {"// nothing\n", "expected 'belief', 'role' or 'plan', but the text ends"},
         }) {
        EXPECT_TRUE(fails_with(parse_program(text), message));
    }
}

TEST(TeamLanguage, WarnsOfUnknownBeliefsAndOfRolesThatNobodyCanFill) {
    const auto program = parse_program(
        "belief team { type: teamComposition; members: wren; }\n"
        "belief gate { open: true; }\n"
        "belief c { type: capability; rapId: wern; roleId: Wacth; }\n"
        "role Watch { priorty: 1; colour: red; }\n"
        "plan p { roles: Watch;\n"
        "precondition { gaet.open == true | gate.opne == true }\n"
        "postcondition { gate.open == flase } }");
    const std::vector<std::string> expected{
        "t:3:8: 'wern' is not a member of the team; did you mean 'wren'?",
        "t:3:8: no plan or role block names the role 'Wacth'; did you mean 'Watch'?",
        "t:4:6: 'priorty' has no effect; did you mean 'priority'?",
        ("t:5:17: nobody can fill the role 'Watch'; give a member a capability belief with that "
         "roleId"),
        "t:6:16: unknown belief 'gaet'; did you mean 'gate'?",
        "t:6:36: the belief 'gate' has no attribute 'opne'; did you mean 'open'?",
        "t:7:17: gate.open starts as true or false, but is compared with a word"};
    EXPECT_EQ(find_warnings(*program), expected);
}

TEST(TeamLanguage, ADamagedProgramLoadsOrIsRefusedWithAPlace) {
    Random random(1);
    for (int round = 0; round < 3000; ++round) {
        std::string text = kProgram;
        text.replace(random.below(text.size()), random.below(12), kProgram,
                     random.below(text.size()), random.below(12));
        if (const auto program = parse_program(text)) {
            EXPECT_LE(find_warnings(*program).size(), kMaxWarnings);
        } else {
            ASSERT_TRUE(program.error().message.starts_with("t:") &&
                        split(program.error().message, ':').size() >= 4);
        }
    }
}

}  // namespace
}  // namespace throng
