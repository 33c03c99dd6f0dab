#include <numbers>
#include <set>

#include "shared/text.h"
#include "sim/brain/draw/drawer.h"
#include "sim/brain/language/opcodes.h"
#include "sim/brain/run/tracer.h"
#include "support/brains.h"

namespace throng {
namespace {

using std::numbers::pi;

constexpr const char* kVariables = R"(
    Float R = 0; Float Two = 2; Bool B = false; Fuzzy Z = 0;
    Point P = [1, 2, 3]; Vector V = [3, 0, -4, 9]; Point Q = [0, 0, 0];
    Function One SetD R 1; End; Function Other SetD R 5; End;
    DefineCallList List; CallListItem List One; CallListItem List Other;
)";

const std::string kScene =
    kOneBin + emitter(2) + "GroundPlane -7\nEnvObj 20 0 0 4 4 4 3\nStepsPerSecond 10\n";

struct Case {
    const char* opcodes;  ///< As appendix F of the thesis has them.
    const char* text;
    const char* variable;
    Values expected;
};

/// They run in the CollideFunction of two agents at (1, 2, 3), for one step.
const std::vector<Case>& computing_cases() {
    static const std::vector<Case> cases{
        {"IF OPENBRACE CLOSEBRACE END",
         "if Two > 1 { SetD R 1 } if Two < 1 { SetD R 2 }",
         "R",
         {1}},
        {"IFELSE",
         "ifelse Two != 2 { SetD R 1 } { ifelse B == true { SetD R 2 } { SetD R 3 } }",
         "R",
         {3}},
        {"CALL", "Call Other", "R", {5}},
        {"CALLLIST", "CallList List 0.9; Add Two R; CallList List 7; Mul R Two", "R", {15}},
        {"SET ADD", "Set Q P; Add Q V", "Q", {4, 2, -1}},
        {"SUB MUL", "Sub P V; Mul P Two", "P", {-4, 4, 14}},
        {"DIV", "Div P V", "P", {1.0 / 3, 2, -0.75}},
        {"SETDIR ADDDIR", "SetD Q 1 1 1; AddD Q 0 1 2", "Q", {1, 2, 3}},
        {"SUBDIR MULDIR", "SubD P 1 0 1; MulD P 5 -1 0.5", "P", {0, -2, 1}},
        {"DIVDIR", "DivD P 0 4 -2", "P", {1, 0.5, -1.5}},
        {"REVERSE", "Reverse V", "V", {-3, 0, 4}},
        {"NORMALIZE", "Normalize V", "V", {0.6, 0, -0.8}},
        {"LENGTH FPOP", "Length V; Fpop R", "R", {5}},
        {"DOT", "Dot R P V", "R", {-9}},
        {"RANDOMIZE", "Loop 1000 { Randomize Q 2 0 1; Min P Q }", "P", {-2, 0, -1}},
        {"RANDOMIZEPOS", "Loop 1000 { RandomizePos R 4; Max Q.x R; Min Q.y R }", "Q", {4, 0, 0}},
        {"FPUSH FPUSHD FSUB", "Fpush V w; Fpushd 2; Fsub; Fpop R", "R", {-7}},
        {"FDIV", "Fpushd 8; Fpush Two; Fdiv; Fpop P y", "P", {1, 0.25, 3}},
        {"FADD FMUL FDUP", "Fpushd 3; Fdup; Fdup; Fadd; Fmul; Fpop R", "R", {18}},
        {"FSQRT FNEGATE", "Fpushd 9; Fsqrt; Fnegate; Fpop R", "R", {-3}},
        {"FATAN FRAD2DEG", "Fpushd 0; Fpushd -2; Fatan; Frad2deg; Fpop R", "R", {-90}},
        {"FSIN FCOS",
         "Fpush Two; Fsin; Fpop Q x; Fpush Two; Fcos; Fpop Q y",
         "Q",
         {std::sin(2), std::cos(2), 0}},
        {"FASIN FACOS",
         "Fpushd 0.5; Fasin; Fpop Q x; Fpushd -0.5; Facos; Fpop Q y",
         "Q",
         {pi / 6, 2 * pi / 3, 0}},
        {"SETGLOBALPOS GETGLOBALPOS",
         "GetGlobalPos Q; SetGlobalPos V; GetGlobalPos P; Add Q P",
         "Q",
         {4, 2, -1}},
        {"SETGLOBALDIR GETGLOBALDIR", "SetGlobalDir V; GetGlobalDir Q", "Q", {3, 0, -4}},
        {"GETGLOBALCENTROID SETGLOBALCENTROID",
         "GetGlobalCentroid Q; SetGlobalCentroid V; GetGlobalCentroid P; Add Q P",
         "Q",
         {4, 2, -1}},
        {"SETGLOBALCOLLIDEFLAG GETGLOBALCOLLIDEFLAG",
         "SetGlobalCollideFlag true; GetGlobalCollideFlag B",
         "B",
         {1}},
        {"SETGPYLEVEL", "SetGPYlevel P", "P", {1, -7, 3}},
        {"PUSHGPYLEVEL", "PushGPYlevel; Fpop R", "R", {-7}},
        {"LOOPBIN GETAGENTI", "LoopBin GetAgentI Q V; Add P Q; LoopBinEnd", "P", {7, 2, -5}},
        {"SETAGENTI", "LoopBin SetAgentI Q V; LoopBinEnd", "Q", {3, 0, -4}},
        {"SPHERESPHERE",
         "SphereSphereCollision B V 2 Q 3; Fpush B; Fpop P x; SphereSphereCollision B V 2 Q 2.9; "
         "Fpush B; Fpop P y",
         "P",
         {1, 0, 3}},
        {"CYLINDERCYLINDER",
         "CylinderCylinderCollision B [0, 3, 0] 2 1 V 3 3; Fpush B; Fpop P x; "
         "CylinderCylinderCollision B [0, 3, 0] 2 1 V 3 2.9; Fpush B; Fpop P y",
         "P",
         {1, 0, 3}},
        {"SPHEREPLANE", "SpherePlaneCollision B [0, 39.5, 0] 1 Q", "Q", {0, -1, 0}},
        {"SPHEREENVOBJ", "SphereEnvObjCollision B [20, 1, -3.5] 1 Q", "Q", {0, 0, -1}},
        // Noise is zero on its lattice, and marble is a sine along x there.
        {"USENOISE GETNOISEVALUE", "UseNoise 1 2; GetNoiseValue R P", "R", {std::sin(2)}},
        {"", "Cross Q P V", "Q", {-8, 13, -6}},
        {"", "Limit V 2.5", "V", {1.5, 0, -2}},
        {"", "Set P [P.y, P.x, Two]", "P", {2, 1, 2}},
        {"", "Loop 4 Two { Add R Two }", "R", {6}},
        {"", "While 100 Two < 40 { MulD Two 2 } While 3 B == false { AddD Two 1 }", "Two", {67}},
        {"", "LoopBin IsSelf B; if B { AddD R 1 } else { AddD R 10 } LoopBinEnd", "R", {11}},
        {"", "GetGlobalSize Q; GetGlobalSpecies Q x; GetGlobalRadius Q y", "Q", {7, 0.25, 0.7}},
        {"", "GetWorldBounds P Q; Sub Q P; GetTime Q z", "Q", {80, 80, 0}},
        {"",
         "Fpushd 1; Fpushd -2.5; Fswap; Fdrop; Fdup; Fabs; Fpop Q x; Ffloor; Fpop Q y; Fpushd 90; "
         "Fdeg2rad; Fpop Q z",
         "Q",
         {2.5, -3, pi / 2}},
        {"", "Fpushd 1; Fpushd 2; Fmin; Fpushd 0; Fmax; Fpop R", "R", {1}},
        {"",
         "Vpush P; Vpush V; Vsub; Vpush 2 2 2; Vmul; Vdup; Vadd; Vnegate; Vpop Q",
         "Q",
         {-8, 8, 28}},
        {"", "Vpush P; Vpush V; Vswap; Vcross; Vpush P; Vdrop; Vpop Q", "Q", {-8, 13, -6}},
        {"", "Vpush P; Vpush V; Vdiv; Vpop Q", "Q", {3, 0, -4.0 / 3}},
        {"",
         "Vpush V; Vlength; Vpush P; Vpush V; Vdot; Fadd; Vpush V; Vnormalize; Vscale; Vpop Q",
         "Q",
         {-2.4, 0, 3.2}},
        {"",
         "Bpush true; Bpush B; Band; Bpop Q x; Bpush true; Bpush B; Bor; Bpop Q y; Bpush true; "
         "Bdup; Bxor; Bnot; Bpop Q z",
         "Q",
         {0, 1, 1}},
        {"", "Bpush true; Bpush false; Bswap; Bdrop; Bpop Two", "Two", {0}},
        {"",
         "FZpush 0.2; FZpush 0.7; FZand; FZpop Q x; FZpush 0.2; FZpush 0.7; FZor; FZnot; FZpop Q "
         "y; FZpush 9; FZpop Q z",
         "Q",
         {0.2, 0.3, 1}},
        {"",
         "FZpush 0.25; FZdup; FZvery; FZswap; FZsomewhat; FZpop Q x; FZpop Q y; FZpush 0.5; FZdup; "
         "FZmul; FZpush 0.9; FZadd; FZpush 0; FZdrop; FZpop Q z",
         "Q",
         {0.5, 0.0625, 1}},
        {"",
         "FZgrade 3 2 6; FZpop Q x; FZgrade 3 6 2; FZpop Q y; FZtriangle 5 0 2 6; FZpop Q z",
         "Q",
         {0.25, 0.75, 0.25}},
        {"", "AddD Z 0.8; AddD Z 0.8; SubD Z 0.25", "Z", {0.75}},
    };
    return cases;
}

struct Drawn {
    brain::Instance instance;
    std::vector<glm::vec3> corners;  ///< In the scene's coordinates.
};

/// What the first agent draws, which must be one thing.
Drawn draw(const std::string& text) {
    const Brains brains(kVariables + ("DrawFunction " + text + " End"), kOneBin + emitter(1));
    const brain::Drawing drawing = *brain::Drawer(brains.crowd().flock()).draw(brains.crowd(), {});
    EXPECT_EQ(drawing.instances->size(), 1) << text;
    Drawn drawn{drawing.instances->at(0)};
    const glm::mat4 back = glm::inverse(brain::into_crowd(brains.model().world()));
    for (const brain::MeshCorner& corner :
         std::span(*drawing.corners)
             .subspan(drawing.batches[0].first_corner, drawing.batches[0].corners)) {
        const glm::vec3 posed = corner.side == 0
                                    ? glm::mix(corner.position, corner.other, drawn.instance.amount)
                                    : corner.position;
        drawn.corners.emplace_back(back * glm::vec4(glm::vec4(posed, 1) * drawn.instance.rows, 1));
    }
    return drawn;
}

/// The number of corners, and then the lowest and the highest x, y and z.
Values outline_of(const Drawn& drawn) {
    glm::vec3 low(INFINITY);
    glm::vec3 high(-INFINITY);
    for (const glm::vec3& corner : drawn.corners) {
        low = glm::min(low, corner);
        high = glm::max(high, corner);
    }
    return {static_cast<double>(drawn.corners.size()), low.x, low.y, low.z, high.x, high.y, high.z};
}

Values style_of(const Drawn& drawn) {
    const brain::Instance& one = drawn.instance;
    return {one.colour.r,       one.colour.g,  one.colour.b,    one.amount,
            1.0 * one.material, 1.0 * one.lit, 1.0 * one.smooth};
}

const std::vector<Case>& drawing_cases() {
    static const std::vector<Case> cases{
        {"POINT VERTEX GLEND", "Point; Vertex P; glEnd", "outline", {6, 1, 2, 3, 1, 2, 3}},
        {"LINES VERTEXF",
         "Lines; Vertexf 0 0 0; Vertex V; glEnd",
         "outline",
         {6, 0, 0, -4, 3, 0, 0}},
        {"LINELOOP",
         "LineLoop; Vertexf 0 0 0; Vertexf 1 0 0; Vertexf 0 1 0; glEnd",
         "outline",
         {18, 0, 0, 0, 1, 1, 0}},
        {"POLYGON",
         "Polygon; Vertex Q; Vertex P; Vertex V; glEnd",
         "outline",
         {3, 0, 0, -4, 3, 2, 3}},
        {"QUAD",
         "Quad; Vertexf 0 0 0; Vertexf 1 0 0; Vertexf 1 2 0; Vertexf 0 2 0; glEnd",
         "outline",
         {6, 0, 0, 0, 1, 2, 0}},
        {"CUBE TRANSLATE", "Translate P; Cube Two", "outline", {36, 0, 1, 2, 2, 3, 4}},
        {"SCALE", "Scale 2 4 6; Cube 1", "outline", {36, -1, -2, -3, 1, 2, 3}},
        {"PUSHMATRIX POPMATRIX",
         "PushMatrix; Translate P; PopMatrix; Cube 2",
         "outline",
         {36, -1, -1, -1, 1, 1, 1}},
        {"ROTATEX", "RotateX 90; Points; Vertex P; glEnd", "outline", {6, 1, -3, 2, 1, -3, 2}},
        {"ROTATEY", "RotateY 90; Points; Vertex P; glEnd", "outline", {6, 3, 2, -1, 3, 2, -1}},
        {"ROTATEZ",
         "SetD R 90; RotateZ R; Points; Vertex P; glEnd",
         "outline",
         {6, -2, 1, 3, -2, 1, 3}},
        {"SPHERE", "Sphere Two 4 2", "outline", {96, -2, -2, -2, 2, 2, 2}},
        {"SOLIDSPHERE", "SolidSphere 3 4 2", "outline", {48, -3, -3, -3, 3, 3, 3}},
        {"CYLINDER", "Cylinder Two 5 4 1", "outline", {48, -2, 0, -2, 2, 5, 2}},
        {"", "Cone 1 5 4 1", "outline", {36, -1, 0, -1, 1, 5, 1}},
        {"COLOUR POINTSIZE",
         "Colour P; PointSize 7; Points; Vertex P; glEnd",
         "style",
         {1, 2, 3, 7, -1, 1, 1}},
        {"LINESIZE", "Colour 0 0.5 1; LineSize 4; Sphere 1 4 4", "style", {0, 0.5, 1, 4, -1, 1, 1}},
        {"DISABLELIGHTS FLAT", "DisableLights; Flat; Cube 1", "style", {1, 1, 1, 1, -1, 0, 0}},
        {"ENABLELIGHTS SMOOTH",
         "DisableLights; Flat; EnableLights; Smooth; Cube 1",
         "style",
         {1, 1, 1, 1, -1, 1, 1}},
        {"USEAGENTRENDER RENDERMATERIAL RENDERFRAME",
         "UseAgentRender; RenderMaterial 8; RenderFrame 12; RenderAgent",
         "style",
         {1, 1, 1, 2.0 / 3, 8, 1, 1}},
        {"SETANIMCYCLE RENDERAGENT",
         "SetAnimCycle Two; RenderAgent",
         "outline",
         {216, -0.12, 0, -0.365, 0.12, 1.77, 0.365}},
    };
    return cases;
}

TEST(BrainOpcodes, EachOfAppendixFDoesWhatItSays) {
    std::set<std::string> covered;
    const auto cover = [&](std::string_view names) {
        for (const std::string_view name : split(names, ' ')) {
            covered.emplace(name);
        }
    };
    for (const Case& one : computing_cases()) {
        Brains brains(fmt::format("{} CollideFunction {}; End", kVariables, one.text), kScene);
        EXPECT_TRUE(near(brains.run(1).values(one.variable), one.expected,
                         std::string(one.opcodes).starts_with("RANDOM") ? 0.03 : 1e-3))
            << one.text;
        cover(one.opcodes);
    }
    for (const Case& one : drawing_cases()) {
        const Drawn drawn = draw(one.text);
        EXPECT_TRUE(near(std::string(one.variable) == "style" ? style_of(drawn) : outline_of(drawn),
                         one.expected, 0.01))
            << one.text;
        cover(one.opcodes);
    }
    const Brains brains(kVariables +
                        std::string("UpdateFunction Debug V; Fpushd 0.1; Fpush Two; FstackTrace; "
                                    "DebugOpOn; Beep; DebugOpOff; Fadd; End"));
    std::vector<std::string> lines;
    const auto tracer = brain::Tracer::of(brains.crowd().flock(), [&](const std::string& line) {
        lines.push_back(line.substr(line.find("a.bs")));
    });
    ASSERT_TRUE(succeeds(tracer->trace(brains.crowd(), {})));
    EXPECT_EQ(lines,
              (std::vector<std::string>{"a.bs:6: V = 3 0 -4 9", "a.bs:6: F stack, top last: 0.1 2",
                                        "a.bs:6: Beep", "a.bs:6: beep", "a.bs:6: DebugOpOff"}));
    cover("DEBUG FSTACKTRACE DEBUGOPON DEBUGOPOFF BEEP");

    covered.erase("");
    EXPECT_EQ(covered.size(), 94);
    const std::set<std::string> structure{"IF",  "IFELSE", "OPENBRACE", "CLOSEBRACE",
                                          "END", "CALL",   "CALLLIST",  "LOOPBIN"};
    for (const std::string& name : covered) {
        EXPECT_TRUE(structure.contains(name) || brain::find_opcode(lower_case(name)) != nullptr)
            << name;
    }
}

TEST(BrainOpcodes, TheReferenceNamesEachOne) {
    const std::string reference = lower_case(read_bytes(source_path("docs/brain-reference.md")));
    for (const brain::Opcode& opcode : brain::all_opcodes()) {
        const std::string name = lower_case(opcode.names[0]);
        // The stacks' common opcodes are listed once, without their prefixes.
        const std::string verb = "`…" + name.substr(name.starts_with("fz") ? 2 : 1);
        EXPECT_TRUE(reference.find('`' + name) != std::string::npos ||
                    reference.find(verb) != std::string::npos)
            << name;
    }
}

TEST(BrainOpcodes, TuplesCompareByEveryComponentAsInAppendixG) {
    const auto holds = [](const std::string& test) {
        return Brains(fmt::format("{} InitFunction if P {} {{ SetD R 1 }} End", kVariables, test))
                   .value("R") == 1;
    };
    for (const char* yes :
         {"== [1, 2, 3]", "!= [0, 0, 0]", "> [0, 1, 2]", ">= [1, 2, 2]", "< 4", "<= 1 2 3"}) {
        EXPECT_TRUE(holds(yes)) << yes;
    }
    for (const char* no :
         {"== [1, 2, 4]", "!= [0, 2, 0]", "> [0, 2, 2]", ">= [1, 3, 2]", "< 3", "<= 1 1 3"}) {
        EXPECT_FALSE(holds(no)) << no;
    }
}

TEST(BrainOpcodes, DrawingChangesNoStateAndModesSetElsewhereHold) {
    Brains brains(
        "Float N = 0; InitFunction Colour 0 1 0; End UpdateFunction AddD N 1; End DrawFunction "
        "MulD N 2; Cube N; End");
    const uint64_t hash = *brains.run(3).crowd().hash();
    brain::Drawer drawer(brains.crowd().flock());
    for (int time = 0; time < 2; ++time) {
        const brain::Instance cube = drawer.draw(brains.crowd(), {})->instances->at(0);
        EXPECT_EQ(cube.rows[0].x, 6);
        EXPECT_EQ(cube.colour, glm::vec3(0, 1, 0));
    }
    EXPECT_EQ(*brains.crowd().hash(), hash);
}

TEST(BrainOpcodes, AFloodOfPrintingIsCutShort) {
    const Brains brains("InitFunction Loop 1000 { Beep } End");
    std::vector<std::string> lines;
    brain::Tracer::of(brains.crowd().flock(),
                      [&](const std::string& line) { lines.push_back(line); });
    EXPECT_EQ(lines.size(), 41);
    EXPECT_EQ(lines.back(), "and 960 more lines in that step");
}

}  // namespace
}  // namespace throng
