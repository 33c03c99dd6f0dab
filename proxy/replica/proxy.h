// One agent's proxy: a copy of the blackboard, and the leader's decisions. It has no socket inside.
// A Council or a Squad gives it an ordered log, and starts a new one when the members change.
#pragma once

#include "proxy/replica/leadership.h"
#include "proxy/replica/statement_outbox.h"

namespace throng {

namespace wire {
class Decision;
class Statement;
}  // namespace wire

/// A proxy's way to its team.
class TeamChannel {
public:
    virtual ~TeamChannel() = default;

    /// Atomic broadcast: every member, the sender too, is later given `entry` by deliver(), and all
    /// in one order. False if too much is waiting already.
    virtual bool broadcast(const std::string& sender, ByteView entry) = 0;
    /// Straight to the other members, for hear(). It may be lost.
    virtual void notify(const std::string& sender, ByteView decision) = 0;
};

class Proxy final : public TeamProxy {
public:
    /// The program, the agent and the channel must outlive the proxy.
    Proxy(Runtime& runtime, const TeamProgram& program, std::string name, TeamAgent& agent,
          TeamChannel& channel);

    Result<void> believe(std::vector<BeliefUpdate> updates) override;
    Result<void> conclude(const std::string& plan, PlanOutcome outcome) override;
    size_t backlog() const override { return outbox_.backlog(); }
    const std::string& name() const override { return name_; }
    const Beliefs& beliefs() const override { return blackboard_.beliefs(); }
    const Intentions& intentions() const override { return intentions_; }
    const std::vector<std::string>& members() const override { return blackboard_.team().members; }
    const std::string& leader() const override { return leader_; }

    /// Starts on a new log, from a member's state(). Until then, what we say is kept.
    void begin(std::vector<std::string> members, ByteView state);
    /// The log has ended.
    void suspend();
    /// These two must come in the same order at every member.
    void set_leader(const std::string& leader);
    void deliver(const std::string& sender, ByteView entry);
    void hear(const std::string& sender, ByteView decision);

    Bytes state() const;
    /// Whether we lead, and have a decision to make or to get into the log.
    bool deciding() const { return leadership_.busy() || logging_; }
    const TeamProgram& program() const { return program_; }
    const Blackboard& blackboard() const { return blackboard_; }

private:
    /// Orders decisions: the revision that the leader saw, and its count of its decisions.
    using Stamp = std::pair<uint64_t, uint32_t>;

    struct Notice {
        std::string sender;
        Stamp stamp;
        Intentions intentions;
    };

    void apply(const std::string& sender, const wire::Statement& statement);
    std::optional<Notice> read(const std::string& sender, const wire::Decision& decision) const;
    void adopt(Notice notice);
    void on_revised();
    void announce(Intentions intentions);
    void send_waiting();

    const TeamProgram& program_;
    std::string name_;
    TeamAgent& agent_;
    TeamChannel& channel_;
    Blackboard blackboard_;
    StatementOutbox outbox_;
    /// By member: the speaker and the number of its latest statement.
    ByName<std::pair<uint32_t, uint32_t>> last_statements_;
    bool active_ = false;
    std::deque<Bytes> unsent_;

    std::string leader_;
    Intentions intentions_;
    /// The roles that the next allocation keeps where it can. They come with a state, too.
    ByName<std::string> held_;
    Stamp newest_;
    std::optional<Notice> early_;  ///< One that is ahead of our blackboard.
    std::pair<std::vector<std::string>, std::string> told_team_;
    bool told_intentions_ = false;

    // As the leader:
    Leadership leadership_;
    uint32_t decisions_ = 0;
    bool announced_ = false;
    bool logging_ = false;  ///< One decision is on its way through the log at a time,
    Bytes unlogged_;        ///< and the newest waits here.
};

}  // namespace throng
