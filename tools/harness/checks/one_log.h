// "one log": every member applies the same entries, once each and in order, and each author's
// events appear without gaps or repeats.
//
// One kind of fork is allowed. When a majority is gone, the server lets the rest go on from what
// they hold, and those who are gone may have applied more.
#pragma once

#include <map>

#include "protocol/group/log_chain.h"
#include "tools/harness/checks/violations.h"

namespace throng {

class OneLogChecker {
public:
    static constexpr const char* kName = "one log";

    explicit OneLogChecker(Violations& violations) : violations_(violations) {}

    /// `roster` is that of the member that has applied the entry.
    void on_committed(const Roster& roster, const LogEntry& entry);
    /// It starts from the checkpoint at `list`, which someone must have applied.
    void on_restored(const Roster& roster, const LogEntry& list);

private:
    struct Reader {
        LogIndex index = 0;
        Digest hash{};
        std::vector<Voter> voters;
        std::map<PeerId, uint32_t> serials;
    };

    /// An entry that someone has applied, with the ruling and the voters that committed it.
    struct Branch {
        Digest hash;
        Epoch epoch;
        uint32_t generation;
        std::vector<Voter> voters;
    };

    static bool is_ruled_fork(const Branch& older, const Branch& newer);

    Violations& violations_;
    std::map<std::pair<MatchId, PeerId>, Reader> readers_;
    std::map<std::pair<MatchId, Digest>, Reader> at_lists_;
    /// By the hash of the entry before.
    std::map<std::pair<MatchId, Digest>, std::vector<Branch>> successors_;
};

}  // namespace throng
