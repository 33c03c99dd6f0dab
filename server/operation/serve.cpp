#include "server/operation/serve.h"

#include <csignal>

#include "protocol/lobby/limits.h"
#include "security/cheat/detector.h"
#include "server/data_folder.h"
#include "server/master/master_server.h"
#include "server/operation/monitor.h"
#include "server/server.h"
#include "shared/files.h"
#include "shared/json.h"
#include "shared/log.h"
#include "shared/runtime/asio_runtime.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr Duration kPublishInterval = 250ms;
/// Lets the answer to a restore reach its operator first.
constexpr Duration kPauseBeforeFreshStart = 500ms;

Result<Address> address_of(const std::string& text, const char* flag) {
    const auto addresses = resolve_address(text);
    if (!addresses) {
        return addresses.error().within(flag);
    }
    return addresses->front();
}

/// What needs no data folder, so that a mistake in it leaves none behind.
Result<void> complete_settings(ServeOptions& options, Runtime& runtime) {
    ServerSettings& settings = options.settings;
    if (options.data.empty()) {
        return bad_input("--data is required (see --help)");
    }
    const auto listen = address_of(options.listen, "--listen");
    THRONG_TRY(listen);
    settings.listen = *listen;
    settings.crowd_model =
        std::find(kCrowdModels.begin(), kCrowdModels.end(), options.crowd_model) -
        kCrowdModels.begin();
    settings.matchmaking_patience = 1s * options.matchmaking_seconds;
    settings.relay_bytes_per_second = 1024.0 * options.relay_kib;
    if (!options.detector.empty()) {
        const auto detector = cheat::Detector::load(options.detector);
        THRONG_TRY(detector);
        settings.detector.assign(detector->weights().begin(), detector->weights().end());
    }
    if (!options.public_address.empty()) {
        const auto hosts = resolve_destinations(runtime, options.public_address);
        if (!hosts) {
            return hosts.error().within("--public-address");
        }
        settings.public_addresses = *hosts;
    }
    return {};
}

class Process {
public:
    Process(AsioRuntime& runtime, ServeOptions options)
        : options_(std::move(options)), folder_(options_.data), runtime_(runtime) {}

    Result<void> prepare();
    Result<void> run();

private:
    Result<void> prepare_social();
    Result<void> prepare_masters(KeyFile key);
    /// Until a signal, or until the master forgets this server.
    Result<void> run_once();
    void announce(const Endpoint& endpoint);
    void on_over(const wire::MasterReply& reply);
    void publish();

    ServeOptions options_;
    fs::path folder_;
    AsioRuntime& runtime_;
    std::unique_ptr<Monitor> monitor_;
    std::optional<MasterFiles> files_;
    std::optional<Server::Setup> social_;
    std::optional<PublicKey> master_key_;
    std::unique_ptr<Worker> file_worker_;
    std::optional<Master> master_;
    std::unique_ptr<MasterServer> master_server_;
    std::unique_ptr<Server> server_;
    Result<void> ending_;
    bool stopping_ = false;
    bool announced_ = false;
    Timer publish_timer_{runtime_, [this] { publish(); }};
    Timer fresh_start_timer_{runtime_, [this] { runtime_.stop(); }};
};

Result<void> Process::prepare() {
    runtime_.on_interrupt([this] {
        stopping_ = true;
        if (server_ && announced_) {
            server_->drain(runtime_.was_terminated() ? 1s * options_.drain_seconds : 0s);
        } else {
            runtime_.stop();
        }
    });
    if (!options_.metrics.empty()) {
        const auto address = address_of(options_.metrics, "--metrics");
        THRONG_TRY(address);
        auto monitor = Monitor::start(*address);
        THRONG_TRY(monitor);
        monitor_ = std::move(*monitor);
        publish_timer_.repeat(kPublishInterval);
    }
    if (options_.is_master) {
        auto files =
            MasterFiles::open(folder_, options_.database, options_.accept_new_key, runtime_);
        THRONG_TRY(files);
        files_ = std::move(*files);
        files_->settings.password_cost.memory_bytes = static_cast<size_t>(options_.password_mib)
                                                      << 20;
        master_key_ = files_->settings.authority.signing_key();
    }
    return options_.is_social ? prepare_social() : Result<void>();
}

Result<void> Process::prepare_social() {
    auto scenes = stock_scenes(options_.scene, folder_);
    THRONG_TRY(scenes);
    options_.settings.scenes = std::move(*scenes);
    const auto key = KeyFile::open(folder_ / "server.key", kServerKeyComment, runtime_);
    THRONG_TRY(key);
    social_.emplace(
        Server::Setup{.settings = options_.settings,
                      .identity = Identity(key->seed),
                      .on_open = [this] { announce(server_->endpoint()); },
                      .on_over = [this](const wire::MasterReply& reply) { on_over(reply); }});
    return options_.is_master ? Result<void>() : prepare_masters(*key);
}

