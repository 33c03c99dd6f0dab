#include "server/store/sqlite_store.h"

#include "server/store/sqlite.h"
#include "shared/text.h"

namespace throng {
namespace {

/// Script i takes the schema from version i to i + 1. Released scripts never change.
constexpr std::array kMigrations{R"sql(
    CREATE TABLE accounts (
        id             INTEGER PRIMARY KEY AUTOINCREMENT,
        name           TEXT NOT NULL,
        folded_name    TEXT NOT NULL UNIQUE,
        password_hash  TEXT NOT NULL,
        created        INTEGER NOT NULL,
        matches_played INTEGER NOT NULL DEFAULT 0,
        matches_won    INTEGER NOT NULL DEFAULT 0,
        points         INTEGER NOT NULL DEFAULT 0
    );
    CREATE TABLE matches (
        id           INTEGER PRIMARY KEY,
        state        TEXT NOT NULL CHECK (state IN ('open', 'recorded', 'abandoned')),
        group_record BLOB,
        result       BLOB,
        closed       INTEGER
    );
    CREATE INDEX open_matches ON matches (id) WHERE state = 'open';
    CREATE TABLE credits (
        match_id   INTEGER NOT NULL REFERENCES matches,
        account_id INTEGER NOT NULL REFERENCES accounts,
        won        INTEGER NOT NULL,
        points     INTEGER NOT NULL,
        PRIMARY KEY (match_id, account_id)
    );
)sql",
                                 R"sql(
    ALTER TABLE accounts ADD COLUMN ban TEXT NOT NULL DEFAULT '';
    CREATE TABLE evidence (
        id       INTEGER PRIMARY KEY,
        match_id INTEGER NOT NULL,
        accused  INTEGER NOT NULL REFERENCES accounts,
        reporter INTEGER NOT NULL,
        charge   TEXT NOT NULL,
        detail   TEXT NOT NULL,
        document BLOB,
        signer   BLOB,
        created  INTEGER NOT NULL,
        UNIQUE (accused, match_id, reporter, charge)
    );
)sql"};

template <typename Id>
int64_t key(Id id) {
    return static_cast<int64_t>(raw(id));
}

Result<void> migrate(Sqlite& database, const std::string& path) {
    const auto rows = database.query("PRAGMA user_version");
    THRONG_TRY(rows);
    const auto version = static_cast<size_t>((*rows)[0][0].number);
    if (version > kMigrations.size()) {
        return failure(
            "database {} has schema version {}, but this server knows up to {}; "
            "run a newer throng-server",
            path, version, kMigrations.size());
    }
    THRONG_TRY(database.run_script(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON"));
    for (size_t from = version; from < kMigrations.size(); ++from) {
        THRONG_TRY(database.transaction([&] {
            return database.run_script(
                fmt::format("{} PRAGMA user_version = {}", kMigrations[from], from + 1));
        }));
    }
    return {};
}

class SqliteStore final : public Store {
public:
    explicit SqliteStore(Sqlite database) : database_(std::move(database)) {}

    Result<std::optional<Account>> find_account(const std::string& name) override {
        const auto rows = database_.query(
            "SELECT id, name, password_hash, matches_played, matches_won, points, ban "
            "FROM accounts WHERE folded_name = ?",
            {fold_case(name)});
        THRONG_TRY(rows);
        if (rows->empty()) {
            return std::nullopt;
        }
        const auto& row = rows->front();
        return Account{static_cast<AccountId>(row[0].number),
                       row[1].bytes,
                       row[2].bytes,
                       static_cast<uint32_t>(row[3].number),
                       static_cast<uint32_t>(row[4].number),
                       static_cast<uint64_t>(row[5].number),
                       row[6].bytes};
    }

    Result<std::optional<Account>> create_account(const std::string& name,
                                                  const std::string& password_hash,
                                                  WallTime now) override {
        const auto rows = database_.query(
            "INSERT INTO accounts (name, folded_name, password_hash, created) VALUES (?, ?, ?, ?) "
            "ON CONFLICT DO NOTHING RETURNING id",
            {name, fold_case(name), password_hash, unix_seconds(now)});
        THRONG_TRY(rows);
        if (rows->empty()) {
            return std::nullopt;
        }
        return Account{static_cast<AccountId>((*rows)[0][0].number), name, password_hash};
    }

    Result<void> set_ban(AccountId account, const std::string& reason) override {
        THRONG_TRY(
            database_.query("UPDATE accounts SET ban = ? WHERE id = ?", {reason, key(account)}));
        return {};
    }

    Result<void> keep_evidence(const Evidence& evidence) override {
        THRONG_TRY(database_.query(
            "INSERT INTO evidence (match_id, accused, reporter, charge, detail, document, signer, "
            "created) VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
            {key(evidence.match), key(evidence.accused), key(evidence.reporter), evidence.charge,
             evidence.detail, evidence.document, evidence.signer, unix_seconds(evidence.time)}));
        return {};
    }

    Result<std::vector<Evidence>> evidence(AccountId accused, int most) override {
        const auto rows = database_.query(
            "SELECT match_id, accused, reporter, charge, detail, document, signer, e.created, "
            "a.name, r.name FROM evidence e JOIN accounts a ON a.id = accused "
            "LEFT JOIN accounts r ON r.id = reporter WHERE ?1 = 0 OR accused = ?1 "
            "ORDER BY e.id DESC LIMIT ?2",
            {key(accused), most});
        THRONG_TRY(rows);
        std::vector<Evidence> found;
        for (const auto& row : *rows) {
            found.push_back({static_cast<MatchId>(row[0].number),
                             static_cast<AccountId>(row[1].number),
                             static_cast<AccountId>(row[2].number), row[3].bytes, row[4].bytes,
                             Bytes(row[5].bytes.begin(), row[5].bytes.end()),
                             Bytes(row[6].bytes.begin(), row[6].bytes.end()),
                             from_unix_seconds(row[7].number), row[8].bytes, row[9].bytes});
        }
        return found;
    }

    Result<void> save_group(MatchId match, ByteView record) override {
        THRONG_TRY(
            database_.query("INSERT INTO matches (id, state, group_record) VALUES (?1, 'open', ?2) "
                            "ON CONFLICT DO UPDATE SET group_record = ?2 WHERE state = 'open'",
                            {key(match), record}));
        return {};
    }

    Result<std::vector<Bytes>> open_groups() override {
        const auto rows = database_.query("SELECT group_record FROM matches WHERE state = 'open'");
        THRONG_TRY(rows);
        std::vector<Bytes> records;
        for (const auto& row : *rows) {
            records.emplace_back(row[0].bytes.begin(), row[0].bytes.end());
        }
        return records;
    }

    Result<bool> record_result(MatchId match, ByteView result, const std::vector<Credit>& credits,
                               WallTime now) override {
        return database_.transaction([&]() -> Result<bool> {
            auto closed = close_match(match, "recorded", result, now);
            if (closed && *closed) {
                for (const Credit& credit : credits) {
                    THRONG_TRY(apply(match, credit));
                }
            }
            return closed;
        });
    }

    Result<void> abandon_match(MatchId match, WallTime now) override {
        THRONG_TRY(close_match(match, "abandoned", {}, now));
        return {};
    }

    Result<MatchState> match_state(MatchId match) override {
        const auto rows = database_.query("SELECT state FROM matches WHERE id = ?", {key(match)});
        THRONG_TRY(rows);
        if (rows->empty()) {
            return MatchState::Unknown;
        }
        const std::string& state = (*rows)[0][0].bytes;
        if (state == "open") {
            return MatchState::Open;
        }
        return state == "recorded" ? MatchState::Recorded : MatchState::Abandoned;
    }

private:
    Result<bool> close_match(MatchId match, std::string_view state, ByteView result, WallTime now) {
        const auto rows = database_.query(
            "INSERT INTO matches (id, state, result, closed) VALUES (?1, ?2, ?3, ?4) "
            "ON CONFLICT DO UPDATE SET state = ?2, result = ?3, closed = ?4 WHERE state = 'open' "
            "RETURNING id",
            {key(match), state, result, unix_seconds(now)});
        THRONG_TRY(rows);
        return !rows->empty();
    }

    Result<void> apply(MatchId match, const Credit& credit) {
        const int64_t won = credit.won ? 1 : 0;
        THRONG_TRY(database_.query("INSERT INTO credits VALUES (?, ?, ?, ?)",
                                   {key(match), key(credit.account), won, credit.points}));
        THRONG_TRY(
            database_.query("UPDATE accounts SET matches_played = matches_played + 1, "
                            "matches_won = matches_won + ?, points = points + ? WHERE id = ?",
                            {won, credit.points, key(credit.account)}));
        return {};
    }

    Sqlite database_;
};

}  // namespace

Result<std::unique_ptr<Store>> open_sqlite_store(const std::string& path) {
    auto database = Sqlite::open(path);
    THRONG_TRY(database);
    THRONG_TRY(migrate(*database, path));
    return std::make_unique<SqliteStore>(std::move(*database));
}

}  // namespace throng
