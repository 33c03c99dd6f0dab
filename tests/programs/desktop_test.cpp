// The game, under Xvfb, with real keys and clicks and the validation layers.

#include <fstream>

#include "support/screen.h"

namespace throng {
namespace {

struct Desktop : testing::Test, XScreen {
    Arguments client(const RealServer& server) const {
        return {"--server", server.address, "--name", "Zoë %s ##", "--profile", folder / "p"};
    }

    ScratchFolder folder;
};

struct DesktopOn : Desktop, testing::WithParamInterface<const char*> {};

TEST_P(DesktopOn, DrawsTheMatchAndSurvivesAResize) {
    const RealServer server(folder / "data", {"--match-players", "2", "--match-seconds", "3",
                                              "--crowd-agents", "8000"});
    const bool on_gpu = GetParam() == std::string("vulkan");
    GameWindow window(
        *this, client(server) + Arguments{"--backend", GetParam(), "--matches", "1", "--json",
                                          "--frame-times", "--quality", on_gpu ? "low" : "high"});
    ASSERT_TRUE(window.shows("social", "Stop looking"));
    Child bot(bot_command(server.address, "bot", folder / "bot"));
    ASSERT_TRUE(window.shows("match"));

    // The tint of birds that fly north: pale, with more green and blue than red.
    EXPECT_TRUE(window.eventually([&] {
        return count_pixels([](int red, int green, int blue) {
                   return red > 130 && green > red + 12 && blue > red + 8 && blue < green;
               }) >= 100;
    }));
    EXPECT_GT(
        count_pixels([](int red, int green, int) { return green > 70 && 4 * red < 3 * green; }),
        200000);
    xdotool({"search", "--name", "Throng", "windowunmap", "sleep", "0.2", "windowmap", "windowsize",
             "700", "500"});

    const nlohmann::json outcome = json_of(window.process);
    EXPECT_EQ(outcome["backend"], GetParam());
    EXPECT_EQ(outcome["crowd_hash"], json_of(bot)["crowd_hash"]);
    EXPECT_TRUE(contains(window.process.err(), "device: crowd"));
    EXPECT_FALSE(contains(window.process.err(), "validation"));
}

INSTANTIATE_TEST_SUITE_P(Crowd, DesktopOn, testing::Values("simd", "vulkan"),
                         [](const auto& backend) { return std::string(backend.param); });

TEST_F(Desktop, APlayerRegistersChatsPlaysAndTradesWithNoCommandLine) {
    const RealServer server(folder / "data", {"--match-players", "4", "--match-seconds", "2",
                                              "--crowd-agents", "2000"});
    const std::string typed = folder.write("typed", "");
    const auto heron_types = [&](const std::string& line) {
        std::ofstream(typed, std::ios::app) << line << '\n';
    };
    Child heron(chat_command(server.address, "heron", folder / "heron", typed));
    ASSERT_EQ(Child({"setxkbmap", "de"}, environment).wait(), 0);  // It has a key for ü.
    GameWindow window(*this, {}, {"XDG_CONFIG_HOME=" + folder / "config"});
    ASSERT_TRUE(window.shows("title"));
    keep_picture("title");
    ASSERT_TRUE(window.click("Play online"));
    ASSERT_TRUE(window.fill("Address", server.address + "\n"));
    ASSERT_TRUE(window.shows("servers", "Server"));
    ASSERT_TRUE(window.fill("Name", "wren %s ##"));
    ASSERT_TRUE(window.fill("Password", "open sesame"));
    keep_picture("servers");
    ASSERT_TRUE(window.click("Log in"));
    ASSERT_TRUE(window.shows("trouble"));
    keep_picture("trouble");
    ASSERT_TRUE(window.click("OK"));
    ASSERT_TRUE(window.click("Register"));

    ASSERT_TRUE(window.click("People"));
    ASSERT_TRUE(window.click("Person"));
    ASSERT_TRUE(window.fill("Chat", "hello ü\n"));
    ASSERT_TRUE(heron.says("<wren %s ##> hello ü"));
    ASSERT_TRUE(window.click("Invite"));
    ASSERT_TRUE(heron.says("invites you"));
    heron_types("/join wren %s ##\n/p ready when you are\n/queue");
    ASSERT_TRUE(window.shows("social", "Leave the party"));
    keep_picture("people");

    // One of the others hangs, which keeps us in limbo.
    Child first(bot_command(server.address, "swift", folder / "swift"));
    Child second(bot_command(server.address, "plover", folder / "plover"));
    ASSERT_TRUE(window.click("Play"));
    ASSERT_TRUE(first.says("waits for a match") && second.says("waits for a match") &&
                heron.says("you wait for a match"));
    keep_picture("play");
    second.signal(SIGSTOP);
    ASSERT_TRUE(window.click("Find a match"));
    ASSERT_TRUE(window.shows("limbo"));
    keep_picture("limbo");
    second.signal(SIGCONT);
    ASSERT_TRUE(window.shows("match"));
    xdotool({"key", "F3"});
    keep_picture("network");
    xdotool({"key", "F3"});
    ASSERT_TRUE(window.shows("results"));
    keep_picture("results");
    ASSERT_TRUE(window.click("Continue"));

    ASSERT_TRUE(heron.says("recorded"));
    heron_types("/offer \"wren %s ##\" 5 money for 2 money");
    ASSERT_TRUE(window.click("Trade !"));
    keep_picture("trade");
    ASSERT_TRUE(window.click("Accept"));
    EXPECT_TRUE(heron.says("the trade is done"));
    ASSERT_TRUE(window.click("Ranking"));
    keep_picture("ranking");
    server.process.signal(SIGINT);
    ASSERT_TRUE(window.shows("lost"));
    keep_picture("lost");
    ASSERT_TRUE(window.quits());
    EXPECT_TRUE(contains(read_bytes(folder / "config/throng/settings.toml"), server.address));
}

TEST_F(Desktop, OneClickStartsPracticeWhichCanBeHeardAndWatchedAgain) {
    folder.write("p/settings.toml",
                 "version = 1\nown_games = { tanks = 2, match_seconds = 6, crowd_agents = 500 }");
    GameWindow window(*this, {"--profile", folder / "p"},
                      {"SDL_AUDIODRIVER=disk", "SDL_DISKAUDIOFILE=" + folder / "sound"});
    ASSERT_TRUE(window.click("Settings"));
    keep_picture("settings");
    ASSERT_TRUE(window.click("Controls"));
    ASSERT_TRUE(window.click("lure 0"));
    ASSERT_TRUE(window.shows("listening"));
    xdotool({"key", "q"});
    ASSERT_TRUE(window.shows("settings"));
    keep_picture("controls");
    ASSERT_TRUE(window.click("Done"));

    ASSERT_TRUE(window.click("Practice with bots"));
    ASSERT_TRUE(window.shows("match"));
    const auto own_base = [&] {
        return count_pixels([](int red, int green, int blue) {
            return red > 150 && red < 175 && green < 60 && blue < 45;
        });
    };
    ASSERT_TRUE(window.eventually([&] { return own_base() > 1500; }));
    xdotool({"keydown", "d", "keydown", "w"});
    EXPECT_TRUE(window.eventually([&] {
        xdotool({"key", "q"});
        return count_pixels([](int red, int green, int blue) {
                   return red == 255 && green / 4 == 54 && blue / 4 == 19;
               }) > 100;
    }));
    EXPECT_TRUE(window.eventually([&] { return own_base() < 600; }));
    xdotool({"keyup", "d", "keyup", "w"});
    ASSERT_TRUE(window.click("Continue"));

    ASSERT_TRUE(window.click("Replays"));
    keep_picture("replays");
    ASSERT_TRUE(window.click("Watch"));
    ASSERT_TRUE(window.click("Pause"));
    ASSERT_TRUE(window.eventually([&] { return own_base() > 1500; }));
    ASSERT_TRUE(window.click("Timeline", 290));
    EXPECT_TRUE(window.eventually([&] { return own_base() < 600; }));
    keep_picture("replay");
    ASSERT_TRUE(window.quits());
    EXPECT_TRUE(contains(read_bytes(folder / "p/settings.toml"), R"(lure = ["Q", "Mouse right")"));
    EXPECT_NE(read_bytes(folder / "sound").find_first_not_of('\0'), std::string::npos);
}

TEST_F(Desktop, OneClickHostsAGameThatAFriendJoinsAndThatCanBeWatched) {
    folder.write("p/settings.toml",
                 "version = 1\nname = 'wren'\n[own_games]\nhost_address = "
                 "'127.0.0.1:0'\ncrowd_agents = 500");
    GameWindow window(*this, {"--profile", folder / "p"}, {"SDL_AUDIODRIVER=none"});
    EXPECT_TRUE(window.process.says("there is no audio device"));
    ASSERT_TRUE(window.click("Host a game for friends"));
    ASSERT_TRUE(window.shows("social", "Start the match"));
    const std::string address =
        nlohmann::json::parse(read_bytes(folder / "p/hosted.out"))["listen"];
    Child heron(bot_command(address, "heron", folder / "heron") + Arguments{"--lobby", "wren"});
    ASSERT_TRUE(heron.says("2 of 6 players"));
    keep_picture("hosting");
    ASSERT_TRUE(window.click("Start the match"));
    ASSERT_TRUE(window.shows("match"));
    xdotool({"key", "Escape"});
    keep_picture("menu");
    ASSERT_TRUE(window.click("Leave the match"));
    ASSERT_TRUE(window.click("Watch"));
    ASSERT_TRUE(window.shows("cinema", "Follow next"));
    keep_picture("spectating");
    ASSERT_TRUE(window.quits());
    EXPECT_TRUE(heron.says("it is shutting down"));
}

TEST_F(Desktop, WithoutADisplayOrVulkanItSaysWhatIsMissing) {
    const Arguments game{program("throng"), "--profile", folder / "p"};
    Child blind(game, {"DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR"});
    EXPECT_EQ(blind.wait(), 1);
    EXPECT_TRUE(blind.says("there is no display"));
    Child driverless(game, environment + Arguments{"VK_ICD_FILENAMES=/nonexistent",
                                                   "VK_DRIVER_FILES=/nonexistent"});
    EXPECT_EQ(driverless.wait(), 1);
    EXPECT_TRUE(driverless.says("needs a Vulkan driver"));
}

}  // namespace
}  // namespace throng
