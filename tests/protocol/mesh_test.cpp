#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

std::string route(const Guest& from, const Guest& to) {
    return from.group->mesh().route_to(to.id());
}

testing::AssertionResult delivers(Lobby& lobby, const Guest& from, Guest& to) {
    const std::string text = "secret " + std::string(5000, '.');
    to.messages.clear();
    EXPECT_TRUE(succeeds(from.group->unicast(to.id(), Channel::Reliable, bytes_of(text))));
    lobby.network.run_for(1s);
    return testing::AssertionResult(to.messages == decltype(to.messages){{from.id(), text}});
}

TEST(Mesh, EveryPairOfNatTypesConnectsAndDirectlyWherePunchingCanWork) {
    for (int first = 0; first < std::ssize(kNatNames); ++first) {
        for (int second = 0; second < std::ssize(kNatNames); ++second) {
            SCOPED_TRACE(fmt::format("{} and {}", kNatNames[first], kNatNames[second]));
            Lobby lobby({.match_players = 2});
            Guest& a = lobby.add({.mtu = 1280, .nat = static_cast<NatType>(first)});
            Guest& b = lobby.add({.mtu = 1280, .nat = static_cast<NatType>(second)});
            ASSERT_TRUE(lobby.start_match());
            EXPECT_TRUE(delivers(lobby, a, b));
            EXPECT_TRUE(delivers(lobby, b, a));
            const bool hopeless = std::max(first, second) == raw(NatType::Symmetric) &&
                                  std::min(first, second) >= raw(NatType::PortRestricted);
            EXPECT_EQ(route(a, b), hopeless ? "via the server" : "direct");
            EXPECT_EQ(route(b, a), route(a, b));
        }
    }
}

TEST(Mesh, PlayersBehindOneNatMeetOnTheirLanAndNobodyElseLearnsOfIt) {
    Lobby lobby({.match_players = 3});
    Guest& a = lobby.add({.nat = NatType::Symmetric, .site = 1});
    Guest& b = lobby.add({.nat = NatType::Symmetric, .site = 1});
    Guest& outsider = lobby.add();
    ASSERT_TRUE(lobby.start_match());
    lobby.network.run_for(3s);
    EXPECT_TRUE(
        std::get<Address>(a.group->mesh().connection(b.id())->paths().active()).is_private());
    for (const Address& address : outsider.group->roster().find(a.id())->addresses) {
        EXPECT_FALSE(address.is_private());
    }
}

TEST(Mesh, Ipv4AndIpv6OnlyPlayersMeetThroughAPeerWithBoth) {
    Lobby lobby({.match_players = 3});
    Guest& old = lobby.add({.mtu = 1280, .ip = IpVersions::V4});
    Guest& modern = lobby.add({.mtu = 1280, .ip = IpVersions::V6});
    lobby.add({.ip = IpVersions::Both});
    ASSERT_TRUE(lobby.start_match());
    lobby.network.run_for(3s);
    EXPECT_EQ(route(old, modern), "via guest 3");
    EXPECT_TRUE(delivers(lobby, old, modern));
}

TEST(Mesh, RoutesOverSeveralPeersWhichSeeOnlyCiphertext) {
    size_t relayed = 0;
    Lobby lobby({.match_players = 5});
    for (int number = 0; number < 5; ++number) {
        lobby.add();
    }
    auto& chain = lobby.guests;
    for (size_t a = 0; a < chain.size(); ++a) {
        for (size_t b = a + 2; b < chain.size(); ++b) {
            Lobby::block(chain[a], chain[b]);
        }
    }
    ASSERT_TRUE(lobby.start_match());
    lobby.network.run_for(5s);
    lobby.server.stop(Exit::Crash);
    EXPECT_EQ(route(chain[0], chain[4]), "via guest 2 and guest 3 and guest 4");

    // What the first relay gets is exactly what the sender's router is given.
    chain[0].endpoint->set_router([&](const RelayFrame& frame) {
        relayed += frame.datagram.size();
        EXPECT_FALSE(contains(string_of(frame.datagram), "...."));
        if (const auto next = frame.route.after(chain[0].id()); next != kServerPeer) {
            chain[0].group->mesh().connection(*next)->relay(frame);
        }
    });
    EXPECT_TRUE(delivers(lobby, chain[0], chain[4]));
    EXPECT_GT(relayed, 5000);
    EXPECT_TRUE(chain[2].messages.empty());
}

