// What one proxy has told its team. When the team starts a new log from someone's state, whatever
// that state lacks is said again, so a change of members or a healed partition loses nothing.
#pragma once

#include <deque>

#include "proxy/replica/blackboard.h"
#include "shared/bytes.h"

namespace throng {

class StatementOutbox {
public:
    static constexpr size_t kMaxBacklog = 512;
    /// Leaves room in a log entry for a seal.
    static constexpr size_t kMaxStatementBytes = 4000;

    using Changes = std::vector<Blackboard::Change>;

    explicit StatementOutbox(uint32_t speaker) : speaker_(speaker) {}

    /// Gives the TeamEntry to broadcast.
    Result<Bytes> say(Changes changes);
    /// Follows everyone's statements, as they are applied.
    void on_applied(uint32_t speaker, uint32_t number, const Changes& changes);
    /// The entries for a new log whose state has our statements up to that number.
    std::vector<Bytes> repeat_after(uint32_t number);

    uint32_t speaker() const { return speaker_; }
    size_t backlog() const { return unheard_.size(); }

private:
    struct Statement {
        uint32_t number;
        Changes changes;
    };

    Bytes encode(const Statement& statement) const;

    uint32_t speaker_;
    uint32_t last_number_ = 0;
    std::deque<Statement> unheard_;
    /// By dotted name, what we have set and nobody has changed since, with its statement's number.
    ByName<std::pair<uint32_t, BeliefUpdate>> standing_;
};

}  // namespace throng
