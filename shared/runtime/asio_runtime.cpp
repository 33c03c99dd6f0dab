#include "shared/runtime/asio_runtime.h"

#include <ifaddrs.h>
#include <net/if.h>
#include <sodium.h>
#include <unistd.h>
#include <asio/io_context.hpp>
#include <asio/ip/udp.hpp>
#include <asio/ip/v6_only.hpp>
#include <asio/post.hpp>
#include <asio/signal_set.hpp>
#include <asio/steady_timer.hpp>

#include <atomic>
#include <csignal>

#include "shared/log.h"
#include "shared/runtime/datagram_batch.h"
#include "shared/runtime/source_addresses.h"
#include "shared/runtime/system_resolver.h"
#include "shared/runtime/thread_worker.h"
#include "shared/runtime/timer.h"
#include "shared/runtime/timer_queue.h"

namespace throng {
namespace {

using Udp = asio::ip::udp;

constexpr int kSocketBufferBytes = 1 << 20;
/// Timers handled before datagrams get their turn.
constexpr int kBatch = 64;

Address from_asio(const Udp::endpoint& endpoint) {
    return from_socket_name(endpoint.data());
}

Udp::endpoint to_asio(const Address& address, bool as_v4) {
    const asio::ip::address_v6 host(address.host);
    if (as_v4) {
        return {asio::ip::make_address_v4(asio::ip::v4_mapped, host), address.port};
    }
    return {host, address.port};
}

std::vector<Address> interface_addresses() {
    ifaddrs* list = nullptr;
    if (getifaddrs(&list) != 0) {
        return {};
    }
    const std::unique_ptr<ifaddrs, decltype(&freeifaddrs)> owner(list, &freeifaddrs);
    std::vector<Address> addresses;
    for (const ifaddrs* entry = list; entry != nullptr; entry = entry->ifa_next) {
        const int family = entry->ifa_addr != nullptr ? entry->ifa_addr->sa_family : AF_UNSPEC;
        if ((family == AF_INET || family == AF_INET6) && (entry->ifa_flags & IFF_UP) != 0) {
            addresses.push_back(from_socket_name(entry->ifa_addr));
        }
    }
    return addresses;
}

/// What the sockets of one loop share. What a turn sends leaves together at its end.
struct Mailroom {
    DatagramBatch incoming;
    DatagramBatch outgoing;
    bool in_turn = false;
};

class AsioSocket final : public Socket {
public:
    /// Runs an event as a turn of the loop.
    using Turn = std::function<void(const Task&)>;

    AsioSocket(const Runtime& runtime, Udp::socket socket, Receiver receiver, Turn turn,
               Mailroom& mail)
        : runtime_(runtime),
          socket_(std::move(socket)),
          address_(from_asio(socket_.local_endpoint())),
          receiver_(std::move(receiver)),
          turn_(std::move(turn)),
          mail_(mail) {
        if (address_.is_unspecified() &&
            !report_destinations(socket_.native_handle(), address_.is_v4())) {
            log::warning("the system chooses the address that answers on {} come from",
                         address_.to_string());
        }
        await_datagrams();
    }
    ~AsioSocket() override {
        *alive_ = false;
        mail_.outgoing.send();
    }

    void send(const Address& to, ByteView datagram) override {
        if (address_.is_v4() && !to.is_v4()) {
            return;
        }
        mail_.outgoing.add(socket_.native_handle(), to, sources_.find(to, runtime_.now()),
                           address_.is_v4(), datagram);
        if (!mail_.in_turn) {
            mail_.outgoing.send();
        }
    }

    Address address() const override { return address_; }

    std::vector<Address> local_addresses() const override {
        if (!address_.is_unspecified()) {
            return {address_};
        }
        std::vector<Address> usable;
        for (const Address& found : interface_addresses()) {
            if (found.is_unicast() && !found.is_loopback() &&
                (found.is_v4() || !address_.is_v4())) {
                usable.push_back({found.host, address_.port});
            }
        }
        return usable;
    }

private:
    /// Asio cannot tell where a datagram was sent to, so it only peeks.
    void await_datagrams() {
        socket_.async_receive(asio::buffer(peeked_), Udp::socket::message_peek,
                              [this, alive = alive_](asio::error_code /*error*/, size_t /*size*/) {
                                  if (*alive) {
                                      // A timer may destroy the socket.
                                      const Turn turn = turn_;
                                      turn([this] { drain(); });
                                  }
                              });
    }

