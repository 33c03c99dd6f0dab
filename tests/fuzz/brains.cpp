// Brains, which are then run by both interpreters and drawn.

#include "fuzz/target.h"
#include "sim/brain/brain_model.h"
#include "sim/brain/draw/drawer.h"
#include "sim/scene/fl/fl_reader.h"

namespace throng::fuzz {
namespace {

constexpr const char* kScene = R"(
    WorldBBox 0 0 0 40 40 40 2 1 1 4
    GroundPlane -5
    EnvObj 5 0 0 4 4 4 4
    Plane 0 5 0 0 1 0 10
    AgentEmitter 0 0 0 3 1 1 1 1 0 1 a.bs
    AgentEmitter 1 0 0 2 1 1 1 1 1 0 a.bs
    AnimCycle walk a.obj a.obj 4
    AnimCycle march a.obj a.obj 4
    AnimCycle run a.obj a.obj 4
    AnimCycle neutral a.obj a.obj 4
    AnimCycle attack a.obj a.obj 4
    AnimCycle defend a.obj a.obj 4
    AnimCycle dead a.obj a.obj 4)";

bool run_brain(ByteView input) {
    const ScenePack pack{{{"a.fl", kScene},
                          {"a.bs", string_of(input)},
                          {"a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"}}};
    const auto scene = fl::read_scene("a.fl", fl::SceneFiles::in_pack(pack), {});
    if (!scene) {
        return false;
    }
    const auto flock = Flock::compile(scene->flock);
    if (!flock) {
        return false;
    }
    step_both_ways(*flock);
    const auto crowd = make_crowd(*flock, {});
    THRONG_ASSERT((*crowd)->step() && brain::Drawer(*flock).draw(**crowd, {}));
    return true;
}

}  // namespace

Target brains() {
    return {"brains", run_brain, [] { return assets("brains", ".bs"); }};
}

}  // namespace throng::fuzz
