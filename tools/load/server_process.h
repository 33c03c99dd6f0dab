// A real throng-server on loopback, for the measurements that a simulation cannot make.
#pragma once

#include <filesystem>

#include "protocol/lobby/participant.h"
#include "shared/runtime/asio_runtime.h"
#include "shared/subprocess.h"

namespace throng {

/// Where the programs are, and a folder for their files that goes when this does.
class Workshop {
public:
    static Result<std::unique_ptr<Workshop>> open();
    ~Workshop();

    std::filesystem::path server;
    std::filesystem::path folder;
};

/// Ends with this object, or with this process.
class ServerProcess {
public:
    /// It gets the data folder `name`, and a free port that it keeps across restarts.
    ServerProcess(const Workshop& workshop, const std::string& name,
                  std::vector<std::string> arguments);

    /// Runs `runtime` until the server listens.
    Result<void> start(AsioRuntime& runtime);
    void kill() { process_.reset(); }

    const std::filesystem::path& data() const { return data_; }
    const Address& address() const { return address_; }
    double cpu_seconds() const;
    size_t resident_bytes() const;
    /// Each line of /metrics, by what stands before its value.
    Result<std::map<std::string, double>> metrics() const;
    /// Of a master.
    Result<std::string> enrolment_token(const std::string& server) const;

private:
    std::filesystem::path program_;
    std::filesystem::path data_;
    std::vector<std::string> arguments_;
    std::optional<Subprocess> process_;
    Address address_ = Address::v4(127, 0, 0, 1, 0);
    uint16_t metrics_port_ = 0;
};

/// Checks every 5 ms. False if `limit` passes first.
bool run_until(AsioRuntime& runtime, const std::function<bool()>& done, Duration limit);

/// Each number has a loopback address of its own, so that no limit for an address is met.
Result<std::unique_ptr<Endpoint>> open_client_endpoint(Runtime& runtime, int number);

}  // namespace throng
