// The only door from logic to the outside world: clock, timers, datagrams, names, entropy and
// background work. AsioRuntime is the real one; the harness supplies a simulated one. Every call
// and every callback is on the runtime's one network thread.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "shared/bytes.h"
#include "shared/result.h"
#include "shared/runtime/host_name.h"
#include "shared/time.h"

namespace throng {

using Task = std::function<void()>;

enum class TimerId : uint64_t { None = 0 };

/// To bind: [::1] and 127.0.0.1, each with any port, and nothing that the network can reach.
constexpr Address kBothLoopbacks{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1}, 0};

/// A UDP socket. It must not be destroyed from within its own receiver.
class Socket {
public:
    using Receiver = std::function<void(const Address& from, ByteView datagram)>;

    virtual ~Socket() = default;

    /// Never blocks. A datagram that the system refuses is lost like any other. It leaves from
    /// the local address that `to` has lately sent to, if any.
    virtual void send(const Address& to, ByteView datagram) = 0;

    /// The address it is bound to, with the port that the system chose.
    virtual Address address() const = 0;

    /// The addresses at which hosts on the same network can reach it.
    virtual std::vector<Address> local_addresses() const = 0;
};

/// Runs slow jobs off the network thread, one at a time and in order. Destroying it waits for the
/// running job and drops the other jobs and every pending completion.
class Worker {
public:
    virtual ~Worker() = default;

    /// Runs `job` in the background and then `done` on the network thread.
    virtual void submit(Task job, Task done) = 0;

    /// As submit(), handing the job's result to `done`.
    template <typename Job, typename Done>
    void compute(Job job, Done done) {
        auto result = std::make_shared<std::optional<std::invoke_result_t<Job>>>();
        submit([result, job = std::move(job)]() mutable { result->emplace(job()); },
               [result, done = std::move(done)]() mutable { done(std::move(**result)); });
    }
};

/// A question to the name service. Destroying it drops the answer, and never waits.
class Lookup {
public:
    /// It may destroy the lookup.
    using Done = std::function<void(const Result<std::vector<Address>>&)>;

    virtual ~Lookup() = default;
};

class Runtime {
public:
    virtual ~Runtime() = default;

    virtual TimePoint now() const = 0;
    /// It may jump either way at any moment, so durations are measured with now().
    virtual WallTime wall_time() const = 0;

    /// Tasks that are due at the same moment run in the order they were scheduled. Prefer Timer.
    virtual TimerId schedule(TimePoint when, Task task) = 0;
    /// Does nothing for a task that has run.
    virtual void cancel(TimerId timer) = 0;

    /// Binding the unspecified IPv6 address serves both families, as far as the host has them.
    virtual Result<std::unique_ptr<Socket>> open_socket(const Address& address,
                                                        Socket::Receiver receiver) = 0;

    /// At least one address, IPv4 first. It blocks while DNS answers, so it is for setting up.
    virtual Result<std::vector<Address>> resolve_now(const HostName& name) = 0;
    /// The same in the background. It calls `done` once, and not before it returns.
    virtual std::unique_ptr<Lookup> resolve(const HostName& name, Lookup::Done done) = 0;

    virtual std::unique_ptr<Worker> make_worker() = 0;

    /// Fit for keys on the real runtime; drawn from the seed in the simulator.
    virtual void fill_random(std::span<uint8_t> bytes) = 0;

    template <size_t N>
    std::array<uint8_t, N> random_bytes() {
        std::array<uint8_t, N> bytes{};
        fill_random(bytes);
        return bytes;
    }

    uint64_t random_number() { return ByteReader(random_bytes<8>()).number<uint64_t>(); }
};

}  // namespace throng
