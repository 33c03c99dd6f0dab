// Calls the roll of a group that says it is stalled, and rules where that shows no way on.
#pragma once

#include "server/groups/roll_call.h"
#include "server/groups/tribunal.h"

namespace throng {

class Arbiter {
public:
    Arbiter(Membership& members, const Tribunal& tribunal)
        : members_(members), tribunal_(tribunal) {}

    void on_stalled(TimePoint now);
    void on_present(PeerId peer, const wire::Present& answer);
    void tick(TimePoint now);

private:
    std::vector<const Client*> awaited() const;
    void conclude(TimePoint now);

    Membership& members_;
    const Tribunal& tribunal_;
    std::optional<RollCall> roll_call_;
    uint32_t roll_calls_ = 0;
    RateLimit limit_{5, 2};
    TimePoint concluded_ = kLongAgo;
    TimePoint stalled_since_;
};

}  // namespace throng
