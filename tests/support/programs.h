// A real server and real bots for tests.
#pragma once

#include <nlohmann/json.hpp>

#include <csignal>
#include <deque>

#include "support/child.h"

namespace throng {

inline Arguments operator+(Arguments first, const Arguments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Waits for the program to succeed, and gives what it printed.
inline nlohmann::json json_of(Child& child) {
    EXPECT_EQ(child.wait(), 0) << child.err();
    return nlohmann::json::parse(child.out());
}

struct RealServer {
    /// `wrapper` goes before the command, to run it somewhere else.
    RealServer(const std::string& data, const Arguments& options,
               const std::string& listen = "127.0.0.1:0", const Arguments& wrapper = {})
        : process(wrapper + Arguments{program("throng-server")} + options +
                  Arguments{"--data", data, "--listen", listen, "--json"}) {
        EXPECT_TRUE(process.says("}\n"));
        const auto listening = nlohmann::json::parse(process.out());
        address = listening["listen"];
        key = listening["key"];
        metrics = listening.value("metrics", "");
    }
    /// SIGTERM would wait for its matches.
    ~RealServer() { process.signal(SIGINT); }

    Child process;
    std::string address;
    std::string key;
    std::string metrics;
};

inline Arguments bot_command(const std::string& server, const std::string& name,
                             const std::string& profile) {
    return {program("throng"), "bot",   "--server", server, "--name", name,
            "--profile",       profile, "--json"};
}

/// A player in a terminal, who types whatever is appended to the file `typed`.
inline Arguments chat_command(const std::string& server, const std::string& name,
                              const std::string& profile, const std::string& typed) {
    return {
        "bash",
        "-c",
        R"(exec "$0" chat --server "$1" --name "$2" --profile "$3" < <(tail -s 0.1 -f --pid=$$ "$4"))",
        program("throng"),
        server,
        name,
        profile,
        typed};
}

}  // namespace throng
