#include "tools/harness/checks/one_log.h"

namespace throng {

void OneLogChecker::on_committed(MatchId match, PeerId member, const LogEntry& entry) {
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
    if (std::any_of(siblings.begin(), siblings.end(),
                    [&](const Branch& known) { return known.hash == entry.hash; })) {
        return;
    }
    const Branch branch{entry.hash, entry.epoch, reader.voters};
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

bool OneLogChecker::is_ruled_fork(const Branch& older, const Branch& newer) {
    const size_t gone =
        std::count_if(older.voters.begin(), older.voters.end(), [&](const Voter& voter) {
            return std::find(newer.voters.begin(), newer.voters.end(), voter) == newer.voters.end();
        });
    return older.epoch >> 32 < newer.epoch >> 32 && 2 * gone > older.voters.size();
}

}  // namespace throng
