#include <condition_variable>

#include "proxy/council/council.h"
#include "shared/runtime/asio_runtime.h"
#include "tools/heap.h"
#include "tools/team/flag_drill.h"
#include "tools/team/inconsistency.h"
#include "tools/team/udp_echo.h"

namespace throng {
namespace {

using Clock = std::chrono::steady_clock;

/// Between updates, for each member. A connection takes only so many datagrams a second.
constexpr Duration kPausePerAgent = 1ms;

/// Waits for every member to follow one plan.
class Muster {
public:
    explicit Muster(size_t size) : size_(size) {}

    void expect(const std::string& plan) {
        const std::lock_guard lock(mutex_);
        plan_ = plan;
        ready_.clear();
    }

    void begin() {
        const std::lock_guard lock(mutex_);
        began_ = Clock::now();
    }

    void on_change(const TeamProxy& proxy) {
        const std::lock_guard lock(mutex_);
        if (follows(proxy, plan_) && proxy.members().size() == size_ &&
            ready_.insert(&proxy).second && ready_.size() == size_) {
            ended_ = Clock::now();
            complete_.notify_one();
        }
    }

    /// The microseconds from begin() to the last member.
    Result<double> wait() {
        std::unique_lock lock(mutex_);
        if (!complete_.wait_for(lock, 30s, [this] { return ready_.size() == size_; })) {
            return failure("the team did not take up the plan {} in 30 s", plan_);
        }
        return std::chrono::duration<double, std::micro>(ended_ - began_).count();
    }

private:
    size_t size_;
    std::mutex mutex_;
    std::condition_variable complete_;
    std::string plan_;
    std::set<const TeamProxy*> ready_;
    Clock::time_point began_;
    Clock::time_point ended_;
};

struct Process {
    AsioRuntime runtime;
    WatchingAgent agent;
    std::unique_ptr<Council> council;
    std::thread thread;

    ~Process() {
        runtime.stop();
        if (thread.joinable()) {
            thread.join();
        }
    }
};

Result<void> start_team(std::vector<Process>& team, Muster& muster) {
    // Each of these holds a free port until its proxy needs it.
    std::vector<std::unique_ptr<Socket>> reserved;
    std::vector<Destination> addresses;
    for (Process& process : team) {
        auto socket = process.runtime.open_socket(Address::v4(127, 0, 0, 1, 0),
                                                  [](const Address&, ByteView) {});
        THRONG_TRY(socket);
        addresses.push_back({.addresses = {(*socket)->address()}});
        reserved.push_back(std::move(*socket));
    }
    const Identity key(SecretKey(team.front().runtime.random_bytes<32>()));
    const TeamProgram program = flag_program(static_cast<int>(team.size()));
    for (size_t member = 0; member < team.size(); ++member) {
        Process& process = team[member];
        reserved[member].reset();
        process.agent.on_change = [&muster](const TeamProxy& proxy) { muster.on_change(proxy); };
        auto council = Council::join(
            process.runtime, {program, addresses, member, addresses[member].addresses.front(), key},
            process.agent);
        THRONG_TRY(council);
        process.council = std::move(*council);
    }
    muster.expect("attack");
    for (Process& process : team) {
        process.thread = std::thread([&process] { process.runtime.run(); });
    }
    THRONG_TRY(muster.wait());
    return {};
}

Result<void> time_round_trips(const UdpEcho& echo, LoopbackTimes& times) {
    for (std::vector<double>* series : {&times.round_trip, &times.hot_round_trip}) {
        const auto time = echo.round_trip();
        THRONG_TRY(time);
        series->push_back(*time);
    }
    return {};
}

}  // namespace

Result<LoopbackTimes> measure_on_loopback(int agents, int matches) {
    const int updates = matches * FlagDrill::kUpdatesInMatch;
    LoopbackTimes times;
    for (auto* series : {&times.inconsistency, &times.round_trip, &times.hot_round_trip}) {
        series->reserve(updates);
    }
    const auto echo = UdpEcho::open();
    THRONG_TRY(echo);
    const size_t heap_before = heap_in_use();
    Muster muster(agents);
    std::vector<Process> team(agents);
    THRONG_TRY(start_team(team, muster));

    FlagDrill drill(agents);
    const Duration pause = kPausePerAgent * std::max(agents, 3) / 2;
    for (int update = 0; update < updates; ++update) {
        std::this_thread::sleep_for(pause);
        FlagDrill::Step step = drill.next();
        muster.expect(step.plan);
        Process& process = team[step.agent];
        process.runtime.post([&muster, &process, news = std::move(step.updates)]() mutable {
            muster.begin();
            THRONG_ASSERT(process.council->proxy().believe(std::move(news)));
        });
        const auto time = muster.wait();
        THRONG_TRY(time);
        times.inconsistency.push_back(*time);
        std::this_thread::sleep_for(pause);
        THRONG_TRY(time_round_trips(**echo, times));
        times.heap_per_proxy = std::max(
            times.heap_per_proxy, (std::max(heap_in_use(), heap_before) - heap_before) / agents);
    }
    return times;
}

}  // namespace throng
