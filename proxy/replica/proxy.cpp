#include "proxy/replica/proxy.h"

#include "protocol/schema/messages.h"
#include "proxy/replica/codec.h"
#include "proxy/team.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

/// The attributes that are new, gone or different.
std::vector<AttributeName> differences(const Beliefs& before, const Beliefs& after) {
    std::vector<AttributeName> changed;
    for (const auto& [one, other] : {std::pair(&after, &before), std::pair(&before, &after)}) {
        for (const auto& [belief, attributes] : one->all) {
            for (const auto& [attribute, value] : attributes) {
                const Value* counterpart = other->find({belief, attribute});
                if (counterpart == nullptr || (one == &after && *counterpart != value)) {
                    changed.push_back({belief, attribute});
                }
            }
        }
    }
    return changed;
}

}  // namespace

Proxy::Proxy(Runtime& runtime, const TeamProgram& program, std::string name, TeamAgent& agent,
             TeamChannel& channel)
    : program_(program),
      name_(std::move(name)),
      agent_(agent),
      channel_(channel),
      blackboard_(program),
      outbox_(static_cast<uint32_t>(runtime.random_number())),
      leadership_(runtime, program, blackboard_, held_, agent,
                  [this](Intentions decided) { announce(std::move(decided)); }) {}

Result<void> Proxy::believe(std::vector<BeliefUpdate> updates) {
    StatementOutbox::Changes changes;
    for (BeliefUpdate& update : updates) {
        THRONG_TRY(blackboard_.check(update));
        changes.push_back(blackboard_.as_change(std::move(update)));
    }
    if (changes.empty()) {
        return {};
    }
    auto entry = outbox_.say(std::move(changes));
    THRONG_TRY(entry);
    unsent_.push_back(std::move(*entry));
    send_waiting();
    return {};
}

Result<void> Proxy::conclude(const std::string& plan, PlanOutcome outcome) {
    std::vector<std::string> names;
    for (const Plan& known : program_.plans) {
        if (same_name(known.name, plan)) {
            return believe(
                {{{known.name, kOutcomeAttribute}, {kOutcomeWords[static_cast<size_t>(outcome)]}}});
        }
        names.push_back(known.name);
    }
    return bad_input("unknown plan '{}'; {}", plan, suggest(plan, names));
}

void Proxy::begin(std::vector<std::string> members, ByteView state) {
    suspend();
    const wire::TeamState saved = parse<wire::TeamState>(state).value_or(wire::TeamState());
    const Blackboard former = std::exchange(blackboard_, Blackboard(program_));
    blackboard_.load(saved);
    blackboard_.set_members(std::move(members));

    held_.clear();
    last_statements_.clear();
    for (const wire::TeamState::Member& member : saved.members()) {
        last_statements_[member.name()] = {member.speaker(), member.number()};
        if (std::string role = role_name(program_, member.role()); !role.empty()) {
            held_[member.name()] = std::move(role);
        }
    }

    const auto [speaker, number] = last_statements_[name_];
    const std::vector<Bytes> entries =
        outbox_.repeat_after(speaker == outbox_.speaker() ? number : 0);
    unsent_.assign(entries.begin(), entries.end());
    active_ = true;
    send_waiting();
    if (const auto changed = differences(former.beliefs(), beliefs()); !changed.empty()) {
        agent_.on_beliefs(*this, changed);
    }
}

void Proxy::suspend() {
    active_ = false;
    logging_ = false;
    leader_.clear();
    early_.reset();
    unlogged_.clear();
    leadership_.resign();
}

void Proxy::set_leader(const std::string& leader) {
    if (!active_ || leader == leader_) {
        return;
    }
    leader_ = leader;
    leadership_.resign();
    announced_ = false;
    unlogged_.clear();
    blackboard_.advance();
    newest_ = {blackboard_.revision(), 0};
    if (std::pair team(members(), leader_); team != told_team_) {
        told_team_ = std::move(team);
        agent_.on_team(*this);
    }
    on_revised();
}

