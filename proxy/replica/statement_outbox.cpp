#include "proxy/replica/statement_outbox.h"

#include "protocol/schema/messages.h"
#include "proxy/replica/codec.h"
#include "proxy/team.pb.h"

namespace throng {

Result<Bytes> StatementOutbox::say(Changes changes) {
    if (unheard_.size() >= kMaxBacklog) {
        return failure("{} updates are already waiting for the team", unheard_.size());
    }
    Statement statement{last_number_ + 1, std::move(changes)};
    Bytes entry = encode(statement);
    if (entry.size() > kMaxStatementBytes) {
        return bad_input("these updates take {} bytes, and at most {} can be set in one step",
                         entry.size(), kMaxStatementBytes);
    }
    ++last_number_;
    unheard_.push_back(std::move(statement));
    return entry;
}

void StatementOutbox::on_applied(uint32_t speaker, uint32_t number, const Changes& changes) {
    while (speaker == speaker_ && !unheard_.empty() && unheard_.front().number <= number) {
        unheard_.pop_front();
    }
    for (const Blackboard::Change& change : changes) {
        if (speaker == speaker_ && change.run == 0) {
            standing_[change.update.name.dotted()] = {number, change.update};
        } else {
            standing_.erase(change.update.name.dotted());
        }
    }
}

std::vector<Bytes> StatementOutbox::repeat_after(uint32_t number) {
    // What was said in one step stays together, and in its order.
    std::map<uint32_t, Changes> missing;
    for (auto next = standing_.begin(); next != standing_.end();) {
        const auto& [said, update] = next->second;
        const bool lost = said > number;
        if (lost) {
            missing[said].push_back({update});
        }
        next = lost ? standing_.erase(next) : std::next(next);
    }
    for (Statement& statement : std::exchange(unheard_, {})) {
        if (statement.number > number) {
            missing[statement.number] = std::move(statement.changes);
        } else {
            // This state has it, but the next may come from someone who never heard it.
            on_applied(speaker_, statement.number, statement.changes);
        }
    }
    std::vector<Bytes> entries;
    entries.reserve(missing.size());
    for (auto& [said, changes] : missing) {
        entries.push_back(encode(unheard_.emplace_back(Statement{said, std::move(changes)})));
    }
    return entries;
}

Bytes StatementOutbox::encode(const Statement& statement) const {
    wire::TeamEntry entry;
    wire::Statement& message = *entry.mutable_statement();
    message.set_speaker(speaker_);
    message.set_number(statement.number);
    for (const auto& [update, run] : statement.changes) {
        wire::BeliefChange& change = *message.add_changes();
        write_change(update, change);
        change.set_run(run);
    }
    return serialise(entry);
}

}  // namespace throng
