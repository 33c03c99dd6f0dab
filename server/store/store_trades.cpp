#include "protocol/lobby/limits.h"
#include "protocol/schema/messages.h"
#include "server/store/store.h"

namespace throng {

// A refusal is stored too, or a request that is sent again could be done after the players have
// been told that it was not.
Result<std::string> Store::trade(const wire::Trade& trade, WallTime now) {
    return database_->transaction([&]() -> Result<std::string> {
        const auto earlier = query("SELECT refusal FROM trades WHERE id = ?1", {key(trade.id())});
        THRONG_TRY(earlier);
        if (!earlier->empty()) {
            return earlier->front()[0].bytes;
        }
        const uint64_t first = trade.first().lease().account();
        const uint64_t second = trade.second().lease().account();
        auto refusal = refusal_of(trade.first());
        refusal = refusal && refusal->empty() ? refusal_of(trade.second()) : refusal;
        THRONG_TRY(refusal);
        if (refusal->empty()) {
            THRONG_TRY(hand_over(trade.first().gives(), first, second));
            THRONG_TRY(hand_over(trade.second().gives(), second, first));
        }
        THRONG_TRY(run("INSERT INTO trades VALUES (?1, ?2, ?3, ?4)",
                       {key(trade.id()), serialise(trade), *refusal, unix_seconds(now)}));
        return refusal;
    });
}

Result<std::string> Store::refusal_of(const wire::Trade::Side& side) {
    if (const auto sound = check_goods(side.gives()); !sound) {
        return sound.error().message;
    }
    const auto current = is_current(side.lease());
    THRONG_TRY(current);
    if (!*current) {
        return "one of the two has logged out";
    }
    const auto owner = account(AccountId{side.lease().account()});
    THRONG_TRY(owner);
    const std::string lacking = lack_of(side.gives(), owner->record());
    return lacking.empty() ? "" : fmt::format("{} has too little {}", owner->name(), lacking);
}

Result<void> Store::hand_over(const wire::Goods& goods, uint64_t from, uint64_t to) {
    const char* pay = "UPDATE accounts SET money = money + ?1 WHERE id = ?2";
    THRONG_TRY(run(pay, {-key(goods.money()), key(from)}));
    THRONG_TRY(run(pay, {key(goods.money()), key(to)}));
    for (const wire::Item& item : goods.items()) {
        THRONG_TRY(run("UPDATE items SET amount = amount - ?1 WHERE account_id = ?2 AND kind = ?3",
                       {key(item.count()), key(from), item.kind()}));
        THRONG_TRY(add_items(to, item.kind(), key(item.count())));
    }
    return {};
}

Result<void> Store::add_items(uint64_t account, const std::string& kind, int64_t count) {
    return run(
        "INSERT INTO items VALUES (?1, ?2, ?3) "
        "ON CONFLICT (account_id, kind) DO UPDATE SET amount = items.amount + ?3",
        {key(account), kind, count});
}

}  // namespace throng
