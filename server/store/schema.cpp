#include "server/store/schema.h"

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
)sql",
                                 R"sql(
    ALTER TABLE accounts ADD COLUMN money INTEGER NOT NULL DEFAULT 0 CHECK (money >= 0);
    ALTER TABLE accounts ADD COLUMN experience INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE accounts ADD COLUMN rating INTEGER NOT NULL DEFAULT 1000;
    ALTER TABLE accounts ADD COLUMN ticket BLOB;
    ALTER TABLE accounts ADD COLUMN ticket_expires INTEGER NOT NULL DEFAULT 0;
    CREATE INDEX ratings ON accounts (rating DESC, id) WHERE matches_played > 0;
    ALTER TABLE matches ADD COLUMN server TEXT NOT NULL DEFAULT 'local';
    ALTER TABLE matches ADD COLUMN revision INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE credits ADD COLUMN money INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE credits ADD COLUMN experience INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE credits ADD COLUMN rating INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE credits ADD COLUMN item TEXT NOT NULL DEFAULT '';
    CREATE TABLE items (
        account_id INTEGER NOT NULL REFERENCES accounts,
        kind       TEXT NOT NULL,
        amount     INTEGER NOT NULL CHECK (amount >= 0),
        PRIMARY KEY (account_id, kind)
    );
    CREATE TABLE mutes (
        account_id INTEGER NOT NULL REFERENCES accounts,
        muted      INTEGER NOT NULL REFERENCES accounts,
        PRIMARY KEY (account_id, muted)
    );
    CREATE TABLE trades (
        id      INTEGER PRIMARY KEY,
        terms   BLOB NOT NULL,
        refusal TEXT NOT NULL,
        created INTEGER NOT NULL
    );
    CREATE TABLE authority (signing_key BLOB NOT NULL);
    CREATE TABLE tokens (
        hash    BLOB PRIMARY KEY,
        server  TEXT NOT NULL,
        expires INTEGER NOT NULL
    );
    CREATE TABLE servers (
        name         TEXT PRIMARY KEY,
        exchange_key BLOB NOT NULL UNIQUE,
        signing_key  BLOB NOT NULL,
        incarnation  INTEGER NOT NULL DEFAULT 0,
        pulsed       INTEGER NOT NULL DEFAULT 0,
        pulse        BLOB
    );
    CREATE TABLE leases (
        account_id INTEGER PRIMARY KEY REFERENCES accounts,
        server     TEXT NOT NULL,
        lease      INTEGER NOT NULL
    );
    CREATE INDEX leases_by_server ON leases (server);
    CREATE TABLE orders (
        server     TEXT NOT NULL,
        account_id INTEGER NOT NULL,
        lease      INTEGER NOT NULL,
        code       INTEGER NOT NULL,
        reason     TEXT NOT NULL,
        PRIMARY KEY (server, account_id, lease, code)
    );
)sql"};

constexpr std::array<Table, 11> kTables{{
    {"accounts",
     "id, name, folded_name, password_hash, created, matches_played, matches_won, points, ban, "
     "money, experience, rating, ticket, ticket_expires",
     "id"},
    {"matches", "id, state, group_record, result, closed, server, revision", "id"},
    {"credits", "match_id, account_id, won, points, money, experience, rating, item",
     "match_id, account_id"},
    {"evidence", "id, match_id, accused, reporter, charge, detail, document, signer, created",
     "id"},
    {"items", "account_id, kind, amount", "account_id, kind"},
    {"mutes", "account_id, muted", "account_id, muted"},
    {"trades", "id, terms, refusal, created", "id"},
    {"tokens", "hash, server, expires", "hash"},
    {"servers", "name, exchange_key, signing_key, incarnation, pulsed, pulse", "name"},
    {"leases", "account_id, server, lease", "account_id"},
    {"orders", "server, account_id, lease, code, reason", "server, account_id, lease, code"},
}};

}  // namespace

std::span<const Table> all_tables() {
    return kTables;
}

int64_t newest_schema_version() {
    return std::ssize(kMigrations);
}

Result<void> migrate(Database& database, int64_t version) {
    return database.transaction([&]() -> Result<void> {
        const auto found = database.schema_version();
        THRONG_TRY(found);
        if (*found > version || *found < 0) {
            return failure(
                "database {} has schema version {}, but this server knows up to {}; "
                "run a newer throng-server",
                database.name(), *found, version);
        }
        for (int64_t from = *found; from < version; ++from) {
            THRONG_TRY(database.run_script(kMigrations.at(from)));
            THRONG_TRY(database.set_schema_version(from + 1));
        }
        return {};
    });
}

}  // namespace throng
