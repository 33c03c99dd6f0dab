// A throng-server that the game starts for itself, for practice or for friends.
#pragma once

#include "shared/subprocess.h"

namespace throng {

struct OwnGame {
    int players = 1;
    int bots = 0;
    int seconds = 1;
    int crowd_agents = 0;
    std::string listen = "127.0.0.1:0";
};

class OwnServer {
public:
    /// Waits until it listens. Its log goes beside the folder `data`.
    static Result<std::unique_ptr<OwnServer>> start(const std::filesystem::path& data,
                                                    const OwnGame& game);
    OwnServer(const OwnServer&) = delete;
    OwnServer& operator=(const OwnServer&) = delete;
    ~OwnServer();

    /// On the machine's first network, if it listens on all.
    const std::string& address() const { return address_; }
    const std::string& key() const { return key_; }

private:
    OwnServer(std::vector<std::string> command, const std::string& base)
        : process_(std::move(command), base) {}

    Subprocess process_;
    std::string address_;
    std::string key_;
};

}  // namespace throng
