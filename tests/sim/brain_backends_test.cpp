#include <numbers>

#include "shared/random.h"
#include "sim/brain/language/opcodes.h"
#include "sim/crowd/cpu/simd_crowd.h"
#include "sim/gpu/gpu.h"
#include "support/brains.h"

namespace throng {
namespace {

/// Writes brains that compile, of every opcode that changes the state.
class Author {
public:
    explicit Author(uint64_t seed) : random_(seed) {
        for (const brain::Opcode& opcode : brain::all_opcodes()) {
            const std::string& name = opcode.names[0];
            const bool sets = opcode.signature.find_first_of("ATFB") != std::string::npos ||
                              name.starts_with("SetGlobal") || name == "UseNoise";
            if (sets && name.find("pop") == std::string::npos && name != "GetAgentI" &&
                name != "IsSelf" && name != "GetStimulus") {
                opcodes_.push_back(&opcode);
            }
        }
    }

    std::string brain() {
        std::string text = "DefineCallList L; CallListItem L One; CallListItem L Two;\n";
        for (int index = 0; index < 3; ++index) {
            text += fmt::format(
                "Float f{0} = {1}; Point t{0} = [{2}, 1, -2]; Bool b{0} = true; Fuzzy z{0} = "
                "0.5;\n",
                index, literal(), literal());
        }
        text += "Function One " + simple() + " End Function Two " + simple() + " End\n";
        text += "InitFunction GetGlobalPos t0; Randomize t1 3 3 3; Randomize f0 9;\n" +
                block(2, 1, false) + "End\n";
        text += "CollideFunction\n" + block(2, 1, false) + "LoopBin\n" + block(5, 1, true) +
                "LoopBinEnd End\n";
        return text + "UpdateFunction GetStimulus t2;\n" + block(7, 0, false) +
               "Randomize t1 9 9 9; GetGlobalPos t0; Add t0 t1; Limit t0 25; SetGlobalPos t0; if "
               "f0 > 0 { SetGlobalCollideFlag false } End";
    }

private:
    std::string one_of(const std::vector<std::string>& words) {
        return words[random_.below(words.size())];
    }
    std::string variable(char kind) { return kind + std::to_string(random_.below(3)); }
    std::string literal() {
        return random_.chance(0.2) ? one_of({"0", "32767.9", "-32767.9", "0.00002", "1", "-1"})
                                   : fmt::format("{:.3f}", random_.uniform(-9, 9));
    }
    std::string scalar() {
        return one_of({literal(), variable('f'), variable('z'), variable('t') + ".y"});
    }

    std::string simple() {
        if (random_.chance(0.3)) {
            return fmt::format(
                "Fpush {}; Fpush {}; {}; {}; Fpop {};", scalar(), scalar(),
                one_of({"Fadd", "Fsub", "Fmul", "Fdiv", "Fatan", "Fmin"}),
                one_of({"Fsin", "Fcos", "Fasin", "Facos", "Fsqrt", "Fabs", "Ffloor", "Frad2deg"}),
                variable(one_of({"f", "z", "b"})[0]));
        }
        const brain::Opcode& opcode = *opcodes_[random_.below(opcodes_.size())];
        std::string text = opcode.names[0];
        const bool tuple = random_.chance(0.5);
        for (const char letter : opcode.signature) {
            text += " " +
                    (letter == 'B' ? variable('b')
                     : letter == 'T' || letter == 't' || (tuple && (letter == 'A' || letter == 'v'))
                         ? variable('t')
                     : letter == 'F' || letter == 'A' ? variable(random_.chance(0.8) ? 'f' : 'z')
                                                      : scalar());
        }
        return text + ";";
    }

    std::string condition() {
        return scalar() + one_of({" < ", " > ", " <= ", " >= ", " != "}) + scalar();
    }

    std::string block(int statements, int depth, bool visiting) {
        std::string text;
        while (statements-- > 0) {
            const auto inner = [&] { return block(2, depth + 1, visiting); };
            const std::string same = variable(one_of({"f", "t", "b"})[0]);
            switch (random_.below(depth < 2 ? 9 : 4) + (visiting ? 0 : 2)) {
            case 0:
                text += fmt::format("GetAgentI {} {};", variable(same[0]), same);
                break;
            case 1:
                text += random_.chance(0.7)
                            ? fmt::format("SetAgentI {} {};", same, variable(same[0]))
                            : "IsSelf b1;";
                break;
            case 6:
                text += fmt::format("ifelse {} {{ {} Fpush f1 }} {{ {} Fpush f2 }} Fpop f0;",
                                    condition(), inner(), inner());
                break;
            case 7:
                text +=
                    fmt::format("{} {{ {} }}",
                                one_of({"Loop 2 f2", "While 3 " + condition(), "if b0"}), inner());
                break;
            case 8:
                text += "CallList L " + scalar() + ";";
                break;
            default:
                text += simple();
            }
            text += "\n";
        }
        return text;
    }

