#include "tools/load/server_process.h"

#include <civetweb.h>
#include <unistd.h>

#include <fstream>

#include "shared/json.h"
#include "shared/text.h"
#include "tools/table_text.h"

namespace throng {

namespace fs = std::filesystem;

Result<std::unique_ptr<Workshop>> Workshop::open() {
    const auto server = sibling_program("throng-server");
    THRONG_TRY(server);
    std::error_code error;
    auto workshop = std::make_unique<Workshop>();
    workshop->server = *server;
    std::string pattern = fs::temp_directory_path(error) / "throng-load-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        return failure("cannot make a folder like {}", pattern);
    }
    workshop->folder = pattern;
    return workshop;
}

Workshop::~Workshop() {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
}

ServerProcess::ServerProcess(const Workshop& workshop, const std::string& name,
                             std::vector<std::string> arguments)
    : program_(workshop.server), data_(workshop.folder / name), arguments_(std::move(arguments)) {}

Result<void> ServerProcess::start(AsioRuntime& runtime) {
    std::vector<std::string> command{program_};
    command.insert(command.end(), arguments_.begin(), arguments_.end());
    command.insert(command.end(), {"--data", data_, "--listen", address_.to_string(), "--metrics",
                                   "127.0.0.1:0", "--log-level", "warning", "--json"});
    process_.emplace(command, data_);
    Json said;
    run_until(
        runtime,
        [&] {
            said = Json::parse(process_->out(), nullptr, false);
            return said.is_object() || !process_->running();
        },
        60s);
    if (!said.is_object()) {
        return failure("the server '{}' has not started: {}", data_.filename().string(),
                       process_->log());
    }
    address_ = resolve_address(said["listen"].get<std::string>())->front();
    metrics_port_ = resolve_address(said["metrics"].get<std::string>())->front().port;
    return {};
}

double ServerProcess::cpu_seconds() const {
    clockid_t clock{};
    timespec time{};
    if (clock_getcpuclockid(process_->id(), &clock) == 0) {
        clock_gettime(clock, &time);
    }
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

size_t ServerProcess::resident_bytes() const {
    size_t all = 0;
    size_t resident = 0;
    std::ifstream(fmt::format("/proc/{}/statm", process_->id())) >> all >> resident;
    return resident * sysconf(_SC_PAGESIZE);
}

Result<std::map<std::string, double>> ServerProcess::metrics() const {
    std::array<char, 4096> buffer{};
    mg_init_library(0);
    const std::unique_ptr<mg_connection, void (*)(mg_connection*)> connection(
        mg_download("127.0.0.1", metrics_port_, 0, buffer.data(), buffer.size(), "%s",
                    "GET /metrics HTTP/1.0\r\n\r\n"),
        &mg_close_connection);
    if (!connection) {
        return failure("cannot read the server's metrics: {}", buffer.data());
    }
    std::string text;
    for (int size = 0; (size = mg_read(connection.get(), buffer.data(), buffer.size())) > 0;) {
        text.append(buffer.data(), size);
    }
    std::map<std::string, double> values;
    for (const std::string_view line : split(text, '\n')) {
        const size_t space = std::min(line.rfind(' '), line.size());
        if (const auto value = read_number(trim(line.substr(space)), false);
            value && !line.starts_with('#')) {
            values[std::string(line.substr(0, space))] = *value;
        }
    }
    return values;
}

Result<std::string> ServerProcess::enrolment_token(const std::string& server) const {
    const std::vector<std::string> command{program_, "admin", "token", server,
                                           "--data", data_,   "--json"};
    Subprocess admin(command, data_.string() + "-admin");
    admin.finish(0);
    Json answer = Json::parse(admin.out(), nullptr, false);
    if (!answer.is_object()) {
        return failure("{}", admin.log());
    }
    return answer["rows"][0]["token"].get<std::string>();
}

bool run_until(AsioRuntime& runtime, const std::function<bool()>& done, Duration limit) {
    const TimePoint deadline = runtime.now() + limit;
    while (!done()) {
        if (runtime.now() > deadline) {
            return false;
        }
        runtime.run_for(5ms);
    }
    return true;
}

Result<std::unique_ptr<Endpoint>> open_client_endpoint(Runtime& runtime, int number) {
    return Endpoint::open(runtime,
                          Address::v4(127, 1, static_cast<uint8_t>(number / 250),
                                      static_cast<uint8_t>(number % 250 + 1), 0),
                          Identity(SecretKey(runtime.random_bytes<32>())));
}

}  // namespace throng
