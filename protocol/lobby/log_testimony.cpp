#include "protocol/lobby/log_testimony.h"

#include "protocol/schema/lobby.pb.h"

namespace throng {

void cite_entry(const Replica& replica, const Digest& log_hash, wire::SignedResult& result) {
    LogIndex cited = replica.committed;
    for (LogIndex index = replica.committed; index > 0 && index >= replica.chain.first().index;
         --index) {
        if (replica.chain.at(index).hash == log_hash) {
            cited = index;
            break;
        }
    }
    result.set_log_index(cited);
    result.set_log_epoch(replica.chain.at(cited).epoch);
}

bool answer_log_query(const Replica& replica, const wire::LogQuery& query,
                      wire::LogAnswer& answer) {
    if (query.index() <= replica.chain.first().index || query.index() > replica.committed) {
        return false;
    }
    const LogEntry& entry = replica.chain.at(query.index());
    answer.set_match(query.match());
    answer.set_index(entry.index);
    answer.set_epoch(entry.epoch);
    answer.set_hash(string_of(entry.hash));
    return true;
}

}  // namespace throng
