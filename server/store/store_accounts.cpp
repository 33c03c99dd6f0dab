#include "server/store/store.h"
#include "shared/text.h"

namespace throng {
namespace {

const std::string kRecordColumns =
    "name, matches_played, matches_won, points, money, experience, rating";

void read_record(const Database::Row& row, wire::Record& record) {
    record.set_matches_played(row[1].number);
    record.set_matches_won(row[2].number);
    record.set_points(row[3].number);
    record.set_money(row[4].number);
    record.set_experience(row[5].number);
    record.set_rating(static_cast<int32_t>(row[6].number));
}

}  // namespace

Result<std::optional<Secrets>> Store::find_secrets(const std::string& name) {
    const auto rows = query(
        "SELECT id, name, password_hash, ban, ticket, ticket_expires FROM accounts "
        "WHERE folded_name = ?1",
        {is_plain_text(name) ? fold_case(name) : ""});
    THRONG_TRY(rows);
    if (rows->empty()) {
        return std::nullopt;
    }
    const Database::Row& row = rows->front();
    return Secrets{static_cast<AccountId>(row[0].number),
                   row[1].bytes,
                   row[2].bytes,
                   row[3].bytes,
                   row[4].bytes,
                   from_unix_seconds(row[5].number)};
}

Result<bool> Store::create_account(const std::string& name, const std::string& password_hash,
                                   WallTime now) {
    return any(
        "INSERT INTO accounts (id, name, folded_name, password_hash, created) "
        "VALUES ((SELECT coalesce(max(id), 0) + 1 FROM accounts), ?1, ?2, ?3, ?4) "
        "ON CONFLICT (folded_name) DO NOTHING RETURNING id",
        {name, fold_case(name), password_hash, unix_seconds(now)});
}

Result<wire::Account> Store::account(AccountId id) {
    return database_->transaction([&]() -> Result<wire::Account> {
        const auto own =
            query("SELECT " + kRecordColumns + " FROM accounts WHERE id = ?1", {key(id)});
        THRONG_TRY(own);
        if (own->empty()) {
            return bad_input("there is no account {}", raw(id));
        }
        wire::Account found;
        found.set_id(raw(id));
        found.set_name(own->front()[0].bytes);
        read_record(own->front(), *found.mutable_record());
        const auto items = query(
            "SELECT kind, amount FROM items WHERE account_id = ?1 AND amount > 0 ORDER BY kind",
            {key(id)});
        THRONG_TRY(items);
        for (const Database::Row& row : *items) {
            wire::Item& item = *found.mutable_record()->add_items();
            item.set_kind(row[0].bytes);
            item.set_count(row[1].number);
        }
        const auto mutes = query(
            "SELECT muted, name FROM mutes JOIN accounts ON id = muted WHERE account_id = ?1 ORDER "
            "BY muted",
            {key(id)});
        THRONG_TRY(mutes);
        for (const Database::Row& row : *mutes) {
            wire::Account::Muted& muted = *found.add_muted();
            muted.set_account(row[0].number);
            muted.set_name(row[1].bytes);
        }
        return found;
    });
}

Result<bool> Store::set_ticket(const Secrets& checked, ByteView hash, WallTime expires) {
    return any(
        "UPDATE accounts SET ticket = ?1, ticket_expires = ?2 WHERE id = ?3 AND password_hash = ?4 "
        "RETURNING id",
        {hash, unix_seconds(expires), key(checked.account), checked.password_hash});
}

Result<void> Store::set_password(AccountId id, const std::string& hash) {
    return run("UPDATE accounts SET password_hash = ?1, ticket = NULL WHERE id = ?2",
               {hash, key(id)});
}

Result<void> Store::set_ban(AccountId id, const std::string& reason) {
    return run("UPDATE accounts SET ban = ?1 WHERE id = ?2", {reason, key(id)});
}

Result<void> Store::set_mute(AccountId id, AccountId other, bool muted) {
    return run(muted ? "INSERT INTO mutes VALUES (?1, ?2) ON CONFLICT DO NOTHING"
                     : "DELETE FROM mutes WHERE account_id = ?1 AND muted = ?2",
               {key(id), key(other)});
}

Result<wire::Leaderboard> Store::leaderboard(int most) {
    const auto rows = query("SELECT " + kRecordColumns +
                                " FROM accounts WHERE matches_played > 0 AND ban = '' "
                                "ORDER BY rating DESC, id LIMIT ?1",
                            {most});
    THRONG_TRY(rows);
    wire::Leaderboard board;
    for (const Database::Row& row : *rows) {
        wire::Leaderboard::Place& place = *board.add_places();
        place.set_name(row[0].bytes);
        read_record(row, *place.mutable_record());
    }
    return board;
}

}  // namespace throng
