#include "tools/load/social_load.h"

#include <sys/resource.h>

#include "tools/harness/world.h"
#include "tools/load/stroll.h"
#include "tools/table_text.h"

namespace throng {
namespace {

constexpr Duration kChatInterval = 10s;
constexpr Duration kWarmUp = 2s;
constexpr int kMostLoggingIn = 32;

struct Totals {
    int logins = 0;
    uint64_t lines_heard = 0;
    std::optional<Disconnect> refusal;
};

class Chatter final : private Participant::Listener {
public:
    Chatter(Runtime& runtime, std::unique_ptr<Endpoint> endpoint, const LoginDetails& login,
            Totals& totals)
        : runtime_(runtime),
          totals_(totals),
          endpoint_(std::move(endpoint)),
          participant_(runtime, *endpoint_, login, {}, *this),
          stroll_(runtime.random_number()),
          next_line_(runtime.now() + Random(runtime.random_number()).between(0s, kChatInterval)),
          timer_(runtime, [this] { act(); }) {
        timer_.repeat(kSocialInterval);
    }

    uint64_t updates() const { return participant_.social_updates(); }

private:
    void on_logged_in() override { ++totals_.logins; }
    void on_logged_out(const Disconnect& reason) override { totals_.refusal = reason; }
    void on_chat(const std::string& /*name*/, const std::string& /*text*/) override {
        ++totals_.lines_heard;
    }

    void act() {
        const TimePoint now = runtime_.now();
        participant_.move_to(stroll_.walk(now));
        if (now >= next_line_) {
            next_line_ += kChatInterval;
            std::ignore = participant_.say("Does anyone want to make a party for the next match?");
        }
    }

    Runtime& runtime_;
    Totals& totals_;
    std::unique_ptr<Endpoint> endpoint_;
    Participant participant_;
    Stroll stroll_;
    TimePoint next_line_;
    Timer timer_;
};

/// Counters at one moment.
struct Meter {
    TimePoint time;
    double cpu_seconds;
    double updates;
    double lines_heard;
    std::map<std::string, double> metrics;
};

SocialCost cost_between(Meter& before, Meter& after, int clients) {
    const double seconds = in_seconds(after.time - before.time);
    const auto rise = [&](const std::string& name) {
        return after.metrics[name] - before.metrics[name];
    };
    const double ticks = rise("throng_tick_seconds_count");
    SocialCost cost{.clients = clients,
                    .cores = (after.cpu_seconds - before.cpu_seconds) / seconds,
                    .tick_p99_seconds = INFINITY,
                    .tick_mean_seconds = rise("throng_tick_seconds_sum") / ticks,
                    .updates_per_second = (after.updates - before.updates) / seconds / clients,
                    .chat_lines_per_second = (after.lines_heard - before.lines_heard) / seconds,
                    .sent_bytes_per_second = rise("throng_sent_bytes_total") / seconds,
                    .received_bytes_per_second = rise("throng_received_bytes_total") / seconds};
    constexpr std::string_view kBucket = "throng_tick_seconds_bucket{le=\"";
    for (const auto& [name, count] : after.metrics) {
        if (name.starts_with(kBucket) && rise(name) >= 0.99 * ticks) {
            const auto bound =
                read_number(name.substr(kBucket.size(), name.size() - kBucket.size() - 2), false);
            cost.tick_p99_seconds = std::min(cost.tick_p99_seconds, bound.value_or(INFINITY));
        }
    }
    return cost;
}

void allow_all_descriptors() {
    rlimit limit{};
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

Result<SocialCost> measure_social_load(const Workshop& workshop, int clients, Duration length) {
    allow_all_descriptors();
    AsioRuntime runtime;
    // Registering thousands at the usual cost would take minutes, and is not what is measured.
    ServerProcess master(workshop, fmt::format("master-{}", clients),
                         {"master", "--password-mib", "1"});
    THRONG_TRY(master.start(runtime));
    const auto token = master.enrolment_token("social");
    THRONG_TRY(token);
    ServerProcess social(workshop, fmt::format("social-{}", clients),
                         {"social", "--master", master.address().to_string(), "--token", *token,
                          "--connections", "100000"});
    THRONG_TRY(social.start(runtime));
    const size_t idle_bytes = social.resident_bytes();

    Totals totals;
    std::deque<Chatter> chatters;
    for (int number = 0; number <= clients; ++number) {
        const int awaited = number < clients ? number - kMostLoggingIn : clients;
        if (!run_until(
                runtime, [&] { return totals.logins >= awaited || totals.refusal; }, 60s) ||
            totals.refusal) {
            return failure("a client has not logged in: {}",
                           totals.refusal.value_or(Disconnect{{}, "it timed out"}).sentence);
        }
        if (number < clients) {
            auto endpoint = open_client_endpoint(runtime, number);
            THRONG_TRY(endpoint);
            chatters.emplace_back(
                runtime, std::move(*endpoint),
                simulated_login({social.address()}, fmt::format("player {}", number)), totals);
            runtime.run_for(700us);  // So that they do not all act in the same instant.
        }
    }
    std::vector<Meter> meters;
    for (const Duration wait : {kWarmUp, length}) {
        runtime.run_for(wait);
        const auto metrics = social.metrics();
        THRONG_TRY(metrics);
        meters.push_back({runtime.now(), social.cpu_seconds(), 0,
                          static_cast<double>(totals.lines_heard), *metrics});
        for (const Chatter& chatter : chatters) {
            meters.back().updates += static_cast<double>(chatter.updates());
        }
    }
    SocialCost cost = cost_between(meters[0], meters[1], clients);
    cost.bytes_per_client =
        (static_cast<double>(social.resident_bytes()) - static_cast<double>(idle_bytes)) / clients;
    cost.logins = totals.logins;
    return cost;
}

}  // namespace throng
