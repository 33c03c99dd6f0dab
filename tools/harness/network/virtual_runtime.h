// The Runtime of one process on a simulated host.
#pragma once

#include "tools/harness/network/network.h"

namespace throng {

class VirtualRuntime final : public Runtime {
public:
    /// What a worker's job takes, whatever it is.
    static constexpr Duration kJobTime = 1ms;

    VirtualRuntime(Network& network, Host& host);
    VirtualRuntime(const VirtualRuntime&) = delete;
    VirtualRuntime& operator=(const VirtualRuntime&) = delete;
    ~VirtualRuntime() override;

    /// From now on nothing that it sends leaves, so that destroying its objects looks like a crash.
    void kill() { killed_ = true; }
    /// Stops the whole process. Datagrams wait in its sockets until those are full.
    void freeze(Duration duration);
    /// Stops its workers, but not its network thread.
    void stall_workers(Duration duration) { workers_resume_ = now() + duration; }
    /// Makes its host's calendar wrong.
    void shift_calendar(std::chrono::seconds shift) { host_.calendar_shift = shift; }
    /// What its name service answers from now on. With no addresses, the name does not resolve.
    void set_name(const std::string& host, std::vector<Address> addresses) {
        names_[host] = std::move(addresses);
    }

    bool frozen() const { return network_.now() < thaws_; }
    Host& host() const { return host_; }

    TimePoint now() const override;
    WallTime wall_time() const override;
    TimerId schedule(TimePoint when, Task task) override;
    void cancel(TimerId timer) override { timers_.cancel(timer); }
    Result<std::unique_ptr<Socket>> open_socket(const Address& address,
                                                Socket::Receiver receiver) override;
    Result<std::vector<Address>> resolve_now(const HostName& name) override;
    std::unique_ptr<Lookup> resolve(const HostName& name, Lookup::Done done) override;
    std::unique_ptr<Worker> make_worker() override;
    void fill_random(std::span<uint8_t> bytes) override { random_.fill(bytes); }

private:
    class VirtualLookup;
    class VirtualSocket;
    class VirtualWorker;

    /// Runs `event` and then every timer that is due, as one turn of an event loop.
    template <typename Event>
    void take_turn(Event event);
    void set_alarm();

    Network& network_;
    Host& host_;
    Random random_;
    TimePoint started_;
    double clock_rate_;
    std::map<std::string, std::vector<Address>> names_{
        {"localhost", {Address::v4(127, 0, 0, 1, 0)}}};
    TimerQueue timers_;
    TimerId alarm_ = TimerId::None;
    TimePoint alarm_due_;
    bool in_turn_ = false;
    bool killed_ = false;
    TimePoint thaws_ = kLongAgo;
    TimePoint workers_resume_ = kLongAgo;
};

}  // namespace throng
