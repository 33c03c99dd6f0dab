// Asks a master or a server for the directory, and measures the round trip to each server in it.
#pragma once

#include <deque>

#include "protocol/lobby/server_call.h"
#include "shared/result.h"

namespace throng {

struct ServerEntry {
    std::string name;
    std::vector<Address> addresses;
    uint32_t population = 0;
    uint32_t capacity = 0;
    bool draining = false;
    std::optional<Duration> round_trip;  ///< Empty if it has not answered, or was not asked.

    bool takes_players() const { return round_trip && !draining && population < capacity; }
};

class ServerBrowser {
public:
    /// Of a longer list, those that are asked are the emptiest, and the one that is `wanted`.
    static constexpr size_t kMostPinged = 16;

    /// The best first. It must not destroy the browser.
    using Done = std::function<void(const std::variant<std::vector<ServerEntry>, Disconnect>&)>;

    ServerBrowser(Runtime& runtime, Endpoint& endpoint, const ServerCall::Terms& terms,
                  const std::vector<Address>& directory, const std::string& wanted, Done done);

    /// The directory has other addresses by now.
    void redirect(const std::vector<Address>& directory) { directory_.redirect(directory); }

    /// After the directory has answered.
    const std::optional<PublicKey>& key() const { return directory_.terms.pinned_key; }

private:
    void on_list(const wire::ToClient& message);
    void ping(size_t index);
    void finish();

    Runtime& runtime_;
    Endpoint& endpoint_;
    std::string wanted_;
    Done done_;
    ServerCall directory_;
    std::vector<ServerEntry> servers_;
    std::deque<ServerCall> pings_;
    size_t awaited_ = 0;
    Timer timer_;
};

}  // namespace throng
