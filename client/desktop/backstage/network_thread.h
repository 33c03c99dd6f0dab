// Runs a Backstage on a thread of its own and trades snapshots with the window's, so that a slow
// frame never delays a keep-alive, a tick or the log.
#pragma once

#include <mutex>
#include <thread>

#include "client/desktop/backstage/backstage.h"
#include "shared/runtime/asio_runtime.h"

namespace throng {

class NetworkThread {
public:
    /// `crowd` must outlive it.
    NetworkThread(CrowdFeed& crowd, const CrowdOptions& backend, bool prints_json);
    NetworkThread(const NetworkThread&) = delete;
    NetworkThread& operator=(const NetworkThread&) = delete;
    ~NetworkThread() { std::ignore = finish(); }

    /// Calls a method of the backstage there, with copies of the arguments.
    template <typename Method, typename... Arguments>
    void post(Method method, Arguments... arguments) {
        runtime_.post([=, this] { std::invoke(method, *backstage_, arguments...); });
    }

    /// A press of fire or lure counts even if it is over before the next tick.
    void set_controls(const Controls& controls);
    std::shared_ptr<const Situation> situation() const;

    /// Logs out, and gives the program's result.
    Result<void> finish();

private:
    void show(const Situation& situation);
    Controls take_controls();

    mutable std::mutex mutex_;
    std::shared_ptr<const Situation> situation_ = std::make_shared<Situation>();
    Controls held_;
    Controls pressed_;

    AsioRuntime runtime_;
    std::optional<Backstage> backstage_;
    Result<void> result_;
    std::thread thread_;
};

}  // namespace throng