    /// Errors such as a refused port concern one earlier datagram; the socket lives on.
    void drain() {
        const size_t count = mail_.incoming.receive(socket_.native_handle());
        const TimePoint now = runtime_.now();
        for (size_t index = 0; index < count; ++index) {
            const Address from = mail_.incoming.address(index);
            if (const auto local = mail_.incoming.destination(index)) {
                sources_.note(from, *local, now);
            }
            receiver_(from, mail_.incoming.datagram(index));
        }
        await_datagrams();
    }

    const Runtime& runtime_;
    Udp::socket socket_;
    Address address_;
    Receiver receiver_;
    Turn turn_;
    Mailroom& mail_;
    std::shared_ptr<bool> alive_ = std::make_shared<bool>(true);
    std::array<uint8_t, 1> peeked_{};
    SourceAddresses sources_;
};

/// No one socket can be bound to both loopback addresses and to nothing else.
class LoopbackSocket final : public Socket {
public:
    LoopbackSocket(std::unique_ptr<Socket> v4, std::unique_ptr<Socket> v6)
        : v4_(std::move(v4)), v6_(std::move(v6)) {}

    void send(const Address& to, ByteView datagram) override {
        (to.is_v4() ? v4_ : v6_)->send(to, datagram);
    }
    Address address() const override { return v6_->address(); }
    std::vector<Address> local_addresses() const override {
        return {v4_->address(), v6_->address()};
    }

private:
    std::unique_ptr<Socket> v4_;
    std::unique_ptr<Socket> v6_;
};

asio::error_code bind_socket(Udp::socket& socket, const Address& address) {
    const Udp::endpoint endpoint = to_asio(address, address.is_v4());
    asio::error_code error;
    if (socket.open(endpoint.protocol(), error)) {
        return error;
    }
    // The system may grant less, which does no harm.
    socket.set_option(Udp::socket::receive_buffer_size(kSocketBufferBytes), error);
    socket.set_option(Udp::socket::send_buffer_size(kSocketBufferBytes), error);
    if (!address.is_v4()) {
        socket.set_option(asio::ip::v6_only(false), error);
    }
    return socket.non_blocking(true, error) ? error : socket.bind(endpoint, error);
}

/// `timeout` and the like signal both a process and its group, so one request can arrive twice.
constexpr int64_t kGraceMilliseconds = 1000;
std::atomic<int64_t> grace_end;

/// Safe in a signal handler.
int64_t monotonic_milliseconds() {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1000000;
}

void start_grace() {
    grace_end = monotonic_milliseconds() + kGraceMilliseconds;
    struct sigaction action {};
    action.sa_flags = SA_RESTART;
    action.sa_handler = [](int number) {
        if (monotonic_milliseconds() >= grace_end) {
            _exit(128 + number);
        }
    };
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

}  // namespace

struct AsioRuntime::Loop {
    asio::io_context context{1};
    asio::steady_timer alarm{context};
    asio::signal_set signals{context};
    std::chrono::steady_clock::time_point origin = std::chrono::steady_clock::now();
    TimerQueue timers;
    std::optional<TimePoint> alarm_due;
    Mailroom mail;
    bool terminated = false;

    TimePoint now() const {
        const auto elapsed = std::chrono::steady_clock::now() - origin;
        return TimePoint(std::chrono::duration_cast<Duration>(elapsed));
    }

    void set_alarm() {
        const auto due = timers.next_due();
        if (mail.in_turn || !due || (alarm_due && *alarm_due <= *due)) {
            return;
        }
        alarm_due = due;
        alarm.expires_at(origin + due->time_since_epoch());
        alarm.async_wait([this](asio::error_code cancelled) {
            if (!cancelled) {
                alarm_due.reset();
                take_turn([] {});
            }
        });
    }