struct Trio : testing::Test {
    void SetUp() override { ASSERT_TRUE(lobby.start_match()); }

    Lobby lobby{{.match_players = 3}};
    Guest& a = lobby.add();
    Guest& b = lobby.add();
    Guest& c = lobby.add();
};

TEST_F(Trio, PrefersAPeerToTheServerAndReturnsToDirect) {
    Lobby::block(a, b);
    lobby.network.run_for(4s);
    EXPECT_EQ(route(a, b), "via guest 3");
    Lobby::block(a, c);
    lobby.network.run_for(4s);
    EXPECT_EQ(route(a, b), "via the server");
    EXPECT_TRUE(delivers(lobby, a, b));
    Lobby::block(a, b, -1);
    lobby.network.run_for(3s);
    EXPECT_EQ(route(a, b), "direct");
}

TEST_F(Trio, TakesADetourThatIsMeasurablyFaster) {
    const size_t slow = a.runtime.host().number + b.runtime.host().number;
    lobby.network.set_distance([slow](const Host& from, const Host& to) {
        return from.number * to.number != 0 && from.number + to.number == slow ? 150ms : 0ms;
    });
    lobby.network.run_for(15s);
    EXPECT_EQ(route(a, b), "via guest 3");
    lobby.network.set_distance(nullptr);
    lobby.network.run_for(20s);
    EXPECT_EQ(route(a, b), "direct");
}

TEST(PathGauge, ALossyPathCostsMoreThanASlightlyLongerCleanOne) {
    const auto measure = [](Duration round_trip, int answered_of_three) {
        PathGauge gauge;
        for (uint32_t token = 0; token < 90; ++token) {
            const TimePoint sent(1s * token);
            gauge.sent({token, sent});
            if (static_cast<int>(token % 3) < answered_of_three) {
                gauge.answered(token, sent + round_trip);
            }
            gauge.count_misses(sent + 900ms);
        }
        return gauge.quality();
    };
    EXPECT_NEAR(measure(40ms, 2).loss, 0.33, 0.05);
    EXPECT_GT(measure(40ms, 2).cost(), measure(120ms, 3).cost());
}

TEST(Mesh, TheServersRelayIsRateLimited) {
    Lobby lobby({.match_players = 2, .relay_bytes_per_second = 10000});
    Guest& a = lobby.add({.nat = NatType::Symmetric});
    lobby.add({.nat = NatType::Symmetric});
    ASSERT_TRUE(lobby.start_match());
    const uint64_t before = lobby.server.server()->relayed_bytes();
    for (int round = 0; round < 500; ++round) {
        ASSERT_TRUE(succeeds(a.group->broadcast(Channel::Unreliable, Bytes(1000))));
        lobby.network.run_for(10ms);
    }
    const uint64_t relayed = lobby.server.server()->relayed_bytes() - before;
    EXPECT_GT(relayed, 50000);
    EXPECT_LT(relayed, 85000);
}

