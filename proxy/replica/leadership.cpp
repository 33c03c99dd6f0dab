#include "proxy/replica/leadership.h"

namespace throng {

Leadership::Leadership(Runtime& runtime, const TeamProgram& program, const Blackboard& blackboard,
                       const ByName<std::string>& held, TeamAgent& agent, Decided on_decided)
    : program_(program),
      blackboard_(blackboard),
      held_(held),
      agent_(agent),
      on_decided_(std::move(on_decided)),
      start_timer_(runtime, [this] { prepare(); }),
      patience_timer_(runtime, [this] { allocate(); }) {}

void Leadership::reconsider() {
    if (hooks_running_ == 0) {
        start_timer_.start_soon();
    }
}

void Leadership::resign() {
    ++round_;
    hooks_running_ = 0;
    prepared_.clear();
    start_timer_.stop();
    patience_timer_.stop();
}

void Leadership::prepare() {
    prepared_hooks_ = before_hooks(program_, blackboard_.plans());
    prepared_at_ = blackboard_.revision();
    hooks_running_ = prepared_hooks_.size();
    if (hooks_running_ == 0) {
        allocate();
        return;
    }
    patience_timer_.start(TeamAgent::kBeforePatience);
    for (const std::string& hook : prepared_hooks_) {
        agent_.before(hook, [this, round = round_](std::vector<BeliefUpdate> updates) {
            on_prepared(round, std::move(updates));
        });
    }
}

void Leadership::on_prepared(uint64_t round, std::vector<BeliefUpdate> updates) {
    if (round != round_ || hooks_running_ == 0) {
        return;
    }
    std::move(updates.begin(), updates.end(), std::back_inserter(prepared_));
    if (--hooks_running_ == 0) {
        allocate();
    }
}

void Leadership::allocate() {
    const std::vector<BeliefUpdate> updates = std::move(prepared_);
    resign();
    if (blackboard_.revision() != prepared_at_) {
        reconsider();
        // A plan that has started meanwhile must not be allocated ahead of its own hooks.
        if (before_hooks(program_, blackboard_.plans()) != prepared_hooks_) {
            return;
        }
    }
    std::optional<std::pair<Beliefs, Team>> draft;
    if (!updates.empty()) {
        Beliefs beliefs = blackboard_.beliefs();
        for (const BeliefUpdate& update : updates) {
            beliefs.set(update.name, update.value);
        }
        Team team{blackboard_.team().members, team_of(beliefs).loads};
        draft.emplace(std::move(beliefs), std::move(team));
    }
    on_decided_(assign_roles(
        program_, draft ? draft->first : blackboard_.beliefs(),
        draft ? draft->second : blackboard_.team(), blackboard_.plans(), held_,
        [this](const std::string& hook, const std::string& agent, const Beliefs& beliefs) {
            return agent_.preference(hook, agent, beliefs);
        }));
}

}  // namespace throng
