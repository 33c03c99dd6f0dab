#include <fmt/format.h>

#include "shared/random.h"
#include "sim/brain/draw/drawer.h"
#include "sim/brain/run/recorder.h"
#include "sim/scene/arena_wildlife.h"
#include "sim/scene/scene_run.h"
#include "support/brains.h"
#include "support/pictures.h"

namespace throng {
namespace {

const std::string kCentroidReader = "Point C = [0, 0, 0]; UpdateFunction GetGlobalCentroid C End";
const std::string kLayout = "3\n-30 0 0 1 0 0\n-10 0 0 0 2 0\n30 0 0 0 0 -1e-9\n";

/// Three agents, of which the first two share a bin. N starts as their x.
Brains laid_out(const std::string& brain, int bin_size = 9) {
    return Brains(fl_flock(fmt::format("WorldBBox 0 0 0 80 80 80 2 1 1 {}\n", bin_size) +
                               emitter(50) + "LoadARF 0 a.arf",
                           {{"a.arf", kLayout},
                            {"a.bs",
                             "Point P = [0, 0, 0]; Float N = 0; Float M = 0; InitFunction "
                             "GetGlobalPos P; Set N P.x End " +
                                 brain}}));
}

TEST(BrainScene, ALayoutGivesCountPositionsAndDirections) {
    Brains brains = laid_out("UpdateFunction GetGlobalDir P End");
    EXPECT_EQ(brains.crowd().flock().params().agents, 3);
    EXPECT_EQ(brains.position(2), (Values{30, 0, 0}));
    EXPECT_EQ(brains.run(1).values("P", 1), (Values{0, 2, 0}));
    for (const auto& [layout, message] : Files{{"2\n1 2 3 4 5 6\n1 2", "ends in agent 2 of 2"},
                                               {"1\n1 2 3 4 5 6 7", "a.arf:2:13: it goes on"},
                                               {"1.5", "number of agents"},
                                               {"1\n1 2 x", "not a number"}}) {
        EXPECT_TRUE(fails_with(fl_flock(kOneBin + emitter(1) + "LoadARF 0 a.arf",
                                        {{"a.arf", layout}, {"a.bs", kCentroidReader}}),
                               message));
    }
}

TEST(BrainScene, LoopBinVisitsTheBinWithItselfAndSeesThePreviousStep) {
    Brains brains = laid_out(
        "CollideFunction SetD N 0; LoopBin GetAgentI M N; MulD N 2; Add N M LoopBinEnd End "
        "UpdateFunction AddD N 1 End");
    brains.run(1);
    EXPECT_EQ((Values{brains.value("N", 0), brains.value("N", 1), brains.value("N", 2)}),
              (Values{-69, -69, 31}));
    EXPECT_EQ(
        laid_out("CollideFunction LoopBin GetAgentI M N LoopBinEnd End", 1).run(1).value("M", 0),
        -30);
}

TEST(BrainScene, OfAllWritesTheOneFarthestFromZeroWinsBeforeUpdate) {
    Brains brains = laid_out(
        "CollideFunction LoopBin SetAgentI M N; SetAgentI M 29; SetAgentI P [0, 5, -5]; SetAgentI "
        "P [0, -5, 1] LoopBinEnd SetD M 99 End UpdateFunction AddD M 0.5 End");
    brains.run(1);
    EXPECT_EQ((Values{brains.value("M", 0), brains.value("M", 1), brains.value("M", 2)}),
              (Values{-29.5, -29.5, 30.5}));
    EXPECT_EQ(brains.values("P"), (Values{0, 5, -5}));
}

TEST(BrainScene, TheCollideFlagAndTheFlockingSwitchSkipCollide) {
    Brains brains =
        laid_out("CollideFunction AddD M 1; if N > 0 { SetGlobalCollideFlag true } End");
    brains.run(3).crowd().set_switches(kNoFlocking);
    EXPECT_EQ(brains.run(2).value("M", 0), 3);
    EXPECT_EQ(brains.value("M", 2), 1);
}

TEST(BrainScene, BrainsOfDifferentEmittersMeetByName) {
    Brains brains(
        fl_flock(kOneBin + emitter(1, "wolf.bs") + emitter(1, "sheep.bs") + emitter(1, "sheep.bs") +
                     "Variable 2 wool 7",
                 {{"wolf.bs",
                   "Float Seen = 0; Float W = 0; CollideFunction LoopBin GetAgentI W Wool; Add "
                   "Seen W; SetAgentI Scared true LoopBinEnd End"},
                  {"sheep.bs", "Bool SCARED = false; Float Wool = 3; InitFunction End"}}));
    EXPECT_EQ(brains.run(1).value("Seen"), 10);
    EXPECT_EQ(brains.value("Scared", 2), 1);
}

TEST(BrainScene, TheCentroidIsTheLockOrAGoalOrThePathOrTheMean) {
    EXPECT_TRUE(near(laid_out(kCentroidReader).run(1).values("C"), {-10.0 / 3, 0, 0}));
    Brains brains(kCentroidReader,
                  kOneBin + emitter(1) +
                      "StepsPerSecond 10\nPathFollow 0 0 0 0 0 8 0 8 8 0 8 0 0\nPathStep "
                      "0.25\nGoal 0 5 5 5 2\nGoal 0 4 4 4 1\nLockedCentroid 0 9 9 9");
    EXPECT_EQ(brains.run(3).values("C"), (Values{4, 6, 0}));
    EXPECT_EQ(brains.run(2).values("C"), (Values{8, 0, 0}));
    EXPECT_EQ(brains.run(2).values("C"), (Values{4, 6, 0}));
    EXPECT_EQ(brains.run(4).values("C"), (Values{4, 4, 4}));
    EXPECT_EQ(brains.run(10).values("C"), (Values{5, 5, 5}));
    brains.crowd().set_switches(kNoGoals | kNoPaths);
    EXPECT_EQ(brains.run(1).values("C"), (Values{1, 2, 3}));
    brains.crowd().set_switches(kCentroidLocked);
    EXPECT_EQ(brains.run(1).values("C"), (Values{9, 9, 9}));
}

TEST(BrainScene, AWindMovesThoseThatTouchIt) {
    Brains brains("UpdateFunction End", kOneBin + emitter(1) + "VectObj 1 2 3 1 1 1 2 0.5 0 0");
    EXPECT_EQ(brains.run(20).position(), (Values{3.5, 2, 3}));
}

TEST(BrainScene, ObstaclesTurnAndPlanesEnd) {
    const auto normal = [](const std::string& opcode, const std::string& thing) {
        return Brains("Bool B = false; Vector N = [0, 0, 0]; InitFunction " + opcode + " 1 N End",
                      kOneBin + emitter(1) + thing)
            .values("N");
    };
    EXPECT_TRUE(near(
        normal("SphereEnvObjCollision B [3, 1, 0]", "RotateObj 0 30 0 0 1\nEnvObj 0 0 0 4 4 4 3"),
        {std::sqrt(0.75), 0.5, 0}));
    EXPECT_TRUE(
        near(normal("SphereEnvObjCollision B [4.1, 0, 0]", "EnvObj 0 0 0 4 4 4 3"), {0, 0, 0}));
    EXPECT_TRUE(
        near(normal("SpherePlaneCollision B [0, 4.5, 2]", "Plane 0 5 0 0 2 0 3"), {0, -1, 0}));
    EXPECT_TRUE(
        near(normal("SpherePlaneCollision B [0, 4.5, 4]", "Plane 0 5 0 0 2 0 3"), {0, 0, 0}));
}

TEST(BrainScene, TheThreeTerrainsGiveTheirHeights) {
    const Files files{
        {"a.bs",
         "Point A = [20, 0, -40]; Point B = [0, 0, 40]; Point C = [-41, 0, 0]; InitFunction "
         "SetGPYLevel A; SetGPYLevel B; SetGPYLevel C End"},
        {"höhe 1.png", png_of(2, 2,
                              [](int column, int row) {
                                  return Image::Pixel{
                                      static_cast<uint16_t>(row == 0 ? 65535 * column : 1), 9, 9,
                                      65535};
                              })},
        {"ramp.obj", "v -1 0 -1\nv 1 2 -1\nv 1 2 1\nv -1 0 1\nv 0 -5 0\nf 1 2 3 4\nf 1 2 5"}};
    const auto heights = [&](const std::string& ground) {
        const Brains brains(fl_flock(kOneBin + emitter(1) + ground, files));
        return Values{brains.values("A")[1], brains.values("B")[1], brains.values("C")[1]};
    };
    EXPECT_EQ(heights("GroundPlane -20 1 1 1 1"), (Values{-20, -20, -20}));
    EXPECT_TRUE(
        near(heights("ImageGroundPlane -10 \"höhe 1.png\" 0.5"), {372.5, -10 + 2.0 / 257, -10}));
    EXPECT_TRUE(near(heights("GroundPlaneTex 0 \"höhe 1.png\" \"höhe 1.png\" 51"), {3.75, 0, 0}));
    EXPECT_TRUE(
        near(heights("ObjTerrain 1 ramp.obj \"höhe 1.png\" 0.5 40 10 40"), {16.5, 11.5, 1.5}));
}

TEST(BrainScene, ScenesAsPeopleSaveThemAreTheSame) {
    const std::string tidy =
        "WorldBBox 0 0 0 80 80 80 2 2 2 9\nAgentEmitter 0 0 0 9 1 1 1 1 0 1 sub/a.bs\n";
    std::vector<std::string> forms = saved_forms(tidy);
    forms.emplace_back(
        "// x\n\nagentemitter 0,0,0 9.0\n\t1 1 1 1 0 true sub\\a.comp; /* y */ BBOX 0 0 0 80 80 80 "
        "2 2 2 9// z");
    const auto hash = [](const std::string& form) {
        return *Brains(fl_flock(form, {{"sub/a.bs", kCentroidReader}})).run(2).crowd().hash();
    };
    for (const std::string& form : forms) {
        EXPECT_EQ(hash(form), hash(tidy)) << form;
    }
}

TEST(BrainScene, MistakesAreNamed) {
    const std::string head = kOneBin + emitter(1);
    for (const auto& [text, message] : Files{
             {"", "needs a world"},
             {kOneBin, "needs agents"},
             {head + "GrundPlane 1",
              "scene.fl:3:1: 'GrundPlane' is not a keyword of scenes; did you mean 'GroundPlane'?"},
             {head + "EnvObj 1 2 3", "write 'EnvObj x y z width"},
             {head + "PathStep 1 2", "one too many"},
             {head + "Goal 1 0 0 0 0", "there is no AgentEmitter 1"},
             {head + "RotateObj 0 1 1 1 1", "there is no EnvObj 0"},
             {head + "Variable 0 D 1", "a.bs has no variable 'D'"},
             {head + "GroundPlane 0\nGroundPlane 1", "one ground"},
             {head + "ImageGroundPlane 0 a.bs 1", "neither a PNG"},
             {head + "EnvObj 0 0 40000 1 1 1 1", "out of range"},
             {head + "Camera 0 9 0 0 0 0 0 1 0 800 600 45 1.3 0.1 99", "line of sight"},
             {head + "Version 2", "format version 2"},
             {head + emitter(1, "gone.bs"), "gone.bs"},
             {head + emitter(1, "a.txt"), "ends in .bs"},
             {head + emitter(kMaxAgents), "at most 64 emitters and"},
             {"WorldBBox 0 0 0 9 9 9 999 999 999 9", "the limit is"},
             {head + "OutputFile ../up.csv", "only into the output folder"},
             {head + "OutputFile /tmp/a.csv", "only into the output folder"},
             {head + "CurveFile ..\\a.csv 1", "only into the output folder"}}) {
        EXPECT_TRUE(fails_with(fl_flock(text, {{"a.bs", kCentroidReader}}), message)) << text;
    }
}

TEST(BrainScene, TheOlderDialectRunsOnTheBuiltInFlockWithWarnings) {
    const auto scene = fl_scene(R"(WorldBBox 0 0 0 60 60 60 8 1 8
        Camera 0 30 30 0 0 0 1 0 800 600 45 1.33 0.1 300
        GroundPlaneTex -5 lost.bmp lost-too.bmp 30
        AgentEmitter 0 9 0 30 0.7 0.3 0.3 0.6 0 0
        PathFollow 0 15 -5 0 15 -5 0 15 -5 0 15 -5 0
        FlockAvoidWeight 0 99999.5
        MinCentroidDist 0 2
        AnimObj 0 ../a.obj ../b.obj 3 1
        LockToGP 0
        Randomize)",
                                {});
    ASSERT_TRUE(succeeds(scene));
    const std::string warnings = fmt::format("{}", fmt::join(scene->warnings, "\n"));
    for (const char* part : {"scene.fl:2:9: Camera needs 15", "lost.bmp",
                             "6:9: FlockAvoidWeight is of the older dialect, and has no effect",
                             "AnimObj has no effect", "Randomize"}) {
        EXPECT_TRUE(contains(warnings, part));
    }
    EXPECT_FALSE(contains(warnings, "MinCentroidDist"));
    Brains brains(Flock::compile(scene->flock));
    brains.run(300);
    for (int id = 0; id < 30; ++id) {
        EXPECT_TRUE(near(brains.position(id), {15, -5, 0}, 15));
        EXPECT_EQ(brains.position(id)[1], -5);
    }
}

TEST(BrainScene, NamedCyclesBlendTheirTwoPoses) {
    const std::string faces = "v 1 0 0\nv 0 1 0\nf 1 2 3\n";
    const Files files{{"a.bs", "DrawFunction SetAnimCycle Hop; RenderFrame 1; RenderAgent End"},
                      {"1.obj", "v 0 0 0\n" + faces},
                      {"2.obj", "v 0 0 8\n" + faces},
                      {"3.obj", "v 0 0 0\nv 0 0 8\n" + faces}};
    const Brains brains(fl_flock(
        kOneBin + emitter(1) + "AnimCycle rest 1.obj 1.obj 2\nAnimCycle hop 1.obj 2.obj 5", files));
    const brain::Drawing drawing = *brain::Drawer(brains.crowd().flock()).draw(brains.crowd(), {});
    EXPECT_EQ(drawing.instances->at(0).amount, 0.25);
    EXPECT_EQ(drawing.corners->at(drawing.batches.at(0).first_corner).other.z, 8);
    EXPECT_TRUE(fails_with(fl_flock(kOneBin + emitter(1) + "AnimCycle hop 1.obj 3.obj 5", files),
                           "the two poses differ"));
}

TEST(BrainScene, OutputFilesHaveFramesAndCurvesAndFollowNoLink) {
    const ScratchFolder folder;
    const std::string precious = folder.write("precious", "kept");
    std::filesystem::create_directory(folder / "out");
    std::filesystem::create_symlink(precious, folder / "out/f.csv");
    const auto scene =
        fl_scene(kOneBin + emitter(1) +
                     "OutputFile f.csv\nOutFileFrameSkip 4\nFrameOffset 100\nCurveFile c.csv 0.01",
                 {{"a.bs",
                   "Point Pos = [0, 0, 0]; UpdateFunction ifelse Pos.x < 3 { AddD Pos 1 0 0 } { "
                   "AddD Pos 0 0.5 0 } End"}});
    auto run = SceneRun::start(*load_scene(*scene, "scene.fl"), {});
    ASSERT_TRUE(succeeds(run->record_into(folder / "out")));
    for (int step = 0; step < 9; ++step) {
        ASSERT_TRUE(succeeds(run->step()));
    }
    ASSERT_TRUE(succeeds(run->stop_recording()));
    EXPECT_EQ(
        read_bytes(folder / "out/f.csv"),
        "frame,id,x,y,z,dx,dy,dz\n100,0,0,0,0,0,0,0\n104,0,3,0.5,0,0,0,0\n108,0,3,2.5,0,0,0,0\n");
    EXPECT_EQ(read_bytes(folder / "out/c.csv"),
              "frame,id,x,y,z\n100,0,0,0,0\n103,0,3,0,0\n109,0,3,3,0\n");
    EXPECT_EQ(read_bytes(precious), "kept");
}

TEST(BrainScene, CurvesStayWithinTheirTolerance) {
    using Key = brain::CurveFitter::Key;
    Random random(1);
    std::vector<Key> samples{{}};
    std::vector<Key> keys{{}};
    brain::CurveFitter fitter({});
    int speed = 0;
    for (int frame = 1; frame < 3000; ++frame) {
        speed += random.between(-40, 40);
        samples.push_back(
            {frame, {samples.back().position[0] + speed, frame, -samples.back().position[0]}});
        if (const auto key = fitter.add(samples.back(), 500)) {
            keys.push_back(*key);
        }
    }
    keys.push_back(fitter.end().value());
    EXPECT_LT(keys.size(), 300);
    for (size_t index = 1; index < keys.size(); ++index) {
        const Key& from = keys[index - 1];
        for (int64_t frame = from.frame; frame <= keys[index].frame; ++frame) {
            const double share = static_cast<double>(frame - from.frame) /
                                 static_cast<double>(keys[index].frame - from.frame);
            ASSERT_NEAR(std::lerp(from.position[0], keys[index].position[0], share),
                        samples[frame].position[0], 500.001);
        }
    }
}

TEST(BrainScene, TheExamplesDoWhatTheyAreNamedFor) {
    Brains among(built_in_flock("obstacles", 300));
    for (int step = 0; step < 45; ++step) {
        among.run(10);
        for (int id = 0; id < 300; ++id) {
            ASSERT_FALSE(near(among.position(id), {-18, 0, 2}, 2.5)) << step;
        }
    }
    Brains armies(built_in_flock("armies", 400));
    armies.run(900);
    std::array<int, 2> fallen{};
    for (int id = 0; id < 400; ++id) {
        fallen.at(static_cast<size_t>(armies.value("Side", id))) +=
            armies.value("Health", id) <= 0 ? 1 : 0;
    }
    EXPECT_GT(std::min(fallen[0], fallen[1]), 20);
}

TEST(ScenePacks, HoldWhatTheSceneNamesAndNothingFromOutside) {
    const ScratchFolder folder;
    std::filesystem::create_directory(folder / "in");
    folder.write("in/a.bs", kCentroidReader);
    folder.write("in/secret.key", "secret");
    folder.write("b.bs", "secret");
    std::filesystem::create_symlink(folder / "b.bs", folder / "in/link.bs");
    const auto gather = [&](const std::string& more) {
        return ScenePack::gather(folder.write("in/s.fl", kOneBin + emitter(5) + more));
    };
    const Bytes bytes = gather("OutputFile secret.key // ../b.bs")->encode();
    EXPECT_EQ(ScenePack::decode(bytes)->files.size(), 2);
    EXPECT_EQ(arena_scene(bytes, 1)->params().agents, 5);
    EXPECT_TRUE(fails_with(gather(emitter(1, "../b.bs")), "outside the scene's folder"));
    EXPECT_TRUE(fails_with(gather(emitter(1, "link.bs")), "outside the scene's folder"));
    folder.write("in/big.obj", std::string(ScenePack::kMaxBytes - 9, ' '));
    EXPECT_TRUE(fails_with(gather("ObjTerrain 0 big.obj 0 1 1 1"), "4 MiB"));
    for (size_t size = 0; size < bytes.size(); ++size) {
        EXPECT_FALSE(arena_scene(ByteView(bytes).first(size), 1)) << size;
    }
    folder.write("in/slow.bs", "UpdateFunction Loop 1000 { } End");
    EXPECT_TRUE(fails_with(arena_scene(gather(emitter(200000, "slow.bs"))->encode(), 1),
                           "a step could take"));
}

}  // namespace
}  // namespace throng
