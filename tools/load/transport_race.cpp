#include "tools/load/transport_race.h"

#include <dlfcn.h>
#include <enet/enet.h>

#include "tools/load/server_process.h"

namespace throng {
namespace {

constexpr int kConnections = 16;
using Clock = std::chrono::steady_clock;

class SealedEcho final : private ConnectionListener {
public:
    SealedEcho(size_t size, Channel channel) : message_(size), channel_(channel) {}

    Result<void> connect() {
        const ConnectionLimits limits{.timeout = 1h, .datagrams_per_second = 1e9};
        for (auto& endpoint : endpoints_) {
            auto opened = open_client_endpoint(runtime_, 0);
            THRONG_TRY(opened);
            endpoint = std::move(*opened);
        }
        const Identity& identity = endpoints_[0]->identity();
        const auto adopt = [this](Connection& connection) { connection.set_listener(*this); };
        endpoints_[0]->listen(Endpoint::Reception{
            .certificate =
                Certificate{.exchange_key = identity.exchange_keys().public_key}.signed_by(
                    identity),
            .limits = limits,
            .on_call = adopt});
        for (int i = 0; i < kConnections; ++i) {
            endpoints_[1]->dial({.paths = {endpoints_[0]->socket().address()},
                                 .limits = limits,
                                 .vet = [](const Credentials&) { return std::nullopt; },
                                 .on_answer = adopt,
                                 .on_failure = [](const Disconnect&) {}});
        }
        return run_until(
                   runtime_, [this] { return ready_ == 2 * kConnections; }, 5s)
                   ? Result<void>()
                   : failure("the sealed connections have not come up");
    }

    double rate(Duration length) {
        received_ = 0;
        const TimePoint start = runtime_.now();
        runtime_.run_for(length);
        return static_cast<double>(received_) / in_seconds(runtime_.now() - start);
    }

private:
    void on_ready(Connection& connection) override {
        ++ready_;
        if (connection.credentials().certificate) {
            std::ignore = connection.send(channel_, message_);
        }
    }
    void on_message(Connection& connection, ByteView message) override {
        ++received_;
        std::ignore = connection.send(channel_, message);
    }
    void on_relay_frame(Connection& /*connection*/, const RelayFrame& /*frame*/) override {}
    void on_closed(Connection& /*connection*/, const Disconnect& /*reason*/) override {}

    AsioRuntime runtime_;
    std::array<std::unique_ptr<Endpoint>, 2> endpoints_;
    Bytes message_;
    Channel channel_;
    int ready_ = 0;
    uint64_t received_ = 0;
};

/// This process has replaced ENet's socket functions, so this is a copy in a namespace of its own.
void* untouched_enet() {
    static void* const library = dlmopen(LM_ID_NEWLM, "libenet.so.7", RTLD_NOW);
    return library;
}

// NOLINTBEGIN(bugprone-macro-parentheses): it is the name of a member.
#define THRONG_BARE(name)         \
    decltype(&enet_##name) name = \
        reinterpret_cast<decltype(&enet_##name)>(dlsym(untouched_enet(), "enet_" #name))
// NOLINTEND(bugprone-macro-parentheses)

/// It spins, which is the quickest that ENet can be driven.
class BareEcho {
public:
    BareEcho(size_t size, Channel channel)
        : message_(size),
          flags_(channel == Channel::Reliable ? ENET_PACKET_FLAG_RELIABLE
                                              : ENET_PACKET_FLAG_UNSEQUENCED) {}
    BareEcho(const BareEcho&) = delete;
    BareEcho& operator=(const BareEcho&) = delete;
    ~BareEcho() { std::for_each(hosts_.begin(), hosts_.end(), host_destroy); }

    Result<void> connect() {
        const ENetAddress loopback{ENET_HOST_TO_NET_32(0x7f000001), 0};
        for (ENetHost*& host : hosts_) {
            if ((host = host_create(&loopback, kConnections, 1, 0, 0)) == nullptr) {
                return failure("bare ENet has not got a socket");
            }
        }
        for (int i = 0; i < kConnections; ++i) {
            host_connect(hosts_[1], &hosts_[0]->address, 1, 0);
        }
        rate(100ms);
        return {};
    }

    double rate(Duration length) {
        received_ = 0;
        const Clock::time_point start = Clock::now();
        while (Clock::now() - start < length) {
            std::for_each(hosts_.begin(), hosts_.end(), [this](ENetHost* host) { serve(host); });
        }
        return static_cast<double>(received_) /
               std::chrono::duration<double>(Clock::now() - start).count();
    }

private:
    void serve(ENetHost* host) {
        ENetEvent event;
        for (int got = host_service(host, &event, 0); got > 0;
             got = host_check_events(host, &event)) {
            if (event.type == ENET_EVENT_TYPE_CONNECT) {
                event.peer->packetThrottleDeceleration =
                    0;  // Or it would drop some, and end their echo.
            }
            if (event.type == ENET_EVENT_TYPE_RECEIVE) {
                ++received_;
                peer_send(event.peer, 0,
                          packet_create(event.packet->data, event.packet->dataLength, flags_));
                packet_destroy(event.packet);
            } else if (event.type == ENET_EVENT_TYPE_CONNECT && host == hosts_[1]) {
                peer_send(event.peer, 0, packet_create(message_.data(), message_.size(), flags_));
            }
        }
        host_flush(host);
    }

    THRONG_BARE(host_create);
    THRONG_BARE(host_destroy);
    THRONG_BARE(host_connect);
    THRONG_BARE(host_service);
    THRONG_BARE(host_check_events);
    THRONG_BARE(host_flush);
    THRONG_BARE(peer_send);
    THRONG_BARE(packet_create);
    THRONG_BARE(packet_destroy);
    std::array<ENetHost*, 2> hosts_{};
    Bytes message_;
    enet_uint32 flags_;
    uint64_t received_ = 0;
};

double median_of(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

}  // namespace

Result<MessageRates> race_transports(size_t message_bytes, Duration round_length, int rounds) {
    if (untouched_enet() == nullptr) {
        return failure("cannot load a second copy of ENet");
    }
    const Channel channel = message_bytes <= max_message_size(Channel::Unreliable)
                                ? Channel::Unreliable
                                : Channel::Reliable;
    SealedEcho sealed(message_bytes, channel);
    BareEcho bare(message_bytes, channel);
    THRONG_TRY(sealed.connect());
    THRONG_TRY(bare.connect());
    std::array<std::vector<double>, 3> measured;
    for (int round = 0; round < rounds; ++round) {
        measured[0].push_back(sealed.rate(round_length));
        measured[1].push_back(bare.rate(round_length));
        measured[2].push_back(measured[0].back() / measured[1].back());
    }
    return MessageRates{median_of(measured[0]), median_of(measured[1]), median_of(measured[2])};
}

}  // namespace throng
