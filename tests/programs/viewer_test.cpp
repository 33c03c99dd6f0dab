// The scene viewer, under Xvfb, with real key presses and the validation layers.

#include "support/screen.h"

namespace throng {
namespace {

struct ViewerOn : testing::TestWithParam<const char*>, XScreen {
    ScratchFolder folder;
};

TEST_P(ViewerOn, DrawsASceneAndEscapeQuits) {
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

TEST_P(ViewerOn, DrawsAntsAndTheirTrails) {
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

TEST_P(ViewerOn, DrawsABrainObeysItsKeysAndReloadsIt) {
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

INSTANTIATE_TEST_SUITE_P(Crowd, ViewerOn, testing::Values("simd", "vulkan"),
                         [](const auto& backend) { return std::string(backend.param); });

}  // namespace
}  // namespace throng