    Random random_;
    std::vector<const brain::Opcode*> opcodes_;
};

struct BrainBackends : testing::Test {
    void SetUp() override {
        auto opened = Gpu::open({.validate = true});
        ASSERT_TRUE(succeeds(opened));
        gpu = *opened;
    }

    static CrowdSnapshot after(const Flock& flock, const CrowdOptions& options,
                               const CrowdSnapshot& start, int steps) {
        const auto crowd = make_crowd(flock, options);
        EXPECT_TRUE(succeeds(crowd));
        EXPECT_TRUE(succeeds((*crowd)->restore(0, start.agents, start.memory)));
        const Stimulus lure{{40, 40, 40}, 30, 20, 0, 15};
        for (int step = 0; step < steps; ++step) {
            (*crowd)->set_switches(step == 3   ? kNoPaths | kNoGoals
                                   : step == 4 ? kNoFlocking | kCentroidLocked
                                               : 0);
            EXPECT_TRUE(succeeds((*crowd)->step({&lure, 1})));
        }
        CrowdSnapshot end = *state_of(**crowd);
        end.memory.push_back(static_cast<int32_t>((*crowd)->contacts()[0]));
        end.memory.push_back(static_cast<int32_t>(*(*crowd)->hash()));
        return end;
    }

    /// Gives the memory that all end with.
    std::vector<int32_t> expect_agreement(const Flock& flock, const CrowdSnapshot& start,
                                          int steps) {
        std::vector<int32_t> reference = after(flock, {Backend::Scalar}, start, steps).memory;
        for (const SimdTarget& target : simd_targets()) {
            force_simd_target(target.id);
            EXPECT_TRUE(after(flock, {Backend::Simd, 3}, start, steps).memory == reference)
                << target.name;
            force_simd_target(0);
        }
        const int messages = VulkanInstance::validation_messages();
        EXPECT_TRUE(after(flock, {Backend::Vulkan, 1, gpu}, start, steps).memory == reference);
        EXPECT_EQ(VulkanInstance::validation_messages(), messages);
        return reference;
    }

