// The window, under Xvfb, with real key presses and the validation layers.

#include "shared/text.h"
#include "support/programs.h"

namespace throng {
namespace {

struct Desktop : testing::Test {
    void SetUp() override {
        for (int wait = 0; !screen.out().ends_with('\n'); ++wait) {
            ASSERT_TRUE(wait < 3000 && screen.wait(10ms) < 0) << screen.err();
        }
        environment = {"DISPLAY=:" + std::string(trim(screen.out())), "WAYLAND_DISPLAY",
                       "THRONG_VULKAN_VALIDATION=1"};
    }

    Arguments client(const RealServer& server) const {
        return {program("throng"), "--server",  server.address, "--name",
                "Zoë %s ##",       "--profile", folder / "p"};
    }

    void xdotool(const Arguments& arguments) const {
        ASSERT_EQ(Child(Arguments{"xdotool"} + arguments, environment).wait(), 0);
    }

    /// How many pixels of the screen pass `wanted(red, green, blue)`.
    template <typename Wanted>
    int count_pixels(Wanted wanted) const {
        Child dump({"xwd", "-root", "-silent"}, environment);
        EXPECT_EQ(dump.wait(), 0);
        const std::string image = dump.out();
        int count = 0;
        for (size_t at = image.size() - size_t{4} * 1280 * 720; at < image.size(); at += 4) {
            count += wanted(image[at + 2] & 0xff, image[at + 1] & 0xff, image[at] & 0xff) ? 1 : 0;
        }
        return count;
    }

