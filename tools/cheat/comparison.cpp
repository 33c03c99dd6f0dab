#include "tools/cheat/comparison.h"

#include <set>

namespace throng {

Json compare_with_rule(std::span<const Example> examples, const Scores& network,
                       const Scores& rule) {
    const Scores::Filter honest = [](const WindowLabel& label) { return !label.cheat; };
    const float threshold = rule.threshold_for(network.flagged(0, honest));
    const float lenient = network.threshold_for(0.001);
    Json rows = Json::array();
    const auto add = [&](const std::string& name, const Scores::Filter& acted,
                         const Scores::Filter& all) {
        rows.push_back({{"name", name},
                        {"windows", network.count(acted)},
                        {"network", network.flagged(0, acted)},
                        {"rule", rule.flagged(threshold, acted)},
                        {"network_at_one_in_1000", network.flagged(lenient, acted)},
                        {"network_of_all_windows", network.flagged(0, all)}});
    };
    add("honest", honest, honest);
    for (const bool teleports : {false, true}) {
        const auto is_it = [teleports](WindowLabel label) {
            label.acted = label.cheat.has_value();
            return label.is_blatant() && (label.cheat == CheatKind::Teleport) == teleports;
        };
        add(
            teleports ? "all teleports" : "all of 1.15x or more",
            [&](const WindowLabel& label) { return label.acted && is_it(label); }, is_it);
    }
    std::set<std::pair<CheatKind, double>> cheats;
    for (const Example& example : examples) {
        if (example.label.cheat && example.label.strength > 0) {
            cheats.emplace(*example.label.cheat, example.label.strength);
        }
    }
    for (const auto& cheat : cheats) {
        const auto is_it = [&](const WindowLabel& label) {
            return label.cheat == cheat.first && label.strength == cheat.second;
        };
        const char* unit = cheat.first == CheatKind::Teleport    ? " m"
                           : cheat.first == CheatKind::LagSwitch ? " s"
                                                                 : "x";
        add(
            fmt::format("{} {:g}{}", kCheatNames[raw(cheat.first)], cheat.second, unit),
            [&](const WindowLabel& label) { return label.acted && is_it(label); }, is_it);
    }
    return rows;
}

void print_comparison(const Json& rows, const std::string& origin, const DataCensus& census) {
    fmt::print(
        "From {}: {} players, {} on human routes; {} faults, {} relayed links, {} respawns, {:.0f} "
        "s in swarms.\n"
        "{} thin lines; {} of {} streams of updates at changing rates.\n"
        "A cheat's windows are those in which it acted; the last column has all of its player's.\n"
        "The one before has the network with its threshold set for 0.1% of the honest windows.\n"
        "{:30}{:>9}{:>10}{:>10}{:>10}{:>10}\n",
        origin, census.players, census.on_routes, census.faults, census.relayed_links,
        census.respawns, census.seconds_slowed, census.thin_lines, census.streams_at_changing_rates,
        census.streams, "", "windows", "network", "rule", "at 0.1%", "of all");
    for (const Json& row : rows) {
        const auto percent = [&](const char* key) { return 100 * row[key].get<double>(); };
        fmt::print("{0:30}{1:9}{2:9.{5}f}%{3:9.{5}f}%{6:9.{5}f}%{4:9.{5}f}%\n",
                   row["name"].get<std::string>(), row["windows"].get<size_t>(), percent("network"),
                   percent("rule"), percent("network_of_all_windows"),
                   row["name"] == "honest" ? 3 : 1, percent("network_at_one_in_1000"));
    }
}

}  // namespace throng
