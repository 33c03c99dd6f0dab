// The Runtime over real clocks, threads and UDP.
#pragma once

#include <string_view>

#include "shared/runtime/runtime.h"

namespace throng {

class AsioRuntime final : public Runtime {
public:
    AsioRuntime();
    ~AsioRuntime() override;

    /// Makes the calling thread the network thread until stop().
    void run();
    void run_for(Duration duration);
    /// Runs what is due, without waiting.
    void poll();

    /// These two may be called from any thread.
    void stop();
    void post(Task task);

    /// Runs `task` on the first SIGINT or SIGTERM. Another, 1 s later or more, ends the process.
    void on_interrupt(Task task);
    /// Whether that was a SIGTERM, as from a service manager.
    bool was_terminated() const;

    TimePoint now() const override;
    WallTime wall_time() const override;
    TimerId schedule(TimePoint when, Task task) override;
    void cancel(TimerId timer) override;
    Result<std::unique_ptr<Socket>> open_socket(const Address& address,
                                                Socket::Receiver receiver) override;
    Result<std::vector<Address>> resolve_now(const HostName& name) override;
    std::unique_ptr<Lookup> resolve(const HostName& name, Lookup::Done done) override;
    std::unique_ptr<Worker> make_worker() override;
    void fill_random(std::span<uint8_t> bytes) override;

private:
    struct Loop;

    Result<std::unique_ptr<Socket>> open_one_socket(const Address& address,
                                                    Socket::Receiver receiver);

    std::unique_ptr<Loop> loop_;
};

/// Looks up "HOST:PORT" or "[IPV6]:PORT", IPv4 addresses first. Blocks while DNS answers.
Result<std::vector<Address>> resolve_address(std::string_view host_and_port);

}  // namespace throng
