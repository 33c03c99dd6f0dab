// A social server's requests as work on the store. These run inside a transaction.
#pragma once

#include "server/master/terms.h"

namespace throng {

/// The enrolled server that has made the request, or else the reply for one that may not.
Result<std::variant<EnrolledServer, wire::MasterReply>> identify(
    Store& store, const Caller& caller, const wire::MasterRequest& request);

Result<wire::MasterReply> serve(Store& store, const MasterSettings& settings, const Caller& caller,
                                const wire::MasterRequest& request, WallTime now);

Result<void> write_directory(Store& store, WallTime now, wire::ServerList& list);

}  // namespace throng
