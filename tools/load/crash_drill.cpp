#include "tools/load/crash_drill.h"

#include "server/store/store.h"
#include "tools/harness/world.h"
#include "tools/load/trader.h"

namespace throng {
namespace {

constexpr int kTraders = 16;
constexpr Duration kLongestRecovery = 60s;

class Drill {
public:
    Drill(const Workshop& workshop, const std::string& database, uint64_t seed)
        : workshop_(workshop), database_(database), random_(seed) {}

    Result<void> start();
    Result<void> play_round();
    Result<DrillOutcome> finish();

private:
    Result<std::unique_ptr<Store>> open_store() const {
        return Store::open(database_.empty()
                               ? open_sqlite(masters_.front().data() / "accounts.sqlite")
                               : open_postgres(database_));
    }
    Result<void> start_masters();
    Result<void> await_answers();

    const Workshop& workshop_;
    const std::string& database_;
    Random random_;
    AsioRuntime runtime_;
    std::deque<ServerProcess> masters_;
    std::deque<ServerProcess> socials_;
    Trader::Market market_;
    std::deque<Trader> traders_;
    DrillOutcome outcome_;
};

Result<void> Drill::start_masters() {
    if (!database_.empty()) {
        const auto store = open_store();
        THRONG_TRY(store);
        const auto used = (*store)->database().query(
            "SELECT 1 FROM authority UNION ALL SELECT 1 FROM accounts LIMIT 1");
        THRONG_TRY(used);
        if (!used->empty()) {
            return bad_input("the database {} has been in use; the drill needs an empty one",
                             (*store)->database().name());
        }
    }
    for (int number = 0; number < (database_.empty() ? 1 : 2); ++number) {
        ServerProcess& master = masters_.emplace_back(
            workshop_, fmt::format("master-{}", number),
            std::vector<std::string>{"master", "--password-mib", "1", "--database", database_});
        if (std::error_code ignored; number > 0) {
            std::filesystem::create_directory(master.data(), ignored);
            std::filesystem::copy(masters_.front().data() / "master.key", master.data(), ignored);
        }
        THRONG_TRY(master.start(runtime_));
    }
    return {};
}

Result<void> Drill::start() {
    THRONG_TRY(start_masters());
    std::string addresses;
    for (const ServerProcess& master : masters_) {
        addresses += (addresses.empty() ? "" : ",") + master.address().to_string();
    }
    for (const char* name : {"north", "south"}) {
        const auto token = masters_.back().enrolment_token(name);
        THRONG_TRY(token);
        THRONG_TRY(socials_
                       .emplace_back(workshop_, name,
                                     std::vector<std::string>{
                                         "social", "--master", addresses, "--token", *token,
                                         "--master-timeout-ms", "1200", "--match-players", "2",
                                         "--match-seconds", "1", "--matchmaking-seconds", "0"})
                       .start(runtime_));
    }
    for (int number = 0; number < kTraders; ++number) {
        auto endpoint = open_client_endpoint(runtime_, number);
        THRONG_TRY(endpoint);
        traders_.emplace_back(
            runtime_, std::move(*endpoint),
            simulated_login({socials_[number % 2].address()}, fmt::format("trader {}", number)),
            market_);
    }
    return {};
}

Result<void> Drill::await_answers() {
    const auto answers_on = [this](const ServerProcess& social) {
        int sum = 0;
        for (const Trader& trader : traders_) {
            sum += trader.server() == social.address() ? trader.answers() : 0;
        }
        return sum;
    };
    const std::array before{answers_on(socials_[0]), answers_on(socials_[1])};
    const bool answered = run_until(
        runtime_,
        [&] {
            return market_.refusal || (answers_on(socials_[0]) > before[0] + 2 &&
                                       answers_on(socials_[1]) > before[1] + 2);
        },
        kLongestRecovery);
    if (!answered || market_.refusal) {
        return failure(
            "the cluster has not recovered: {}",
            market_.refusal.value_or(Disconnect{{}, "nothing is stored any more"}).sentence);
    }
    return {};
}

Result<void> Drill::play_round() {
    // Two change places, so that leases move too.
    Trader& first = traders_[random_.below(kTraders)];
    Trader& second = traders_[random_.below(kTraders)];
    if (first.space() == Space::Social && second.space() == Space::Social) {
        const Address place = first.server();
        first.go_to(second.server());
        second.go_to(place);
    }
    THRONG_TRY(await_answers());
    const bool hits_master = random_.chance(0.5);
    ServerProcess& victim =
        hits_master ? masters_[random_.below(masters_.size())] : socials_[random_.below(2)];
    bool killed = false;
    Timer blow(runtime_, [&] {
        victim.kill();
        killed = true;
    });
    market_.on_write = [&](const Trader& writer) {
        if (!blow.running() && (hits_master || writer.server() == victim.address())) {
            blow.start(random_.between(0us, 3000us));
        }
    };
    run_until(
        runtime_, [&] { return killed; }, kLongestRecovery);
    market_.on_write = [](const Trader&) {};
    blow.stop();
    if (!killed) {
        return failure("no client has had anything to store for a minute");
    }
    ++(hits_master ? outcome_.masters_killed : outcome_.socials_killed);
    THRONG_TRY(victim.start(runtime_));
    for (Trader& trader : traders_) {
        if (trader.server() == victim.address()) {
            trader.go_to(victim.address());
        }
    }
    return {};
}

Result<DrillOutcome> Drill::finish() {
    THRONG_TRY(await_answers());
    // The audit reads what a crash of everything has left.
    for (std::deque<ServerProcess>* processes : {&socials_, &masters_}) {
        std::for_each(processes->begin(), processes->end(), std::mem_fn(&ServerProcess::kill));
    }
    runtime_.run_for(50ms);
    const auto store = open_store();
    THRONG_TRY(store);
    const auto found = audit((*store)->database(), market_.receipts);
    THRONG_TRY(found);
    outcome_.audit = *found;
    std::set<MatchId> matches;
    for (const auto& [account, match] : market_.receipts.results) {
        matches.insert(match);
    }
    outcome_.results_acknowledged = matches.size();
    outcome_.trades_acknowledged =
        std::count_if(market_.receipts.trades.begin(), market_.receipts.trades.end(),
                      [](const auto& trade) { return trade.second; });
    return outcome_;
}

}  // namespace

Result<DrillOutcome> run_crash_drill(const Workshop& workshop, const std::string& database,
                                     int rounds, uint64_t seed,
                                     const std::function<void(int round)>& on_round) {
    Drill drill(workshop, database, seed);
    THRONG_TRY(drill.start());
    for (int round = 1; round <= rounds; ++round) {
        on_round(round);
        THRONG_TRY(drill.play_round());
    }
    return drill.finish();
}

}  // namespace throng
