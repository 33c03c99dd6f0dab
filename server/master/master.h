// The certificate authority, the account store and the directory, as answers to requests. It keeps
// nothing but in the store, so any number of masters can share one.
#pragma once

#include "security/certificate.h"
#include "server/master/admin_service.h"
#include "server/master/login_service.h"
#include "server/readings.h"

namespace throng {

/// It outlasts a client's wrong date, and a master that is down for days.
constexpr std::chrono::seconds kCertificateLifetime = 24h * 7;
/// The name of the social server that runs in one process with its master.
constexpr const char* kLocalServer = "local";

class Master {
public:
    /// `store` must outlive the master, and is not to be used by others while a real one runs.
    Master(Runtime& runtime, MasterSettings settings, Store& store);

    /// Calls `done` once, and not before it returns.
    void handle(const Caller& caller, const wire::MasterRequest& request, const ReplyTaker& done);

    bool is_operator(const Credentials& credentials) const;
    const MasterSettings& settings() const { return settings_; }
    /// Gives the servers that are alive, unless the store fails.
    void list_servers(const std::function<void(const wire::ServerList&)>& done);
    void report(Readings& readings) const;

private:
    Runtime& runtime_;
    MasterSettings settings_;
    StoreQueue queue_;
    PulseWatch pulses_;
    LoginService login_service_;
    AdminService admin_service_;
};

}  // namespace throng
