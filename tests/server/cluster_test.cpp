// Masters and social servers as processes of their own, in virtual time.

#include <nlohmann/json.hpp>

#include "server/master/master_server.h"
#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

struct Node {
    explicit Node(Network& network, Duration delay) : host(network.add_host({.delay = delay})) {}

    Address address() const { return {host.addresses.front().host, 7777}; }
    Destination destination() const { return {{address()}}; }
    void stop(Exit exit) { end_process(exit, runtime, social, front, master); }

    Host& host;
    Bytes token;
    std::optional<wire::MasterReply> over;
    std::unique_ptr<VirtualRuntime> runtime;
    std::unique_ptr<Master> master;
    std::unique_ptr<MasterServer> front;
    std::unique_ptr<Server> social;
};

struct Cluster : testing::Test {
    Cluster() {
        for (Node& master : masters) {
            start_master(master);
        }
        north.token = token_for("north");
        south.token = token_for("south");
        start_social(north);
        start_social(south);
        network.run_for(2s);
    }

    void start_master(Node& node) {
        node.runtime = std::make_unique<VirtualRuntime>(network, node.host);
        node.master = std::make_unique<Master>(
            *node.runtime, MasterSettings{authority, {}, PasswordCost::minimal()}, *store);
        node.front = *MasterServer::start(*node.runtime, {{}, 7777}, {}, *node.master);
    }
    void start_social(Node& node, const Node* with_key_of = nullptr) {
        const auto number =
            static_cast<uint8_t>((with_key_of != nullptr ? with_key_of : &node)->host.number);
        node.runtime = std::make_unique<VirtualRuntime>(network, node.host);
        node.social = *Server::start(
            *node.runtime,
            {.settings = {.listen = {{}, 7777},
                          .match_players = 2,
                          .match_seconds = 10,
                          .public_addresses = public_names},
             .identity = Identity(SecretKey({number, 1})),
             .masters = {master_names, {authority.signing_key(), 3s}},
             .token = node.token,
             .on_over = [&node](const wire::MasterReply& reply) { node.over = reply; }});
    }

    nlohmann::json admin(const std::string& command, const std::string& name = "") {
        return ask_as_operator(network, *masters[0].master, command, name);
    }
    Bytes token_for(const std::string& name) {
        const Bytes token = *from_hex(admin("token", name)[0]["token"].get<std::string>());
        return {token.begin() + 32, token.end()};
    }

    Guest& visit(const std::vector<Address>& addresses, const std::string& name) {
        Guest& guest = guests.emplace_back(network, Conditions(), simulated_login(addresses, name));
        network.run_until([&] { return guest.logins > 0 || guest.logged_out; }, 30s);
        return guest;
    }
    Guest& visit(const Node& node, const std::string& name) {
        return visit({node.address()}, name);
    }
    Guest& visit_any(const std::string& name) {
        return visit({masters[0].address(), masters[1].address()}, name);
    }

    void start_match(Guest& a, Guest& b) {
        a.participant->set_queued(true);
        b.participant->set_queued(true);
        ASSERT_TRUE(network.run_until(
            [&] {
                return a.participant->space() == Space::Action &&
                       b.participant->space() == Space::Action;
            },
            10s));
    }
    static void report(Guest& a, Guest& b) {
        a.participant->report({.score = {1, 0}});
        b.participant->report({.score = {1, 0}});
    }
    void cut_from_masters(const Node& node, int change) {
        for (Node& master : masters) {
            node.host.blocked_to[master.host.number] += change;
            master.host.blocked_to[node.host.number] += change;
        }
    }
    int places_live(AccountId account) const {
        const auto live = [&](const Node& node) {
            return node.social && node.social->holds_lease() &&
                   node.social->find_online(account) != nullptr;
        };
        return (live(north) ? 1 : 0) + (live(south) ? 1 : 0);
    }

    Network network{1};
    Identity authority{SecretKey({7})};
    std::unique_ptr<Store> store = *Store::open(open_sqlite(":memory:"));
    std::array<Node, 2> masters{Node(network, 1ms), Node(network, 1ms)};
    std::vector<Destination> master_names{masters[0].destination(), masters[1].destination()};
    std::vector<Destination> public_names;
    Node north{network, 5ms};
    Node south{network, 40ms};
    std::deque<Guest> guests;
};

TEST_F(Cluster, AClientListsTheServersGoesToTheNearestAndSwitches) {
    Guest& guest = visit_any("wren");
    EXPECT_EQ(guest.participant->server_name(), "north");
    network.run_for(2s);
    std::vector<ServerEntry> servers;
    guest.participant->link().list_servers(
        "", [&](const auto& outcome) { servers = std::get<0>(outcome); });
    network.run_for(2s);
    ASSERT_EQ(servers.size(), 2);
    EXPECT_EQ(servers[0].population, 1);
    EXPECT_NEAR(in_seconds(servers[0].round_trip.value()), 0.030, 0.003);
    EXPECT_NEAR(in_seconds(servers[1].round_trip.value()), 0.100, 0.003);
    guest.participant->link().move_to(servers[1].addresses);
    network.run_for(1500ms);
    EXPECT_EQ(guest.participant->server_name(), "south");
    EXPECT_EQ(admin("players")[0]["server"], "south");
}

