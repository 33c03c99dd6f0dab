#include "sim/scene/scene.h"

#include <algorithm>

#include "shared/text.h"
#include "shared/toml_table.h"
#include "shared/trigonometry.h"
#include "sim/arena/stimuli.h"
#include "sim/scene/arena_wildlife.h"
#include "sim/scene/fl/fl_reader.h"

namespace throng {
namespace {

constexpr int kDefaultAgents = 50000;

const char* built_in_text(const std::string& name) {
    // clang-format off
    static const std::map<std::string, const char*> texts{
        {"species",
#include "species.toml.inc"
        },
        {"dense",
#include "dense.toml.inc"
        },
        {"density",
#include "density.toml.inc"
        },
        {"patrol",
#include "patrol.toml.inc"
        },
        {"predator-prey",
#include "predator-prey.toml.inc"
        },
        {"ants",
#include "ants.toml.inc"
        },
        {"forage",
#include "forage.toml.inc"
        },
        {"bridges",
#include "bridges.toml.inc"
        },
    };
    // clang-format on
    return texts.contains(name) ? texts.at(name) : nullptr;
}

Result<Scene> plain_scene(const std::string& name, const SceneOverrides& overrides) {
    const int agents = overrides.agents.value_or(kDefaultAgents);
    const uint64_t seed = overrides.seed.value_or(1);
    Scene scene;
    if (name == "arena" || name == "lured" || name == "wildlife") {
        scene.flock = arena_wildlife(name == "wildlife" ? name : "flock", agents, seed);
        for (const Stimulus& pillar : stimuli_of(Referee(0s)).stimuli) {
            scene.roamers.push_back({pillar});
        }
        // The worst that the players of a full match can do.
        scene.roamers.insert(scene.roamers.end(), name == "lured" ? 16 : 0,
                             {lure_at({arena::kSize.x / 2, arena::kSize.y / 3})});
    } else {
        scene.flock = open_flock(name == "flock2d" ? 2 : 3, agents, seed);
    }
    scene.flock.neighbours = overrides.neighbours.value_or(NeighbourSearch::Grid);
    return scene;
}

Result<Scene> read_fl_file(const std::filesystem::path& path, const SceneOverrides& overrides,
                           std::vector<std::filesystem::path>* opened) {
    std::vector<std::filesystem::path> files;
    auto scene = fl::read_scene(path.filename(),
                                fl::SceneFiles::in_folder(path.parent_path(), files), overrides);
    if (opened != nullptr) {
        *opened = files;
    }
    if (scene) {
        scene->files = files;
    }
    return scene;
}

}  // namespace

const std::vector<std::string>& Scene::built_in_names() {
    static const std::vector<std::string> names{
        "flock2d",   "flock3d", "arena",   "lured",         "wildlife",
        "species",   "dense",   "density", "patrol",        "predator-prey",
        "ants",      "forage",  "bridges", "particles",     "path-flock",
        "obstacles", "terrain", "armies",  "scripted-flock"};
    return names;
}

Result<Scene> Scene::find(const std::string& name_or_path, const SceneOverrides& overrides,
                          std::vector<std::filesystem::path>* opened) {
    const std::string name = lower_case(name_or_path);
    if (name.ends_with(".fl")) {
        return read_fl_file(name_or_path, overrides, opened);
    }
    if (name == "scripted-flock") {
        return fl::scripted_flock(overrides.agents.value_or(kDefaultAgents),
                                  overrides.seed.value_or(1));
    }
    if (name.ends_with(".bs")) {
        return bad_input("{} is a brain; name it in an AgentEmitter of a .fl scene, and run that",
                         name_or_path);
    }
    if (const fl::SceneFiles files = fl::SceneFiles::built_in(); files.read(name + ".fl", 0)) {
        return fl::read_scene(name + ".fl", files, overrides);
    }
    const char* text = built_in_text(name);
    const std::vector<std::string>& names = built_in_names();
    if (text == nullptr && std::count(names.begin(), names.end(), name) > 0) {
        return plain_scene(name, overrides);
    }
    const std::filesystem::path path = name_or_path;
    if (std::error_code ignored;
        text == nullptr && !path.has_extension() && !exists(path, ignored)) {
        return bad_input("unknown scene '{}'; {}", name_or_path, suggest(name, names));
    }
    auto file = text != nullptr ? TomlTable::parse(text, name) : TomlTable::load(path);
    THRONG_TRY(file);
    return read(*file, path.parent_path(), overrides);
}

void Scene::stimuli_at(uint32_t step, std::vector<Stimulus>& stimuli) const {
    stimuli.clear();
    for (const auto& [stimulus, orbit, period] : roamers) {
        const int64_t turn = (int64_t{step % period} << 16) / period;
        FixedVec3& position = stimuli.emplace_back(stimulus).position;
        position.x = position.x + orbit * cosine_of(turn);
        position.y = position.y + orbit * sine_of(turn);
    }
}

}  // namespace throng
