#include "sim/scene/machines_reader.h"

#include <algorithm>
#include <functional>

#include "shared/text.h"
#include "sim/crowd/rules/pass_layouts.h"
#include "sim/fsm/machine.h"
#include "sim/fsm/machine_syntax.h"
#include "sim/scene/scene_values.h"

namespace throng {
namespace {

std::vector<Label> read_labels(TomlTable& file) {
    std::vector<Label> labels;
    for (TomlTable& table : file.tables("label")) {
        table.require("name");
        table.require("colour");
        const std::string text(trim(table.text("colour", "#000000")));
        const auto colour =
            array_of<3>(from_hex(text.substr(text.starts_with('#') ? 1 : 0)).value_or(Bytes()));
        const std::string name = lower_case(trim(table.text("name")));
        const auto has_name = [&](const Label& other) { return other.name == name; };
        const auto has_colour = [&](const Label& other) { return other.colour == colour; };
        if (!colour) {
            table.reject("colour", R"('colour' must be like "#ff8000")");
        } else if (std::any_of(labels.begin(), labels.end(), has_colour)) {
            table.reject("colour", fmt::format("the colour {} is taken", text));
        } else if (!is_machine_word(name)) {
            table.reject("name", "a label's name is one word, such as \"deep_water\"");
        } else if (name == "near" || name == "far" ||
                   std::any_of(labels.begin(), labels.end(), has_name)) {
            table.reject("name", fmt::format("the name '{}' is taken", name));
        } else if (labels.size() == kMaxLabels) {
            table.reject("name", fmt::format("there are at most {} labels", kMaxLabels));
        } else {
            labels.push_back({name, *colour});
        }
    }
    return labels.empty() ? std::vector<Label>{{"ground", {0x24, 0x30, 0x24}}} : labels;
}

/// The names of machines are checked only if those have compiled.
void read_kinds(TomlTable& file, MachineWorld& world) {
    std::vector<TomlTable> tables = file.tables("kind");
    if (tables.empty() || tables.size() > kMaxKinds) {
        file.reject("kind",
                    fmt::format("a scene of machines needs 1 to {} [[kind]] tables", kMaxKinds));
    }
    std::vector<std::string> kinds;
    std::vector<std::string> machines;
    for (TomlTable& table : tables) {
        table.require("name");
        kinds.push_back(lower_case(trim(table.text("name"))));
        if (kinds.size() <= kMaxKinds && std::count(kinds.begin(), kinds.end(), kinds.back()) > 1) {
            table.reject("name", fmt::format("the name '{}' is taken", kinds.back()));
        }
    }
    std::transform(world.machines.begin(), world.machines.end(), std::back_inserter(machines),
                   std::mem_fn(&StateMachine::name));
    for (TomlTable& table : tables) {
        MachineKind kind{kinds[world.kinds.size()],
                         static_cast<int>(table.integer("share", 1, 1, kMaxAgents)),
                         read_fixed(table, "speed", 1, 0, 10000)};
        if (table.has("senses")) {
            kind.senses = look_up(table, "senses", table.text("senses"), kinds);
        }
        const std::string layers = table.text("machines", kind.name);
        for (const std::string_view name : split(layers, ',')) {
            const auto machine =
                machines.empty() ? std::nullopt : look_up(table, "machines", name, machines);
            kind.layers.push_back(machine.value_or(0));
            if (machine && world.machines[*machine].needs_senses && !kind.senses) {
                table.reject("machines",
                             fmt::format("'{}' reacts to another kind, so '{}' needs 'senses'",
                                         trim(name), kind.name));
            }
        }
        if (kind.layers.size() > kMaxMachineLayers) {
            table.reject("machines",
                         fmt::format("a kind has at most {} machines", kMaxMachineLayers));
        }
        world.kinds.push_back(std::move(kind));
    }
}

Result<LabelMap> load_map(const std::filesystem::path& path, const std::vector<Label>& labels) {
    const auto image = Image::load(path);
    THRONG_TRY(image);
    auto map = LabelMap::paint(*image, labels);
    return map ? std::move(map) : map.error().within(path.string());
}

}  // namespace

Result<void> read_machine_world(TomlTable& file, const std::filesystem::path& folder,
                                FlockScene& scene) {
    const auto world = std::make_shared<MachineWorld>();
    scene.machines = world;
    world->labels = read_labels(file);
    TomlTable table = file.table("machines");
    world->blur = static_cast<int>(table.integer("blur", world->blur, 1, kMaxBlur));
    const std::string image = table.text("map");
    const auto compiled = read_machines(table, folder, MachineVocabulary::of(world->labels));
    if (compiled) {
        world->machines = *compiled;
    }
    read_kinds(file, *world);
    THRONG_TRY(compiled);
    auto map = image.empty() ? LabelMap::strips(world->labels.size())
                             : load_map(folder / image, world->labels);
    THRONG_TRY(map);
    world->map = std::move(*map);
    return {};
}

}  // namespace throng
