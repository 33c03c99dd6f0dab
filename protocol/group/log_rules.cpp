#include "protocol/group/log_rules.h"

#include <set>

namespace throng {
namespace {

const char* breach_of_voters(const LogChain& chain, const LogEntry& entry) {
    const auto voters = decode_voters(entry.payload);
    if (!voters) {
        return "a list of voters cannot be read";
    }
    std::set<PeerId> peers;
    for (const Voter& voter : *voters) {
        if (!peers.insert(voter.peer).second) {
            return "a voter is listed twice";
        }
    }
    if (generation_of(entry.epoch) != generation_of(chain.last().epoch)) {
        return nullptr;  // The server has named these.
    }
    const std::vector<Voter>& before = chain.voter_lists().back().voters;
    const size_t kept = std::count_if(voters->begin(), voters->end(), [&](const Voter& voter) {
        return std::find(before.begin(), before.end(), voter) != before.end();
    });
    return voters->size() + before.size() - 2 * kept > 1 ? "several voters change at once"
                                                         : nullptr;
}

const char* breach_of_order(const LogChain& chain, const LogEntry& entry) {
    const LogEntry& last = chain.last();
    if (entry.epoch < std::max(last.epoch, first_epoch_of(1)) || entry.time < last.time) {
        return "an entry is older than the one before";
    }
    if (entry.epoch > last.epoch && (!entry.lists_voters || entry.serial != 0)) {
        return "an epoch opens without a list of voters";
    }
    if (entry.serial == 0) {
        const bool by_super_peer =
            entry.epoch > last.epoch ||
            entry.author == chain.at(chain.voter_lists().back().index).author;
        return by_super_peer ? nullptr : "a member speaks as the super-peer";
    }
    return is_proposal(entry) && entry.serial == chain.last_serial(entry.author) + 1
               ? nullptr
               : "a member's event is out of its order";
}

}  // namespace

const char* breach_of_rules(const LogChain& chain, const LogEntry& entry, LogSigner* log_signer) {
    if (entry.payload.size() > kMaxEventSize) {
        return "an entry is too large";
    }
    if (const char* breach = breach_of_order(chain, entry)) {
        return breach;
    }
    const bool opens_epoch = entry.epoch > chain.last().epoch;
    if (log_signer != nullptr &&
        ((opens_epoch && entry.certificate.empty()) || !log_signer->is_authentic(entry))) {
        return "an entry lacks its author's signature";
    }
    return entry.lists_voters ? breach_of_voters(chain, entry) : nullptr;
}

bool is_proposal(const LogEntry& entry) {
    return entry.serial != 0 && !entry.lists_voters && entry.payload.size() <= kMaxEventSize;
}

bool has_room_for_proposals(const LogChain& chain) {
    return chain.bytes() <= LogChain::kMaxBytes / 2;
}

}  // namespace throng
