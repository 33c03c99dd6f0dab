#include "client/desktop/backstage/own_server.h"

#include <csignal>
#include <thread>

#include <nlohmann/json.hpp>

#include "shared/runtime/asio_runtime.h"

namespace throng {
namespace {

constexpr Duration kLongestStart = 20s;

Address reachable(Address listening) {
    if (!listening.is_unspecified()) {
        return listening;
    }
    AsioRuntime runtime;
    const auto probe = runtime.open_socket({listening.host, 0}, [](const Address&, ByteView) {});
    std::vector<Address> local = probe ? (*probe)->local_addresses() : std::vector<Address>();
    std::stable_partition(local.begin(), local.end(), std::mem_fn(&Address::is_v4));
    return local.empty() ? Address::v4(127, 0, 0, 1, listening.port)
                         : Address{local.front().host, listening.port};
}

}  // namespace

Result<std::unique_ptr<OwnServer>> OwnServer::start(const std::filesystem::path& data,
                                                    const OwnGame& game) {
    const auto program = sibling_program("throng-server");
    THRONG_TRY(program);
    std::error_code ignored;
    std::filesystem::create_directories(data.parent_path(), ignored);
    std::unique_ptr<OwnServer> server(new OwnServer(
        {*program, "--data", data, "--listen", game.listen, "--match-players",
         std::to_string(game.players), "--match-bots", std::to_string(game.bots), "--match-seconds",
         std::to_string(game.seconds), "--crowd-agents", std::to_string(game.crowd_agents),
         "--matchmaking-seconds", "0", "--log-level", "warning", "--json"},
        data));
    Subprocess& process = server->process_;
    for (Duration waited{}; waited < kLongestStart && process.running(); waited += 10ms) {
        const auto said = nlohmann::json::parse(process.out(), nullptr, false);
        if (said.is_object()) {
            const auto listening = resolve_address(said.value("listen", ""));
            THRONG_TRY(listening);
            server->address_ = reachable(listening->front()).to_string();
            server->key_ = said.value("key", "");
            return server;
        }
        std::this_thread::sleep_for(10ms);
    }
    return failure("{}",
                   process.log().empty() ? "the game's own server has not started" : process.log());
}

OwnServer::~OwnServer() {
    process_.finish(SIGINT);
}

}  // namespace throng
