#include "proxy/replica/blackboard.h"

#include "proxy/replica/codec.h"
#include "proxy/team.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

/// At least what the update takes in a TeamState.
size_t size_of(const BeliefUpdate& update) {
    size_t size = 9 + update.name.belief.size() + update.name.attribute.size();
    for (const Atom& atom : update.value) {
        const auto* word = std::get_if<std::string>(&atom);
        size += word != nullptr ? 6 + word->size() : 11;
    }
    return size;
}

bool is_of_type(const Beliefs& beliefs, const std::string& name, const char* type) {
    const auto belief = beliefs.all.find(name);
    return belief != beliefs.all.end() && has_type(belief->second, type);
}

}  // namespace

Blackboard::Blackboard(const TeamProgram& program)
    : program_(&program),
      beliefs_(initial_beliefs(program)),
      team_{.loads = team_of(beliefs_).loads},
      running_(next_plans(program, beliefs_, {})) {
    for (const Plan& plan : program.plans) {
        plans_.push_back({plan.precondition.holds(beliefs_), is_among(plan, running_) ? 1U : 0U});
    }
}

Result<void> Blackboard::check(const BeliefUpdate& update) const {
    THRONG_TRY(check_update(update));
    if (is_of_type(program_->beliefs, update.name.belief, kCompositionType)) {
        return bad_input("{}: the team's composition is fixed by its program",
                         update.name.dotted());
    }
    if (!plan_ended_by(update.name)) {
        return {};
    }
    const std::vector<std::string> words(kOutcomeWords.begin(), kOutcomeWords.end());
    const auto* word = single<std::string>(&update.value);
    if (word == nullptr || std::count(words.begin(), words.end(), lower_case(*word)) == 0) {
        return bad_input("{} is not an outcome; {}", update.name.dotted(),
                         suggest(word != nullptr ? *word : "", words));
    }
    return {};
}

Blackboard::Change Blackboard::as_change(BeliefUpdate update) const {
    const auto plan = plan_ended_by(update.name);
    const bool running = plan && is_among(program_->plans[*plan], running_);
    return {std::move(update), running ? plans_[*plan].runs : 0};
}

Result<std::vector<AttributeName>> Blackboard::apply(std::span<const Change> changes) {
    for (const Change& change : changes) {
        THRONG_TRY(check(change.update));
    }
    if (!has_room_for(changes)) {
        return failure("{} was not set: the team's beliefs would be over their limit of {} bytes",
                       changes.front().update.name.dotted(), kMaxBytes);
    }
    std::vector<AttributeName> changed;
    bool capabilities_changed = false;
    for (const auto& [update, run] : changes) {
        const auto plan = run != 0 ? plan_ended_by(update.name) : std::nullopt;
        const bool was_capability = is_of_type(beliefs_, update.name.belief, kCapabilityType);
        if ((!plan || plans_[*plan].runs == run) && set(update)) {
            changed.push_back(update.name);
            capabilities_changed = capabilities_changed || was_capability ||
                                   is_of_type(beliefs_, update.name.belief, kCapabilityType);
        }
    }
    if (capabilities_changed) {
        team_.loads = team_of(beliefs_).loads;
    }
    follow_plans(changed);
    ++revision_;
    return changed;
}

void Blackboard::save(wire::TeamState& state) const {
    state.set_revision(revision_);
    for (const auto& [dotted, size] : sizes_) {
        const size_t dot = dotted.find('.');
        const AttributeName name =
            beliefs_.spelling_of({dotted.substr(0, dot), dotted.substr(dot + 1)});
        write_change({name, *beliefs_.find(name)}, *state.add_changes());
    }
    for (size_t plan = 0; plan < plans_.size(); ++plan) {
        wire::TeamState::PlanState& saved = *state.add_plans();
        saved.set_running(is_among(program_->plans[plan], running_));
        saved.set_runs(plans_[plan].runs);
    }
}

void Blackboard::load(const wire::TeamState& state) {
    revision_ = state.revision();
    for (const wire::BeliefChange& change : state.changes()) {
        if (const auto update = read_change(change); update && check(*update)) {
            set(*update);
        }
    }
    team_.loads = team_of(beliefs_).loads;
    if (state.plans_size() != std::ssize(plans_)) {
        return;
    }
    running_.clear();
    for (int index = 0; index < state.plans_size(); ++index) {
        const Plan& plan = program_->plans[index];
        plans_[index] = {plan.precondition.holds(beliefs_), state.plans(index).runs()};
        if (state.plans(index).running()) {
            running_.push_back(plan.name);
        }
    }
}

std::optional<size_t> Blackboard::plan_ended_by(const AttributeName& name) const {
    for (size_t plan = 0; same_name(name.attribute, kOutcomeAttribute) && plan < plans_.size();
         ++plan) {
        if (same_name(name.belief, program_->plans[plan].name)) {
            return plan;
        }
    }
    return std::nullopt;
}

bool Blackboard::has_room_for(std::span<const Change> changes) const {
    size_t bytes = bytes_;
    for (const Change& change : changes) {
        const auto known = sizes_.find(change.update.name.dotted());
        const size_t before = known != sizes_.end() ? known->second : 0;
        bytes += std::max(size_of(change.update), before) - before;
    }
    return bytes == bytes_ || bytes <= kMaxBytes;
}

bool Blackboard::set(const BeliefUpdate& update) {
    if (const Value* old = beliefs_.find(update.name); old != nullptr && *old == update.value) {
        return false;
    }
    size_t& size = sizes_[update.name.dotted()];
    bytes_ += size_of(update) - size;
    size = size_of(update);
    beliefs_.set(update.name, update.value);
    return true;
}

// A plan that had an outcome is open again when its precondition comes true anew.
void Blackboard::follow_plans(std::vector<AttributeName>& changed) {
    for (size_t index = 0; index < plans_.size(); ++index) {
        const Plan& plan = program_->plans[index];
        const bool was_enabled =
            std::exchange(plans_[index].enabled, plan.precondition.holds(beliefs_));
        const auto ends_it = [&](const AttributeName& name) {
            return plan_ended_by(name) == index;
        };
        if (!was_enabled && plans_[index].enabled &&
            outcome_of(plan, beliefs_) != PlanOutcome::Open &&
            std::none_of(changed.begin(), changed.end(), ends_it)) {
            changed.push_back({plan.name, kOutcomeAttribute});
            set({changed.back(), {kOutcomeWords.front()}});
        }
    }
    const std::vector<std::string> before =
        std::exchange(running_, next_plans(*program_, beliefs_, running_));
    for (size_t index = 0; index < plans_.size(); ++index) {
        const Plan& plan = program_->plans[index];
        if (is_among(plan, running_) && !is_among(plan, before)) {
            ++plans_[index].runs;
        }
    }
}

}  // namespace throng
