// The examples, built as a user would: against an installed Throng, or with it as a subproject.

#include "support/programs.h"

namespace throng {
namespace {

struct Installed : testing::Test {
    static testing::AssertionResult runs(const Arguments& command) {
        Child child(command);
        return child.wait(200s) == 0 ? testing::AssertionSuccess()
                                     : testing::AssertionFailure() << child.out() << child.err();
    }

    /// The packages that the example's component can do without are hidden.
    testing::AssertionResult builds(const std::string& example, const Arguments& hidden) const {
        Arguments configure{"cmake",
                            "-G",
                            "Ninja",
                            "-S",
                            folder / "prefix/share/throng/examples/" + example,
                            "-B",
                            folder / "build",
                            "-DCMAKE_PREFIX_PATH=" + folder / "prefix"};
        for (const std::string& package : hidden) {
            configure.push_back("-DCMAKE_DISABLE_FIND_PACKAGE_" + package + "=ON");
        }
        if (const std::string sanitizers = THRONG_SANITIZERS; !sanitizers.empty()) {
            configure.push_back("-DCMAKE_CXX_FLAGS=-fsanitize=" + sanitizers);
        }
        auto done = runs({"cmake", "--install", THRONG_BUILD_DIR, "--component", "dev", "--prefix",
                          folder / "prefix"});
        done = done ? runs(configure) : done;
        return done ? runs({"cmake", "--build", folder / "build"}) : done;
    }

    ScratchFolder folder;
};

TEST_F(Installed, TheSecondGamePlaysInTheHarnessAndOverUdp) {
    ASSERT_TRUE(builds("coins", {"Vulkan", "SDL2"}));
    const std::string coins = folder / "build/coins";
    Child simulated({coins, "simulate", "7"});
    Child again({coins, "simulate", "7"});
    EXPECT_EQ(simulated.wait() + again.wait(), 0);
    EXPECT_EQ(simulated.out(), again.out());
    EXPECT_TRUE(simulated.says("the super-peer crashes") && simulated.says("via the server"));

    const RealServer server(folder / "data", {"--match-players", "2", "--match-seconds", "10"});
    Child wren({coins, "play", server.address, "wren"});
    EXPECT_TRUE(runs({coins, "play", server.address, "heron"}));
    EXPECT_TRUE(wren.says(", recorded; direct"));
}

TEST_F(Installed, ACrowdIsEmbedded) {
    ASSERT_TRUE(builds("hawk", {"Protobuf", "PostgreSQL", "SDL2"}));
    EXPECT_TRUE(Child({folder / "build/hawk"})
                    .says("3169 close calls in 223 steps, hash 96946c9e209342dd"));
}

TEST_F(Installed, ATeamFightsAFire) {
    ASSERT_TRUE(builds("three-agents", {"Vulkan", "PostgreSQL", "SQLite3"}));
    EXPECT_TRUE(runs({folder / "build/robots", source_path("examples/three-agents/fire.team"),
                      folder / "team.key"}));
}

TEST_F(Installed, AsASubprojectItNeedsOnlyWhatIsAskedFor) {
    folder.write(
        "game/CMakeLists.txt",
        fmt::format(
            "cmake_minimum_required(VERSION 3.25)\nproject(game CXX)\nset(THRONG_COMPONENTS team)\n"
            "add_subdirectory(\"{0}\" throng)\nadd_subdirectory(\"{0}/examples/three-agents\" "
            "robots)\n",
            source_path("").string()));
    ASSERT_TRUE(
        runs({"cmake", "-G", "Ninja", "-S", folder / "game", "-B", folder / "build",
              "-DCMAKE_DISABLE_FIND_PACKAGE_Vulkan=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON"}));
    EXPECT_TRUE(runs({"ninja", "-C", folder / "build", "-n", "robots"}));
}

TEST(PublicHeaders, IncludeOnlyEachOtherAndTheStandardLibrary) {
    for (const auto& header : std::filesystem::directory_iterator(source_path("include/throng"))) {
        std::istringstream text(read_bytes(header.path()));
        for (std::string line; std::getline(text, line);) {
            EXPECT_TRUE(!line.starts_with("#include") || line.starts_with("#include \"throng/") ||
                        line.find_first_of("./") == std::string::npos)
                << header.path() << line;
        }
    }
}

}  // namespace
}  // namespace throng
