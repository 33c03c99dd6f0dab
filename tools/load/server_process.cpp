#include "tools/load/server_process.h"

#include <civetweb.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "shared/files.h"
#include "shared/json.h"
#include "shared/text.h"
#include "tools/table_text.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

/// Its output goes to `base`.out and .log. It has none of our environment's settings.
pid_t spawn(std::vector<std::string> command, const std::string& base) {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (std::string& word : command) {
        words.push_back(word.data());
    }
    words.push_back(nullptr);
    std::vector<char*> variables;
    for (char** variable = environ; *variable != nullptr; ++variable) {
        if (!std::string_view(*variable).starts_with("THRONG_")) {
            variables.push_back(*variable);
        }
    }
    variables.push_back(nullptr);
    const FileDescriptor out(open((base + ".out").c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600));
    const FileDescriptor log(open((base + ".log").c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600));
    const pid_t id = fork();
    if (id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(out.get(), STDOUT_FILENO);
        dup2(log.get(), STDERR_FILENO);
        closefrom(STDERR_FILENO + 1);
        execve(words[0], words.data(), variables.data());
        _exit(127);
    }
    return id;
}

std::string content_of(const std::string& path) {
    const auto text = read_file(path, 1 << 24);
    return text ? std::string(trim(*text)) : "";
}

}  // namespace

Result<std::unique_ptr<Workshop>> Workshop::open(fs::path programs) {
    std::error_code error;
    auto workshop = std::make_unique<Workshop>();
    workshop->server = (programs.empty() ? fs::read_symlink("/proc/self/exe", error).parent_path()
                                         : std::move(programs)) /
                       "throng-server";
    if (!fs::exists(workshop->server, error)) {
        return failure("this needs {}", workshop->server.string());
    }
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
    id_ = std::max(spawn(command, data_), 0);
    Json said;
    run_until(
        runtime,
        [&] {
            said = Json::parse(content_of(data_.string() + ".out"), nullptr, false);
            id_ = id_ != 0 && waitpid(id_, nullptr, WNOHANG) == 0 ? id_ : 0;
            return said.is_object() || id_ == 0;
        },
        60s);
    if (!said.is_object()) {
        return failure("the server '{}' has not started: {}", data_.filename().string(),
                       content_of(data_.string() + ".log"));
    }
    address_ = resolve_address(said["listen"].get<std::string>())->front();
    metrics_port_ = resolve_address(said["metrics"].get<std::string>())->front().port;
    return {};
}

void ServerProcess::kill() {
    if (id_ != 0) {
        ::kill(id_, SIGKILL);
        waitpid(std::exchange(id_, 0), nullptr, 0);
    }
}

double ServerProcess::cpu_seconds() const {
    clockid_t clock{};
    timespec time{};
    if (clock_getcpuclockid(id_, &clock) == 0) {
        clock_gettime(clock, &time);
    }
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

size_t ServerProcess::resident_bytes() const {
    size_t all = 0;
    size_t resident = 0;
    std::ifstream(fmt::format("/proc/{}/statm", id_)) >> all >> resident;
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
    const std::string base = data_.string() + "-admin";
    if (const pid_t id = spawn(command, base); id > 0) {
        waitpid(id, nullptr, 0);
    }
    Json answer = Json::parse(content_of(base + ".out"), nullptr, false);
    if (!answer.is_object()) {
        return failure("{}", content_of(base + ".log"));
    }
    return answer["rows"][0]["token"].get<std::string>();
}

bool run_until(AsioRuntime& runtime, const std::function<bool()>& done, Duration limit) {
    const TimePoint deadline = runtime.now() + limit;
    while (!done()) {
        if (runtime.now() > deadline) {
            return false;
        }
        run_for(runtime, 5ms);
    }
    return true;
}

void run_for(AsioRuntime& runtime, Duration duration) {
    Timer timer(runtime, [&] { runtime.stop(); });
    timer.start(duration);
    runtime.run();
}

Result<std::unique_ptr<Endpoint>> open_client_endpoint(Runtime& runtime, int number) {
    return Endpoint::open(runtime,
                          Address::v4(127, 1, static_cast<uint8_t>(number / 250),
                                      static_cast<uint8_t>(number % 250 + 1), 0),
                          Identity(SecretKey(runtime.random_bytes<32>())));
}

}  // namespace throng
