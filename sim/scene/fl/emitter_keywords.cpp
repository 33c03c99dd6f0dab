// The keywords for emitters, their brains and their figures, in both dialects.

#include <charconv>

#include "shared/text.h"
#include "sim/brain/language/operands.h"
#include "sim/crowd/flock_scene.h"
#include "sim/crowd/rules/pass_layouts.h"
#include "sim/scene/fl/reading.h"

namespace throng::fl {
namespace {

using namespace brain;

constexpr size_t kMaxCycles = 32;
constexpr size_t kMaxFigureTriangles = 10000;
constexpr size_t kMaxLayoutBytes = size_t{256} << 20;
const std::string kBuiltInFlock = "the built-in flock";

Result<std::string> text_of(const SceneFiles& files, const std::string& name, size_t max_bytes) {
    const auto bytes = files.read(name, max_bytes);
    THRONG_TRY(bytes);
    auto text = decode_file_text(*bytes);
    return text ? std::move(text) : text.error().within(name);
}

std::shared_ptr<const Script> read_brain(Reading& reading, Arguments& arguments) {
    const bool named = arguments.left() > 0;
    const std::string name = named ? source_name(arguments.word()) : "";
    if (named && lower_case(std::filesystem::path(name).extension().string()) != ".bs") {
        arguments.refuse("the name of a brain ends in .bs, and needs quotes if it has spaces");
    }
    if (arguments.failed() || reading.scripts.contains(name)) {
        return reading.scripts[name];
    }
    // UTF-16 takes twice the bytes.
    auto text = named ? text_of(reading.files, name, 2 * kMaxSourceBytes)
                      : text_of(SceneFiles::built_in(), "flock.bs", 0);
    if (!reading.check(arguments, text)) {
        return nullptr;
    }
    auto script = Script::parse(std::move(*text),
                                named ? (reading.files.folder / name).string() : kBuiltInFlock);
    if (!reading.check(arguments, script)) {
        reading.brain_error = script.error();
        return nullptr;
    }
    return reading.scripts[name] = std::make_shared<const Script>(std::move(*script));
}

void check_agents(Reading& reading, Arguments& arguments) {
    int64_t agents = 0;
    for (const Emitter& emitter : reading.world.emitters) {
        agents += emitter.agents;
    }
    if (agents > kMaxAgents || reading.world.emitters.size() > kMaxEmitters) {
        arguments.refuse(
            fmt::format("a scene has at most {} emitters and {} agents", kMaxEmitters, kMaxAgents));
    }
}

void read_emitter(Reading& reading, Arguments& arguments) {
    reading.world.emitters.push_back(
        {arguments.tuple(), static_cast<int>(arguments.whole(0, kMaxAgents)), arguments.tuple(0),
         arguments.number(0), static_cast<int32_t>(arguments.whole(-32767, 32767) * kOne),
         arguments.whole(0, 1) == 1, read_brain(reading, arguments)});
    check_agents(reading, arguments);
}

/// The one that the next argument names. After a mistake, a spare.
Emitter& emitter_of(Reading& reading, Arguments& arguments) {
    const size_t index = arguments.index(reading.world.emitters.size(), "AgentEmitter");
    return arguments.failed() ? reading.world.emitters.emplace_back()
                              : reading.world.emitters[index];
}

/// A count, and then a position and a direction for each.
Result<std::vector<Emitter::Start>> read_layout(const std::string& text, const std::string& name) {
    TextCursor cursor(text);
    const auto error = [&](Place place, const std::string& message) {
        return bad_input("{}", at_place(name, place, message));
    };
    const auto word = [&] {
        const std::string_view taken = cursor.take(cursor.run_of(
            [](char byte) { return byte != ' ' && byte != '\t' && byte != '\n' && byte != ','; }));
        cursor.take(cursor.rest().starts_with(',') ? 1 : 0);
        return taken;
    };
    const Place top = cursor.place();
    const std::string_view header = word();
    int64_t count = -1;
    if (std::from_chars(header.begin(), header.end(), count).ptr != header.end() || count < 0 ||
        count > kMaxAgents) {
        return error(
            top, fmt::format("a layout begins with its number of agents, at most {}", kMaxAgents));
    }
    std::vector<Emitter::Start> starts;
    for (int64_t index = 0; index < 6 * count; ++index) {
        const Place place = cursor.place();
        const auto number =
            cursor.rest().empty()
                ? bad_input("it ends in agent {} of {}; each needs px py pz dx dy dz",
                            index / 6 + 1, count)
                : read_number(word(), true);
        if (!number) {
            return error(place, number.error().message);
        }
        Emitter::Start& start = index % 6 == 0 ? starts.emplace_back() : starts.back();
        (index % 6 < 3 ? start.position : start.direction)[index % 3] = *number;
    }
    if (!cursor.rest().empty()) {
        return error(
            cursor.place(),
            fmt::format("it goes on after its {} agents; correct the count at its top", count));
    }
    return starts;
}

void load_layout(Reading& reading, Arguments& arguments) {
    Emitter& emitter = emitter_of(reading, arguments);
    const std::string name = arguments.word();
    const auto text = text_of(reading.files, name, kMaxLayoutBytes);
    auto starts = text ? read_layout(*text, name) : text.error();
    if (reading.check(arguments, starts)) {
        emitter.starts = std::move(*starts);
        emitter.agents = static_cast<int>(emitter.starts.size());
        check_agents(reading, arguments);
    }
}

/// From then on the emitter has a copy of its brain.
Variable& own_variable(Emitter& emitter, size_t index) {
    if (emitter.script.use_count() > 1) {
        emitter.script = std::make_shared<Script>(*emitter.script);
    }
    return const_cast<Variable&>(emitter.script->variables[index]);
}

void set_variable(Reading& reading, Arguments& arguments) {
    Emitter& emitter = emitter_of(reading, arguments);
    const std::string name = arguments.word();
    const auto found = arguments.failed() ? std::nullopt : emitter.script->find_variable(name);
    if (!found) {
        arguments.refuse(
            arguments.failed()
                ? ""
                : fmt::format("{} has no variable '{}'; {}", emitter.script->source, name,
                              advice(name, emitter.script->variable_names(), "declare it there")));
        return;
    }
    Variable& variable = own_variable(emitter, *found);
    const bool share = variable.type == Type::Fuzzy;
    for (int part = 0; part < variable.size() && (part < 3 || arguments.left() > 0); ++part) {
        variable.first[part] = variable.type == Type::Bool
                                   ? static_cast<int32_t>(arguments.whole(0, 1) * kOne)
                                   : arguments.number(share ? 0 : -32768, share ? 1 : 32768);
    }
}

bool add_cycle(Reading& reading, Arguments& arguments, const std::string& name) {
    std::vector<Cycle>& cycles = reading.world.cycles;
    if (cycles.size() == kMaxCycles ||
        std::any_of(cycles.begin(), cycles.end(),
                    [&](const Cycle& other) { return other.name == name; })) {
        arguments.refuse(
            fmt::format("a scene has at most {} cycles, each with a name of its own", kMaxCycles));
    }
    std::array<std::shared_ptr<const ObjFile>, 2> poses;
    for (auto& pose : poses) {
        const auto mesh = reading.mesh(arguments.word(), reading.files);
        pose = reading.check(arguments, mesh, true) ? *mesh : nullptr;
    }
    const bool both = poses[0] && poses[1];
    if (both && (poses[0]->vertices.size() != poses[1]->vertices.size() ||
                 poses[0]->triangles.size() != poses[1]->triangles.size())) {
        arguments.refuse(
            "the two poses differ in their numbers of vertices or faces; export both from one "
            "mesh");
    } else if (both && poses[0]->triangles.size() > kMaxFigureTriangles) {
        arguments.refuse(
            fmt::format("a figure has at most {} triangles; decimate it", kMaxFigureTriangles));
    }
    const int frames = static_cast<int>(arguments.whole(2, 1000));
    if (both) {
        cycles.push_back({name, poses[0], poses[1], frames});
    }
    return both;
}

/// Warns of it, and takes its arguments.
void ignore(Reading& reading, Arguments& arguments) {
    reading.warn(fmt::format("{} is of the older dialect, and has no effect", reading.keyword));
    while (arguments.left() > 0 && !arguments.failed()) {
        arguments.word();
    }
}

/// The older dialect's settings are variables of the built-in flock.
void set_older(Reading& reading, Emitter& emitter, const char* name, int32_t value) {
    if (emitter.script && emitter.script->source == kBuiltInFlock) {
        own_variable(emitter, *emitter.script->find_variable(name)).first[0] = value;
    } else {
        reading.warn(
            fmt::format("{} has no effect on an emitter with a brain of its own", reading.keyword));
    }
}

void read_older_figure(Reading& reading, Arguments& arguments) {
    Emitter& emitter = emitter_of(reading, arguments);
    const auto cycle = static_cast<int32_t>(reading.world.cycles.size());
    if (add_cycle(reading, arguments, fmt::format("cycle{}", cycle))) {
        set_older(reading, emitter, "Figure", cycle * kOne);
        set_older(reading, emitter, "Material", arguments.number(0, 8));
    } else {
        reading.warn("without its meshes, AnimObj has no effect");
        arguments.number();
    }
}

}  // namespace

void add_usual_cycles(Reading& reading) {
    reading.meshes.clear();
    const auto pose = [&](const char* name) {
        return *reading.mesh(fmt::format("figure-{}.obj", name), SceneFiles::built_in());
    };
    reading.world.cycles = {
        {"walk", pose("left"), pose("right"), 10},    {"run", pose("left"), pose("right"), 5},
        {"neutral", pose("stand"), pose("stand"), 2}, {"attack", pose("guard"), pose("strike"), 6},
        {"defend", pose("stand"), pose("guard"), 6},  {"dead", pose("stand"), pose("fallen"), 10}};
}

Keywords emitter_keywords() {
    using enum Keyword::Turn;
    return {
        {{"AgentEmitter"},
         "x y z agents width height depth radius species scattered brain.bs",
         Things,
         read_emitter},
        {{"LoadARF"}, "emitter layout.arf", Changes, load_layout},
        {{"Variable"}, "emitter name value", Changes, set_variable},
        {{"Goal"},
         "emitter x y z seconds",
         Changes,
         [](Reading& reading, Arguments& arguments) {
             std::vector<Emitter::Goal>& goals = emitter_of(reading, arguments).goals;
             goals.push_back({arguments.tuple(), arguments.number(0, 32767)});
             if (goals.size() > kMaxObjects) {
                 arguments.refuse(fmt::format("an emitter has at most {} goals", kMaxObjects));
             }
         }},
        {{"PathFollow"},
         "emitter x1 y1 z1 x2 y2 z2 x3 y3 z3 x4 y4 z4",
         Changes,
         [](Reading& reading, Arguments& arguments) {
             Emitter& emitter = emitter_of(reading, arguments);
             emitter.path = {arguments.tuple(), arguments.tuple(), arguments.tuple(),
                             arguments.tuple()};
         }},
        {{"PathStep"},
         "share",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.world.path_step = arguments.number(0, 1);
         }},
        {{"LockedCentroid"},
         "emitter x y z",
         Changes,
         [](Reading& reading, Arguments& arguments) {
             Emitter& emitter = emitter_of(reading, arguments);
             emitter.locked = arguments.tuple();
         }},
        {{"UseAgentRender"}, "", Things, [](Reading& /*reading*/, Arguments& /*arguments*/) {}},
        {{"AnimCycle"},
         "name first.obj last.obj frames",
         Things,
         [](Reading& reading, Arguments& arguments) {
             add_cycle(reading, arguments, lower_case(arguments.word()));
         }},
        {{"AnimObj"}, "emitter first.obj last.obj frames material", Changes, read_older_figure},
        {{"MinCentroidDist"},
         "emitter distance",
         Changes,
         [](Reading& reading, Arguments& arguments) {
             Emitter& emitter = emitter_of(reading, arguments);
             set_older(reading, emitter, "CloseEnough", arguments.number(0));
         }},
        {{"LockToGP"},
         "emitter",
         Changes,
         [](Reading& reading, Arguments& arguments) {
             set_older(reading, emitter_of(reading, arguments), "OnGround", kOne);
         }},
        {{"FlockAvoidWeight", "EnvAvoidWeight", "BBoxAvoidWeight", "CentroidWeight", "Noise",
          "UseOveride", "UseOverride", "Randomize", "HeightDiff", "PredWeight", "PredHitLevel",
          "PredAvoidVelocity", "DefaultPredAvoidDir"},
         "",
         Changes,
         ignore},
    };
}

}  // namespace throng::fl
