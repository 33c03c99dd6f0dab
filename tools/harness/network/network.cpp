#include "tools/harness/network/network.h"

#include <xxhash.h>

#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kLanDelay = 300us;
constexpr Duration kMaxReordering = 30ms;

size_t wire_size(const Address& address, size_t payload) {
    return payload + (address.is_v4() ? 28 : 48);
}

/// From the ranges that are set aside for benchmarks and documentation.
Address public_v4(size_t number, uint8_t block) {
    return Address::v4(198, block, static_cast<uint8_t>(number / 250),
                       static_cast<uint8_t>(number % 250 + 1), 0);
}

Address public_v6(size_t number) {
    return {{0x20, 0x01, 0x0d, 0xb8, 0, 0, static_cast<uint8_t>(number >> 8),
             static_cast<uint8_t>(number), 0, 0, 0, 0, 0, 0, 0, 1}};
}

}  // namespace

Network::Network(uint64_t seed) : random_(seed), trace_(XXH3_createState()) {
    THRONG_ASSERT(trace_ != nullptr);
    XXH3_64bits_reset(trace_);
    log::set_prefix([this] {
        return fmt::format("[{:.3f} s, host {}] ", in_seconds(now_.time_since_epoch()), running_);
    });
}

Network::~Network() {
    log::set_prefix(nullptr);
    XXH3_freeState(trace_);
}

Host& Network::add_host(const Conditions& conditions) {
    Host& host = hosts_.emplace_back(Host{hosts_.size(), conditions});
    if (conditions.ip != IpVersions::V6 && conditions.nat != NatType::None) {
        host.nat = &nat_for(conditions);
        host.addresses.push_back(Address::v4(10, 0, static_cast<uint8_t>(host.number / 250),
                                             static_cast<uint8_t>(host.number % 250 + 1), 0));
        public_hosts_[host.nat->outside().host] = &host;
    } else if (conditions.ip != IpVersions::V6) {
        host.addresses.push_back(public_v4(host.number, 18));
        public_hosts_[host.addresses.back().host] = &host;
    }
    if (conditions.ip != IpVersions::V4) {
        host.addresses.push_back(public_v6(host.number));
        public_hosts_[host.addresses.back().host] = &host;
    }
    return host;
}

Nat& Network::nat_for(const Conditions& conditions) {
    Nat*& shared = site_nats_[conditions.site];
    if (conditions.site == 0 || shared == nullptr) {
        shared = &nats_.emplace_back(conditions.nat, public_v4(nats_.size(), 19));
    }
    return *shared;
}

void Network::send(Host& host, uint16_t port, const Address& to, ByteView datagram) {
    const Address& own = to.is_v4() ? host.addresses.front() : host.addresses.back();
    if (own.is_v4() != to.is_v4() || host.outgoing_cut > 0) {
        return;
    }
    Address from{own.host, port};
    host.payload_sent += datagram.size();
    host.wire_bytes_sent += wire_size(to, datagram.size());
    if (to.is_private()) {
        if (Host* neighbour = lan_neighbour(host, to)) {
            trace(from, to, datagram);
            Datagram& local = make_datagram(from, to, host, datagram);
            local.receiver = neighbour;
            schedule(local, now_ + kLanDelay);
        }
        return;
    }
    if (host.nat != nullptr && to.is_v4()) {
        from = host.nat->send(from, to, now_);
    }
    trace(from, to, datagram);
    const auto receiver = public_hosts_.find(to.host);
    const auto sent =
        host.uplink.pass(host.conditions, wire_size(to, datagram.size()), now_, random_);
    if (!sent || receiver == public_hosts_.end() || from.host == to.host) {
        return;
    }
    const double duplication =
        host.conditions.duplication + receiver->second->conditions.duplication;
    for (int copies = random_.chance(duplication) ? 2 : 1; copies > 0; --copies) {
        travel(host, *receiver->second, make_datagram(from, to, host, datagram), *sent);
    }
}

void Network::inject(const Address& from, const Address& to, ByteView datagram) {
    Address inside = to;
    if (Host* host = route(from, inside)) {
        deliver(*host, from, inside.port, datagram);
    }
}

void Network::run_for(Duration duration) {
    const TimePoint end = now_ + duration;
    for (auto due = events_.next_due(); due && *due <= end; due = events_.next_due()) {
        now_ = std::max(now_, *due);
        events_.run_next();
    }
    now_ = end;
}

