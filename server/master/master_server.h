// A master on the network, for social servers, operators, and clients that want the directory.
#pragma once

#include "server/connection_acceptor.h"
#include "server/master/master.h"

namespace throng {

class MasterServer {
public:
    /// `master` must outlive it, and answer nobody after it.
    static Result<std::unique_ptr<MasterServer>> start(Runtime& runtime, const Address& listen,
                                                       const AcceptLimits& limits, Master& master);

    const Endpoint& endpoint() const { return *endpoint_; }
    void report(Readings& readings) const;

private:
    MasterServer(Runtime& runtime, const AcceptLimits& limits, Master& master,
                 std::unique_ptr<Endpoint> endpoint);

    void refresh();
    void open();

    Runtime& runtime_;
    Master& master_;
    std::unique_ptr<Endpoint> endpoint_;
    ConnectionAcceptor acceptor_;
    wire::ServerList servers_;  ///< While the store fails, the last that it gave.
    bool asked_before_ = false;
    Timer timer_;
};

}  // namespace throng