    /// What an event schedules for straight away runs without a trip through the system's timer.
    void take_turn(const Task& event) {
        mail.in_turn = true;
        event();
        for (int count = 0; count < kBatch && !context.stopped(); ++count) {
            const auto due = timers.next_due();
            if (!due || *due > now()) {
                break;
            }
            timers.run_next();
        }
        mail.outgoing.send();
        mail.in_turn = false;
        set_alarm();
    }
};

AsioRuntime::AsioRuntime() : loop_(std::make_unique<Loop>()) {
    THRONG_ASSERT(sodium_init() >= 0);
}

AsioRuntime::~AsioRuntime() = default;

void AsioRuntime::run() {
    const auto keep_running =
        asio::require(loop_->context.get_executor(), asio::execution::outstanding_work_t::tracked);
    loop_->context.run();
    loop_->context.restart();
}

void AsioRuntime::run_for(Duration duration) {
    Timer timer(*this, [this] { stop(); });
    timer.start(duration);
    run();
}

void AsioRuntime::poll() {
    // A flood of datagrams must not keep the caller for ever.
    for (int turn = 0; turn < kBatch && loop_->context.poll_one() > 0; ++turn) {
    }
    loop_->context.restart();
}

void AsioRuntime::stop() {
    loop_->context.stop();
}

void AsioRuntime::post(Task task) {
    asio::post(loop_->context, [this, task = std::move(task)] { loop_->take_turn(task); });
}

void AsioRuntime::on_interrupt(Task task) {
    loop_->signals.add(SIGINT);
    loop_->signals.add(SIGTERM);
    loop_->signals.async_wait(
        [this, task = std::move(task)](asio::error_code cancelled, int number) {
            if (!cancelled) {
                loop_->terminated = number == SIGTERM;
                start_grace();
                task();
            }
        });
}

bool AsioRuntime::was_terminated() const {
    return loop_->terminated;
}

TimePoint AsioRuntime::now() const {
    return loop_->now();
}

WallTime AsioRuntime::wall_time() const {
    return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

TimerId AsioRuntime::schedule(TimePoint when, Task task) {
    const TimerId timer = loop_->timers.add(when, std::move(task));
    loop_->set_alarm();
    return timer;
}

void AsioRuntime::cancel(TimerId timer) {
    loop_->timers.cancel(timer);
}

Result<std::unique_ptr<Socket>> AsioRuntime::open_socket(const Address& address,
                                                         Socket::Receiver receiver) {
    if (address != kBothLoopbacks) {
        return open_one_socket(address, std::move(receiver));
    }
    auto v4 = open_one_socket(Address::v4(127, 0, 0, 1, 0), receiver);
    auto v6 = open_one_socket(address, std::move(receiver));
    if (!v4 || !v6) {
        return v4 ? std::move(v4) : std::move(v6);
    }
    return std::make_unique<LoopbackSocket>(std::move(*v4), std::move(*v6));
}

Result<std::unique_ptr<Socket>> AsioRuntime::open_one_socket(const Address& address,
                                                             Socket::Receiver receiver) {
    Udp::socket socket(loop_->context);
    asio::error_code error = bind_socket(socket, address);
    if (error == asio::error::address_family_not_supported && address.is_unspecified()) {
        error = bind_socket(socket, Address::v4(0, 0, 0, 0, address.port));
    }
    if (error == asio::error::address_in_use) {
        return failure("cannot listen on {}: the port is in use by another program",
                       address.to_string());
    }
    if (error) {
        return failure("cannot listen on {}: {}", address.to_string(), error.message());
    }
    return std::make_unique<AsioSocket>(
        *this, std::move(socket), std::move(receiver),
        [this](const Task& event) { loop_->take_turn(event); }, loop_->mail);
}

std::unique_ptr<Worker> AsioRuntime::make_worker() {
    return std::make_unique<ThreadWorker>([this](Task task) { post(std::move(task)); });
}

void AsioRuntime::fill_random(std::span<uint8_t> bytes) {
    randombytes_buf(bytes.data(), bytes.size());
}

Result<std::vector<Address>> AsioRuntime::resolve_now(const HostName& name) {
    return ask_system_resolver(name);
}

std::unique_ptr<Lookup> AsioRuntime::resolve(const HostName& name, Lookup::Done done) {
    return std::make_unique<ThreadLookup>(name, std::move(done),
                                          [this](Task task) { post(std::move(task)); });
}

Result<std::vector<Address>> resolve_address(std::string_view host_and_port) {
    const auto name = HostName::parse(host_and_port);
    THRONG_TRY(name);
    return ask_system_resolver(*name);
}

}  // namespace throng
