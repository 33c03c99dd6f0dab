// Calls the roll of a group that says it is stalled, and rules where that shows no way on.
#pragma once

#include "server/groups/membership.h"
#include "server/groups/roll_call.h"

namespace throng {

class Arbiter {
public:
    explicit Arbiter(Membership& members) : members_(members) {}

    void on_stalled(TimePoint now);
    void on_present(PeerId peer, const wire::Present& answer);
    void tick(TimePoint now);

private:
    std::vector<const Client*> awaited() const;
    void conclude(TimePoint now);

    Membership& members_;
    std::optional<RollCall> roll_call_;
    uint32_t roll_calls_ = 0;
    RateLimit limit_{5, 2};
    TimePoint concluded_ = kLongAgo;
    TimePoint stalled_since_;
};

}  // namespace throng
