// /metrics for Prometheus and /health over HTTP, on threads of their own. They show what the
// network thread last published, so a slow reader cannot hold that up.
#pragma once

#include <chrono>
#include <memory>
#include <mutex>

#include "server/readings.h"
#include "shared/result.h"
#include "shared/runtime/address.h"

struct mg_connection;
struct mg_context;

namespace throng {

class Monitor {
public:
    static Result<std::unique_ptr<Monitor>> start(const Address& address);

    void publish(Readings readings);
    const Address& address() const { return address_; }

private:
    Monitor();

    int answer(mg_connection* connection);

    Address address_;
    std::mutex mutex_;
    Readings readings_{.trouble = "it is starting"};
    std::chrono::steady_clock::time_point published_ = std::chrono::steady_clock::now();
    std::unique_ptr<mg_context, void (*)(mg_context*)> context_;
};

}  // namespace throng
