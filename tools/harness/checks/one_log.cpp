#include "tools/harness/checks/one_log.h"

namespace throng {

void OneLogChecker::on_committed(const Roster& roster, const LogEntry& entry) {
    const MatchId match = roster.match();
    const PeerId member = roster.self();
    Reader& reader = readers_[{match, member}];
    if (entry.index != ++reader.index) {
        violations_.add(kName, fmt::format("peer {} applied entry {} where {} was due", raw(member),
                                           entry.index, reader.index));
    }
    if (entry.serial != 0 && entry.serial != ++reader.serials[entry.author]) {
        violations_.add(
            kName, fmt::format("entry {} is event {} of peer {}, where {} was due", entry.index,
                               entry.serial, raw(entry.author), reader.serials[entry.author]));
    }
    if (entry.lists_voters) {
        reader.voters = decode_voters(entry.payload).value_or(std::vector<Voter>());
    }
    std::vector<Branch>& siblings = successors_[{match, std::exchange(reader.hash, entry.hash)}];
    if (entry.lists_voters) {
        at_lists_.emplace(std::pair(match, entry.hash), reader);
    }
    if (std::any_of(siblings.begin(), siblings.end(),
                    [&](const Branch& known) { return known.hash == entry.hash; })) {
        return;
    }
    // What was left uncommitted before a ruling is committed by the ruling's voters.
    const bool inherited = roster.ruling.generation > generation_of(entry.epoch);
    const Branch branch{entry.hash, entry.epoch,
                        std::max(roster.ruling.generation, generation_of(entry.epoch)),
                        inherited ? roster.ruling.voters : reader.voters};
    for (const Branch& other : siblings) {
        if (!is_ruled_fork(other, branch) && !is_ruled_fork(branch, other)) {
            violations_.add(kName,
                            fmt::format("peer {} applied an entry {} of epoch {:x}, and another "
                                        "peer a different one of epoch {:x}",
                                        raw(member), entry.index, entry.epoch, other.epoch));
        }
    }
    siblings.push_back(branch);
}

void OneLogChecker::on_restored(const Roster& roster, const LogEntry& list) {
    const auto known = at_lists_.find({roster.match(), list.hash});
    if (known == at_lists_.end()) {
        violations_.add(kName,
                        fmt::format("peer {} starts from an entry {} that nobody has applied",
                                    raw(roster.self()), list.index));
    } else {
        readers_[{roster.match(), roster.self()}] = known->second;
    }
}

bool OneLogChecker::is_ruled_fork(const Branch& older, const Branch& newer) {
    const size_t gone =
        std::count_if(older.voters.begin(), older.voters.end(), [&](const Voter& voter) {
            return std::find(newer.voters.begin(), newer.voters.end(), voter) == newer.voters.end();
        });
    return older.generation < newer.generation && 2 * gone > older.voters.size();
}

}  // namespace throng