TEST_F(Trio, RefusesExpiredForeignAndMisplacedCertificates) {
    VirtualRuntime runtime(lobby.network, lobby.network.add_host());
    const Identity identity(SecretKey({9}));
    const auto stranger = *Endpoint::open(runtime, {}, identity);
    const Certificate good{
        Certificate::Role::Peer, a.group->roster().match(),           b.id(),
        identity.signing_key(),  identity.exchange_keys().public_key, runtime.wall_time() + 1h};
    const auto changed = [&](auto change) {
        Certificate certificate = good;
        change(certificate);
        return certificate.signed_by(lobby.server.identity());
    };
    Certificate forged = good.signed_by(identity);
    forged.issuer = lobby.server.identity().signing_key();
    const std::vector<std::pair<std::optional<Certificate>, std::string>> attempts{
        {std::nullopt, "needs a certificate"},
        {good.signed_by(identity), "another master"},
        {forged, "false signature"},
        {changed([&](Certificate& bad) { bad.expires = runtime.wall_time() - 5s; }), "expired"},
        {changed([](Certificate& bad) { bad.match = MatchId{1}; }), "not that of a member"},
        {changed([](Certificate& bad) { bad.peer = PeerId{77}; }), "not that of a member"},
        {changed([](Certificate& bad) { bad.role = Certificate::Role::Server; }),
         "not that of a member"},
    };
    struct Caller final : ConnectionListener {
        void on_ready(Connection& /*connection*/) override { sentence = "accepted"; }
        void on_message(Connection& /*connection*/, ByteView /*message*/) override {}
        void on_relay_frame(Connection& /*connection*/, const RelayFrame& /*frame*/) override {}
        void on_closed(Connection& /*connection*/, const Disconnect& why) override {
            sentence += why.sentence;
        }
        std::string sentence;
    };
    const Connection* true_link = a.group->mesh().connection(b.id());
    for (const auto& [certificate, expected] : attempts) {
        Caller caller;
        stranger->dial({.paths = {a.endpoint->socket().address()},
                        .certificate = certificate,
                        .vet = [](const Credentials&) { return std::nullopt; },
                        .on_answer = [&](Connection& open) { open.set_listener(caller); }});
        lobby.network.run_for(1s);
        ASSERT_TRUE(contains(caller.sentence, expected));
        EXPECT_FALSE(contains(caller.sentence, "accepted"));
    }
    EXPECT_EQ(a.group->mesh().connection(b.id()), true_link);
    EXPECT_TRUE(delivers(lobby, b, a));
}

TEST_F(Trio, AForwarderCannotAlterInventOrReplay) {
    const auto forward = [&](const Bytes& message) {
        ASSERT_TRUE(
            succeeds(b.group->mesh().send(c.id(), Topic::Forwarded, Channel::Reliable, message)));
    };
    const Bytes genuine =
        Delegation().wrap(a.endpoint->identity(), a.group->roster(), 0, bytes_of("here"));
    for (size_t index = 0; index < genuine.size(); ++index) {
        Bytes altered = genuine;
        altered[index] ^= 1;
        forward(altered);
    }
    forward(Delegation().wrap(b.endpoint->identity(), a.group->roster(), 0, bytes_of("there")));
    lobby.network.run_for(1s);
    EXPECT_TRUE(c.messages.empty());
    forward(genuine);
    forward(genuine);
    lobby.network.run_for(1s);
    EXPECT_EQ(c.messages, (decltype(c.messages){{a.id(), "here"}}));
}

TEST(Mesh, APeerWith128KbitOfUploadReachesFifteenOthersAtFullRate) {
    Lobby lobby({.match_players = 16});
    Guest& thin = lobby.add({.upload_kbit = 128, .queue_bytes = 8192});
    while (lobby.guests.size() < 16) {
        lobby.add();
    }
    ASSERT_TRUE(lobby.start_match());
    const auto stream_for = [&](int updates) {
        for (Guest& guest : lobby.guests) {
            guest.messages.clear();
        }
        for (int update = 0; update < updates; ++update) {
            for (Guest& guest : lobby.guests) {
                ASSERT_TRUE(succeeds(guest.group->stream(Bytes(24))));
            }
            lobby.network.run_for(33333us);
        }
    };
    stream_for(540);
    stream_for(150);
    EXPECT_NE(lobby.super_peer(), &thin);
    for (const Guest& guest : lobby.guests) {
        const auto heard =
            std::count_if(guest.messages.begin(), guest.messages.end(),
                          [&](const auto& message) { return message.first == thin.id(); });
        EXPECT_EQ(guest.group->mesh().thin(), &guest == &thin);
        EXPECT_GE(heard, &guest == &thin ? 0 : 147);
    }
}

}  // namespace
}  // namespace throng
