// The work of the proxy that leads: after a change it runs the `before` hooks, which may take a
// while, and then allocates roles. Changes that come meanwhile share the next allocation.
#pragma once

#include "proxy/replica/blackboard.h"
#include "proxy/team_agent.h"
#include "shared/runtime/timer.h"

namespace throng {

class Leadership {
public:
    using Decided = std::function<void(Intentions)>;

    /// `blackboard` and `held` are read afresh for each allocation.
    Leadership(Runtime& runtime, const TeamProgram& program, const Blackboard& blackboard,
               const ByName<std::string>& held, TeamAgent& agent, Decided on_decided);

    void reconsider();
    /// Drops an allocation that is under way.
    void resign();
    bool busy() const { return start_timer_.running() || hooks_running_ > 0; }

private:
    void prepare();
    void on_prepared(uint64_t round, std::vector<BeliefUpdate> updates);
    void allocate();

    const TeamProgram& program_;
    const Blackboard& blackboard_;
    const ByName<std::string>& held_;
    TeamAgent& agent_;
    Decided on_decided_;

    uint64_t round_ = 0;
    size_t hooks_running_ = 0;
    std::vector<std::string> prepared_hooks_;
    std::vector<BeliefUpdate> prepared_;
    uint64_t prepared_at_ = 0;  ///< The blackboard's revision when the hooks were called.
    Timer start_timer_;
    Timer patience_timer_;
};

}  // namespace throng
