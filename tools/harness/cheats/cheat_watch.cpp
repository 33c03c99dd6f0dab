#include "tools/harness/cheats/cheat_watch.h"

namespace throng {
namespace {

std::vector<wire::Evidence> all_evidence(Store& store) {
    return *store.evidence({}, INT32_MAX);
}

}  // namespace

void CheatWatch::on_started(const SimulatedPlayer& cheater, const Cheat& cheat, TimePoint now) {
    const Group& group = *cheater.group();
    starts_.push_back(
        {group.roster().self(), now,
         group.is_super_peer() ? std::optional(group.log().replica().epoch) : std::nullopt});
    recording_.cheats.push_back({cheat.kind, cheater.name()});
    recording_.faults.push_back(
        {now.time_since_epoch(), std::nullopt, cheater.host().number,
         fmt::format("{}: {}", kCheatNames[raw(cheat.kind)], cheater.name())});
}

void CheatWatch::tick(const std::deque<SimulatedPlayer>& players, Store& store, TimePoint now) {
    for (size_t index = 0; index < starts_.size(); ++index) {
        const Start& start = starts_[index];
        CheatFate& fate = recording_.cheats[index];
        const auto mark = [&](std::optional<Duration>& moment, bool reached) {
            moment = !moment && reached ? now - start.time : moment;
        };
        for (const SimulatedPlayer& player : players) {
            if (player.group() == nullptr || player.name() == fate.player) {
                continue;
            }
            for (const Accusation& accusation : player.group()->oversight().accusations()) {
                mark(fate.reported, accusation.accused == start.peer);
            }
            const Replica& replica = player.group()->log().replica();
            mark(fate.replaced, start.epoch && player.group()->is_super_peer() &&
                                    replica.chain.at(replica.committed).epoch > start.epoch);
        }
        for (const wire::Evidence& evidence :
             fate.expelled ? std::vector<wire::Evidence>() : all_evidence(store)) {
            mark(fate.expelled, evidence.reporter() == 0 && evidence.accused_name() == fate.player);
        }
    }
}

void CheatWatch::check(Store& store, Violations& violations) {
    for (const wire::Evidence& evidence : all_evidence(store)) {
        if (has_cheated(evidence.accused_name())) {
            continue;
        }
        if (evidence.reporter() == 0) {
            violations.add(kName, fmt::format("{} was expelled for {}", evidence.accused_name(),
                                              evidence.charge()));
        } else {
            ++recording_.reports_of_honest[evidence.charge()];
        }
    }
}

bool CheatWatch::has_cheated(const std::string& name) const {
    return std::any_of(recording_.cheats.begin(), recording_.cheats.end(),
                       [&](const CheatFate& fate) { return fate.player == name; });
}

bool CheatWatch::has_seen(CheatKind kind) const {
    return std::any_of(recording_.cheats.begin(), recording_.cheats.end(),
                       [&](const CheatFate& fate) { return fate.kind == kind; });
}

}  // namespace throng
