#include "shared/random.h"
#include "support/brains.h"

namespace throng {
namespace {

Result<Flock> compile(const std::string& brain) {
    return fl_flock(kOneBin + emitter(3), {{"a.bs", brain}});
}

std::string repeated(const std::string& text, int times) {
    std::string all;
    while (times-- > 0) {
        all += text;
    }
    return all;
}

TEST(BrainLanguage, CaseCommentsSemicolonsAndEncodingsDoNotMatter) {
    const std::string tidy =
        "Float Speed = 0.5;\nPoint Pos = [1, 2, 3];\nUpdateFunction\n  AddD Pos 0 1 0;\n  Mul Pos "
        "Speed;\nEnd;\n";
    std::vector<std::string> forms = saved_forms(tidy);
    forms.insert(
        forms.end(),
        {"fLOAT speed=.5f point POS=[1 2 3] updatefunction addd pos 0 +1 0 mul pos SPEED end",
         "/* a\n b */ UpdateFunction; // c\n AddD Pos\n 0 1 0 ;; Float Speed=5e-1 Mul Pos Speed: "
         "End : Point Pos=[1,2,3] DrawFunction End"});
    for (const std::string& form : forms) {
        EXPECT_EQ(Brains(form).run(2).position(), (Values{0.25, 1.25, 0.75})) << form;
    }
}

TEST(BrainLanguage, AnErrorHasFileLineColumnCaretAndSuggestion) {
    EXPECT_EQ(compile("Float Speed = 1;\nUpdateFunction\n\tAddD Sped 1; // é\nEnd").error().message,
              "a.bs:3:7: there is no variable 'Sped'; did you mean 'Speed'?\n"
              "     AddD Sped 1; // é\n"
              "          ^");
}

TEST(BrainLanguage, MistakesAreNamed) {
    const std::string head = "Float F = 0; Point P = [0, 0, 0]; Bool B = true; DefineCallList L;\n";
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"", "at least one of InitFunction"},
             {"UpdateFuncton End", "did you mean 'UpdateFunction'?"},
             {"Float G;", "declare a variable with a value"},
             {"Float f = 1;", "is taken"},
             {"Fuzzy Z = 2;", "from 0 to 1"},
             {"Point Q = [1, 2];", "each of x, y and z"},
             {"Float G = 32768;", "2:11: 32768 is out of range"},
             {"Float G = 1e-9;", "would be zero"},
             {"Float G = 1e999;", "out of range"},
             {"Float G = 3x;", "not a number"},
             {"/* open", "never ends"},
             {"InitFunction Normalise F End", "'F' is a Float; use a Point or a Vector"},
             {"InitFunction Normalze P End", "did you mean 'Normalize'?"},
             {"InitFunction Add F P End", "such as 'P x'"},
             {"InitFunction Set B 1 End", "true, false or a Bool"},
             {"InitFunction Fpush P.w End", "a component that a Point has"},
             {"InitFunction F = 2 End", "write 'Set F ...'"},
             {"InitFunction Set F F + 2 End", "has no meaning"},
             {"InitFunction if F = 1 { } End", "one of =="},
             {"InitFunction if F > 1 { End", "'}' to close the 'if' of line 2"},
             {"InitFunction DrawFunction End", "'End' to close"},
             {"InitFunction End InitFunction End", "one InitFunction already"},
             {"InitFunction Call Gone End", "no function 'Gone'"},
             {"InitFunction CallList L F End", "CallListItem L"},
             {"InitFunction Loop F { } End", "a whole number from 1 to 1024"},
             {"InitFunction Fadd End", "float stack has too little"},
             {"InitFunction if B { Fpush F } End", "as much on both ways"},
             {"InitFunction Loop 2 { Vpush P } End", "pop in each round"},
             {"UpdateFunction LoopBin LoopBinEnd End", "CollideFunction only"},
             {"CollideFunction LoopBin LoopBin LoopBinEnd LoopBinEnd End", "inside another"},
             {"CollideFunction GetAgentI F F End", "between LoopBin and LoopBinEnd"},
             {"CollideFunction LoopBin GetAgentI F G LoopBinEnd End", "no brain of the scene has"},
             {"CollideFunction LoopBin GetAgentI F P LoopBinEnd End", "'P' is a Point in a.bs"},
             {"UpdateFunction Cube 1 End", "move it to the DrawFunction"},
             {"DrawFunction PopMatrix End", "matrix stack"},
             {"DrawFunction Vertex P End", "no shape is open"},
             {"DrawFunction Lines Vertex P End", "close it with glEnd"},
             {"DrawFunction if B { Lines } glEnd End", "in one block"},
             {"DrawFunction SetAnimCycle wakl End", "did you mean 'walk'?"}}) {
        EXPECT_TRUE(fails_with(compile(head + text), message)) << text;
    }
}

