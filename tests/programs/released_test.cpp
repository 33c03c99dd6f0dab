// What an earlier release has stored must still open, and mean the same.

#include <sstream>

#include "sim/crowd/snapshot.h"
#include "sim/scene/scene_run.h"
#include "support/programs.h"

namespace throng {
namespace {

struct Released : testing::TestWithParam<const char*> {
    void SetUp() override {
        const auto archive = test_data(fmt::format("../released/{}.tar.gz", GetParam()));
        if (!archive) {
            GTEST_SKIP() << "the samples of releases are not beside THRONG_TEST_DATA";
        }
        Child tar({"tar", "--no-same-owner", "-xzf", archive->string(), "-C", folder / "."});
        ASSERT_EQ(tar.wait(), 0) << tar.err();
    }

    /// What a program of that release printed.
    nlohmann::json printed(const std::string& name) const {
        return nlohmann::json::parse(read_bytes(folder / (name + ".json")));
    }

    /// Both play a match with their stored passwords, and add it to their stored totals.
    void expect_accounts_whole(const RealServer& server) const {
        std::map<std::string, Child> bots;
        for (const std::string name : {"wren", "heron"}) {
            // The port of that day may be taken.
            std::string profile = profiles.at(name);
            const std::string address = printed("listen")["listen"];
            profile.replace(profile.find(address), address.size(), server.address);
            folder.write(name + "/profile.toml", profile);
            bots.try_emplace(name, bot_command(server.address, name, folder / name) +
                                       Arguments{"--backend", "simd"});
        }
        for (auto& [name, bot] : bots) {
            const nlohmann::json now = json_of(bot);
            const nlohmann::json then = printed(name);
            EXPECT_FALSE(contains(bot.err(), "first visit"));
            EXPECT_EQ(now["matches_played"], then["matches_played"].get<int>() + 1);
            // A draw without points pays this much.
            EXPECT_EQ(now["money"], then["money"].get<int>() + 20);
            EXPECT_EQ(now["experience"], then["experience"].get<int>() + 100);
            EXPECT_EQ(now["points"], then["points"]);
            EXPECT_EQ(now["rating"], then["rating"]);
        }
    }

    ScratchFolder folder;
    std::map<std::string, std::string> profiles;
};

TEST_P(Released, TheServersFolderItsBackupAndTheProfilesOpenWhole) {
    for (const std::string name : {"wren", "heron"}) {
        profiles[name] = read_bytes(folder / (name + "/profile.toml"));
    }
    RealServer server(folder / "server",
                      {"--match-players", "2", "--match-seconds", "1", "--crowd-agents", "10"});
    EXPECT_EQ(server.key, printed("listen")["key"]);
    expect_accounts_whole(server);

    Child restore(
        {program("throng-server"), "admin", "restore", "first", "--data", folder / "server"});
    ASSERT_EQ(restore.wait(), 0) << restore.err();
    ASSERT_TRUE(server.process.says("starting afresh"));
    expect_accounts_whole(server);
}

TEST_P(Released, TheReplayVerifiesWithTheSameFindings) {
    nlohmann::json then = printed("replay");
    Child verify({program("throng-sim"), "replay", "verify",
                  folder / fmt::format("replays/{}.replay", then["match_id"].get<std::string>()),
                  "--server-key", printed("listen")["key"], "--json"});
    const nlohmann::json now = json_of(verify).flatten();
    for (nlohmann::json& tank : then["tanks"]) {
        tank.erase("flagged");  // It follows the detector's training.
    }
    const nlohmann::json expected = then.flatten();
    for (const auto& [key, value] : expected.items()) {
        EXPECT_EQ(now.value(key, nlohmann::json()), value) << key;
    }
}

TEST_P(Released, TheSnapshotsReachTheirHashes) {
    std::istringstream hashes(read_bytes(folder / "snapshots/hashes.txt"));
    int checked = 0;
    for (std::string name, hash; hashes >> name >> hash; ++checked) {
        SceneOverrides overrides;
        overrides.agents = 600;
        overrides.seed = 9;
        auto run = *SceneRun::start(*load_scene(*Scene::find(name, overrides), name), {});
        const auto snapshot = decompress_snapshot(
            run.crowd().flock(), bytes_of(read_bytes(folder / ("snapshots/" + name + ".thrc"))));
        ASSERT_TRUE(succeeds(snapshot)) << name;
        EXPECT_EQ(snapshot->steps, 30);
        ASSERT_TRUE(
            succeeds(run.crowd().restore(snapshot->steps, snapshot->agents, snapshot->memory)));
        while (run.crowd().steps() < 50) {
            ASSERT_TRUE(succeeds(run.step()));
        }
        EXPECT_EQ(to_hex(*run.crowd().hash()), hash) << name;
    }
    EXPECT_EQ(checked, 6);
}

INSTANTIATE_TEST_SUITE_P(Commits, Released, testing::Values("32e0910"));

}  // namespace
}  // namespace throng
