// A master on the network, for social servers, operators, and clients that want the directory.
#pragma once

#include "server/doorway.h"
#include "server/master/master.h"

namespace throng {

class MasterServer {
public:
    /// `master` must outlive it, and answer nobody after it.
    static Result<std::unique_ptr<MasterServer>> start(Runtime& runtime, const Address& listen,
                                                       const DoorLimits& limits, Master& master);

    const Endpoint& endpoint() const { return *endpoint_; }
    void report(Readings& readings) const;

private:
    MasterServer(Runtime& runtime, const DoorLimits& limits, Master& master,
                 std::unique_ptr<Endpoint> endpoint);

    void refresh();
    void open();

    Runtime& runtime_;
    Master& master_;
    std::unique_ptr<Endpoint> endpoint_;
    Doorway doorway_;
    wire::ServerList servers_;  ///< While the store fails, the last that it gave.
    bool asked_before_ = false;
    Timer timer_;
};

}  // namespace throng
