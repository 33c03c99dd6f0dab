// A follower's side of an Append: whether it fits the log, whether the super-peer stands behind it,
// and whether its entries obey the rules.
#pragma once

#include "protocol/group/replica.h"

namespace throng {

namespace wire {
class Append;
}

struct AppendOutcome {
    enum class Kind {
        Stored,
        Gap,           ///< It starts after the end of our log, or on another branch.
        Contradicted,  ///< It would take back what we have confirmed.
        Unsealed,      ///< It was forwarded, and the super-peer has not sealed it.
        Refused,       ///< For `charge`. The entries before the refused one are stored.
    };

    Kind kind = Kind::Stored;
    Charge charge{};
    const char* cause = nullptr;
};

AppendOutcome store_append(Replica& replica, PeerId super_peer, const wire::Append& append);

}  // namespace throng