bool Network::run_until(const std::function<bool()>& done, Duration limit) {
    for (const TimePoint end = now_ + limit; !done(); run_for(10ms)) {
        if (now_ >= end) {
            return false;
        }
    }
    return true;
}

uint64_t Network::trace_hash() const {
    return XXH3_64bits_digest(trace_);
}

Host* Network::lan_neighbour(const Host& host, const Address& to) {
    for (Host& other : hosts_) {
        if (other.nat != nullptr && other.nat == host.nat &&
            other.addresses.front().host == to.host) {
            return &other;
        }
    }
    return nullptr;
}

/// Turns `to` into the address inside the receiver's NAT.
Host* Network::route(const Address& from, Address& to) {
    const auto found = public_hosts_.find(to.host);
    if (found == public_hosts_.end() || found->second->nat == nullptr || !to.is_v4()) {
        return found != public_hosts_.end() ? found->second : nullptr;
    }
    const auto inside = found->second->nat->receive(from, to.port, now_);
    if (!inside) {
        return nullptr;
    }
    to = *inside;
    return lan_neighbour(*found->second, to);
}

void Network::trace(const Address& from, const Address& to, ByteView datagram) {
    if (tracing_) {
        const std::array<int64_t, 3> header{now_.time_since_epoch().count(),
                                            from.host[15] << 16 | from.port,
                                            to.host[15] << 16 | to.port};
        XXH3_64bits_update(trace_, header.data(), sizeof header);
        XXH3_64bits_update(trace_, datagram.data(), datagram.size());
    }
    if (tap_) {
        tap_(from, to, datagram);
    }
}

void Network::travel(Host& sender, const Host& receiver, Datagram& datagram, TimePoint sent) {
    const Conditions& a = sender.conditions;
    const Conditions& b = receiver.conditions;
    TimePoint arrival = sent + a.delay + b.delay + (distance_ ? distance_(sender, receiver) : 0s);
    if (a.jitter + b.jitter > 0s) {
        arrival += random_.between(0s, a.jitter) + random_.between(0s, b.jitter);
    }
    sender.last_arrival_at.resize(hosts_.size());
    TimePoint& last = sender.last_arrival_at[receiver.number];
    last = arrival = std::max(arrival, last);
    if (random_.chance(a.reordering + b.reordering)) {
        arrival += random_.between(1ms, kMaxReordering);
    }
    schedule(datagram, arrival);
}

Network::Datagram& Network::make_datagram(const Address& from, const Address& to,
                                          const Host& sender, ByteView bytes) {
    if (spare_datagrams_.empty()) {
        spare_datagrams_.push_back(&datagrams_.emplace_back());
    }
    Datagram& datagram = *spare_datagrams_.back();
    spare_datagrams_.pop_back();
    datagram.from = from;
    datagram.to = to;
    datagram.sender = &sender;
    datagram.receiver = nullptr;
    datagram.bytes.assign(bytes.begin(), bytes.end());
    return datagram;
}

void Network::schedule(Datagram& datagram, TimePoint when) {
    events_.add(when, [this, &datagram] { arrive(datagram); });
}

void Network::arrive(Datagram& datagram) {
    std::optional<TimePoint> through = now_;
    if (datagram.receiver == nullptr) {
        Host* host = datagram.receiver = route(datagram.from, datagram.to);
        through =
            host == nullptr
                ? std::nullopt
                : host->downlink.pass(host->conditions,
                                      wire_size(datagram.to, datagram.bytes.size()), now_, random_);
    }
    if (through && *through > now_) {
        schedule(datagram, *through);
        return;
    }
    if (through && datagram.receiver->incoming_cut == 0) {
        const auto blocked = datagram.sender->blocked_to.find(datagram.receiver->number);
        if (blocked == datagram.sender->blocked_to.end() || blocked->second == 0) {
            deliver(*datagram.receiver, datagram.from, datagram.to.port, datagram.bytes);
        }
    }
    spare_datagrams_.push_back(&datagram);
}

void Network::deliver(Host& host, const Address& from, uint16_t port, ByteView datagram) {
    if (const auto socket = host.ports.find(port); socket != host.ports.end()) {
        host.payload_received += datagram.size();
        host.wire_bytes_received += wire_size(from, datagram.size());
        socket->second(from, datagram);
    }
}

}  // namespace throng
