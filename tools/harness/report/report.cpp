#include "tools/harness/report/report.h"

#include "tools/harness/bytes_by_kind.h"
#include "tools/harness/report/host_chart.h"

namespace throng {
namespace {

constexpr const char* kStyle =
    "body{font:15px/1.45 system-ui,sans-serif;color:#222;background:#fff;max-width:1040px;"
    "margin:2em auto;padding:0 1em}h2{margin:1.6em 0 .4em}svg{width:100%}"
    "text{font-size:12px;fill:#444}.grid{stroke:#e4e4e4}.line{fill:none;stroke-width:1.5}"
    ".legend{margin:0}.legend span{margin-right:1.2em;white-space:nowrap;display:inline-block}"
    "i{display:inline-block;width:.8em;height:.8em;margin-right:.35em}"
    "table{border-collapse:collapse}td,th{border-bottom:1px solid #ddd;padding:.25em .9em .25em 0;"
    "text-align:left}.bad{color:#b3261e;font-weight:600}.good{color:#1b6e2d;font-weight:600}";

/// In the order of Activity.
constexpr std::array<std::pair<const char*, const char*>, 6> kActivities{{
    {"not running", "#f3f3f3"},
    {"connecting", "#b9b9b9"},
    {"social space", "#c9b6e4"},
    {"limbo", "#f2c14e"},
    {"playing, or serving", "#8ec5e8"},
    {"super-peer", "#1f5fa8"},
}};

constexpr size_t kReadingsPerSecond = 1s / Recording::kReadingInterval;
constexpr size_t kMaxRouteChanges = 400;

using HostRecord = Recording::HostRecord;

std::string row(const std::vector<std::string>& cells, const char* tag = "td") {
    std::string html = "<tr>";
    for (const std::string& cell : cells) {
        html += fmt::format("<{0}>{1}</{0}>", tag, escape_html(cell));
    }
    return html + "</tr>";
}

std::string verdict(const Recording& recording) {
    std::string html;
    for (const Violation& violation : recording.violations) {
        html += fmt::format(R"(<p class="bad">Violated: {}. {}.</p>)",
                            escape_html(violation.invariant), escape_html(violation.detail));
    }
    return !html.empty() ? html : R"(<p class="good">Every invariant held.</p>)";
}

std::string timeline(const Recording& recording, const TimeAxis& axis) {
    constexpr double kLane = 26;
    std::string svg =
        axis.open_svg(kLane * static_cast<double>(recording.hosts.size()), "timeline");
    double y = 0;
    for (const HostRecord& host : recording.hosts) {
        svg += fmt::format(R"(<text x="{}" y="{}" text-anchor="end">{}</text>)",
                           TimeAxis::kLeft - 6, y + 15, escape_html(host.name));
        for (size_t from = 0, to = 0; from < host.readings.size(); from = to) {
            while (to < host.readings.size() &&
                   host.readings[to].activity == host.readings[from].activity) {
                ++to;
            }
            const double left =
                axis.x(host.time_of(from) - in_seconds(Recording::kReadingInterval));
            svg += fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="14" fill="{}"/>)",
                               left, y + 3, axis.x(host.time_of(to - 1)) - left,
                               kActivities[raw(host.readings[from].activity)].second);
        }
        y += kLane;
    }
    for (const InjectedFault& fault : recording.faults) {
        const double left = axis.x(in_seconds(fault.at));
        const double right = axis.x(in_seconds(fault.at + fault.lasts.value_or(recording.length)));
        svg += fmt::format(R"(<path d="M{:.1f} {}v19H{:.1f}" fill="none" stroke="#d62718" )"
                           R"(stroke-width="2.5"><title>{}</title></path>)",
                           left, kLane * static_cast<double>(fault.host) + 1, right,
                           escape_html(fault.description));
    }
    svg += R"(</svg><p class="legend">)";
    for (const auto& [name, colour] : kActivities) {
        svg += fmt::format(R"(<span><i style="background:{}"></i>{}</span>)", colour, name);
    }
    return svg + R"(<span><i style="background:#d62718"></i>fault</span></p>)";
}

std::string fault_table(const Recording& recording) {
    std::string html = "<table>" + row({"at", "for", "fault"}, "th");
    for (const InjectedFault& fault : recording.faults) {
        const std::string length = !fault.lasts ? "the rest"
                                   : *fault.lasts == 0s
                                       ? ""
                                       : fmt::format("{:.1f} s", in_seconds(*fault.lasts));
        html += row({fmt::format("{:.2f} s", in_seconds(fault.at)), length, fault.description});
    }
    return recording.faults.empty() ? "<p>None.</p>" : html + "</table>";
}

std::optional<double> upload_kbit(const std::vector<Reading>& readings, size_t index) {
    const uint64_t before =
        index >= kReadingsPerSecond ? readings[index - kReadingsPerSecond].wire_bytes_sent : 0;
    return static_cast<double>(readings[index].wire_bytes_sent - before) * 8 / 1000;
}

std::optional<double> round_trip_ms(const std::vector<Reading>& readings, size_t index) {
    const auto& round_trip = readings[index].round_trip;
    return round_trip ? std::optional(in_seconds(*round_trip) * 1000) : std::nullopt;
}

template <Duration Reading::*Delay>
std::optional<double> delay_ms(const std::vector<Reading>& readings, size_t index) {
    return in_seconds(readings[index].*Delay) * 1000;
}

