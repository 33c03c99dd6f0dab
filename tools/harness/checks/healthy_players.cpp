#include "tools/harness/checks/healthy_players.h"

#include "protocol/lobby/limits.h"

namespace throng {
namespace {

/// For how long a fault can keep two others from connecting.
Duration time_in_force(const Fault& fault) {
    switch (fault.kind) {
    case FaultKind::Quit:
        return fault.target == Target::Server ? fault.lasts.value_or(24h) : 0s;
    case FaultKind::Crash:
        return fault.target == Target::Server ? fault.lasts.value_or(24h) : kServerTimeout;
    case FaultKind::Rebind:
        return kServerTimeout;
    case FaultKind::Desync:
        return 0s;
    default:
        return fault.lasts.value_or(24h);
    }
}

}  // namespace

void HealthyPlayersChecker::on_fault(const Fault& fault, const Host& target, const Host& other,
                                     TimePoint now) {
    if (fault.kind == FaultKind::Join || fault.kind == FaultKind::Calendar) {
        return;
    }
    named_.insert(target.number);
    if (fault.kind == FaultKind::Block) {
        named_.insert(other.number);
    }
    faults_felt_until_ = std::max(faults_felt_until_, now + time_in_force(fault));
}

void HealthyPlayersChecker::on_group(const SimulatedPlayer& player, TimePoint now) {
    roster_times_[player.host().number] = now;
}

void HealthyPlayersChecker::on_removed(const SimulatedPlayer& player, const std::string& reason,
                                       TimePoint now) {
    const size_t host = player.host().number;
    if (finished_.contains(host)) {
        return;
    }
    if (rightly_names_line(player, reason)) {
        told_.insert(host);
    }
    const bool healthy = !named_.contains(host);
    recording_.removals.push_back({now.time_since_epoch(), player.name(), reason, healthy});
    if (healthy && !told_.contains(host) && !failed_in_limbo_through_another(player)) {
        violations_.add(kName, fmt::format("{} was removed: {}", player.name(), reason));
    }
}

void HealthyPlayersChecker::on_warned(const SimulatedPlayer& player, const std::string& cause) {
    if (rightly_names_line(player, cause)) {
        warned_.insert(player.host().number);
    }
}

bool HealthyPlayersChecker::rightly_names_line(const SimulatedPlayer& player,
                                               const std::string& text) const {
    return is_below_need(player.host().conditions) &&
           (text.find("too thin") != text.npos || text.find("MTU") != text.npos);
}

bool HealthyPlayersChecker::is_below_need(const Conditions& line) const {
    const auto thin = [&](int kbit) {
        return kbit > 0 && kbit < kNeededKbitPerPlayer * match_players_;
    };
    return thin(line.upload_kbit) || thin(line.download_kbit) || line.follows_a_trace() ||
           line.mtu < kNeededMtu;
}

bool HealthyPlayersChecker::failed_in_limbo_through_another(const SimulatedPlayer& player) const {
    if (player.player()->participant().space() != Space::Limbo) {
        return false;
    }
    if (faults_felt_until_ >= roster_times_.at(player.host().number)) {
        return true;
    }
    // A group that has not started may also fail for another member's line.
    const Roster& roster = player.group()->roster();
    return roster.ruling.generation == 0 &&
           std::any_of(recording_.hosts.begin(), recording_.hosts.end(), [&](const auto& other) {
               return other.name != player.name() && is_below_need(other.conditions);
           });
}

}  // namespace throng