void Proxy::deliver(const std::string& sender, ByteView entry) {
    const auto parsed = active_ ? parse<wire::TeamEntry>(entry) : std::nullopt;
    if (parsed && parsed->has_statement()) {
        apply(sender, parsed->statement());
    } else if (parsed && parsed->has_decision()) {
        logging_ = logging_ && sender != name_;
        if (auto notice = read(sender, parsed->decision())) {
            adopt(std::move(*notice));
        }
    }
    send_waiting();
}

void Proxy::hear(const std::string& sender, ByteView decision) {
    const auto parsed = active_ ? parse<wire::Decision>(decision) : std::nullopt;
    auto notice = parsed ? read(sender, *parsed) : std::nullopt;
    if (notice && notice->stamp.first > blackboard_.revision()) {
        early_ = std::move(notice);
    } else if (notice) {
        adopt(std::move(*notice));
    }
}

Bytes Proxy::state() const {
    wire::TeamState state;
    blackboard_.save(state);
    ByName<std::pair<uint32_t, uint32_t>> known = last_statements_;
    for (const std::string& member : members()) {
        known[member];
    }
    for (const auto& [name, last] : known) {
        wire::TeamState::Member& member = *state.add_members();
        member.set_name(name);
        if (const auto held = held_.find(name); held != held_.end()) {
            member.set_role(role_number(program_, held->second));
        }
        member.set_speaker(last.first);
        member.set_number(last.second);
    }
    return serialise(state);
}

void Proxy::apply(const std::string& sender, const wire::Statement& statement) {
    StatementOutbox::Changes changes;
    for (const wire::BeliefChange& change : statement.changes()) {
        if (auto update = read_change(change)) {
            changes.push_back({std::move(*update), change.run()});
        }
    }
    const auto changed = blackboard_.apply(changes);
    last_statements_[sender] = {statement.speaker(), statement.number()};
    outbox_.on_applied(statement.speaker(), statement.number(),
                       changed ? changes : StatementOutbox::Changes());
    if (!changed) {
        if (sender == name_) {
            agent_.on_refused(changed.error());
        }
        return;
    }
    if (!changed->empty()) {
        agent_.on_beliefs(*this, *changed);
    }
    on_revised();
}

std::optional<Proxy::Notice> Proxy::read(const std::string& sender,
                                         const wire::Decision& decision) const {
    const Stamp stamp{decision.basis(), decision.number()};
    auto intentions = stamp > newest_ || leader_.empty()
                          ? read_intentions(decision, program_, members())
                          : std::nullopt;
    return intentions ? std::optional(Notice{sender, stamp, std::move(*intentions)}) : std::nullopt;
}

void Proxy::adopt(Notice notice) {
    if (notice.sender != leader_ || notice.stamp <= newest_ ||
        notice.stamp.first > blackboard_.revision()) {
        return;
    }
    newest_ = notice.stamp;
    held_ = notice.intentions.roles;
    if (!std::exchange(told_intentions_, true) || notice.intentions != intentions_) {
        intentions_ = std::move(notice.intentions);
        agent_.on_intentions(*this);
    }
}

void Proxy::on_revised() {
    if (early_ && early_->stamp.first <= blackboard_.revision()) {
        adopt(*std::exchange(early_, std::nullopt));
    }
    if (leader_ == name_) {
        leadership_.reconsider();
    }
}

// The log makes a decision certain. The notice only gets it there a round trip and a half sooner.
void Proxy::announce(Intentions intentions) {
    if (std::exchange(announced_, true) && intentions == intentions_) {
        return;
    }
    const Stamp stamp{blackboard_.revision(), ++decisions_};
    wire::TeamEntry entry;
    entry.mutable_decision()->set_basis(stamp.first);
    entry.mutable_decision()->set_number(stamp.second);
    write_intentions(intentions, program_, members(), *entry.mutable_decision());
    channel_.notify(name_, serialise(entry.decision()));
    unlogged_ = serialise(entry);
    send_waiting();
    adopt({name_, stamp, std::move(intentions)});
}

void Proxy::send_waiting() {
    if (active_ && !logging_ && !unlogged_.empty() && channel_.broadcast(name_, unlogged_)) {
        logging_ = true;
        unlogged_.clear();
    }
    while (active_ && !unsent_.empty() && channel_.broadcast(name_, unsent_.front())) {
        unsent_.pop_front();
    }
}

}  // namespace throng