TEST(BrainLanguage, WhatCouldHangOrCrashAPeerIsRefused) {
    std::string doubling = "InitFunction Call F0 End Function F30 End ";
    std::string chain = "InitFunction Call F0 End Function F900 End ";
    for (int level = 0; level < 900; ++level) {
        doubling += level < 30
                        ? fmt::format("Function F{0} Call F{1} Call F{1} End ", level, level + 1)
                        : "";
        chain += fmt::format("Function F{} Call F{} End ", level, level + 1);
    }
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"InitFunction Call A End Function A Call B End Function B Call A End",
              "calls itself"},
             {"DefineCallList L CallListItem L A Function A CallList L 0 End InitFunction Call A "
              "End",
              "calls itself"},
             {doubling, "with its calls written out"},
             {chain, "nest at most 32"},
             {"InitFunction " + repeated("if 1 > 0 {", 5000), "nest at most 32"},
             {"InitFunction if 1 > 0 {}" + repeated(" else if 1 > 0 {}", 5000) + " End",
              "nest at most 32"},
             {"InitFunction " + repeated("Fpushd 1 ", 33) + "End", "holds at most 32"},
             {"InitFunction " + repeated("Loop 1024 {", 20) + repeated("}", 20) + " End",
              "could take over"},
             {"CollideFunction LoopBin Loop 1000 { } LoopBinEnd End", "could take over"},
             {repeated(" ", 300000), "at most 256 KiB"}}) {
        EXPECT_TRUE(fails_with(compile(text), message)) << text.substr(0, 80);
    }
    EXPECT_TRUE(fails_with(
        fl_flock(kOneBin + emitter(4000000), {{"a.bs", "UpdateFunction Loop 1000 { } End"}}),
        "a step could take"));
}

TEST(BrainLanguage, DamagedScriptsAreRefusedOrRun) {
    const fl::SceneFiles files = fl::SceneFiles::built_in();
    Random random(1);
    int ran = 0;
    for (int round = 0; round < 600; ++round) {
        std::string text = *files.read(round % 2 == 0 ? "soldier.bs" : "flock.bs", 0);
        const size_t from = text.find(round % 3 == 0 ? ' ' : '\n', random.below(text.size() - 200));
        const std::string piece =
            text.substr(from, text.find(round % 3 == 0 ? ' ' : '\n', from + 1) - from);
        text.erase(from, piece.size());
        text.insert(text.find('\n', random.below(text.size() - 200)), piece);
        if (const auto flock = compile(text)) {
            Brains(flock).run(2);
            ++ran;
        } else {
            EXPECT_TRUE(contains(flock.error().message, "a.bs:"));
        }
    }
    EXPECT_GT(ran, 50);
    EXPECT_LT(ran, 550);
}

TEST(BrainLanguage, NumbersSaturateAndPrintAsTheyRead) {
    const Brains brains(
        "Point P = [30000, -30000, 0.001]; Point Q = [30000, -30000, 200]; InitFunction Add Q Q; "
        "Mul P [2, 2, 0.001] End");
    EXPECT_TRUE(near(brains.values("Q"), {32768, -32768, 400}));
    EXPECT_TRUE(near(brains.values("P"), {32768, -32768, 0}));
    Random random(2);
    for (int round = 0; round < 2000; ++round) {
        const int32_t number = random.between(-INT32_MAX, INT32_MAX) >> random.between(0, 30);
        EXPECT_EQ(*brain::read_number(brain::number_text(number)), number);
    }
}

}  // namespace
}  // namespace throng