std::string capacity(int kbit, bool follows_a_trace) {
    return follows_a_trace ? "a trace" : kbit > 0 ? fmt::format("{} kbit/s", kbit) : "any";
}

std::string removal_table(const Recording& recording) {
    std::string html = "<table>" + row({"at", "player", "healthy", "reason"}, "th");
    for (const Removal& removal : recording.removals) {
        html += row({fmt::format("{:.2f} s", in_seconds(removal.at)), removal.player,
                     removal.healthy ? "yes" : "no", removal.reason});
    }
    return recording.removals.empty() ? "<p>None.</p>" : html + "</table>";
}

std::string bytes_by_kind_chart(const Recording& recording, const TimeAxis& axis) {
    const HostRecord& server = recording.hosts.front();
    std::vector<Series> series;
    for (size_t kind = 0; kind < kByteKinds.size(); ++kind) {
        const auto mean = [&](const std::vector<Reading>&, size_t index) -> std::optional<double> {
            double bytes = 0;
            int players = 0;
            for (const HostRecord& host : std::span(recording.hosts).subspan(1)) {
                const size_t own = index - std::min(index, host.first_reading);
                if (own >= kReadingsPerSecond && host.readings[own].activity >= Activity::Limbo) {
                    ++players;
                    bytes += static_cast<double>(bytes_of_kind(
                        kind, host.readings[own - kReadingsPerSecond], host.readings[own]));
                }
            }
            return players > 0 ? std::optional(bytes * 8 / 1000 / players) : std::nullopt;
        };
        series.push_back(series_of(kByteKinds[kind], server, mean));
    }
    return line_chart(axis, series, "kbit/s");
}

/// Lists every route that is not direct, and each return to direct.
std::string route_table(const Recording& recording) {
    std::multimap<double, std::string> changes;
    for (const HostRecord& host : recording.hosts) {
        std::map<size_t, std::string> current;
        for (size_t index = 0; index < host.readings.size(); ++index) {
            for (const auto& [other, route] : host.readings[index].routes) {
                std::string& known = current.try_emplace(other, "direct").first->second;
                if (std::exchange(known, route) != route) {
                    changes.emplace(host.time_of(index),
                                    row({fmt::format("{:.2f} s", host.time_of(index)), host.name,
                                         recording.hosts[other].name, route}));
                }
            }
        }
    }
    std::string html = "<table>" + row({"from", "sender", "receiver", "route"}, "th");
    const size_t shown = std::min(changes.size(), kMaxRouteChanges);
    std::for_each_n(changes.begin(), shown, [&](const auto& change) { html += change.second; });
    html += shown < changes.size()
                ? row({"", "", "", fmt::format("and {} more", changes.size() - shown)})
                : "";
    return changes.empty() ? "<p>Every connection was direct throughout.</p>"
                           : "<p>Connections are direct except as listed.</p>" + html + "</table>";
}

std::string host_table(const Recording& recording) {
    std::string html = "<table>" + row({"host", "NAT", "IP", "delay", "loss", "upload", "download",
                                        "queue", "log", "crowd", "snapshots"},
                                       "th");
    for (const HostRecord& host : recording.hosts) {
        const Conditions& link = host.conditions;
        const bool finished = host.outcome && host.outcome->completed;
        html += row(
            {host.name, kNatNames[raw(link.nat)], kIpNames[raw(link.ip)],
             fmt::format("{} ms", whole_ms(link.delay)), fmt::format("{:.1f}%", 100 * link.loss),
             capacity(link.upload_kbit, link.upload_trace != nullptr),
             capacity(link.download_kbit, link.download_trace != nullptr),
             fmt::format("{} KiB", link.queue_bytes / 1024),
             finished ? to_hex(host.outcome->result.log_hash).substr(0, 12) : "",
             finished ? to_hex(host.outcome->crowd.hash).substr(0, 12) : "",
             finished ? std::to_string(host.outcome->crowd_statistics.snapshots_loaded) : ""});
    }
    return html + "</table>";
}

}  // namespace

std::string report_as_html(const Recording& recording, const std::string& command) {
    const TimeAxis axis{std::max(in_seconds(recording.length), 1.0)};
    std::string html = fmt::format(
        R"(<!doctype html><html lang="en"><meta charset="utf-8">)"
        R"(<meta name="viewport" content="width=device-width"><title>Throng run {0}</title>)"
        "<style>{1}</style><h1>Simulated run, seed {0}</h1>{2}"
        "<p>Trace hash <code>{3}</code>. Repeat it with <code>{4}</code></p>",
        recording.seed, kStyle, verdict(recording), to_hex(recording.trace_hash),
        escape_html(command));
    const auto section = [&](const char* title, const std::string& body) {
        html += fmt::format("\n<h2>{}</h2>{}", title, body);
    };
    section("Timeline", timeline(recording, axis));
    section("Faults", fault_table(recording));
    section("Removals", removal_table(recording));
    section("Upload, headers included", host_chart(axis, recording, upload_kbit, "kbit/s"));
    section("Upload by kind, of the mean player", bytes_by_kind_chart(recording, axis));
    section("Queueing delay, upwards",
            host_chart(axis, recording, delay_ms<&Reading::upload_queueing>, "ms"));
    section("Queueing delay, downwards",
            host_chart(axis, recording, delay_ms<&Reading::download_queueing>, "ms"));
    section("Mean round trip to the other players",
            host_chart(axis, recording, round_trip_ms, "ms"));
    section("Hosts", host_table(recording));
    section("Routes", route_table(recording));
    return html + "</html>\n";
}

}  // namespace throng
