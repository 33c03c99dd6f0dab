#include "server/master/master_server.h"

namespace throng {

Result<std::unique_ptr<MasterServer>> MasterServer::start(Runtime& runtime, const Address& listen,
                                                          const AcceptLimits& limits,
                                                          Master& master) {
    // The keys that face the network last for one run; the master's key only certifies them.
    auto endpoint =
        Endpoint::open(runtime, listen, Identity(SecretKey(runtime.random_bytes<32>())));
    THRONG_TRY(endpoint);
    (*endpoint)->uplink().lift_limit();
    return std::unique_ptr<MasterServer>(
        new MasterServer(runtime, limits, master, std::move(*endpoint)));
}

MasterServer::MasterServer(Runtime& runtime, const AcceptLimits& limits, Master& master,
                           std::unique_ptr<Endpoint> endpoint)
    : runtime_(runtime),
      master_(master),
      endpoint_(std::move(endpoint)),
      acceptor_(runtime, *endpoint_, limits, &master, {}),
      timer_(runtime, [this] { refresh(); }) {
    refresh();
    timer_.repeat(500ms);
}

void MasterServer::report(Readings& readings) const {
    acceptor_.report(readings);
    readings.add("throng_social_servers", "That are alive", servers_.servers_size());
}

// Callers wait for the first list: an empty one would tell them that there are no servers.
void MasterServer::refresh() {
    master_.list_servers([this](const wire::ServerList& servers) {
        servers_ = servers;
        open();
    });
    if (std::exchange(asked_before_, true)) {
        open();
    }
}

void MasterServer::open() {
    const Certificate claims{.role = Certificate::Role::Master,
                             .signing_key = endpoint_->identity().signing_key(),
                             .exchange_key = endpoint_->identity().exchange_keys().public_key,
                             .expires = runtime_.wall_time() + kCertificateLifetime};
    wire::KeyHistory history;
    history.set_successions(string_of(master_.settings().key_history));
    acceptor_.open(claims.signed_by(master_.settings().authority), history, servers_);
}

}  // namespace throng
