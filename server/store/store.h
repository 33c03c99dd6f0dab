// What the server keeps across restarts. Calls block, so they run on one Worker. Each is atomic,
// and durable when it returns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shared/bytes.h"
#include "shared/ids.h"
#include "shared/result.h"
#include "shared/time.h"

namespace throng {

struct Account {
    AccountId id{};
    std::string name;
    std::string password_hash;
    uint32_t matches_played = 0;
    uint32_t matches_won = 0;
    uint64_t points = 0;
    std::string ban;  ///< The reason, if it is banned.
};

/// What one match adds to one account.
struct Credit {
    AccountId account{};
    bool won = false;
    uint32_t points = 0;
};

/// One player's report of another, or the server's verdict.
struct Evidence {
    MatchId match{};
    AccountId accused{};
    AccountId reporter{};  ///< Zero for a verdict.
    std::string charge;
    std::string detail;
    Bytes document;  ///< A serialised SignedReport, or a SignedResult that is false.
    Bytes signer;    ///< The key that checks it.
    WallTime time{};

    // Filled in by the store:
    std::string accused_name;
    std::string reporter_name;
};

enum class MatchState { Unknown, Open, Recorded, Abandoned };

class Store {
public:
    virtual ~Store() = default;

    /// Names match regardless of case; see fold_case().
    virtual Result<std::optional<Account>> find_account(const std::string& name) = 0;
    /// Empty if the name is taken.
    virtual Result<std::optional<Account>> create_account(const std::string& name,
                                                          const std::string& password_hash,
                                                          WallTime now) = 0;
    /// An empty `reason` lifts the ban.
    virtual Result<void> set_ban(AccountId account, const std::string& reason) = 0;

    /// Keeps the first for each match, accused, reporter and charge.
    virtual Result<void> keep_evidence(const Evidence& evidence) = 0;
    /// The newest first, against one account, or all for zero.
    virtual Result<std::vector<Evidence>> evidence(AccountId accused, int most) = 0;

    /// Stores a serialised GroupRecord. Does nothing to a match that is closed.
    virtual Result<void> save_group(MatchId match, ByteView record) = 0;
    virtual Result<std::vector<Bytes>> open_groups() = 0;

    /// Closes the match and credits the accounts. False, with nothing changed, if the match was
    /// closed before: this is what makes a result count exactly once.
    virtual Result<bool> record_result(MatchId match, ByteView result,
                                       const std::vector<Credit>& credits, WallTime now) = 0;
    virtual Result<void> abandon_match(MatchId match, WallTime now) = 0;
    virtual Result<MatchState> match_state(MatchId match) = 0;
};

}  // namespace throng
