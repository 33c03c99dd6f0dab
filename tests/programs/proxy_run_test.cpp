#include "shared/runtime/asio_runtime.h"
#include "support/programs.h"

namespace throng {
namespace {

/// The example's program, on ports that are free.
std::string write_program(const ScratchFolder& folder) {
    std::string text = read_bytes(source_path("examples/three-agents/fire.team"));
    AsioRuntime runtime;
    std::vector<std::unique_ptr<Socket>> held;
    for (const std::string port : {"_port: 6001;", "_port: 6002;", "_port: 6003;"}) {
        held.push_back(*runtime.open_socket(Address::v4(127, 0, 0, 1, 0), nullptr));
        text.replace(text.find(port), port.size(),
                     fmt::format("_port: {};", held.back()->address().port));
    }
    return folder.write("fire.team", text);
}

/// `input` is a shell command whose output the proxy reads.
Arguments piped(const std::string& input, const std::string& file, const std::string& name,
                const std::string& key) {
    return {"sh",
            "-c",
            input + R"( | "$0" run "$1" --name "$2" --key-file "$3")",
            program("throng-proxy"),
            file,
            name,
            key};
}

TEST(ProxyRun, TheExamplesRobotsPutTheFireOutThoughOneBreaksDown) {
    const ScratchFolder folder;
    Child example({source_path("examples/three-agents/run"), write_program(folder)},
                  {"THRONG_PROXY=" + program("throng-proxy")});
    ASSERT_EQ(example.wait(60s), 0) << example.out() << example.err();
    size_t place = 0;
    for (const char* line :
         {"swift: my role is Lookout", "heron: my role is Hose", "heron: I have broken down",
          "wren: my role is Hose", "wren: the fire is out", "swift: I am released"}) {
        place = example.out().find(line, place);
        ASSERT_NE(place, std::string::npos) << line << " is missing from:\n" << example.out();
    }
}

TEST(ProxyRun, TakesAllOfALongInputBeforeItLeavesAndReportsABadLine) {
    const ScratchFolder folder;
    std::string input = "nonsense\n";
    for (int n = 1; n <= 2000; ++n) {
        input += fmt::format("{{\"set\": {{\"fire.position\": {}}}}}\r\n", n);
    }
    Child alone(piped("cat '" + folder.write("in", input) + "'", write_program(folder), "Wren",
                      folder / "new/key"));
    EXPECT_EQ(alone.wait(), 2);
    EXPECT_TRUE(contains(alone.out(), R"({"fire.position":2000})"));
    EXPECT_TRUE(contains(alone.err(), "line 1: it is not JSON"));
    EXPECT_EQ(std::filesystem::status(folder / "new/key").permissions(),
              std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
}

TEST(ProxyRun, SaysThatATeammateHasAnotherKey) {
    const ScratchFolder folder;
    const std::string file = write_program(folder);
    Child wren(piped("sleep 3", file, "wren", folder / "one"));
    Child heron(piped("sleep 3", file, "heron", folder / "other"));
    EXPECT_TRUE(wren.says("heron has another team key"));
    EXPECT_EQ(wren.wait(), 0);
    EXPECT_EQ(heron.wait(), 0);
}

TEST(ProxyRun, RefusesWhatItCannotRun) {
    const ScratchFolder folder;
    const Arguments run{program("throng-proxy"), "run", "--key-file", folder / "key"};
    const std::string file = write_program(folder);
    for (const auto& [arguments, cause] : std::vector<std::pair<Arguments, std::string>>{
             {{file}, "say which member this is"},
             {{file, "--name", "wran"}, "did you mean 'wren'?"},
             {{file, "--name", "wren", "--hook", "look"}, "no role has 'before: look;'"},
             {{source_path("assets/teams/capture-the-flag.team")}, "such as 'kestrel_port: 6001;'"},
         }) {
        Child child(run + arguments);
        EXPECT_EQ(child.wait(), 2) << cause;
        EXPECT_TRUE(contains(child.err(), cause));
    }
}

}  // namespace
}  // namespace throng
