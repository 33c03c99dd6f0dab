// A simulated internet in virtual time, on one thread. Everything in it follows from the seed.
#pragma once

#include <deque>
#include <map>

#include "shared/runtime/timer_queue.h"
#include "tools/harness/network/access_link.h"
#include "tools/harness/network/nat.h"

struct XXH3_state_s;

namespace throng {

/// A machine. It outlasts the processes that run on it.
struct Host {
    size_t number = 0;
    Conditions conditions;
    std::vector<Address> addresses;  ///< With port zero; IPv4 first.
    Nat* nat = nullptr;

    // Faults. They are counts, because faults can overlap.
    int outgoing_cut = 0;
    int incoming_cut = 0;
    std::map<size_t, int> blocked_to;
    std::chrono::seconds calendar_shift{};
    int extra_job_times = 0;  ///< A worker's job takes this many times its usual time more.

    // Wire bytes include the IP and UDP headers.
    uint64_t wire_bytes_sent = 0;
    uint64_t payload_sent = 0;
    uint64_t wire_bytes_received = 0;
    uint64_t payload_received = 0;

    std::map<uint16_t, Socket::Receiver> ports;
    uint16_t next_port = 40000;
    AccessLink uplink{AccessLink::Way::Up};
    AccessLink downlink{AccessLink::Way::Down};
    std::vector<TimePoint> last_arrival_at;  ///< By host, to keep jitter from reordering.
};

class Network {
public:
    using Tap = std::function<void(const Address& from, const Address& to, ByteView datagram)>;
    /// The one-way delay between two hosts, beyond that of their access links.
    using Distance = std::function<Duration(const Host& from, const Host& to)>;

    explicit Network(uint64_t seed);
    Network(const Network&) = delete;
    Network& operator=(const Network&) = delete;
    ~Network();

    Host& add_host(const Conditions& conditions = {});
    void set_distance(Distance distance) { distance_ = std::move(distance); }

    /// Sees each datagram as it leaves its sender's site.
    void set_tap(Tap tap) { tap_ = std::move(tap); }
    /// Hashing every datagram into the trace is on at first.
    void set_tracing(bool tracing) { tracing_ = tracing; }

    void send(Host& host, uint16_t port, const Address& to, ByteView datagram);
    /// Delivers at once, from whatever address.
    void inject(const Address& from, const Address& to, ByteView datagram);

    TimePoint now() const { return now_; }
    /// Tells the log whose lines follow.
    void set_running(const Host& host) { running_ = host.number; }
    TimerQueue& events() { return events_; }
    Random& random() { return random_; }

    void run_for(Duration duration);
    /// Checks `done` every 10 virtual milliseconds. False if `limit` passes first.
    bool run_until(const std::function<bool()>& done, Duration limit);

    /// Covers the time, addresses and content of every datagram sent so far.
    uint64_t trace_hash() const;

private:
    struct Datagram {
        Address from;
        Address to;
        Host* receiver = nullptr;  ///< Set once it is past the receiver's NAT and access link.
        const Host* sender = nullptr;
        Bytes bytes;
    };

    Nat& nat_for(const Conditions& conditions);
    Host* lan_neighbour(const Host& host, const Address& to);
    Host* route(const Address& from, Address& to);
    void trace(const Address& from, const Address& to, ByteView datagram);
    void travel(Host& sender, const Host& receiver, Datagram& datagram, TimePoint sent);
    Datagram& make_datagram(const Address& from, const Address& to, const Host& sender,
                            ByteView bytes);
    void schedule(Datagram& datagram, TimePoint when);
    void arrive(Datagram& datagram);
    static void deliver(Host& host, const Address& from, uint16_t port, ByteView datagram);

    TimePoint now_;
    size_t running_ = 0;
    TimerQueue events_;
    Random random_;
    std::deque<Host> hosts_;
    std::deque<Nat> nats_;
    std::map<int, Nat*> site_nats_;
    /// By public address. For a NAT, one of the hosts behind it.
    std::map<Address::Host, Host*> public_hosts_;
    std::deque<Datagram> datagrams_;
    std::vector<Datagram*> spare_datagrams_;
    Distance distance_;
    Tap tap_;
    bool tracing_ = true;
    XXH3_state_s* trace_;
};

}  // namespace throng