    std::shared_ptr<Gpu> gpu;
};

TEST_F(BrainBackends, AgreeOnGeneratedPrograms) {
    const std::string hills = *fl::SceneFiles::built_in().read("hills.obj", 0);
    for (uint64_t seed = 1; seed <= 12; ++seed) {
        Author author(seed);
        const Files files{{"a.bs", author.brain()}, {"b.bs", author.brain()}, {"hills.obj", hills}};
        SCOPED_TRACE(files[0].second + "\n\n" + files[1].second);
        const auto flock =
            fl_flock(fmt::format("WorldBBox 0 0 0 80 80 80 {} 2 {} 7\n", 1 + seed % 3 * 9,
                                 1 + seed % 4 * 30) +
                         emitter(141, "a.bs", true) + emitter(60, "b.bs") +
                         "ObjTerrain -3 hills.obj 1 20 5 9\nEnvObj 1 1 1 4 5 6 9\nRotateObj 0 30 1 "
                         "1 0\nPlane 0 0 0 1 1 0 9\nVectObj 9 0 0 1 1 1 12 0 1 0\n"
                         "PathFollow 1 0 0 0 9 9 0 9 0 9 -9 0 0\nGoal 1 4 5 6 0.2\n",
                     files);
        ASSERT_TRUE(succeeds(flock));
        expect_agreement(*flock, state_after(*flock, 0), 8);
    }
}

TEST_F(BrainBackends, AgreeOnTheArithmeticOfAnyBits) {
    const auto flock =
        fl_flock(kOneBin + emitter(60000),
                 {{"a.bs", R"(Point A = [0, 0, 0]; Point R = [0, 0, 0]; Point S = [0, 0, 0];
        InitFunction SetD A 0 End
        UpdateFunction Set R A.x; Mul R.x A.y; Div R.y A.y; Sub R.z A.y
            Length A; Fpop S x; Fpush A x; Fsqrt; Fpop S y; Set S.z A.x; Add S.z A.z End)"}});
    CrowdSnapshot start = state_after(*flock, 0);
    Random random(3);
    for (int32_t& number : start.memory) {
        const int32_t any = static_cast<int32_t>(random.next()) >> random.between(0, 31);
        const int32_t root = random.between(0, 46340);
        number = std::array{any,
                            any,
                            any,
                            any,
                            0,
                            INT32_MIN,
                            INT32_MAX,
                            brain::kLongest + random.between(-2, 2),
                            root * root - random.between(0, 1)}[random.below(9)];
    }
    const std::vector<int32_t> end = expect_agreement(*flock, start, 1);
    const brain::BrainModel& model = *brain::brains_of(*flock);
    for (const Agent& agent : start.agents) {
        const std::vector<int32_t> a = model.value_of(end, agent, 0);
        const auto square = [&](int axis) { return static_cast<long double>(a[axis]) * a[axis]; };
        ASSERT_EQ(model.value_of(end, agent, 2)[0],
                  std::min<int64_t>(sqrtl(square(0) + square(1) + square(2)), brain::kLongest));
        ASSERT_EQ(
            model.value_of(end, agent, 1)[1],
            std::clamp<int64_t>(int64_t{a[0]} * brain::kOne / (a[1] == 0 ? brain::kOne : a[1]),
                                -INT32_MAX, INT32_MAX));
    }
}

TEST_F(BrainBackends, AgreeWhenAllAreInOneBinAndOnTheCostliestLoops) {
    const auto flock = fl_flock("WorldBBox 0 0 0 80 80 80 4096 1 1024 2\n" + emitter(700),
                                {{"a.bs", R"(Float N = 0; Float M = 0;
        InitFunction Randomize N 9 End
        CollideFunction LoopBin GetAgentI M N; Loop 1000 { Loop 9 { Add N M } } DivD N 9000 LoopBinEnd End)"}});
    ASSERT_TRUE(succeeds(flock));
    expect_agreement(*flock, state_after(*flock, 0), 1);
}

/// The bounds are those of docs/brain-reference.md.
TEST(BrainMaths, StaysCloseToFloatingPoint) {
    struct Function {
        const char* opcode;
        double range;
        double (*exact)(double top, double next);
        double bound;
    };
    for (const auto& [opcode, range, exact, bound] : std::vector<Function>{
             {"Fmul", 100, [](double a, double b) { return a * b; }, 0.000008},
             {"Fdiv", 100, [](double a, double b) { return std::clamp(a / b, -32768.0, 32768.0); },
              0.000016},
             {"Fsqrt", 32767, [](double a, double) { return std::sqrt(std::max(a, 0.0)); },
              0.000016},
             {"Fsin", 7, [](double a, double) { return std::sin(a); }, 0.00005},
             {"Fcos", 32767, [](double a, double) { return std::cos(a); }, 0.00005},
             {"Fatan", 0.01, std::atan2, 0.00005},
             {"Fatan", 30000, std::atan2, 0.00005},
             {"Fasin", 1, [](double a, double) { return std::asin(a); }, 0.00008},
             {"Facos", 1.001, [](double a, double) { return std::acos(std::clamp(a, -1.0, 1.0)); },
              0.00008},
             {"Frad2deg", 7, [](double a, double) { return a * 180 / std::numbers::pi; },
              0.00005}}) {
        // The second term fills in the low bits.
        const Brains brains(
            fmt::format("Point A = [0, 0, 0]; Point B = [0, 0, 0]; Float R = 0; InitFunction "
                        "Randomize A {0}; Randomize B {1:.5f}; Add A B;"
                        "Fpush A y; Fpush A x; {2}; Fpop R End",
                        range * 0.9999, std::max(range / 10000, 0.00002), opcode),
            kOneBin + emitter(20000));
        double worst = 0;
        for (int id = 0; id < 20000; ++id) {
            const Values a = brains.values("A", id);
            worst = a[1] == 0
                        ? worst
                        : std::max(worst, std::abs(brains.value("R", id) - exact(a[0], a[1])));
        }
        EXPECT_LE(worst, bound) << opcode;
        EXPECT_GT(worst, 0) << opcode;
    }
}

TEST(BrainMaths, NoiseIsSmoothVariedAndWithinOne) {
    for (int type = 0; type < 5; ++type) {
        const Brains brains(fmt::format("Point P = [0, 0, 0]; Point N = [0, 0, 0]; Point M = [0, "
                                        "0, 0]; InitFunction UseNoise {} 0.5; Randomize P 40;"
                                        "GetNoiseValue N P; AddD P 0.002; GetNoiseValue M P End",
                                        type),
                            kOneBin + emitter(500));
        double lowest = 1;
        double highest = -1;
        for (int id = 0; id < 500; ++id) {
            EXPECT_TRUE(near(brains.values("N", id), brains.values("M", id), 0.06));
            lowest = std::min(lowest, brains.value("N", id));
            highest = std::max(highest, brains.value("N", id));
        }
        EXPECT_NE(brains.values("N")[0], brains.values("N")[1]);
        EXPECT_TRUE(lowest >= (type == 0 ? 0 : -1) && highest <= 1 && highest - lowest > 0.5)
            << type;
    }
}

}  // namespace
}  // namespace throng
