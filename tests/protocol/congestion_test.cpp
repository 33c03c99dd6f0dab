#include "connected_pair.h"

namespace throng::transport_testing {
namespace {

struct Download {
    double utilisation = 0;
    double bytes_over_size = 0;
    Duration p95_of_updates{};
};

/// The called side sends bulk data, and 30 updates a second beside it.
Download download(Pair& pair, int kbit, size_t size) {
    Connection& sender = *pair.called.connection;
    const uint64_t bytes_before = pair.called.runtime.host().wire_bytes_sent;
    const TimePoint start = pair.network.now();
    std::vector<Duration> ages;
    size_t sent = 0;
    size_t arrived = 0;
    size_t updates = 0;
    for (int64_t ms = 0; arrived < size && ms < 120000; ++ms) {
        if (sent < size && sender.queued_bytes(Channel::Bulk) < 50000) {
            pair.called.send(std::string(4000, 'x'), Channel::Bulk);
            sent += 4000;
        }
        if (ms % 33 == 0) {
            ++updates;
            std::ignore =
                sender.send(Channel::Unreliable, bytes_of(std::to_string(ms)), {.slot = 1});
        }
        pair.network.run_for(1ms);
        for (const std::string& message : std::exchange(pair.caller.received, {})) {
            if (message[0] == 'x') {
                arrived += message.size();
            } else if (ms > 3000) {  // The first rate is a guess, and may be too high.
                ages.emplace_back(1ms * (ms - std::stoll(message)));
            }
        }
    }
    std::sort(ages.begin(), ages.end());
    // Each update with a datagram of its own, which is no part of the download.
    const double for_updates = 58.0 * static_cast<double>(updates);
    const double line = kbit * 125 * in_seconds(pair.network.now() - start);
    const auto bytes =
        static_cast<double>(pair.called.runtime.host().wire_bytes_sent - bytes_before);
    return {static_cast<double>(arrived) / (line - for_updates),
            (bytes - for_updates) / static_cast<double>(size), ages.at(ages.size() * 95 / 100)};
}

TEST(Congestion, BulkDataFillsASlowLineWithoutWasteOrAStandingQueue) {
    for (const int kbit : {128, 256, 2000}) {
        for (const size_t queue_kib : {16, 256}) {
            for (const bool at_sender : {false, true}) {
                SCOPED_TRACE(fmt::format("{} kbit/s, {} KiB, {}", kbit, queue_kib, at_sender));
                const Conditions clear{
                    .delay = 25ms, .jitter = 2ms, .queue_bytes = 1024 * queue_kib};
                Conditions slow = clear;
                (at_sender ? slow.upload_kbit : slow.download_kbit) = kbit;
                Pair pair(at_sender ? clear : slow, at_sender ? slow : clear);
                ASSERT_TRUE(pair.connect());
                const Download result = download(pair, kbit, size_t{2400} * kbit);
                EXPECT_GE(result.utilisation, 0.7);
                EXPECT_LE(result.bytes_over_size, 1.3);
                EXPECT_LT(result.p95_of_updates, 250ms);
            }
        }
    }
}

TEST(Congestion, RandomLossAndDriftingClocksDoNotThrottleADownload) {
    for (const int drift_ppm : {-40000, 0, 40000}) {
        SCOPED_TRACE(drift_ppm);
        Pair pair({.delay = 25ms, .loss = 0.03, .download_kbit = 512, .queue_bytes = 256 * 1024},
                  {.delay = 25ms, .drift_ppm = drift_ppm});
        ASSERT_TRUE(pair.connect());
        const Download result = download(pair, 512, 2000000);
        EXPECT_GE(result.utilisation, 0.7);
        EXPECT_LT(result.p95_of_updates, 250ms);
    }
}

TEST(Congestion, AShallowBufferIsFoundByItsLoss) {
    Pair pair({.delay = 25ms, .download_kbit = 4000, .queue_bytes = 4096});
    ASSERT_TRUE(pair.connect());
    const Download result = download(pair, 4000, 6000000);
    EXPECT_GE(result.utilisation, 0.6);
    EXPECT_LE(result.bytes_over_size, 1.3);
}

TEST(Congestion, UpdatesBecomeFewerAndNotOlderOnAThinUplink) {
    Pair pair({.upload_kbit = 64, .queue_bytes = 256 * 1024});
    ASSERT_TRUE(pair.connect());
    size_t heard = 0;
    for (int update = 0; update < 1000; ++update) {
        const std::string text = std::to_string(update) + std::string(300, ' ');
        ASSERT_TRUE(succeeds(
            pair.caller.connection->send(Channel::Unreliable, bytes_of(text), {.slot = 1})));
        pair.network.run_for(20ms);
        for (const std::string& message : std::exchange(pair.called.received, {})) {
            heard += update >= 250 ? 1 : 0;
            EXPECT_TRUE(update < 250 || update - std::stoi(message) < 18) << update;
        }
    }
    // The line carries 22 of them a second.
    EXPECT_GT(heard, 15 * 16);
}

TEST(Congestion, AnOutageIsMetWithProbesAndNotWithRepeats) {
    Pair pair;
    ASSERT_TRUE(pair.connect());
    Host& host = pair.caller.runtime.host();
    ++pair.called.runtime.host().incoming_cut;
    for (int piece = 0; piece < 16; ++piece) {
        pair.caller.send(std::string(60000, 'x'), Channel::Bulk);
    }
    pair.network.run_for(2s);
    const uint64_t before = host.wire_bytes_sent;
    pair.network.run_for(5s);
    EXPECT_LT(host.wire_bytes_sent - before, 5000);
    --pair.called.runtime.host().incoming_cut;
    pair.network.run_for(8s);
    EXPECT_EQ(pair.called.received.size(), 16);
}

TEST(Congestion, WhatGoesOutInOneTurnSharesADatagram) {
    Pair pair;
    ASSERT_TRUE(pair.connect());
    pair.network.run_for(450ms);
    pair.capture();
    ASSERT_TRUE(succeeds(
        pair.caller.connection->send(Channel::Control, bytes_of("lazy"), {.may_wait = 100ms})));
    pair.network.run_for(5ms);
    for (const Channel channel : {Channel::Reliable, Channel::Unreliable, Channel::Bulk}) {
        pair.caller.send("x", channel);
    }
    pair.network.run_for(5ms);
    EXPECT_EQ(pair.captured.size(), 1);
    pair.network.run_for(30ms);
    EXPECT_EQ(pair.called.received.size(), 4);
}

TEST(Congestion, APathWithASmallMtuIsNamedAndStillCarriesLargeMessages) {
    for (const size_t mtu : {576, 1200, 1280}) {
        Pair pair({.mtu = mtu});
        ASSERT_TRUE(pair.connect());
        pair.caller.send(std::string(60000, 'x'));
        pair.network.run_for(10s);
        EXPECT_EQ(pair.called.received.size(), 1);
        EXPECT_EQ(pair.caller.connection->has_small_mtu(), mtu < 1280);
    }
}

TEST(Congestion, APathThatNarrowsIsNamedToo) {
    Pair pair;
    ASSERT_TRUE(pair.connect());
    pair.caller.send(std::string(60000, 'x'));
    pair.network.run_for(3s);
    pair.caller.runtime.host().conditions.mtu = 1000;
    pair.caller.send(std::string(3000, 'x'));
    ASSERT_TRUE(pair.network.run_until([&] { return pair.caller.closed.has_value(); }, 20s));
    EXPECT_TRUE(contains(pair.caller.closed->sentence, "MTU is too small"));
}

// After a stall, the uplink's share of a link's delay is overstated for a while.
TEST(Congestion, ADelayBelowZeroLeavesNoTrace) {
    CongestionControl control({.least = 700, .first = 48000});
    TimePoint now;
    for (int step = 0; step < 100; ++step) {
        control.note_limited();
        control.update({step < 50 ? -12s : 0s, 70ms, 100ms, control.rate()}, now += 100ms);
    }
    EXPECT_EQ(control.congested_at(), kLongAgo);
}

TEST(MessageQueues, AStreamGivesItsMessagesBackHoweverItIsCut) {
    Random random(5);
    ReliableStream stream;
    StreamReassembler reassembler;
    std::vector<Bytes> sent;
    std::vector<Bytes> received;
    while (sent.size() < 300 || stream.bytes() > 0) {
        if (sent.size() < 300 && random.chance(0.3)) {
            random.fill(sent.emplace_back(random.below(size_t{2} << random.below(16))));
            stream.push(sent.back(), {});
        }
        ASSERT_TRUE(reassembler.add(stream.take(random.below(1200)), [&](ByteView message) {
            received.emplace_back(message.begin(), message.end());
        }));
    }
    EXPECT_EQ(received, sent);
    EXPECT_FALSE(reassembler.add(Bytes(70000, 0xff), [](ByteView) { FAIL(); }));
}

}  // namespace
}  // namespace throng::transport_testing
