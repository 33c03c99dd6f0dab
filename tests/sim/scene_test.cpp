#include "protocol/lobby/limits.h"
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
             {"flock.max_speed = 500", "m/s"},
             {"[[species]]\nname = 'crow'\nfear = 9000", "the species 'crow'"},
             {"[[stimulus]]\nradius = 3", "pull"},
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
