#include "protocol/lobby/limits.h"
#include "sim/scene/arena_wildlife.h"
#include "support/crowds.h"

namespace throng {
namespace {

uint64_t hash_of_scene(const std::string& name_or_path) {
    const auto scene = Scene::find(name_or_path, {300});
    EXPECT_TRUE(succeeds(scene));
    const Flock flock = *Flock::compile(scene->flock);
    return hash_of_state(flock, 5, agents_after(flock, 5));
}

TEST(SceneFile, GivesTheSameCrowdHoweverItIsSaved) {
    const ScratchFolder folder;
    for (const std::string name : {"species", "predator-prey"}) {
        for (const std::string& form :
             saved_forms(read_bytes(source_path("assets/scenes/" + name + ".toml")))) {
            EXPECT_EQ(hash_of_scene(folder.write("my scène.toml", form)), hash_of_scene(name));
        }
    }
}

TEST(SceneFile, FindsItsMachinesBesideItHoweverTheyAreSaved) {
    const ScratchFolder folder;
    const std::string scene = folder.write(
        "s.toml", "model = 'machines'\nmachines.file = 'm.fsm'\n[[kind]]\nname = 'cow'\n");
    EXPECT_TRUE(fails_with(Scene::find(scene, {}), "m.fsm"));
    folder.write("m.fsm", "machine cow { state a { wander } }");
    const uint64_t expected = hash_of_scene(scene);
    for (const std::string& form : saved_forms("MACHINE Cow {\n  State A { Wander } # moo\n}\n")) {
        folder.write("m.fsm", form);
        EXPECT_EQ(hash_of_scene(scene), expected);
    }
}

TEST(SceneFile, ImpossibleOnesAreRefusedByName) {
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"\nagent = 3", "scene.toml:2: "},
             {"version = 2", "version 2"},
             {"model = 'densty'", "did you mean 'density'?"},
             {"agents = 5000000", "4194304"},
             {"# Nothing.", "a scene needs"},
             {"agents = 9\nsteps_per_second = 500", "60"},
             {"flock.max_speed = 500", "7.81"},
             {"flock.max_speed = 3", "are 2, 4 and 3"},
             {"world.height = 5", "'height' needs a 'width'"},
             {"[density]", R"(needs model = "density")"},
             {"species = [{ name = 'a' }, { name = 'A' }]", "'A' is taken"},
             {"agents = 9\nstimulus = [{ radius = 3, pull = 50 }]", "49.9"},
             {"[[species]]\nname = 'crow'\ncohesion = 90", "the species 'crow'"},
             {"agents = 9\n[[stimulus]]\nradius = 3", "pull"},
             {"model = 'machines'\nkind = [{ name = 'a' }]", "either 'file' or 'text'"}}) {
        EXPECT_TRUE(fails_with(flock_from(text), message)) << text;
    }
}

TEST(Scene, TheArenaHoldsEveryModelAtAnySizeThatAServerMayAskFor) {
    for (const char* model : kCrowdModels) {
        for (const int agents : {0, 1, 256, 9000, 50000, 300000, kMaxMatchAgents}) {
            EXPECT_TRUE(succeeds(Flock::compile(arena_wildlife(model, agents, 1))))
                << model << " " << agents;
        }
    }
}

}  // namespace
}  // namespace throng
