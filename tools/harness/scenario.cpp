#include "tools/harness/scenario.h"

#include <charconv>
#include <map>

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "shared/text.h"
#include "shared/toml_table.h"
#include "tools/harness/network/capacity_trace_file.h"

namespace throng {
namespace {

constexpr int kFormatVersion = 1;
constexpr size_t kMaxFaults = 1000;
constexpr int kMaxJoins = 16;
constexpr size_t kMaxTraces = 64;
constexpr double kMaxCalendarHours = 24 * 366;

/// The traces that a scenario names, each read once.
struct TraceFiles {
    std::filesystem::path folder;
    std::map<std::string, std::shared_ptr<const CapacityTrace>> loaded;
};

template <typename Enum, size_t N>
Enum read_choice(TomlTable& table, const std::string& key, const std::array<const char*, N>& names,
                 Enum fallback) {
    return static_cast<Enum>(
        table.choice(key, {names.begin(), names.end()}, static_cast<size_t>(fallback)));
}

/// `way` is "upload" or "download". A rate or a trace replaces whichever the link had before.
void read_capacity_trace(TomlTable& table, const std::string& way, TraceFiles& files, int& kbit,
                         std::shared_ptr<const CapacityTrace>& trace) {
    const std::string key = way + "_trace";
    const std::string name(trim(table.text(key)));
    if (table.has(key) || table.has(way + "_kbit")) {
        trace = nullptr;
    }
    if (name.empty()) {
        return;
    }
    if (table.has(way + "_kbit") && kbit != 0) {
        table.reject(key, fmt::format("give '{}' or '{}_kbit', not both", key, way));
    } else if (files.loaded.contains(name)) {
        trace = files.loaded.at(name);
    } else if (files.loaded.size() == kMaxTraces) {
        table.reject(key, fmt::format("a scenario has at most {} traces", kMaxTraces));
    } else if (auto read = load_capacity_trace(files.folder / name)) {
        trace = files.loaded[name] = std::make_shared<const CapacityTrace>(std::move(*read));
    } else {
        files.loaded[name] = nullptr;
        table.reject(key, read.error().message);
    }
    kbit = 0;
}

Conditions read_conditions(TomlTable& table, const Conditions& base, TraceFiles& traces) {
    const auto milliseconds = [&](const std::string& key, Duration fallback) {
        return from_seconds(table.number(key, in_seconds(fallback) * 1000, 0, 2000) / 1000);
    };
    const auto whole = [&](const std::string& key, size_t fallback, int low, int high) {
        return static_cast<int>(table.integer(key, static_cast<int>(fallback), low, high));
    };
    Conditions link{
        .delay = milliseconds("delay_ms", base.delay),
        .jitter = milliseconds("jitter_ms", base.jitter),
        .loss = table.number("loss", base.loss, 0, 1),
        .burst = table.number("burst", base.burst, 1, 1000),
        .duplication = table.number("duplication", base.duplication, 0, 1),
        .reordering = table.number("reordering", base.reordering, 0, 1),
        .upload_kbit = whole("upload_kbit", base.upload_kbit, 0, 10000000),
        .download_kbit = whole("download_kbit", base.download_kbit, 0, 10000000),
        .queue_bytes = size_t{1024} * whole("queue_kib", base.queue_bytes / 1024, 1, 65536),
        .mtu = static_cast<size_t>(whole("mtu", base.mtu, 576, 65535)),
        .nat = read_choice(table, "nat", kNatNames, base.nat),
        .ip = read_choice(table, "ip", kIpNames, base.ip),
        .drift_ppm = whole("drift_ppm", base.drift_ppm, -40000, 40000),
        .site = whole("site", base.site, 0, 1000),
        .upload_trace = base.upload_trace,
        .download_trace = base.download_trace,
    };
    read_capacity_trace(table, "upload", traces, link.upload_kbit, link.upload_trace);
    read_capacity_trace(table, "download", traces, link.download_kbit, link.download_trace);
    return link;
}

Target read_target(TomlTable& table, const std::string& key, size_t players) {
    table.require(key);
    const std::string text = lower_case(trim(table.text(key, "server")));
    if (text == "server" || text == "super-peer") {
        return text == "server" ? Target::Server : Target::SuperPeer;
    }
    const std::string digits(trim(text.starts_with("player") ? text.substr(6) : ""));
    size_t number = 0;
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (parsed.ptr != digits.data() + digits.size() || number < 1 || number > players) {
        table.reject(key, fmt::format("'{}' must be \"server\", \"super-peer\" or \"player 1\" to "
                                      "\"player {}\", not \"{}\"",
                                      key, players, text));
    }
    return static_cast<Target>(number);
}

Fault read_fault(TomlTable& table, const Scenario& scenario) {
    table.require("kind");
    table.require("at");
    Fault fault{read_choice(table, "kind", kFaultNames, FaultKind::Crash),
                from_seconds(table.number("at", 0, 0, scenario.match_seconds + 2))};
    // Keys that a kind has no use for are not read, which makes them errors.
    using enum FaultKind;
    if (fault.kind != Join) {
        fault.target = read_target(table, "target", scenario.players.size());
    }
    if (fault.kind == Stall || fault.kind == Freeze || fault.kind == Hiccup) {
        table.require("seconds");
    }
    if (fault.kind != Join && fault.kind != Rebind && fault.kind != Desync &&
        table.has("seconds")) {
        fault.lasts = from_seconds(table.number("seconds", 0, 0.001, kMaxMatchSeconds));
    }
    if (fault.kind == Block) {
        fault.other = read_target(table, "other", scenario.players.size());
    }
    if (fault.kind == Block || fault.kind == Isolate) {
        fault.direction = read_choice(table, "direction", kDirectionNames, Direction::Both);
    }
    if (fault.kind == Loss) {
        fault.loss = table.number("loss", fault.loss, 0, 1);
    }
    if (fault.kind == Calendar) {
        table.require("hours");
        const double hours = table.number("hours", 0, -kMaxCalendarHours, kMaxCalendarHours);
        fault.jump = std::chrono::round<std::chrono::seconds>(from_seconds(hours * 3600));
    }
    if (fault.kind == Slow) {
        fault.factor = static_cast<int>(table.integer("factor", fault.factor, 2, 10000));
    }
    if (fault.target == Target::Server && (fault.kind == Rebind || fault.kind == Desync)) {
        table.reject("target", "the server has neither a NAT nor a crowd");
    }
    if (fault.at == 0s && (fault.target == Target::SuperPeer || fault.other == Target::SuperPeer)) {
        table.reject("at", "there is no super-peer yet at 0, which is before anyone connects");
    }
    return fault;
}

Cheat read_cheat(TomlTable& table, const Scenario& scenario) {
    table.require("kind");
    Cheat cheat{read_choice(table, "kind", kCheatNames, CheatKind::Speed),
                from_seconds(table.number("at", 2, 0.5, scenario.match_seconds + 2)),
                read_target(table, "target", scenario.players.size())};
    if (!is_lie(cheat.kind)) {
        const StrengthRange range = strength_range(cheat.kind);
        cheat.strength = table.number("strength", range.usual, range.least, range.most);
    }
    if (cheat.target == Target::Server) {
        table.reject("target", "the server does not cheat");
    }
    if (scenario.cheats.size() == kMaxMembers) {
        table.reject("kind", fmt::format("a scenario has at most {} cheats", kMaxMembers));
    }
    return cheat;
}

}  // namespace

Result<Scenario> Scenario::load(const std::filesystem::path& path, std::optional<int> players) {
    auto file = TomlTable::load(path);
    THRONG_TRY(file);
    if (file->is_empty()) {
        return bad_input("{}: it is empty; leave the file out for a calm network", path.string());
    }
    return read(*file, players, path.parent_path());
}

Result<Scenario> Scenario::read(TomlTable& file, std::optional<int> players,
                                const std::filesystem::path& folder) {
    if (file.has("version")) {
        THRONG_TRY(file.check_version(kFormatVersion));
    }
    Scenario scenario;
    const auto listed = static_cast<int>(file.integer("players", 4, 1, kMaxMembers));
    scenario.match_seconds = static_cast<int>(
        file.integer("match_seconds", scenario.match_seconds, 1, kMaxMatchSeconds));
    scenario.crowd_agents =
        static_cast<int>(file.integer("crowd_agents", scenario.crowd_agents, 0, kMaxMatchAgents));
    scenario.bots = static_cast<int>(file.integer("bots", 0, 0, kMaxMatchBots));
    scenario.crowd_model = read_choice(file, "crowd_model", kCrowdModels, scenario.crowd_model);
    file.choice("mode", {"capture-the-flag"}, 0);
    file.choice("map", {"meadow"}, 0);
    TraceFiles traces{folder};
    TomlTable network = file.table("network");
    scenario.newcomer = read_conditions(network, {}, traces);
    scenario.players.assign(players.value_or(listed), scenario.newcomer);
    TomlTable server = file.table("server");
    scenario.server = read_conditions(server, scenario.server, traces);
    if (scenario.server.nat != NatType::None) {
        server.reject("nat", "the server needs a public address");
    }
    for (TomlTable& table : file.tables("player")) {
        table.require("number");
        Conditions& player =
            scenario.players[table.integer("number", 1, 1, std::ssize(scenario.players)) - 1];
        player = read_conditions(table, player, traces);
    }
    int joins = 0;
    for (TomlTable& table : file.tables("fault")) {
        scenario.faults.push_back(read_fault(table, scenario));
        joins += scenario.faults.back().kind == FaultKind::Join ? 1 : 0;
        if (scenario.faults.size() > kMaxFaults || joins > kMaxJoins) {
            table.reject("kind",
                         fmt::format("a scenario has at most {} faults, and {} joins among them",
                                     kMaxFaults, kMaxJoins));
            break;
        }
    }
    for (TomlTable& table : file.tables("cheat")) {
        scenario.cheats.push_back(read_cheat(table, scenario));
    }
    THRONG_TRY(file.finish());
    return scenario;
}

Scenario Scenario::calm(int players) {
    return {.players = std::vector<Conditions>(players)};
}

}  // namespace throng