TEST_F(Cluster, ATokenEnrolsOneServerOnceAndARevokedOneIsOut) {
    Node third(network, 5ms);
    third.token = north.token;
    start_social(third);
    network.run_for(2s);
    EXPECT_TRUE(contains(third.over.value().reason(), "unknown, used or expired"));
    north.stop(Exit::Crash);
    north.token.clear();
    start_social(north);
    network.run_for(2s);
    EXPECT_EQ(visit(north, "wren").logins, 1);
    admin("revoke", "north");
    network.run_for(2s);
    EXPECT_TRUE(contains(north.over.value().reason(), "not enrolled"));
    EXPECT_EQ(admin("status").size(), 1);
}

TEST_F(Cluster, OfTwoProcessesWithOneKeyTheOlderIsFencedOut) {
    Node twin(network, 5ms);
    start_social(twin, &north);
    network.run_for(2s);
    EXPECT_EQ(north.over.value().failure(), wire::MasterReply::SUPERSEDED);
    EXPECT_FALSE(north.social->holds_lease());
    EXPECT_TRUE(twin.social->holds_lease());
}

TEST_F(Cluster, AnAccountIsNeverLiveInTwoPlacesEvenWhenItsServerIsCutOff) {
    for (const bool cut_off : {false, true}) {
        const std::string name = cut_off ? "heron" : "wren";
        const Guest& first = visit(north, name);
        const AccountId account = first.participant->account();
        cut_from_masters(north, cut_off ? 1 : 0);
        const TimePoint asked = network.now();
        const Guest& second =
            guests.emplace_back(network, Conditions(), simulated_login({south.address()}, name));
        const auto watch_until = [&](const std::function<bool()>& done) {
            return network.run_until(
                [&] {
                    EXPECT_LE(places_live(account), 1);
                    return done();
                },
                30s);
        };
        ASSERT_TRUE(watch_until([&] { return second.logins > 0; }));
        EXPECT_EQ(network.now() - asked > 10s, cut_off);
        cut_from_masters(north, cut_off ? -1 : 0);
        ASSERT_TRUE(watch_until([&] { return first.logged_out && north.social->holds_lease(); }));
        EXPECT_EQ(first.logged_out->code, DisconnectCode::Replaced);
    }
}

TEST_F(Cluster, AJumpOfOneMastersCalendarNeitherEndsALeaseNorProlongsIt) {
    for (const auto jump : {2h, -2h}) {
        const std::string name = jump > 0h ? "wren" : "heron";
        const AccountId account = visit(north, name).participant->account();
        masters[0].runtime->shift_calendar(jump);
        north.runtime->shift_calendar(-jump);
        network.run_for(20s);
        for (const Node& master : masters) {
            EXPECT_EQ(visit(master, "visitor").participant->server_name(), "north");
        }

        cut_from_masters(north, 1);
        for (Node& master : masters) {
            master.runtime->shift_calendar(2 * jump);
        }
        const Guest& second =
            guests.emplace_back(network, Conditions(), simulated_login({south.address()}, name));
        EXPECT_TRUE(network.run_until(
            [&] {
                EXPECT_LE(places_live(account), 1);
                return second.logins > 0;
            },
            18s));
        EXPECT_EQ(admin("status")[0]["state"], "down");
        cut_from_masters(north, -1);
        network.run_for(5s);
    }
}

TEST_F(Cluster, ASocialServerSkipsADeadNameAndFollowsAMasterThatMoves) {
    north.stop(Exit::Clean);
    master_names = {{{}, HostName{"gone.test", 7777}},
                    {{masters[0].address()}, HostName{"master.test", 7777}}};
    start_social(north);
    network.run_for(2s);
    EXPECT_TRUE(north.social->holds_lease());
    masters[0].stop(Exit::Crash);
    network.run_for(20s);
    EXPECT_FALSE(north.social->holds_lease());
    north.runtime->set_name("master.test", {masters[1].address()});
    network.run_for(6s);
    EXPECT_TRUE(north.social->holds_lease());
}

TEST_F(Cluster, PlayersInAMatchFollowTheirServerToAnotherAddress) {
    Guest& a = visit_any("a");
    Guest& b = visit_any("b");
    start_match(a, b);
    north.stop(Exit::Crash);
    Node moved(network, 5ms);
    start_social(moved, &north);
    report(a, b);
    network.run_for(15s);
    EXPECT_EQ(a.participant->server_name(), "north");
    EXPECT_EQ(a.recorded, true);
}

TEST_F(Cluster, TheDirectoryFollowsTheNameOfAPublicAddress) {
    north.stop(Exit::Clean);
    public_names = {{{south.address()}, HostName{"north.test", 7777}}};
    start_social(north);
    north.runtime->set_name("north.test", {north.address()});
    network.run_for(2s);
    EXPECT_EQ(admin("status")[0]["address"], south.address().to_string());
    network.run_for(10s);
    EXPECT_EQ(admin("status")[0]["address"], north.address().to_string());
}

