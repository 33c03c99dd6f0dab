#include "server/server.h"

#include "protocol/lobby/limits.h"
#include "sdk/machine_inner.h"
#include "server/data_folder.h"
#include "shared/files.h"
#include "shared/log.h"
#include "throng/net.h"

namespace throng::net {
namespace {

class EmbeddedServer final : public Server {
public:
    Result<void> open(Machine& machine, const ServerOptions& options);

    std::string address() const override {
        const Socket& socket = server_->endpoint().socket();
        const std::vector<Address> local = socket.local_addresses();
        return (local.empty() ? Address::v4(127, 0, 0, 1, socket.address().port) : local.front())
            .to_string();
    }
    std::string key() const override { return to_hex(files_->settings.authority.signing_key()); }

private:
    /// Gives the social server's key.
    Result<Identity> open_files(Runtime& runtime, const std::filesystem::path& folder);

    std::optional<FileDescriptor> claim_;
    std::optional<MasterFiles> files_;
    std::optional<Master> master_;
    std::unique_ptr<throng::Server> server_;
};

Result<Identity> EmbeddedServer::open_files(Runtime& runtime, const std::filesystem::path& folder) {
    if (folder.empty()) {
        auto store = Store::open(open_sqlite(":memory:"));
        THRONG_TRY(store);
        files_ = {{Identity(SecretKey(runtime.random_bytes<32>()))}, std::move(*store)};
        return Identity(SecretKey(runtime.random_bytes<32>()));
    }
    auto claim = claim_folder(folder);
    THRONG_TRY(claim);
    claim_.emplace(std::move(*claim));
    auto files = MasterFiles::open(folder, "", false, runtime);
    THRONG_TRY(files);
    files_ = std::move(*files);
    return open_key_file(folder / "server.key", kServerKeyComment, runtime);
}

Result<void> EmbeddedServer::open(Machine& machine, const ServerOptions& options) {
    if (options.players < 1 || options.players > int{kMaxMembers}) {
        return bad_input("a match has 1 to {} players, not {}", kMaxMembers, options.players);
    }
    if (options.seconds < 1 || options.seconds > kMaxMatchSeconds) {
        return bad_input("a match lasts 1 to {} s, not {}", kMaxMatchSeconds, options.seconds);
    }
    const auto name = HostName::parse(options.listen);
    THRONG_TRY(name);
    Runtime& runtime = *machine.inner().runtime;
    const auto listen = runtime.resolve_now(*name);
    THRONG_TRY(listen);
    const auto identity = open_files(runtime, options.data);
    THRONG_TRY(identity);
    if (machine.inner().is_simulated && options.data.empty()) {
        files_->settings.password_cost = PasswordCost::minimal();
    }
    auto server = throng::Server::start(
        runtime, {.settings = {.listen = listen->front(),
                               .match_players = options.players,
                               .match_seconds = options.seconds,
                               .crowd_agents = 0},
                  .identity = *identity,
                  .master = &master_.emplace(runtime, files_->settings, *files_->store),
                  .on_over = [](const wire::MasterReply& reply) {
                      log::error("the server must be started again: {}", reply.reason());
                  }});
    THRONG_TRY(server);
    server_ = std::move(*server);
    return {};
}

}  // namespace

Result<std::unique_ptr<Server>> Server::start(Machine& machine, const ServerOptions& options) {
    auto server = std::make_unique<EmbeddedServer>();
    THRONG_TRY(server->open(machine, options));
    return server;
}

}  // namespace throng::net