Result<void> Process::prepare_masters(KeyFile key) {
    const auto masters = options_.masters.empty()
                             ? bad_input("it is required")
                             : resolve_destinations(runtime_, options_.masters);
    if (!masters) {
        return masters.error().within("--master");
    }
    const Bytes token = from_hex(trim(options_.token)).value_or(Bytes(1));
    if (!token.empty() && token.size() != sizeof(PublicKey) + kTokenSecretBytes) {
        return bad_input(
            "--token: a token is the {} hex digits that `throng-server admin token` prints",
            2 * (sizeof(PublicKey) + kTokenSecretBytes));
    }
    ByteReader reader(token.empty() ? key.master_key : token);
    master_key_ = reader.array<32>();
    if (!reader.ok()) {
        return bad_input(
            "this server is not enrolled; give it a --token from `throng-server admin token`");
    }
    social_->token.assign(reader.rest().begin(), reader.rest().end());
    file_worker_ = runtime_.make_worker();
    social_->masters = {
        .masters = *masters,
        .terms = {master_key_, 1ms * options_.master_timeout_ms},
        .on_key = [this, key](const PublicKey& proven) mutable {
            master_key_ = proven;
            if (array_of<32>(key.master_key) == proven) {
                return;
            }
            key.master_key.assign(proven.begin(), proven.end());
            file_worker_->compute(
                [key, path = folder_ / "server.key"] { return key.save(path, kServerKeyComment); },
                [](const Result<void>& saved) {
                    if (!saved) {
                        log::error("{}", saved.error().message);
                    }
                });
        }};
    return {};
}

Result<void> Process::run() {
    while (!stopping_ && ending_) {
        THRONG_TRY(run_once());
    }
    log::event(log::Level::Info, "stopped", {}, "stopping");
    return ending_;
}

Result<void> Process::run_once() {
    if (files_) {
        master_.emplace(runtime_, files_->settings, *files_->store);
    }
    if (social_) {
        social_->master = master_ ? &*master_ : nullptr;
        auto server = Server::start(runtime_, *social_);
        THRONG_TRY(server);
        server_ = std::move(*server);
        social_->settings.listen = server_->endpoint().socket().address();
    } else {
        auto server = MasterServer::start(runtime_, options_.settings.listen,
                                          options_.settings.accept_limits, *master_);
        THRONG_TRY(server);
        master_server_ = std::move(*server);
        announce(master_server_->endpoint());
    }
    runtime_.run();
    server_.reset();
    master_server_.reset();
    master_.reset();
    return {};
}

void Process::announce(const Endpoint& endpoint) {
    if (std::exchange(announced_, true)) {
        return;
    }
    Address address = endpoint.socket().address();
    Json listening{{"listen", address.to_string()}, {"key", to_hex(*master_key_)}};
    if (monitor_) {
        listening["metrics"] = monitor_->address().to_string();
        publish();
    }
    if (options_.is_master) {
        address = address.is_unspecified() ? Address::v4(127, 0, 0, 1, address.port) : address;
        // Only `admin --data` misses it.
        std::ignore =
            replace_file(folder_ / "address", address.to_string() + "\n", FileAccess::OwnerOnly);
    }
    log::event(
        log::Level::Info, "listening",
        {{"address", endpoint.socket().address().to_string()}, {"key", to_hex(*master_key_)}},
        server_ ? fmt::format("the server '{}' is listening", server_->name())
                : "the master is listening");
    if (options_.json) {
        print_json(listening);
    }
}

void Process::on_over(const wire::MasterReply& reply) {
    if (reply.failure() == wire::MasterReply::FORGOTTEN && !stopping_) {
        log::event(log::Level::Warning, "fresh_start", {}, reply.reason() + "; starting afresh");
        fresh_start_timer_.start(kPauseBeforeFreshStart);
        return;
    }
    ending_ =
        reply.failure() == wire::MasterReply::NONE ? Result<void>() : failure("{}", reply.reason());
    runtime_.stop();
}

void Process::publish() {
    Readings readings;
    if (server_) {
        server_->report(readings);
    } else if (master_server_) {
        master_server_->report(readings);
    }
    if (master_) {
        master_->report(readings);
    }
    monitor_->publish(std::move(readings));
}

}  // namespace

Result<void> serve(ServeOptions options) {
    AsioRuntime runtime;
    THRONG_TRY(complete_settings(options, runtime));
    log::go_unattended(options.log_format == "json");
    // A closed log pipe, or a limit on file size, must be an error and not the end.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    const auto claim = claim_folder(options.data);
    THRONG_TRY(claim);
    Process process(runtime, std::move(options));
    THRONG_TRY(process.prepare());
    return process.run();
}

}  // namespace throng
