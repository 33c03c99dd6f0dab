// What a member tells the server of its log, so that the server can tell a result that was signed
// early from one that was made up.
#pragma once

#include "protocol/group/replica.h"

namespace throng {

namespace wire {
class LogAnswer;
class LogQuery;
class SignedResult;
}  // namespace wire

/// Names the committed entry that has `log_hash`, or else the newest.
void cite_entry(const Replica& replica, const Digest& log_hash, wire::SignedResult& result);

/// False unless we hold that entry and it is committed. So a member that lags says nothing.
bool answer_log_query(const Replica& replica, const wire::LogQuery& query, wire::LogAnswer& answer);

}  // namespace throng
