// What every log of an honest super-peer obeys. The rules depend on the log alone, so an entry that
// one honest member holds is good for all, and for a replay.
#pragma once

#include "protocol/group/log_signer.h"

namespace throng {

/// Why `entry`, which is linked, cannot be the next of `chain`; or null. `log_signer` may be null.
const char* breach_of_rules(const LogChain& chain, const LogEntry& entry, LogSigner* log_signer);

/// Whether it has the form of a member's event.
bool is_proposal(const LogEntry& entry);
bool has_room_for_proposals(const LogChain& chain);

}  // namespace throng