    ScratchFolder folder;
    Child screen{
        {"Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-noreset", "-nolisten", "tcp"}};
    Arguments environment;
};

struct DesktopOn : Desktop, testing::WithParamInterface<const char*> {};

TEST_P(DesktopOn, DrawsTheMatchAndSurvivesAResize) {
    const RealServer server(folder / "data", {"--match-players", "2", "--match-seconds", "4",
                                              "--crowd-agents", "8000"});
    Child window(client(server) + Arguments{"--backend", GetParam(), "--matches", "1", "--json"},
                 environment);
    ASSERT_TRUE(window.says("is logged in"));
    Child bot(bot_command(server.address, "bot", folder / "bot"));
    ASSERT_TRUE(window.says("is the super-peer"));

    // The tint of birds that fly north: pale, with more green and blue than red.
    const auto bird = [](int red, int green, int blue) {
        return red > 130 && green > red + 12 && blue > red + 8 && blue < green;
    };
    int birds = 0;
    while (birds < 100 && window.wait(200ms) < 0) {
        birds = count_pixels(bird);
    }
    EXPECT_GE(birds, 100);
    EXPECT_GT(
        count_pixels([](int red, int green, int) { return green > 70 && 3 * red < 2 * green; }),
        200000);
    xdotool({"search", "--name", "Throng", "windowsize", "700", "500"});

    const nlohmann::json outcome = json_of(window);
    EXPECT_EQ(outcome["backend"], GetParam());
    EXPECT_EQ(outcome["crowd_hash"], json_of(bot)["crowd_hash"]);
    EXPECT_FALSE(contains(window.err(), "validation"));
}

TEST_P(DesktopOn, TheViewerDrawsASceneAndEscapeQuits) {
    Child window({program("throng"), "view", "species", "--agents", "3000", "--backend", GetParam(),
                  "--paused"},
                 environment);
    const auto colourful = [](int red, int green, int blue) {
        return std::max({red, green, blue}) > 150 && std::abs(red - blue) > 60;
    };
    while (count_pixels(colourful) < 500) {
        ASSERT_LT(window.wait(200ms), 0) << window.err();
    }
    xdotool({"mousemove", "700", "500", "key", "n", "space", "sleep", "0.5", "key", "Escape"});
    EXPECT_EQ(window.wait(), 0);
    EXPECT_FALSE(contains(window.err(), "validation"));
}

TEST_P(DesktopOn, TheViewerDrawsAntsAndTheirTrails) {
    const std::string scene = folder.write("a.toml",
                                           "model = 'ants'\nagents = 200\nworld.width = 30\nfood = "
                                           "[{ at = [22, 15], amount = 9000 }]");
    Child window({program("throng"), "view", scene, "--backend", GetParam()}, environment);
    const auto trail = [](int red, int green, int blue) {
        return red > 60 && red < 170 && green > 150 && blue > 180;
    };
    while (count_pixels(trail) < 2000) {
        ASSERT_LT(window.wait(200ms), 0) << window.err();
    }
    xdotool({"mousemove", "700", "500", "key", "t"});
    while (count_pixels(trail) > 600) {
        ASSERT_LT(window.wait(200ms), 0) << window.err();
    }
    EXPECT_GT(count_pixels([](int red, int green, int blue) {
                  return red > green + 8 && red < 70 && blue < 25;
              }),
              1000);
    xdotool({"key", "Escape"});
    EXPECT_EQ(window.wait(), 0);
    EXPECT_FALSE(contains(window.err(), "validation"));
}

TEST_P(DesktopOn, TheViewerDrawsABrainObeysItsKeysAndReloadsIt) {
    const auto write_brain = [&](const std::string& colour) {
        folder.write(
            "a.bs",
            "Float Age = 0; UpdateFunction AddD Age 1 End DrawFunction DisableLights; Colour " +
                colour + "; Cube 4 End");
    };
    write_brain("1 0 0");
    const std::string scene = folder.write(
        "a.fl",
        "WorldBBox 0 0 0 9 9 9 2 2 2 9\nAgentEmitter 0 0 0 3 1 1 1 1 0 0 a.bs\nOutputFile a.csv");
    Child window(
        {program("throng"), "view", scene, "--backend", GetParam(), "--output", folder / "out"},
        environment);
    const auto shows = [&](int wanted_red) {
        while (count_pixels([=](int red, int green, int blue) {
                   return red == wanted_red && green == 255 - red && blue == 0;
               }) < 9000) {
            ASSERT_LT(window.wait(200ms), 0) << window.err();
        }
    };
    shows(255);
    xdotool(
        {"mousemove", "700", "500", "key", "4", "0", "t", "sleep", "0.6", "key", "t", "0", "d"});
    EXPECT_TRUE(window.says("agent 2: Age="));
    EXPECT_TRUE(read_bytes(folder / "out/a.csv").starts_with("frame,id,"));
    write_brain("0 1");
    EXPECT_TRUE(window.says("a.bs:1:"));
    write_brain("0 1 0");
    shows(0);
    xdotool({"key", "Escape"});
    EXPECT_EQ(window.wait(), 0);
    EXPECT_TRUE(read_bytes(folder / "out/Frames/frame.0000.tif").starts_with("II*"));
    EXPECT_FALSE(contains(window.err(), "validation"));
}

INSTANTIATE_TEST_SUITE_P(Crowd, DesktopOn, testing::Values("simd", "vulkan"),
                         [](const auto& backend) { return std::string(backend.param); });

TEST_F(Desktop, TheKeyboardDrivesTheMouseDropsALureAndEscapeQuits) {
    const RealServer server(
        folder / "data", {"--match-players", "1", "--match-seconds", "60", "--crowd-agents", "0"});
    Child window(client(server), environment);
    ASSERT_TRUE(window.says("is the super-peer"));
    const auto eventually = [&](const std::function<bool()>& seen) {
        while (window.wait(100ms) < 0 && !contains(window.out(), "recorded")) {
            if (seen()) {
                return true;
            }
        }
        return false;
    };
    const auto gold = [](int red, int green, int blue) {
        return red == 255 && green / 4 == 54 && blue / 4 == 19;
    };
    const auto blue_base = [](int red, int, int blue) {
        return red < 50 && blue > 150 && blue < 200;
    };
    EXPECT_LT(count_pixels(blue_base), 500);
    xdotool({"keydown", "d"});
    EXPECT_TRUE(eventually([&] {
        xdotool({"mousemove", "900", "300", "click", "3"});
        return count_pixels(gold) > 100;
    }));
    EXPECT_TRUE(eventually([&] { return count_pixels(blue_base) > 3000; }));
    xdotool({"keyup", "d", "key", "Escape"});
    EXPECT_EQ(window.wait(), 0) << window.err();
}

TEST_F(Desktop, WithoutADisplayOrVulkanItSaysWhatIsMissing) {
    const RealServer server(folder / "data", {});
    Child blind(client(server), {"DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR"});
    EXPECT_EQ(blind.wait(), 1);
    EXPECT_TRUE(blind.says("there is no display"));
    Child driverless(client(server), environment + Arguments{"VK_ICD_FILENAMES=/nonexistent",
                                                             "VK_DRIVER_FILES=/nonexistent"});
    EXPECT_EQ(driverless.wait(), 1);
    EXPECT_TRUE(driverless.says("needs a Vulkan driver"));
}

}  // namespace
}  // namespace throng
