// Servers as an operator runs them.

#include <csignal>
#include <fstream>

#include "support/postgres.h"
#include "support/programs.h"

namespace throng {
namespace {

struct Operation : testing::Test {
    nlohmann::json admin(const Arguments& words) const {
        Child child(Arguments{program("throng-server"), "admin"} + words +
                    Arguments{"--data", data, "--json"});
        return json_of(child)["rows"];
    }
    Arguments bot(const std::string& server, const std::string& name) const {
        return bot_command(server, name, folder / name);
    }
    static std::string get(const RealServer& server, const std::string& path) {
        const std::string script =
            "import http.client as h, sys; c = h.HTTPConnection(sys.argv[1]); "
            "c.request('GET', sys.argv[2]); r = c.getresponse(); print(r.status, "
            "r.read().decode())";
        Child child({"python3", "-c", script, server.metrics, path});
        child.wait();
        return child.out();
    }

    ScratchFolder folder;
    std::string data = folder / "data";
    Arguments solo{"--match-players", "1", "--match-seconds", "1", "--crowd-agents", "10"};
};

TEST_F(Operation, AFlagOverridesTheEnvironmentWhichOverridesTheFile) {
    const std::string config = folder.write(
        "etc/server.toml",
        "\xef\xbb\xbf"
        "Data = 'state'\r\nlisten = '127.0.0.1:0'\r\njson = true\r\n"
        "match_players = 9\r\nmatch_seconds = 99\r\ncrowd_agents = 11\r\nlog_format = 'JSON'\r\n");
    Child server({program("throng-server"), "--config", config, "--match-players", "1"},
                 {"THRONG_MATCH_PLAYERS=7", "THRONG_MATCH_SECONDS=1"});
    ASSERT_TRUE(server.says("}\n") && server.says("\"listen\""));
    Child player(bot(nlohmann::json::parse(server.out())["listen"], "wr\"en\\"),
                 {"THRONG_PASSWORD=open sesame"});
    EXPECT_EQ(json_of(player)["crowd_agents"], 11);
    EXPECT_TRUE(std::filesystem::exists(folder / "etc/state/master.key"));
    server.signal(SIGINT);
    ASSERT_EQ(server.wait(), 0);
    std::istringstream log(server.err());
    std::map<std::string, nlohmann::json> events;
    for (std::string line; std::getline(log, line);) {
        events[nlohmann::json::parse(line).at("event")] = nlohmann::json::parse(line);
    }
    EXPECT_EQ(events["login"]["name"], "wr\"en\\");
    EXPECT_FALSE(contains(server.err(), "sesame"));

    for (const auto& [text, cause] :
         {std::pair("match_player = 2",
                    "bad.toml:1: unknown key 'match_player'; did you mean 'match_players'?"),
          {"\nmatch_players = 17", "bad.toml:2: "},
          {"crowd_model = 'antz'", "did you mean 'ants'?"},
          {"", "THRONG_RELAY_KIB: 'lots'"}}) {
        Child refusing({program("throng-server"), "--config", folder.write("bad.toml", text)},
                       {*text == '\0' ? "THRONG_RELAY_KIB=lots" : "A=b"});
        EXPECT_EQ(refusing.wait(), 2);
        EXPECT_TRUE(refusing.says(cause));
    }
}

TEST_F(Operation, SigtermWaitsForTheMatchWhileHealthSaysSo) {
    RealServer server(data, {"--match-players", "1", "--match-seconds", "2", "--crowd-agents", "10",
                             "--metrics", "127.0.0.1:0"});
    EXPECT_EQ(get(server, "/health"), "200 ok\n\n");
    Child player(bot(server.address, "wren"));
    ASSERT_TRUE(player.says("is the super-peer"));
    server.process.signal(SIGTERM);
    ASSERT_TRUE(server.process.says("no new players"));
    player.wait(400ms);
    EXPECT_EQ(get(server, "/health"), "503 it is draining\n\n");
    EXPECT_TRUE(contains(get(server, "/metrics"),
                         "# TYPE throng_logins_total counter\nthrong_logins_total 1"));
    EXPECT_TRUE(get(server, "/etc/passwd").starts_with("404"));
    EXPECT_EQ(json_of(player)["result_recorded"], true);
    EXPECT_EQ(server.process.wait(), 0);
}

TEST_F(Operation, ABackupBringsAnAccountBackAndAResetPasswordOpensIt) {
    RealServer server(data, solo);
    ASSERT_EQ(Child(bot(server.address, "wren")).wait(), 0);
    admin({"backup", "first"});
    const std::string lost = admin({"reset-password", "WREN"})[0]["password"];
    EXPECT_TRUE(Child(bot(server.address, "wren")).says("wrong password"));
    EXPECT_TRUE(
        Child(bot(server.address, "wren") + Arguments{"--password", lost}).says("is logged in"));
    EXPECT_TRUE(std::filesystem::exists(
        admin({"restore", "first"})[0]["what_was_there"].get<std::string>()));
    ASSERT_TRUE(server.process.says("starting afresh"));
    Child again(bot(server.address, "wren"));
    EXPECT_EQ(json_of(again)["matches_played"], 2);
    EXPECT_FALSE(contains(server.process.err(), lost));

    const RealServer other(folder / "other", solo);
    Child stranger({program("throng-server"), "admin", "ban", "wren", "--data", folder / "other",
                    "--server", server.address});
    EXPECT_EQ(stranger.wait(), 1);
    Child escaping({program("throng-server"), "admin", "backup", "../outside", "--data", data});
    EXPECT_EQ(escaping.wait(), 2);
    for (const char* file : {"admin.key", "server.key", "backups/first"}) {
        EXPECT_EQ(std::filesystem::status(data + "/" + file).permissions(),
                  std::filesystem::perms{0600});
    }
}

TEST_F(Operation, AClusterOnPostgresPlaysInALobbyAndFollowsARotatedKey) {
    const RealPostgres postgres;
    const Arguments as_master{"master", "--database", postgres.url()};
    std::optional<RealServer> master(std::in_place, data, as_master);
    Child second(Arguments{program("throng-server")} + as_master +
                 Arguments{"--data", folder / "second", "--listen", "127.0.0.1:0"});
    EXPECT_TRUE(second.says("copy their master.key"));
    const std::string address = master->address;
    const RealServer north(folder / "north", {"social", "--master", address, "--token",
                                              admin({"token", "north"})[0]["token"]});
    ASSERT_TRUE(Child(bot(address, "wren")).says("is logged in"));

    Child rotation({program("throng-server"), "rotate-key", "--data", data, "--json"});
    const std::string key = json_of(rotation)["key"];
    master.emplace(data, as_master, address);
    Child listing({program("throng"), "servers", "--server", address, "--json"});
    EXPECT_EQ(json_of(listing)["servers"][0]["address"], north.address);
    const Arguments lobby{"--lobby", "den password=owl players=2 seconds=1 agents=12", "--replays",
                          folder / "replays"};
    Child a(bot(address, "wren") + lobby);
    Child b(bot(address, "heron") + lobby);
    const nlohmann::json outcome = json_of(a);
    EXPECT_EQ(outcome["crowd_agents"], 12);
    EXPECT_EQ(json_of(b)["result_recorded"], true);
    EXPECT_TRUE(contains(read_bytes(folder / "wren/profile.toml"), key));
    Child verifier({program("throng-sim"), "replay", "verify",
                    folder / "replays/" + outcome["match_id"].get<std::string>() + ".replay",
                    "--server-key", key, "--json"});
    EXPECT_EQ(json_of(verifier)["crowd_hash"], outcome["crowd_hash"]);
}

TEST_F(Operation, ChatWorksFromATerminal) {
    const RealServer server(data, solo);
    Child session(
        {"sh", "-c",
         R"(printf 'hello\r\n/me\n/tpo\n/servers\n' | "$0" chat --server "$1" --name wren --profile "$2")",
         program("throng"), server.address, folder / "wren"});
    EXPECT_EQ(session.wait(), 0);
    for (const char* text : {"<wren> hello\n", "rating 1000", "did you mean '/top'?", "local "}) {
        EXPECT_TRUE(session.says(text));
    }
}

TEST_F(Operation, ChatQuitsWhileItsServerIsLost) {
    RealServer server(data, solo);
    const std::string typed = folder.write("typed", "");
    Child session(chat_command(server.address, "wren", folder / "wren", typed));
    ASSERT_TRUE(session.says("you are on the server"));
    server.process.signal(SIGINT);
    ASSERT_TRUE(session.says("trying again"));
    std::ofstream(typed, std::ios::app) << "hello\n/quit\n";
    EXPECT_EQ(session.wait(), 0);
}

TEST(Load, KillingServersLosesNothingOnEitherDatabase) {
    const RealPostgres postgres;
    const Arguments drill{program("throng-sim"), "load", "crashes", "--rounds", "6", "--json"};
    std::array<Child, 2> drills{Child(drill),
                                Child(drill + Arguments{"--database", postgres.url()})};
    for (Child& child : drills) {
        const nlohmann::json outcome = json_of(child);
        EXPECT_EQ(outcome["violations"].size(), 0);
        EXPECT_GT(outcome["trades_acknowledged"], 0);
        EXPECT_GT(outcome["results_acknowledged"], 0);
    }
}

TEST(Load, MeasuresASocialServerAndTheTransport) {
    Child social({program("throng-sim"), "load", "--clients", "20", "--seconds", "1", "--json"});
    Child transport({program("throng-sim"), "load", "transport", "--round-ms", "20", "--json"});
    EXPECT_GT(json_of(social)["updates_per_second"], 0);
    const nlohmann::json sizes = json_of(transport)["sizes"];
    for (const nlohmann::json& size : sizes) {
        EXPECT_GT(size["bare_per_second"], 0);
        EXPECT_GT(size["sealed_per_second"], 0);
    }
}

}  // namespace
}  // namespace throng
