#include "sim/scene/fl/fl_reader.h"

#include <random>

#include "shared/text.h"
#include "sim/brain/brain_model.h"
#include "sim/brain/language/compiler.h"
#include "sim/brain/language/operands.h"
#include "sim/scene/fl/reading.h"

namespace throng::fl {
namespace {

constexpr size_t kMaxWarnings = 50;

const Keywords& all_keywords() {
    static const Keywords all = [] {
        Keywords joined;
        for (const Keywords& group : {world_keywords(), emitter_keywords(), viewing_keywords()}) {
            joined.insert(joined.end(), group.begin(), group.end());
        }
        return joined;
    }();
    return all;
}

Result<const Keyword*> find_keyword(const std::string& word) {
    std::vector<std::string> known;
    for (const Keyword& keyword : all_keywords()) {
        for (const std::string& name : keyword.names) {
            if (name.size() == word.size() && lower_case(name) == lower_case(word)) {
                return &keyword;
            }
        }
    }
    for (const Keyword& keyword : all_keywords()) {
        known.insert(known.end(), keyword.names.begin(), keyword.names.end());
    }
    return bad_input(
        "'{}' is not a keyword of scenes; {}", word.substr(0, 64),
        brain::advice(word.substr(0, 64), known, "see the list in the manual of brains"));
}

Result<void> read_statements(Reading& reading, const std::string& text) {
    const auto error_at = [&](Place place, const std::string& message) {
        return bad_input("{}{}", at_place(reading.source, place, message),
                         pointing_at(text, place));
    };
    std::vector<std::pair<const Keyword*, std::vector<SceneWord>>> statements;
    for (std::vector<SceneWord>& words : split_scene(text)) {
        const auto keyword = find_keyword(words[0].text);
        if (!keyword) {
            return error_at(words[0].place, keyword.error().message);
        }
        reading.older =
            reading.older || ((*keyword)->names[0] == "AgentEmitter" && words.size() == 11);
        statements.emplace_back(*keyword, std::move(words));
    }
    std::stable_sort(statements.begin(), statements.end(),
                     [](const auto& a, const auto& b) { return a.first->turn < b.first->turn; });
    if (statements.empty() || statements[0].first->turn != Keyword::World) {
        return bad_input(
            "{}:1: a scene needs a world; begin it with a line such as 'WorldBBox 0 0 0 80 80 80 "
            "10 10 10 64'",
            reading.source);
    }
    for (const auto& [keyword, words] : statements) {
        Arguments arguments(words, keyword->usage);
        reading.place = words[0].place;
        reading.keyword = words[0].text;
        keyword->read(reading, arguments);
        if (const auto& error = arguments.finish()) {
            return reading.brain_error.value_or(error_at(error->first, error->second));
        }
    }
    return {};
}

/// In proportion to what the scene gives each.
void share_out(int agents, std::vector<brain::Emitter>& emitters) {
    struct Share {
        int share;
    };
    std::vector<Share> shares;
    const bool empty = std::all_of(emitters.begin(), emitters.end(),
                                   [](const auto& emitter) { return emitter.agents == 0; });
    std::transform(emitters.begin(), emitters.end(), std::back_inserter(shares),
                   [empty](const auto& emitter) { return Share{empty ? 1 : emitter.agents}; });
    const KindRanges ranges(shares, agents);
    for (size_t index = 0; index < emitters.size(); ++index) {
        emitters[index].agents = ranges.first_of(index + 1) - ranges.first_of(index);
    }
}

/// Of what a scene has, but its brains cannot notice.
void warn_of_the_unused(Reading& reading) {
    for (size_t index = 0; index < reading.world.emitters.size(); ++index) {
        const brain::Emitter& emitter = reading.world.emitters[index];
        for (const auto& [present, what, opcode] :
             {std::tuple(emitter.path || !emitter.goals.empty(), "its path and goals",
                         "GetGlobalCentroid"),
              {!reading.world.winds.empty(), "winds", "GetGlobalPos"},
              {!emitter.starts.empty(), "its layout", "GetGlobalPos"}}) {
            if (present && !brain::uses(*emitter.script, opcode)) {
                reading.warnings.push_back(
                    fmt::format("{}: emitter {} takes no notice of {}, since {} has no {}",
                                reading.source, index, what, emitter.script->source, opcode));
            }
        }
    }
}

Result<Scene> read_text(const std::string& text, const std::string& source, const SceneFiles& files,
                        const SceneOverrides& overrides) {
    Reading reading{files, source};
    THRONG_TRY(read_statements(reading, text));
    if (reading.world.emitters.empty()) {
        return bad_input(
            "{}:1: a scene needs agents; add a line such as 'AgentEmitter 0 0 0 100 1 1 1 0.5 0 1 "
            "flock.bs'",
            source);
    }
    if (overrides.agents) {
        share_out(*overrides.agents, reading.world.emitters);
    }
    if (reading.world.cycles.empty()) {
        add_usual_cycles(reading);
    }
    warn_of_the_unused(reading);
    Scene scene{.warnings = std::move(reading.warnings)};
    scene.flock.seed = overrides.seed.value_or(reading.seed.value_or(1));
    if (reading.fresh_seed && !overrides.seed) {
        scene.flock.seed = std::random_device()();
        scene.warnings.push_back(
            fmt::format("{}: RandomSeed makes each run differ; --seed {} repeats this one", source,
                        scene.flock.seed));
    }
    scene.flock.steps_per_second = reading.steps_per_second;
    scene.flock.neighbours = overrides.neighbours.value_or(NeighbourSearch::Grid);
    brain::fill_in(std::move(reading.world), scene.flock);
    return scene;
}

}  // namespace

void Reading::warn(const std::string& message) {
    if (warnings.size() < kMaxWarnings) {
        warnings.push_back(at_place(source, place, message));
    }
}

Result<std::shared_ptr<const Image>> Reading::image(const std::string& name) const {
    const auto bytes = files.read(name, Image::kMaxFileBytes);
    THRONG_TRY(bytes);
    auto decoded = Image::decode(bytes_of(*bytes));
    if (!decoded) {
        return decoded.error().within(name);
    }
    return std::make_shared<const Image>(std::move(*decoded));
}

Result<std::shared_ptr<const ObjFile>> Reading::mesh(const std::string& name,
                                                     const SceneFiles& from) {
    if (!meshes.contains(name)) {
        const auto bytes = from.read(name, ObjFile::kMaxFileBytes);
        THRONG_TRY(bytes);
        auto parsed = ObjFile::parse(*bytes, name);
        THRONG_TRY(parsed);
        meshes[name] = std::make_shared<const ObjFile>(std::move(*parsed));
    }
    return meshes[name];
}

Result<Scene> read_scene(const std::string& name, const SceneFiles& files,
                         const SceneOverrides& overrides) {
    const std::string source = (files.folder / name).string();
    const auto bytes = files.read(name, ScenePack::kMaxSceneBytes);
    THRONG_TRY(bytes);
    const auto text = decode_file_text(*bytes);
    return text ? read_text(*text, source, files, overrides) : text.error().within(source);
}

Result<Scene> scripted_flock(int agents, uint64_t seed) {
    const int64_t bins = std::max<int64_t>(integer_root(agents / 20, 3), 1);
    const int64_t layers = std::max<int64_t>(agents / (20 * bins * bins), 1);
    return read_text(fmt::format("WorldBBox 0 0 0 {0} {1} {0} {2} {3} {2} 64\nAgentEmitter 0 0 0 "
                                 "{4} 0.7 0.3 0.7 0.5 0 1 flock.bs\nVariable 0 Homing 0\n",
                                 4 * bins, 4 * layers, bins, layers, agents),
                     "scripted-flock", SceneFiles::built_in(), {.seed = seed});
}

}  // namespace throng::fl
