#include "protocol/group/append_check.h"

#include "protocol/group/log_rules.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

using Outcome = AppendOutcome::Kind;

AppendOutcome hold(Replica& replica, PeerId super_peer, LogEntry entry) {
    const char* breach = breach_of_rules(replica.chain, entry, replica.log_signer);
    if (breach == nullptr && entry.serial == 0 && entry.epoch == replica.epoch &&
        entry.author != super_peer) {
        breach = "another member speaks for its epoch";
    }
    if (breach != nullptr || (breach = replica.host.objection_to(entry)) != nullptr) {
        return {Outcome::Refused, Charge::FalseEntry, breach};
    }
    if (replica.log_signer != nullptr &&
        replica.clock.is_too_early(entry.time, replica.runtime.now())) {
        return {Outcome::Refused, Charge::Neglect, "its entries are dated far ahead"};
    }
    replica.chain.append(std::move(entry));
    return {};
}

}  // namespace

AppendOutcome store_append(Replica& replica, PeerId super_peer, const wire::Append& append) {
    LogChain& chain = replica.chain;
    const LogIndex previous = append.previous_index();
    if (previous < chain.first().index || previous > chain.last().index ||
        chain.bytes_between(chain.first().index, previous) > LogChain::kMaxBytes) {
        return {Outcome::Gap};
    }
    if (chain.short_hash(previous) != append.previous_hash()) {
        return {previous <= replica.committed ? Outcome::Contradicted : Outcome::Gap};
    }
    std::vector<LogEntry> entries;
    entries.reserve(append.entries_size());
    for (const wire::Entry& message : append.entries()) {
        entries.push_back(LogChain::linked_to(entries.empty() ? chain.at(previous) : entries.back(),
                                              read_entry(message, replica.epoch)));
    }
    if (append.forwarded() &&
        (entries.empty() || replica.log_signer == nullptr ||
         entries.back().epoch != replica.epoch ||
         !replica.log_signer->is_seal_of(super_peer, Seal::of(entries.back())))) {
        return {Outcome::Unsealed};
    }
    for (LogEntry& entry : entries) {
        if (entry.index <= chain.last().index && chain.at(entry.index).hash == entry.hash) {
            continue;
        }
        // No honest super-peer takes back what is committed or its own.
        if (entry.index <= replica.held) {
            return {entry.index <= replica.committed ? Outcome::Contradicted : Outcome::Gap};
        }
        chain.truncate_after(entry.index - 1);
        if (const AppendOutcome outcome = hold(replica, super_peer, std::move(entry));
            outcome.kind != Outcome::Stored) {
            return outcome;
        }
    }
    replica.held = std::max(replica.held, previous + entries.size());
    return {};
}

}  // namespace throng
