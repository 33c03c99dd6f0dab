// A team's mutual beliefs, and the plans that they call for. It is a function of the statements in
// the log, so every proxy's copy is the same at the same revision.
#pragma once

#include <span>

#include "proxy/planning/planner.h"

namespace throng {

namespace wire {
class TeamState;
}

class Blackboard {
public:
    /// Of the attributes that have been set, as they go on the wire. It all fits one message.
    static constexpr size_t kMaxBytes = 40 * 1024;

    struct Change {
        BeliefUpdate update;
        /// For a plan's outcome: news of a run that is over must not end the next one.
        uint32_t run = 0;
    };

    /// `program` must outlive the blackboard.
    explicit Blackboard(const TeamProgram& program);

    /// Fails for what may not be believed, whatever else is.
    Result<void> check(const BeliefUpdate& update) const;
    /// `update`, tied to the run in progress if it is a plan's outcome.
    Change as_change(BeliefUpdate update) const;

    /// All or nothing. Gives the attributes that now have another value.
    Result<std::vector<AttributeName>> apply(std::span<const Change> changes);
    /// Marks a change of something else that decisions depend on, such as the leader.
    void advance() { ++revision_; }
    /// Those who are present, in place of the members that the program lists.
    void set_members(std::vector<std::string> members) { team_.members = std::move(members); }

    void save(wire::TeamState& state) const;
    /// For a new blackboard. What is malformed is left out.
    void load(const wire::TeamState& state);

    const Beliefs& beliefs() const { return beliefs_; }
    const Team& team() const { return team_; }
    const std::vector<std::string>& plans() const { return running_; }
    uint64_t revision() const { return revision_; }

private:
    struct PlanState {
        bool enabled = false;  ///< Whether its precondition holds.
        uint32_t runs = 0;
    };

    /// The index of the plan whose outcome that is.
    std::optional<size_t> plan_ended_by(const AttributeName& name) const;
    bool has_room_for(std::span<const Change> changes) const;
    /// False if it had that value already.
    bool set(const BeliefUpdate& update);
    void follow_plans(std::vector<AttributeName>& changed);

    const TeamProgram* program_;
    Beliefs beliefs_;
    Team team_;
    std::vector<PlanState> plans_;
    std::vector<std::string> running_;
    ByName<size_t> sizes_;  ///< Of the attributes that have been set, by dotted name.
    size_t bytes_ = 0;
    uint64_t revision_ = 0;
};

}  // namespace throng
