// Scenes and the files that they name. The first byte says which kind the rest is.

#include "fuzz/target.h"
#include "shared/ids.h"
#include "shared/text.h"
#include "shared/toml_table.h"
#include "sim/files/image.h"
#include "sim/files/obj_file.h"
#include "sim/scene/fl/fl_reader.h"

namespace throng::fuzz {
namespace {

enum class Kind : uint8_t { Toml, Pack, Mesh, Picture, Count };

constexpr SceneOverrides kFew{.agents = 16, .seed = 1};
constexpr const char* kQuad = "v 0 0 0\nv 9 0 0\nv 9 1 9\nv 0 0 9\nvn 0 1 0\nf 1//1 2//1 -2 -1\n";

/// A BMP of two pixels.
Bytes small_picture() {
    ByteWriter bytes;
    bytes.append(bytes_of("BM"));
    for (const uint32_t word :
         {62, 0, 54, 40, 2, 1, 0x180001, 0, 8, 0, 0, 0, 0, 0xff8040, 0x2010}) {
        bytes.number(word, 4);
    }
    return bytes.take();
}

/// Large worlds are allowed, but would leave time for few inputs.
bool run(const Result<Scene>& scene) {
    constexpr double kMostCells = 40000;
    if (!scene) {
        return false;
    }
    const FlockScene& described = scene->flock;
    double cells = 1;
    for (const Fixed side : {described.size.x, described.size.y, described.size.z}) {
        cells *= std::max(side.to_double() / described.sight.to_double(), 1.0);
    }
    if (!described.brains && cells > kMostCells) {
        return true;
    }
    const auto flock = Flock::compile(described);
    if (flock) {
        step_both_ways(*flock);
    }
    return bool(flock);
}

bool read_toml(ByteView bytes) {
    const auto text = decode_file_text(string_of(bytes));
    auto file = text ? TomlTable::parse(*text, "scene") : text.error();
    // A scene may name any file, and a made-up one must not get at this machine's.
    return file && text->find_first_of("/\\") == std::string::npos &&
           run(Scene::read(*file, "no-such-folder", kFew));
}

bool read_pack(ByteView bytes) {
    const auto pack = ScenePack::decode(bytes);
    return pack && run(fl::read_scene(pack->files[0].first, fl::SceneFiles::in_pack(*pack), kFew));
}

/// A pack counts its sizes, so most changes would only damage it. Other text is a scene by itself.
bool read_fl(ByteView bytes) {
    if (string_of(bytes).starts_with("THRP")) {
        return read_pack(bytes);
    }
    return read_pack(ScenePack{{{"a.fl", string_of(bytes)},
                                {"a.bs", "Float A = 0; UpdateFunction AddD A 1; End;"},
                                {"a.obj", kQuad},
                                {"a.bmp", string_of(small_picture())},
                                {"a.arf", "2\n0 0 0 1 0 0\n1 2 3 0 0 1\n"}}}
                         .encode());
}

bool read_any(ByteView input) {
    ByteReader reader(input);
    switch (static_cast<Kind>(reader.number<uint8_t>() % raw(Kind::Count))) {
    case Kind::Toml:
        return read_toml(reader.rest());
    case Kind::Pack:
        return read_fl(reader.rest());
    case Kind::Mesh:
        return bool(ObjFile::parse(string_of(reader.rest()), "mesh"));
    default:
        return bool(Image::decode(reader.rest()));
    }
}

constexpr std::array kTomlSeeds{
    R"(model = "ants"
world = {width = 16, cell = 1}
ground = [{shape = "hills", size = 2, spacing = 8}]
soft = [{shape = "sphere", size = 5, at = [9, 9, 0]}]
obstacle = [{shape = "box", size = [2, 3, 2], turn = 30}]
nest = [{at = [3, 3], share = 1}]
food = [{at = [12, 4], amount = 9}]
ants = {speed = 3, smell = 4}
pheromone = {reward = 20, persistence = 0.9}
guide = [{name = "a", curve = [[1, 1], [5, 9], [9, 2]], speed = 1}]
steering = [{behaviour = "flow", target = "a", range = 4, priority = 3, weight = 1}]
stimulus = [{radius = 4, pull = 2, orbit = 3}])",
    R"(model = "machines"
world.width = 24
label = [{name = "grass", colour = "#00ff00"}, {name = "water", colour = "#0000ff"}]
kind = [{name = "a", senses = "a", speed = 1}]
machines.text = "machine a { state b { on near & not water -> d 20% ; state c { move 1 0 } } state d { flee; always -> b } }")",
    R"(world = {width = 12, height = 6, sight = 2}
flock = {neighbours = "matrix", max_speed = 7, field_of_view = 200}
species = [{name = "a", fear = 3, follow_leader = 1}, {name = "b", repulsion = 2}])",
    "model = 'density'\nworld.width = 20\ndensity = {flow = 0.4, reach = 3}"};

constexpr const char* kFlSeed = R"(WorldBBox 0 0 0 40 40 40 2 2 2 8
ImageGroundPlane 0 a.bmp 20
EnvObj 5 0 0 4 4 4 4; RotateObj 0 30 0 1 0
VectObj 0 0 0 4 4 4 9 0.1 0 0; Plane 0 5 0 0 1 0 10
AgentEmitter 0 0 0 3 1 1 1 1 0 1 a.bs
LoadARF 0 a.arf; Variable 0 A 2; Goal 0 1 2 3 0
PathFollow 0 0 0 0 1 1 1 2 2 2 3 3 3; PathStep 0.1; LockedCentroid 0 1 1 1
AnimCycle walk a.obj a.obj 4; RandomSeed 4; StepsPerSecond 20
Camera 0 0 9 0 0 0 0 1 0 640 480 45 1.3 1 99; CamFollowCentroid 0 1 1 1
OutputFile out; OutFileFrameSkip 2; CurveFile curves 0.1)";

std::vector<Bytes> scene_seeds() {
    std::vector<Bytes> all;
    const auto add = [&](Kind kind, ByteView bytes) {
        all.push_back(ByteWriter().number(raw(kind), 1).append(bytes).take());
    };
    for (const char* text : kTomlSeeds) {
        add(Kind::Toml, bytes_of(text));
    }
    const std::string older = "WorldBBox 0 0 0 9 9 9 1 1 1 4\nAgentEmitter 0 0 0 3 1 1 1 1 0 1\n";
    add(Kind::Pack, bytes_of(kFlSeed));
    add(Kind::Pack, bytes_of(older + "ObjTerrain 0 a.obj a.bmp 1 1 1 1"));
    add(Kind::Pack, ScenePack{{{"a.fl", older}}}.encode());
    add(Kind::Mesh, bytes_of(kQuad));
    add(Kind::Picture, small_picture());
    return all;
}

}  // namespace

Target scenes() {
    return {"scenes", read_any, scene_seeds};
}

}  // namespace throng::fuzz
