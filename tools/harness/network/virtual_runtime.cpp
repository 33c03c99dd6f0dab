#include "tools/harness/network/virtual_runtime.h"

#include "shared/runtime/timer.h"

namespace throng {
namespace {

constexpr WallTime kCalendarAtStart = from_unix_seconds(1800000000);
constexpr size_t kSocketBufferDatagrams = 256;
constexpr Duration kLookupTime = 20ms;

}  // namespace

template <typename Event>
void VirtualRuntime::take_turn(Event event) {
    in_turn_ = true;
    network_.set_running(host_);
    event();
    const TimePoint local = now();
    for (auto due = timers_.next_due(); !frozen() && due && *due <= local;
         due = timers_.next_due()) {
        timers_.run_next();
    }
    in_turn_ = false;
    set_alarm();
}

class VirtualRuntime::VirtualSocket final : public Socket {
public:
    VirtualSocket(VirtualRuntime& runtime, uint16_t port, Receiver receiver)
        : runtime_(runtime),
          port_(port),
          receiver_(std::move(receiver)),
          backlog_timer_(runtime, [this] { read_backlog(); }) {
        runtime.host_.ports[port] = [this](const Address& from, ByteView datagram) {
            if (!runtime_.frozen()) {
                runtime_.take_turn([&] { receiver_(from, datagram); });
            } else if (backlog_.size() < kSocketBufferDatagrams) {
                backlog_.emplace_back(from, Bytes(datagram.begin(), datagram.end()));
                backlog_timer_.start_soon();
            }
        };
    }
    ~VirtualSocket() override { runtime_.host_.ports.erase(port_); }

    void send(const Address& to, ByteView datagram) override {
        if (!runtime_.killed_) {
            runtime_.network_.send(runtime_.host_, port_, to, datagram);
        }
    }

    Address address() const override { return local_addresses().front(); }

    std::vector<Address> local_addresses() const override {
        std::vector<Address> addresses = runtime_.host_.addresses;
        for (Address& address : addresses) {
            address.port = port_;
        }
        return addresses;
    }

private:
    void read_backlog() {
        for (const auto& [from, datagram] : std::exchange(backlog_, {})) {
            receiver_(from, datagram);
        }
    }

    VirtualRuntime& runtime_;
    uint16_t port_;
    Receiver receiver_;
    std::vector<std::pair<Address, Bytes>> backlog_;
    Timer backlog_timer_;
};

class VirtualRuntime::VirtualWorker final : public Worker {
public:
    explicit VirtualWorker(VirtualRuntime& runtime) : runtime_(runtime) {}
    ~VirtualWorker() override { runtime_.cancel(timer_); }

    void submit(Task job, Task done) override {
        jobs_.emplace_back(std::move(job), std::move(done));
        if (jobs_.size() == 1) {
            start();
        }
    }

private:
    void start() {
        const Duration takes = kJobTime * (1 + runtime_.host_.extra_job_times);
        timer_ = runtime_.schedule(std::max(runtime_.now(), runtime_.workers_resume_) + takes,
                                   [this] { finish(); });
    }

    /// The completion comes last, because it may destroy the worker.
    void finish() {
        const auto next = std::move(jobs_.front());
        jobs_.pop_front();
        if (!jobs_.empty()) {
            start();
        }
        next.first();
        next.second();
    }

    VirtualRuntime& runtime_;
    std::deque<std::pair<Task, Task>> jobs_;
    TimerId timer_ = TimerId::None;
};

class VirtualRuntime::VirtualLookup final : public Lookup {
public:
    VirtualLookup(VirtualRuntime& runtime, const HostName& name, Done done)
        : runtime_(runtime),
          timer_(runtime.schedule(
              runtime.now() + kLookupTime,
              [&runtime, name, done = std::move(done)] { done(runtime.resolve_now(name)); })) {}
    ~VirtualLookup() override { runtime_.cancel(timer_); }

private:
    VirtualRuntime& runtime_;
    TimerId timer_;
};

VirtualRuntime::VirtualRuntime(Network& network, Host& host)
    : network_(network),
      host_(host),
      random_(network.random().next()),
      started_(network.now()),
      clock_rate_(1 + host.conditions.drift_ppm * 1e-6) {}

VirtualRuntime::~VirtualRuntime() {
    network_.events().cancel(alarm_);
}

void VirtualRuntime::freeze(Duration duration) {
    thaws_ = std::max(thaws_, network_.now() + duration);
}

TimePoint VirtualRuntime::now() const {
    const auto elapsed = static_cast<double>((network_.now() - started_).count());
    return TimePoint(Duration(static_cast<int64_t>(elapsed * clock_rate_)));
}

WallTime VirtualRuntime::wall_time() const {
    return kCalendarAtStart + host_.calendar_shift +
           std::chrono::floor<std::chrono::seconds>(network_.now().time_since_epoch());
}

TimerId VirtualRuntime::schedule(TimePoint when, Task task) {
    const TimerId timer = timers_.add(when, std::move(task));
    if (!in_turn_) {
        set_alarm();
    }
    return timer;
}

void VirtualRuntime::set_alarm() {
    const auto local = timers_.next_due();
    if (!local) {
        return;
    }
    const double elapsed = static_cast<double>(local->time_since_epoch().count()) / clock_rate_;
    const TimePoint due =
        std::max({started_ + Duration(static_cast<int64_t>(elapsed) + 1), thaws_, network_.now()});
    if (alarm_ != TimerId::None && alarm_due_ <= due) {
        return;
    }
    network_.events().cancel(alarm_);
    alarm_due_ = due;
    alarm_ = network_.events().add(due, [this] { take_turn([this] { alarm_ = TimerId::None; }); });
}

Result<std::unique_ptr<Socket>> VirtualRuntime::open_socket(const Address& address,
                                                            Socket::Receiver receiver) {
    const uint16_t port = address.port != 0 ? address.port : host_.next_port++;
    if (host_.ports.contains(port)) {
        return failure("cannot listen on port {}: the port is in use by another program", port);
    }
    return std::make_unique<VirtualSocket>(*this, port, std::move(receiver));
}

Result<std::vector<Address>> VirtualRuntime::resolve_now(const HostName& name) {
    if (const auto literal = name.literal()) {
        return std::vector{*literal};
    }
    const auto found = names_.find(name.host);
    if (found == names_.end() || found->second.empty()) {
        return failure("cannot find the host '{}': the simulated network has no such name",
                       name.host);
    }
    std::vector<Address> addresses = found->second;
    for (Address& address : addresses) {
        address.port = name.port;
    }
    return addresses;
}

std::unique_ptr<Lookup> VirtualRuntime::resolve(const HostName& name, Lookup::Done done) {
    return std::make_unique<VirtualLookup>(*this, name, std::move(done));
}

std::unique_ptr<Worker> VirtualRuntime::make_worker() {
    return std::make_unique<VirtualWorker>(*this);
}

}  // namespace throng
