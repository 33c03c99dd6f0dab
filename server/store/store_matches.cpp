#include "server/store/store.h"

namespace throng {

Result<void> Store::save_group(const std::string& server, const wire::StoredGroup& group) {
    return run(
        "INSERT INTO matches (id, state, group_record, server, revision) VALUES (?1, 'open', ?2, "
        "?3, ?4) "
        "ON CONFLICT (id) DO UPDATE SET group_record = ?2, revision = ?4 "
        "WHERE matches.state = 'open' AND matches.server = ?3 AND matches.revision < ?4",
        {key(group.match()), bytes_of(group.record()), server, key(group.revision())});
}

Result<std::vector<std::pair<std::string, wire::StoredGroup>>> Store::open_groups(
    const std::string& server, int64_t from, int most, int skip) {
    const auto rows = query(
        "SELECT server, id, revision, group_record FROM matches "
        "WHERE state = 'open' AND id >= ?2 AND (?1 = '' OR server = ?1) ORDER BY id LIMIT ?3 "
        "OFFSET ?4",
        {server, from, most, skip});
    THRONG_TRY(rows);
    std::vector<std::pair<std::string, wire::StoredGroup>> groups;
    for (const Database::Row& row : *rows) {
        wire::StoredGroup& group = groups.emplace_back(row[0].bytes, wire::StoredGroup()).second;
        group.set_match(row[1].number);
        group.set_revision(row[2].number);
        group.set_record(row[3].bytes);
    }
    return groups;
}

Result<bool> Store::settle(const std::string& server, const wire::Settlement& settlement,
                           WallTime now) {
    return database_->transaction([&]() -> Result<bool> {
        auto closed = any(
            "INSERT INTO matches (id, state, result, closed, server) VALUES (?1, ?2, ?3, ?4, ?5) "
            "ON CONFLICT (id) DO UPDATE SET state = ?2, result = ?3, closed = ?4 "
            "WHERE matches.state = 'open' AND matches.server = ?5 RETURNING id",
            {key(settlement.match()), settlement.result().empty() ? "abandoned" : "recorded",
             bytes_of(settlement.result()), unix_seconds(now), server});
        if (closed && *closed) {
            for (const wire::Credit& one : settlement.credits()) {
                THRONG_TRY(credit(server, settlement.match(), one));
            }
        }
        return closed;
    });
}

// It needs no lease: it only adds, and its player may be anywhere by now.
Result<void> Store::credit(const std::string& server, uint64_t match, const wire::Credit& credit) {
    const int64_t id = key(credit.account());
    const int64_t won = credit.won() ? 1 : 0;
    THRONG_TRY(run("INSERT INTO credits VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
                   {key(match), id, won, credit.points(), credit.money(), credit.experience(),
                    credit.rating(), credit.item()}));
    THRONG_TRY(run(
        "UPDATE accounts SET matches_played = matches_played + 1, matches_won = matches_won + ?2, "
        "points = points + ?3, money = money + ?4, experience = experience + ?5, rating = rating + "
        "?6 WHERE id = ?1",
        {id, won, credit.points(), credit.money(), credit.experience(), credit.rating()}));
    THRONG_TRY(
        run("INSERT INTO orders SELECT server, account_id, lease, 0, '' FROM leases "
            "WHERE account_id = ?1 AND server <> ?2 ON CONFLICT DO NOTHING",
            {id, server}));
    return credit.item().empty() ? Result<void>() : add_items(credit.account(), credit.item(), 1);
}

Result<MatchStatus> Store::match_status(MatchId match) {
    const auto rows = query("SELECT state FROM matches WHERE id = ?1", {key(match)});
    THRONG_TRY(rows);
    if (rows->empty()) {
        return MatchStatus::Unknown;
    }
    const std::string& state = rows->front()[0].bytes;
    if (state == "open") {
        return MatchStatus::Open;
    }
    return state == "recorded" ? MatchStatus::Recorded : MatchStatus::Abandoned;
}

Result<void> Store::keep_evidence(const wire::Evidence& evidence, WallTime now) {
    return run(
        "INSERT INTO evidence VALUES ((SELECT coalesce(max(id), 0) + 1 FROM evidence), ?1, ?2, ?3, "
        "?4, ?5, ?6, ?7, ?8) "
        "ON CONFLICT (accused, match_id, reporter, charge) DO NOTHING",
        {key(evidence.match()), key(evidence.accused()), key(evidence.reporter()),
         evidence.charge(), evidence.detail(), bytes_of(evidence.document()),
         bytes_of(evidence.signer()), unix_seconds(now)});
}

Result<std::vector<wire::Evidence>> Store::evidence(AccountId accused, int most, int skip) {
    const auto rows = query(
        "SELECT match_id, accused, reporter, charge, detail, document, signer, e.created, a.name, "
        "r.name "
        "FROM evidence e JOIN accounts a ON a.id = accused LEFT JOIN accounts r ON r.id = reporter "
        "WHERE ?1 = 0 OR accused = ?1 ORDER BY e.id DESC LIMIT ?2 OFFSET ?3",
        {key(accused), most, skip});
    THRONG_TRY(rows);
    std::vector<wire::Evidence> found;
    for (const Database::Row& row : *rows) {
        wire::Evidence& one = found.emplace_back();
        one.set_match(row[0].number);
        one.set_accused(row[1].number);
        one.set_reporter(row[2].number);
        one.set_charge(row[3].bytes);
        one.set_detail(row[4].bytes);
        one.set_document(row[5].bytes);
        one.set_signer(row[6].bytes);
        one.set_time(row[7].number);
        one.set_accused_name(row[8].bytes);
        one.set_reporter_name(row[9].bytes);
    }
    return found;
}

}  // namespace throng
