// The C++ interface between an agent and its proxy. The agent says what it learns, and is told what
// the team believes and which role it has. All calls, both ways, are on the runtime's thread.
#pragma once

#include <chrono>
#include <functional>

#include "proxy/planning/planner.h"

namespace throng {

/// An agent's proxy, as the agent sees it.
class TeamProxy {
public:
    virtual ~TeamProxy() = default;

    /// Makes the updates mutual belief, all in one step. They show in beliefs() only once the whole
    /// team has them in its order.
    virtual Result<void> believe(std::vector<BeliefUpdate> updates) = 0;
    /// Tells the team that a plan's goal is achieved, impossible or irrelevant, which releases its
    /// roles.
    virtual Result<void> conclude(const std::string& plan, PlanOutcome outcome) = 0;
    /// How many of those two have not reached the team yet.
    virtual size_t backlog() const = 0;

    virtual const std::string& name() const = 0;
    virtual const Beliefs& beliefs() const = 0;
    virtual const Intentions& intentions() const = 0;
    /// Those who are present. Empty until the team has formed.
    virtual const std::vector<std::string>& members() const = 0;
    /// Empty while there is none.
    virtual const std::string& leader() const = 0;

    /// Empty for none.
    std::string role() const {
        const auto held = intentions().roles.find(name());
        return held != intentions().roles.end() ? held->second : "";
    }
};

/// Override what you need. A callback may use the proxy, but must not destroy it.
class TeamAgent {
public:
    /// Takes updates that count for one allocation only, and that the team does not see.
    using Prepared = std::function<void(std::vector<BeliefUpdate>)>;

    /// How long an allocation waits for before().
    static constexpr std::chrono::milliseconds kBeforePatience{250};

    virtual ~TeamAgent() = default;

    /// The plans or someone's role have changed.
    virtual void on_intentions(TeamProxy& /*proxy*/) {}
    virtual void on_beliefs(TeamProxy& /*proxy*/, const std::vector<AttributeName>& /*changed*/) {}
    /// The members or the leader have changed.
    virtual void on_team(TeamProxy& /*proxy*/) {}
    /// An update that believe() took has turned out not to fit.
    virtual void on_refused(const Error& /*error*/) {}

    /// On the leader, ahead of each allocation of a role whose `before` is `hook`. `done` may be
    /// called later, for as long as the proxy lives.
    virtual void before(const std::string& /*hook*/, const Prepared& done) { done({}); }
    /// On the leader; see Preference.
    virtual std::optional<double> preference(const std::string& /*hook*/,
                                             const std::string& /*agent*/,
                                             const Beliefs& /*beliefs*/) {
        return std::nullopt;
    }
};

}  // namespace throng
