#include "tools/load/audit.h"

#include "protocol/schema/messages.h"
#include "server/master/master.pb.h"

namespace throng {
namespace {

class Auditor {
public:
    Auditor(Database& database, const Receipts& receipts)
        : database_(database), receipts_(receipts) {}

    Result<Audit> run() {
        THRONG_TRY(add_credits());
        THRONG_TRY(add_trades());
        THRONG_TRY(compare_balances());
        return found_;
    }

private:
    template <typename... Args>
    void require(bool holds, fmt::format_string<Args...> format, Args&&... args) {
        if (!holds) {
            found_.violations.push_back(fmt::format(format, std::forward<Args>(args)...));
        }
    }

    Result<void> add_credits();
    Result<void> add_trades();
    Result<void> compare_balances();

    Database& database_;
    const Receipts& receipts_;
    /// By account, and "money", "matches" or a kind of item.
    std::map<std::pair<uint64_t, std::string>, int64_t> due_;
    Audit found_;
};

Result<void> Auditor::add_credits() {
    const auto credits = database_.query("SELECT account_id, match_id, money, item FROM credits");
    THRONG_TRY(credits);
    auto missing = receipts_.results;
    std::set<int64_t> matches;
    for (const Database::Row& row : *credits) {
        const std::pair seat(static_cast<AccountId>(row[0].number),
                             static_cast<MatchId>(row[1].number));
        missing.erase(seat);
        matches.insert(row[1].number);
        due_[{row[0].number, "matches"}] += 1;
        due_[{row[0].number, "money"}] += row[2].number;
        due_[{row[0].number, row[3].bytes}] += row[3].bytes.empty() ? 0 : 1;
        require(receipts_.seats.contains(seat),
                "account {} is credited with match {}, which it was not in", row[0].number,
                to_hex(raw(seat.second)));
    }
    for (const auto& [account, match] : missing) {
        require(false, "account {} has lost the result of match {}", raw(account),
                to_hex(raw(match)));
    }
    found_.results = matches.size();
    return {};
}

Result<void> Auditor::add_trades() {
    const auto trades = database_.query("SELECT terms FROM trades WHERE refusal = ''");
    THRONG_TRY(trades);
    std::set<uint64_t> done;
    for (const Database::Row& row : *trades) {
        const auto trade = parse<wire::Trade>(bytes_of(row[0].bytes)).value_or(wire::Trade());
        done.insert(trade.id());
        for (const auto& [from, to] :
             {std::pair(trade.first(), trade.second()), {trade.second(), trade.first()}}) {
            std::vector<std::pair<std::string, int64_t>> goods{{"money", from.gives().money()}};
            for (const wire::Item& item : from.gives().items()) {
                goods.emplace_back(item.kind(), item.count());
            }
            for (const auto& [kind, count] : goods) {
                due_[{from.lease().account(), kind}] -= count;
                due_[{to.lease().account(), kind}] += count;
            }
        }
    }
    for (const auto& [id, told_done] : receipts_.trades) {
        require(done.contains(id) == told_done, "trade {} was {}", to_hex(id),
                told_done ? "lost" : "refused and yet done");
    }
    found_.trades = done.size();
    return {};
}

Result<void> Auditor::compare_balances() {
    const auto held = database_.query(
        "SELECT id, 'money', money FROM accounts UNION ALL SELECT id, 'matches', matches_played "
        "FROM accounts "
        "UNION ALL SELECT account_id, kind, amount FROM items");
    THRONG_TRY(held);
    for (const Database::Row& row : *held) {
        const std::string& kind = row[1].bytes;
        due_[{row[0].number, kind}] -= row[2].number;
        (kind == "money" ? found_.money : found_.items) += kind == "matches" ? 0 : row[2].number;
    }
    for (const auto& [what, difference] : due_) {
        require(difference == 0, "account {} has {} {} too {}", what.first, std::abs(difference),
                what.second, difference > 0 ? "little" : "much");
    }
    return {};
}

}  // namespace

Result<Audit> audit(Database& database, const Receipts& receipts) {
    return database.transaction([&] { return Auditor(database, receipts).run(); },
                                Database::Access::Snapshot);
}

}  // namespace throng
