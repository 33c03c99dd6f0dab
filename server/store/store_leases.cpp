#include "protocol/transport/disconnect.h"
#include "server/store/store.h"

namespace throng {

Result<bool> Store::check_out(const std::string& server, const wire::Lease& lease,
                              const LapseCheck& has_lapsed) {
    const int64_t id = key(lease.account());
    return database_->transaction([&]() -> Result<bool> {
        const auto holders = query(
            "SELECT server, lease, pulsed FROM leases JOIN servers ON name = server "
            "WHERE account_id = ?1 AND server <> ?2",
            {id, server});
        THRONG_TRY(holders);
        for (const Database::Row& holder : *holders) {
            // A server whose lease has run out finds the order before it lets anyone act again.
            THRONG_TRY(run("INSERT INTO orders VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT DO NOTHING",
                           {holder[0].bytes, id, holder[1].number, key(DisconnectCode::Replaced),
                            kLoggedInElsewhere}));
            if (!has_lapsed(holder[0].bytes, from_unix_seconds(holder[2].number))) {
                return false;
            }
        }
        THRONG_TRY(
            run("INSERT INTO leases VALUES (?1, ?2, ?3) ON CONFLICT (account_id) DO UPDATE SET "
                "server = ?2, lease = ?3",
                {id, server, key(lease.lease())}));
        return true;
    });
}

Result<void> Store::check_in(const std::string& server, const wire::Lease& lease) {
    return database_->transaction([&]() -> Result<void> {
        for (const char* table : {"leases", "orders"}) {
            THRONG_TRY(run(
                fmt::format("DELETE FROM {} WHERE server = ?1 AND account_id = ?2 AND lease = ?3",
                            table),
                {server, key(lease.account()), key(lease.lease())}));
        }
        return {};
    });
}

Result<bool> Store::is_current(const wire::Lease& lease) {
    return any("SELECT 1 FROM leases WHERE account_id = ?1 AND lease = ?2",
               {key(lease.account()), key(lease.lease())});
}

Result<void> Store::order_out(AccountId id, uint32_t code, const std::string& reason) {
    return run(
        "INSERT INTO orders SELECT name, ?1, 0, ?2, ?3 FROM servers WHERE incarnation <> 0 ON "
        "CONFLICT DO NOTHING",
        {key(id), code, reason});
}

Result<std::vector<wire::Order>> Store::take_orders(const std::string& server) {
    return database_->transaction([&]() -> Result<std::vector<wire::Order>> {
        const auto rows = query(
            "SELECT account_id, lease, code, reason FROM orders WHERE server = ?1 "
            "ORDER BY code DESC, account_id LIMIT ?2",
            {server, kMaxOrders});
        THRONG_TRY(rows);
        std::vector<wire::Order> orders;
        for (const Database::Row& row : *rows) {
            wire::Order& order = orders.emplace_back();
            order.set_account(row[0].number);
            order.set_lease(row[1].number);
            order.set_code(row[2].number);
            order.set_reason(row[3].bytes);
            // The others stay until their check-in shows that they have been obeyed.
            if (order.code() == 0) {
                THRONG_TRY(
                    run("DELETE FROM orders WHERE server = ?1 AND account_id = ?2 AND code = 0",
                        {server, row[0].number}));
            }
        }
        return orders;
    });
}

Result<std::vector<std::pair<AccountId, std::string>>> Store::leases(int most, int skip) {
    const auto rows =
        query("SELECT account_id, server FROM leases ORDER BY account_id LIMIT ?1 OFFSET ?2",
              {most, skip});
    THRONG_TRY(rows);
    std::vector<std::pair<AccountId, std::string>> found;
    for (const Database::Row& row : *rows) {
        found.emplace_back(static_cast<AccountId>(row[0].number), row[1].bytes);
    }
    return found;
}

}  // namespace throng
