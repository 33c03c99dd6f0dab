// What the other side of a connection can put inside the encryption: a run of data payloads, each
// after its length in two bytes. ENet has been connected before.

#include "fuzz/target.h"
#include "protocol/transport/multiplexer.h"

namespace throng::fuzz {
namespace {

/// One end of a link, without a session or a path.
struct LinkEnd {
    explicit LinkEnd(EnetLink::Side side)
        : enet(side, Multiplexer::kMaxPayload - Multiplexer::kPrefixBytes, now,
               {.transmit = [this](ByteView datagram) { mux.on_enet_datagram(datagram); },
                .on_ready = [] {},
                .on_packet = [this](Channel channel,
                                    ByteView data) { mux.on_segment(channel, data); }}),
          mux(
              enet,
              [this](ByteView payload, bool awaited) {
                  mux.on_sent(sent_count++, payload.size(), awaited, now);
                  sent.emplace_back(payload.begin(), payload.end());
              },
              [this](ByteView) { ++delivered; }) {}

    void take(ByteView payload) {
        mux.on_received(received_count++, payload.size(), now);
        mux.receive(payload, 0s, now);
    }

    void step() {
        now += 70ms;
        for (int turn = 0; turn < 8; ++turn) {
            if (const auto demand = mux.demand(host, now); demand.ready == now) {
                mux.send(demand.channel, host, now);
            }
        }
    }

    TimePoint now;
    SendBudget host{1e6};
    EnetLink enet;
    Multiplexer mux;
    std::vector<Bytes> sent;
    uint16_t sent_count = 0;
    uint16_t received_count = 0;
    int delivered = 0;
};

struct LinkEnds {
    LinkEnds() {
        for (int round = 0; round < 3; ++round) {
            exchange();
        }
        called.mux.push(Channel::Bulk, Bytes(20000), {}, called.now);
    }

    /// Gives what the caller has sent, as an input.
    Bytes exchange() {
        ByteWriter input;
        for (auto [from, to] : {std::pair(&caller, &called), {&called, &caller}}) {
            from->step();
            for (const Bytes& payload : std::exchange(from->sent, {})) {
                to->take(payload);
                if (from == &caller) {
                    input.number(payload.size(), 2).append(payload);
                }
            }
        }
        return input.take();
    }

    LinkEnd caller{EnetLink::Side::Caller};
    LinkEnd called{EnetLink::Side::Called};
};

bool take_payloads(ByteView input) {
    THRONG_ASSERT(take_over_enet());
    LinkEnds ends;
    for (ByteReader reader(input); !reader.rest().empty();) {
        ends.called.take(reader.take(reader.number<uint16_t>() % 1210));
        ends.called.step();
    }
    return ends.called.delivered > 0;
}

std::vector<Bytes> payload_seeds() {
    THRONG_ASSERT(take_over_enet());
    std::vector<Bytes> seeds;
    for (size_t channel = 0; channel < kChannelCount; ++channel) {
        LinkEnds ends;
        ends.caller.mux.push(static_cast<Channel>(channel), Bytes(700), {}, ends.caller.now);
        Bytes& seed = seeds.emplace_back();
        for (int round = 0; round < 4; ++round) {
            const Bytes more = ends.exchange();
            seed.insert(seed.end(), more.begin(), more.end());
        }
    }
    return seeds;
}

}  // namespace

Target datagrams() {
    return {"datagrams", take_payloads, payload_seeds};
}

}  // namespace throng::fuzz
