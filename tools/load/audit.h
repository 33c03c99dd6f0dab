// Holds a store against itself, and against what its clients were told.
#pragma once

#include <map>
#include <set>

#include "server/store/database.h"
#include "shared/ids.h"

namespace throng {

struct Receipts {
    std::map<uint64_t, bool> trades;                  ///< By id: whether it was done.
    std::set<std::pair<AccountId, MatchId>> results;  ///< That were recorded.
    std::set<std::pair<AccountId, MatchId>> seats;    ///< In any match that formed.
};

struct Audit {
    std::vector<std::string> violations;
    int64_t money = 0;
    int64_t items = 0;
    size_t trades = 0;
    size_t results = 0;
};

/// Every balance must be its credits plus its trades, no receipt may be missing, and nobody may
/// have more matches than seats.
Result<Audit> audit(Database& database, const Receipts& receipts);

}  // namespace throng
