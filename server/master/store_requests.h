// A social server's requests as work on the store. These run inside a transaction.
#pragma once

#include "server/master/pulse_watch.h"

namespace throng {

/// The enrolled server that has made the request, or else the reply for one that may not.
Result<std::variant<EnrolledServer, wire::MasterReply>> identify(
    Store& store, const Caller& caller, const wire::MasterRequest& request);

Result<wire::MasterReply> serve(Store& store, const MasterSettings& settings, const Caller& caller,
                                const wire::MasterRequest& request, WallTime now,
                                const Liveness& liveness);

Result<void> write_directory(Store& store, const Liveness& liveness, wire::ServerList& list);

}  // namespace throng
