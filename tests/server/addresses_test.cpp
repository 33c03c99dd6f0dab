// Names that move or die, and hosts with two address families.

#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

const Address kNowhere = Address::v4(198, 18, 99, 99, 7777);

struct ServerNames : testing::Test {
    Guest& visit(const std::vector<Destination>& destinations) {
        LoginDetails login = simulated_login(addresses_of(destinations), "wren");
        login.destinations = destinations;
        return lobby.guests.emplace_back(lobby.network, Conditions(), login);
    }
    void restart_server() {
        lobby.server.stop(Exit::Crash);
        lobby.network.run_for(20s);
        lobby.server.start();
        lobby.network.run_for(6s);
    }

    Lobby lobby;
    std::vector<Address> server = lobby.server.login_for("").server_addresses;
    HostName name{"games.test", 7777};
};

TEST_F(ServerNames, ADeadOneInAListIsSkippedAndAllDeadIsAnError) {
    VirtualRuntime runtime(lobby.network, lobby.network.add_host());
    const std::string list = "gone.test:7777,games.test:7777";
    EXPECT_TRUE(fails_with(LoginDetails::for_server(runtime, list), "find the host 'gone.test'"));
    runtime.set_name("games.test", server);
    const auto login = LoginDetails::for_server(runtime, list);
    ASSERT_TRUE(succeeds(login));
    const Guest& guest = visit(login->destinations);
    lobby.network.run_for(1s);
    EXPECT_EQ(guest.logins, 1);
}

TEST_F(ServerNames, EachRedialLooksTheNameUpAgain) {
    Guest& guest = visit({{server, name}});
    lobby.network.run_for(1s);
    guest.runtime.set_name(name.host, {kNowhere});
    restart_server();
    EXPECT_EQ(guest.logins, 1);
    guest.runtime.set_name(name.host, server);
    lobby.network.run_for(6s);
    EXPECT_EQ(guest.logins, 2);
}

TEST_F(ServerNames, OneThatStopsResolvingKeepsItsAddresses) {
    const Guest& guest = visit({{server, name}});
    lobby.network.run_for(1s);
    restart_server();
    EXPECT_EQ(guest.logins, 2);
}

TEST(OwnAddress, IsLoopbackOnlyWhileEveryServerIs) {
    const Address v4 = Address::v4(127, 0, 0, 1, 7777);
    const Address v6{kBothLoopbacks.host, 7777};
    EXPECT_EQ(simulated_login({v4}, "").own_address(), Address::v4(127, 0, 0, 1, 0));
    EXPECT_EQ(simulated_login({v4, v6}, "").own_address(), kBothLoopbacks);
    EXPECT_EQ(simulated_login({v4, kNowhere}, "").own_address(), Address());
}

struct DualStack : testing::Test {
    /// It knows only the server's IPv6 address.
    Guest& add_dual() {
        LoginDetails login = lobby.server.login_for("dual");
        std::erase_if(login.server_addresses, std::mem_fn(&Address::is_v4));
        return lobby.add(login, {.nat = NatType::PortRestricted, .ip = IpVersions::Both});
    }
    Guest& add_v4() { return lobby.add({.nat = NatType::PortRestricted}); }

    Lobby lobby{{.match_players = 2}};
};

TEST_F(DualStack, ConnectsDirectlyToAPlayerWithIPv4OnlyThroughBothNats) {
    const Guest& dual = add_dual();
    const Guest& v4 = add_v4();
    lobby.network.run_for(5min);
    ASSERT_TRUE(lobby.start_match());
    EXPECT_EQ(dual.group->mesh().route_to(v4.id()), "direct");
    EXPECT_EQ(lobby.server.server()->relayed_bytes(), 0);
}

TEST_F(DualStack, ShowsItsAddressAgainForOneWhoJoinsAfterItsNatHasForgotten) {
    const Guest& dual = add_dual();
    Guest& v6 = lobby.add({.ip = IpVersions::V6});
    ASSERT_TRUE(lobby.start_match());
    lobby.network.run_for(2 * Nat::kIdleTimeout);
    v6.leave_group();
    const Guest& v4 = add_v4();
    v4.participant->set_queued(true);
    lobby.network.run_for(5s);
    ASSERT_EQ(v4.participant->space(), Space::Action);
    EXPECT_EQ(dual.group->mesh().route_to(v4.id()), "direct");
}

TEST_F(DualStack, NobodyCanGiveAnotherPlayerAnAddress) {
    const Guest& victim = add_v4();
    VirtualRuntime runtime(lobby.network, lobby.network.add_host({.ip = IpVersions::V6}));
    const auto endpoint = *Endpoint::open(runtime, {}, Identity(SecretKey({42})));
    wire::ToServer claim;
    claim.set_other_address_of(raw(victim.participant->account()));
    std::optional<Disconnect> ending;
    std::optional<ServerCall> call;
    call.emplace(runtime, *endpoint, ServerCall::Terms(),
                 ServerCall::Callbacks{
                     .on_ready = [&](const Certificate&) { call->send(Channel::Reliable, claim); },
                     .on_message = [](const wire::ToClient&) {},
                     .on_lost = [&](const Disconnect& reason) { ending = reason; }});
    call->call(lobby.server.login_for("").server_addresses);
    lobby.network.run_for(1s);
    EXPECT_EQ(ending.value().code, DisconnectCode::Left);
    EXPECT_FALSE(lobby.server.server()->find_online(victim.participant->account())->other_address);
}

}  // namespace
}  // namespace throng
