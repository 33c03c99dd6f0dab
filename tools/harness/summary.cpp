#include "tools/harness/summary.h"

#include <set>

#include "shared/text.h"

namespace throng {
namespace {

constexpr size_t kRemovalsInText = 10;

void append(std::vector<Duration>& all, const std::vector<Duration>& more) {
    all.insert(all.end(), more.begin(), more.end());
}

double rounded(double value, double steps_per_unit) {
    return std::round(value * steps_per_unit) / steps_per_unit;
}

Json distribution(std::vector<Duration> times) {
    std::sort(times.begin(), times.end());
    Json summary{{"count", times.size()}};
    for (const auto& [name, percent] : {std::pair("p50", 50), {"p95", 95}, {"max", 100}}) {
        if (!times.empty()) {
            summary[name] = whole_ms(times[(times.size() * percent + 99) / 100 - 1]);
        }
    }
    return summary;
}

Json distribution(const DurationHistogram& times) {
    Json summary{{"count", times.count()}};
    for (const auto& [name, percent] : {std::pair("p50", 50), {"p95", 95}, {"max", 100}}) {
        if (times.count() > 0) {
            summary[name] = whole_ms(times.percentile(percent));
        }
    }
    return summary;
}

Json player_rows(const Recording& recording) {
    const auto p95 = [](const DurationHistogram& ages) {
        return ages.count() > 0 ? Json(whole_ms(ages.percentile(95))) : Json();
    };
    Json rows = Json::array();
    for (const auto& host : std::span(recording.hosts).subspan(1)) {
        rows.push_back({{"name", host.name},
                        {"upload_kbit", rounded(host.upload_kbit(), 10)},
                        {"finished", host.outcome && host.outcome->completed},
                        {"movement_age_p95_ms", p95(host.movement_ages)},
                        {"undisturbed_age_p95_ms", p95(host.movement_ages_of_undisturbed)}});
    }
    return rows;
}

std::string times_as_text(const Json& summary) {
    std::string text;
    for (const auto& [key, label] :
         {std::pair("movement_age_ms", "age of the nearest positions"),
          {"join_ms", "late joiner's roster until it played"},
          {"resume_ms", "lost super-peer until play resumed"},
          {"movement_gap_ms", "longest gap in movement meanwhile"},
          {"lone_resume_ms", "resumed, where no other fault was in force"},
          {"lone_movement_gap_ms", "gap, where no other fault was in force"},
          {"snapshot_ms", "crowd snapshot fetched and verified"},
          {"reported_ms", "cheat until reported"},
          {"replaced_ms", "cheat until replaced as the super-peer"},
          {"expelled_ms", "cheat until expelled"}}) {
        if (const Json& times = summary[key]; times.contains("max")) {
            text += fmt::format("{}: median {} ms, p95 {} ms, longest {} ms ({} measured)\n", label,
                                times["p50"].dump(), times["p95"].dump(), times["max"].dump(),
                                times["count"].dump());
        }
    }
    return text;
}

std::string players_as_text(const Json& players) {
    constexpr const char* kRow = "{:<10} {:>13} {:>9} {:>11} {:>19}\n";
    const auto cell = [](const Json& value) { return value.is_null() ? "-" : value.dump(); };
    std::string text =
        fmt::format(kRow, "", "upload kbit/s", "finished", "age p95 ms", "of the undisturbed");
    for (const Json& player : players) {
        text += fmt::format(kRow, player["name"].get<std::string>(), cell(player["upload_kbit"]),
                            player["finished"].get<bool>() ? "yes" : "no",
                            cell(player["movement_age_p95_ms"]),
                            cell(player["undisturbed_age_p95_ms"]));
    }
    return text;
}

}  // namespace

void NetSummary::add(const Recording& recording, const std::string& command) {
    if (runs_ == 0) {
        players_ = player_rows(recording);
    }
    trace_hash_ =
        runs_++ == 0 ? recording.trace_hash : Random(trace_hash_).next() ^ recording.trace_hash;
    completed_ += recording.completed ? 1 : 0;
    draws_ += recording.drawn ? 1 : 0;
    faults_ += recording.faults.size();
    simulated_ += recording.length;
    append(resume_times_, recording.resume_times);
    append(movement_gaps_, recording.movement_gaps);
    append(lone_resume_times_, recording.lone_resume_times);
    append(lone_movement_gaps_, recording.lone_movement_gaps);
    append(join_times_, recording.join_times);
    unfinished_joins_ += recording.unfinished_joins;
    super_peer_bytes_ += recording.super_peer_bytes;
    mean_member_bytes_ += recording.mean_member_bytes;
    add_hosts(recording);
    add_bytes(recording);
    add_cheats(recording);
    for (const SlownessWarning& warning : recording.warnings) {
        if (warnings_.size() < kMaxRemovals) {
            warnings_.push_back({{"seed", recording.seed},
                                 {"player", warning.player},
                                 {"cause", warning.cause},
                                 {"at", rounded(in_seconds(warning.at), 1000)}});
        }
    }
    add_removals(recording);
    for (const Violation& violation : recording.violations) {
        violations_.push_back({{"seed", recording.seed},
                               {"invariant", violation.invariant},
                               {"detail", violation.detail},
                               {"command", command}});
    }
}

void NetSummary::add_hosts(const Recording& recording) {
    for (const auto& host : recording.hosts) {
        busiest_upload_kbit_ = std::max(busiest_upload_kbit_, host.upload_kbit());
        movement_ages_.add(host.movement_ages);
        if (host.outcome && host.outcome->crowd_statistics.snapshots_loaded > 0) {
            snapshot_times_.push_back(host.outcome->crowd_statistics.snapshot_time);
            snapshot_bytes_ =
                std::max(snapshot_bytes_, host.outcome->crowd_statistics.snapshot_bytes);
        }
    }
}

void NetSummary::add_bytes(const Recording& recording) {
    for (const auto& host : std::span(recording.hosts).subspan(1)) {
        for (size_t index = 1; index < host.readings.size(); ++index) {
            if (host.readings[index].activity < Activity::Playing) {
                continue;
            }
            time_playing_ += Recording::kReadingInterval;
            for (size_t kind = 0; kind < kByteKinds.size(); ++kind) {
                bytes_by_kind_[kind] += static_cast<double>(
                    bytes_of_kind(kind, host.readings[index - 1], host.readings[index]));
            }
        }
    }
}

void NetSummary::add_cheats(const Recording& recording) {
    for (const CheatFate& fate : recording.cheats) {
        ++cheats_;
        const std::array moments{fate.reported, fate.replaced, fate.expelled};
        for (size_t i = 0; i < moments.size(); ++i) {
            if (moments[i]) {
                cheat_times_[i].push_back(*moments[i]);
            }
        }
    }
    for (const auto& [charge, count] : recording.reports_of_honest) {
        reports_of_honest_[charge] += count;
    }
}

// The healthy come first, so that a long sweep's expected removals do not crowd them out.
void NetSummary::add_removals(const Recording& recording) {
    std::set<std::string> healthy;
    for (const Removal& removal : recording.removals) {
        removals_.emplace_back(recording.seed, removal);
        if (removal.healthy) {
            healthy.insert(removal.player);
        }
    }
    healthy_removed_ += healthy.size();
    removal_count_ += recording.removals.size();
    std::stable_partition(removals_.begin(), removals_.end(),
                          [](const auto& entry) { return entry.second.healthy; });
    removals_.resize(std::min(removals_.size(), kMaxRemovals));
}

Json NetSummary::as_json(double real_seconds) const {
    Json json{{"runs", runs_},
              {"matches_completed", completed_},
              {"draws", draws_},
              {"violations", violations_},
              {"trace_hash", to_hex(trace_hash_)},
              {"faults_injected", faults_},
              {"simulated_seconds", in_seconds(simulated_)},
              {"times_real_time", in_seconds(simulated_) / real_seconds},
              {"busiest_upload_kbit", rounded(busiest_upload_kbit_, 10)},
              {"super_peer_upload_ratio",
               mean_member_bytes_ > 0 ? Json(rounded(super_peer_bytes_ / mean_member_bytes_, 1000))
                                      : Json()},
              {"movement_age_ms", distribution(movement_ages_)},
              {"join_ms", distribution(join_times_)},
              {"resume_ms", distribution(resume_times_)},
              {"movement_gap_ms", distribution(movement_gaps_)},
              {"lone_resume_ms", distribution(lone_resume_times_)},
              {"lone_movement_gap_ms", distribution(lone_movement_gaps_)},
              {"snapshot_ms", distribution(snapshot_times_)},
              {"snapshot_bytes", snapshot_bytes_},
              {"cheats", cheats_},
              {"reported_ms", distribution(cheat_times_[0])},
              {"replaced_ms", distribution(cheat_times_[1])},
              {"expelled_ms", distribution(cheat_times_[2])},
              {"reports_of_honest", reports_of_honest_},
              {"healthy_removed", healthy_removed_},
              {"removals", Json::array()},
              {"warnings", warnings_}};
    for (size_t kind = 0; kind < kByteKinds.size(); ++kind) {
        const double seconds = std::max(in_seconds(time_playing_), 1.0);
        json["upload_kbit_by_kind"][kByteKinds[kind]] =
            rounded(bytes_by_kind_[kind] * 8e-3 / seconds, 10);
    }
    json["join_ms"]["unfinished"] = unfinished_joins_;
    for (const auto& [seed, removal] : removals_) {
        json["removals"].push_back({{"seed", seed},
                                    {"player", removal.player},
                                    {"reason", removal.reason},
                                    {"at", rounded(in_seconds(removal.at), 1000)},
                                    {"healthy", removal.healthy}});
    }
    if (runs_ == 1) {
        json["players"] = players_;
    }
    return json;
}

std::string NetSummary::as_text(double real_seconds) const {
    const Json json = as_json(real_seconds);
    std::string text = fmt::format(
        "{} runs, {} matches completed, {} faults injected, {} violations\n"
        "{:.0f} s simulated at {:.0f} times real time; trace hash {}\n"
        "{} draws; busiest upload {:.0f} kbit/s",
        runs_, completed_, faults_, violations_.size(), in_seconds(simulated_),
        in_seconds(simulated_) / real_seconds, to_hex(trace_hash_), draws_, busiest_upload_kbit_);
    if (mean_member_bytes_ > 0) {
        text += fmt::format("; the super-peer sends {:.2f} times what the others do",
                            super_peer_bytes_ / mean_member_bytes_);
    }
    text += "\nmean upload in kbit/s";
    for (const char* kind : kByteKinds) {
        text += fmt::format("{} {} {}", kind == kByteKinds.front() ? ":" : ",", kind,
                            json["upload_kbit_by_kind"][kind].dump());
    }
    text += "\n" + times_as_text(json);
    if (unfinished_joins_ > 0) {
        text += fmt::format("{} late joins did not come to play\n", unfinished_joins_);
    }
    if (cheats_ > 0) {
        text += fmt::format("{} of {} cheats expelled\n", cheat_times_[2].size(), cheats_);
    }
    for (const auto& [charge, count] : reports_of_honest_) {
        text += fmt::format("{} reports of honest players for {}\n", count, charge);
    }
    if (removal_count_ > 0) {
        text += fmt::format("{} removals; {} healthy players removed\n", removal_count_,
                            healthy_removed_);
    }
    for (const auto& [seed, removal] :
         std::span(removals_).first(std::min(removals_.size(), kRemovalsInText))) {
        text += fmt::format("  seed {}, {:.1f} s, {}{}: {}\n", seed, in_seconds(removal.at),
                            removal.player, removal.healthy ? " (healthy)" : "",
                            printable(removal.reason));
    }
    for (size_t index = 0; index < std::min(warnings_.size(), kRemovalsInText); ++index) {
        const Json& warning = warnings_[index];
        text += fmt::format("seed {}, {:.1f} s, {} was told: {}\n", warning["seed"].dump(),
                            warning["at"].get<double>(), warning["player"].get<std::string>(),
                            warning["cause"].get<std::string>());
    }
    return runs_ == 1 ? text + players_as_text(players_) : text;
}

}  // namespace throng
