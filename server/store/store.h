// What the masters keep. Each call is atomic, and durable when it returns.
#pragma once

#include "security/identity.h"
#include "server/master/master.pb.h"
#include "server/store/database.h"
#include "shared/ids.h"
#include "shared/time.h"

namespace throng {

/// After this long without a pulse, other servers may take a server's accounts. It gives them up by
/// itself well before; see AccountLease.
constexpr std::chrono::seconds kLeaseLength = 15s;

struct Secrets {
    AccountId account{};
    std::string name;
    std::string password_hash;
    std::string ban;  ///< The reason, if it is banned.
    std::string ticket_hash;
    WallTime ticket_expires{};
};

struct EnrolledServer {
    std::string name;
    PublicKey exchange_key{};
    PublicKey signing_key{};
    uint64_t incarnation = 0;
    WallTime pulsed{};
    wire::Pulse pulse;
};

enum class MatchStatus { Unknown, Open, Recorded, Abandoned };

class Store {
public:
    static constexpr int kMaxMutes = 200;
    static constexpr int kMaxOrders = 200;

    /// Brings the schema up to date.
    static Result<std::unique_ptr<Store>> open(Result<std::unique_ptr<Database>> database);

    Database& database() { return *database_; }

    // Accounts. Names match regardless of case; see fold_case().
    Result<std::optional<Secrets>> find_secrets(const std::string& name);
    /// False if the name is taken.
    Result<bool> create_account(const std::string& name, const std::string& password_hash,
                                WallTime now);
    Result<wire::Account> account(AccountId id);
    /// False if the password has changed since it was checked.
    Result<bool> set_ticket(const Secrets& checked, ByteView hash, WallTime expires);
    Result<void> set_password(AccountId id, const std::string& hash);
    /// An empty `reason` lifts the ban.
    Result<void> set_ban(AccountId id, const std::string& reason);
    Result<void> set_mute(AccountId id, AccountId other, bool muted);
    Result<wire::Leaderboard> leaderboard(int most);
    /// Gives the refusal, or nothing if it is done. The same id always gives the same answer.
    Result<std::string> trade(const wire::Trade& trade, WallTime now);

    // Matches.
    /// Does nothing to a match that is closed, or another server's.
    Result<void> save_group(const std::string& server, const wire::StoredGroup& group);
    /// Of one server, or of all for an empty name.
    Result<std::vector<std::pair<std::string, wire::StoredGroup>>> open_groups(
        const std::string& server, int64_t from, int most, int skip = 0);
    /// Closes the match and credits the accounts. False, with nothing changed, if the match was
    /// closed before: this is what makes a result count exactly once.
    Result<bool> settle(const std::string& server, const wire::Settlement& settlement,
                        WallTime now);
    Result<MatchStatus> match_status(MatchId match);
    /// Keeps the first for each match, accused, reporter and charge.
    Result<void> keep_evidence(const wire::Evidence& evidence, WallTime now);
    /// The newest first, against one account, or all for zero.
    Result<std::vector<wire::Evidence>> evidence(AccountId accused, int most, int skip = 0);

    // Social servers.
    /// Notes the masters' key, unless the one noted before is not `acceptable`. Gives whether it
    /// has.
    Result<bool> claim_authority(const PublicKey& signing_key,
                                 const std::function<bool(const PublicKey&)>& acceptable);
    Result<void> add_token(ByteView hash, const std::string& server, WallTime expires);
    /// Uses the token up, and gives the server's name; or nothing for an unknown or expired one.
    Result<std::string> take_token(ByteView hash, WallTime now);
    /// Replaces any server of that name, or with that key.
    Result<void> enrol(const std::string& name, const PublicKey& exchange_key,
                       const PublicKey& signing_key);
    Result<void> remove_server(const std::string& name);
    /// In order of name.
    Result<std::vector<EnrolledServer>> servers();
    Result<std::optional<EnrolledServer>> find_server(const PublicKey& exchange_key);
    /// Frees the accounts of the process before.
    Result<void> start_server(const EnrolledServer& server, uint64_t incarnation);
    Result<void> note_pulse(const std::string& server, const wire::Pulse& pulse, WallTime now);

    // Leases.
    /// Whether the lease of a server whose last pulse has that date has run out.
    using LapseCheck = std::function<bool(const std::string& server, WallTime pulsed)>;
    /// False while another server holds the account under a lease. That one is told to let go.
    Result<bool> check_out(const std::string& server, const wire::Lease& lease,
                           const LapseCheck& has_lapsed);
    Result<void> check_in(const std::string& server, const wire::Lease& lease);
    Result<bool> is_current(const wire::Lease& lease);
    /// To every server.
    Result<void> order_out(AccountId id, uint32_t code, const std::string& reason);
    Result<std::vector<wire::Order>> take_orders(const std::string& server);
    /// Each account that is checked out, with its server's name.
    Result<std::vector<std::pair<AccountId, std::string>>> leases(int most, int skip);

private:
    explicit Store(std::unique_ptr<Database> database) : database_(std::move(database)) {}

    template <typename Id>
    static int64_t key(Id id) {
        return static_cast<int64_t>(id);
    }
    /// A statement as a transaction of its own, unless it is part of one.
    Result<Database::Rows> query(const std::string& sql,
                                 std::initializer_list<Database::Parameter> parameters = {});
    Result<void> run(const std::string& sql, std::initializer_list<Database::Parameter> parameters);
    /// Whether it has given a row.
    Result<bool> any(const std::string& sql, std::initializer_list<Database::Parameter> parameters);

    Result<std::string> refusal_of(const wire::Trade::Side& side);
    Result<void> hand_over(const wire::Goods& goods, uint64_t from, uint64_t to);
    Result<void> add_items(uint64_t account, const std::string& kind, int64_t count);
    Result<void> credit(const std::string& server, uint64_t match, const wire::Credit& credit);

    std::unique_ptr<Database> database_;
};

}  // namespace throng