TEST_F(Cluster, ServersAndClientsFailOverBetweenMastersAndAResultWaitsForOne) {
    Guest& a = visit(north, "a");
    Guest& b = visit(north, "b");
    start_match(a, b);
    for (Node& master : masters) {
        master.stop(Exit::Crash);
        EXPECT_EQ(visit_any("c" + std::to_string(master.host.number)).logins, 1);
        EXPECT_FALSE(network.run_until([&] { return !north.social->holds_lease(); }, 15s));
        start_master(master);
    }
    for (Node& master : masters) {
        master.stop(Exit::Crash);
    }
    report(a, b);
    network.run_for(40s);
    EXPECT_FALSE(a.recorded);
    a.ask([](auto& request) { request.set_leaderboard(true); });
    network.run_for(1s);
    EXPECT_TRUE(contains(a.social.back().notice(), "lost touch with its master"));
    start_master(masters[1]);
    network.run_for(8s);
    EXPECT_EQ(a.recorded, true);
    EXPECT_EQ(a.participant->record().matches_played, 1);
    EXPECT_EQ(a.logins, 1);
}

TEST_F(Cluster, TheClientsOfADeadServerGoToAnotherEvenIfTheyChoseIt) {
    LoginDetails login = simulated_login({masters[0].address()}, "finch");
    login.social = "north";
    const Guest& sent = visit_any("wren");
    const Guest& choosy = guests.emplace_back(network, Conditions(), login);
    ASSERT_TRUE(network.run_until([&] { return choosy.logins == 1; }, 30s));
    north.stop(Exit::Crash);
    for (const Guest* guest : {&sent, &choosy}) {
        ASSERT_TRUE(network.run_until([&] { return guest->logins == 2; }, 60s));
        EXPECT_EQ(guest->participant->server_name(), "south");
    }
}

TEST_F(Cluster, ADrainingServerSendsIdlersOnAndWaitsForItsMatch) {
    const Guest& idler = visit_any("idler");
    Guest& a = visit_any("a");
    Guest& b = visit_any("b");
    start_match(a, b);
    north.social->drain(10min);
    network.run_for(5s);
    EXPECT_EQ(idler.participant->server_name(), "south");
    EXPECT_EQ(admin("status")[0]["state"], "draining");
    EXPECT_EQ(visit(north, "late").logged_out.value().code, DisconnectCode::ServerStopping);
    EXPECT_FALSE(north.over);
    report(a, b);
    network.run_for(1s);
    EXPECT_EQ(a.recorded, true);
    a.leave_group();
    b.leave_group();
    network.run_for(1s);
    EXPECT_EQ(north.over.value().failure(), wire::MasterReply::NONE);
    EXPECT_EQ(admin("status")[0]["state"], "down");
}

TEST_F(Cluster, ABanReachesTheServerAndTheMatchOfItsPlayer) {
    Guest& a = visit(south, "a");
    Guest& b = visit(south, "b");
    start_match(a, b);
    EXPECT_EQ(admin("matches")[0]["players"], nlohmann::json({"a", "b"}));
    admin("ban", "B");
    network.run_for(2s);
    EXPECT_EQ(b.logged_out.value().code, DisconnectCode::Banned);
    EXPECT_EQ(a.group->decree().revoked.size(), 1);
    EXPECT_EQ(visit(north, "b").logged_out.value().code, DisconnectCode::Banned);
    admin("unban", "b");
    EXPECT_EQ(visit(north, "b").logins, 1);
}

TEST_F(Cluster, AMasterTakesNothingFromAStrangerOrAFalseOperator) {
    visit(north, "wren");
    VirtualRuntime runtime(network, network.add_host());
    const Identity stranger(SecretKey({42}));
    const auto endpoint = *Endpoint::open(runtime, {}, stranger);
    const Certificate claims{.role = Certificate::Role::Admin,
                             .exchange_key = stranger.exchange_keys().public_key,
                             .expires = runtime.wall_time() + 1h};
    Certificate of_a_server = claims;
    of_a_server.role = Certificate::Role::Server;
    for (const Certificate& certificate :
         {claims.signed_by(stranger), of_a_server.signed_by(authority)}) {
        RemoteMaster master(runtime, *endpoint,
                            {{masters[0].destination()}, {.own_certificate = certificate}});
        std::array<wire::MasterRequest, 4> requests;
        requests[0].mutable_admin()->set_command("players");
        requests[1].mutable_read()->set_account(1);
        requests[2].mutable_start()->set_signing_key(std::string(32, 'k'));
        requests[3].mutable_authenticate()->set_name("wren");
        requests[3].mutable_authenticate()->set_password("password of wren");
        size_t refused = 0;
        for (const wire::MasterRequest& request : requests) {
            master.ask(request, [&](const wire::MasterReply& reply) {
                refused += reply.failure() >= wire::MasterReply::REFUSED ? 1 : 0;
            });
        }
        network.run_for(2s);
        EXPECT_EQ(refused, requests.size());
    }
}

}  // namespace
}  // namespace throng
