// Two endpoints on a simulated network, of which one calls the other.
#pragma once

#include "protocol/transport/endpoint.h"
#include "support/testing.h"
#include "tools/harness/network/virtual_runtime.h"

namespace throng::transport_testing {

struct Side final : ConnectionListener {
    Side(Network& network, const Conditions& conditions)
        : runtime(network, network.add_host(conditions)),
          endpoint(*Endpoint::open(runtime, {}, Identity(SecretKey(runtime.random_bytes<32>())))) {}

    void on_ready(Connection& ready) override { connection = &ready; }
    void on_message(Connection& /*connection*/, ByteView message) override {
        received.push_back(string_of(message));
    }
    void on_relay_frame(Connection& /*connection*/, const RelayFrame& /*frame*/) override {}
    void on_closed(Connection& /*connection*/, const Disconnect& reason) override {
        connection = nullptr;
        closed = reason;
    }

    void send(const std::string& text, Channel channel = Channel::Reliable) const {
        ASSERT_NE(connection, nullptr) << closed->sentence;
        ASSERT_TRUE(succeeds(connection->send(channel, bytes_of(text))));
    }

    VirtualRuntime runtime;
    std::unique_ptr<Endpoint> endpoint;
    Connection* connection = nullptr;
    std::vector<std::string> received;
    std::optional<Disconnect> closed;
};

struct Sent {
    Address from;
    Address to;
    Bytes bytes;
};

struct Pair {
    explicit Pair(const Conditions& conditions = {},
                  const Conditions& of_called = {.ip = IpVersions::Both})
        : caller(network, conditions), called(network, of_called) {
        const Identity& identity = called.endpoint->identity();
        called.endpoint->listen(Endpoint::Reception{
            .certificate =
                Certificate{.exchange_key = identity.exchange_keys().public_key}.signed_by(
                    identity),
            .oldest_version = kFirstProtocolVersion,
            .on_call = [this](Connection& call) {
                ++calls;
                call.set_listener(called);
            }});
    }

    bool connect(uint16_t version = kProtocolVersion) {
        const std::vector<Address> addresses = called.endpoint->socket().local_addresses();
        caller.endpoint->dial(
            {.paths = {addresses.begin(), addresses.end()},
             .version = version,
             .vet = [](const Credentials&) { return std::nullopt; },
             .on_answer = [this](Connection& open) { open.set_listener(caller); },
             .on_failure = [this](const Disconnect& why) { caller.closed = why; }});
        network.run_until(
            [this] { return (caller.connection && called.connection) || caller.closed; }, 20s);
        return caller.connection != nullptr && called.connection != nullptr;
    }

    void capture() {
        network.set_tap([this](const Address& from, const Address& to, ByteView bytes) {
            captured.push_back({from, to, {bytes.begin(), bytes.end()}});
        });
    }

    Network network{3};
    std::vector<Sent> captured;
    Side caller;
    Side called;
    int calls = 0;
};

}  // namespace throng::transport_testing
