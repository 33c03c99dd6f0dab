// The proxies of one team in a match, as far as they live on this peer. Their entries travel in
// the match's own log, sealed with a key that only the team's hosts have.
//
// Each change of the team's members or their hosts opens an *era*. The host of the first member
// makes a new key, and gives it to the other hosts together with its program and its state.
#pragma once

#include <set>

#include "protocol/group/log_chain.h"
#include "proxy/replica/proxy.h"
#include "proxy/squad/team_seal.h"

namespace throng {

namespace wire {
class SquadMessage;
}

struct SquadMember {
    std::string name;
    PeerId host{};

    friend bool operator==(const SquadMember&, const SquadMember&) = default;
};

class Squad final : private TeamChannel {
public:
    /// With a full blackboard, it still fits one message.
    static constexpr size_t kMaxProgramBytes = 16 * 1024;

    /// The game's side: it wraps the squad's messages in its own, and supplies the agents.
    class Host {
    public:
        virtual ~Host() = default;

        virtual const Roster& roster() const = 0;
        virtual bool propose_sealed(ByteView entry) = 0;
        /// Reliably, and encrypted from end to end.
        virtual void send_to_squad(PeerId peer, ByteView message) = 0;
        /// For a member that lives on this peer. It must last for as long as the member does.
        virtual TeamAgent& agent_of(const std::string& member) = 0;
    };

    /// `program` is the text that the team follows when we open an era. It must be valid.
    Squad(Runtime& runtime, Host& host, int team, std::string program);

    /// These two follow the log. The first member leads, so it should be the longest-serving.
    void set_members(std::vector<SquadMember> members, LogIndex index);
    void deliver(PeerId author, ByteView entry);

    void receive(PeerId from, ByteView message);

    /// Null unless that member lives here and has been given the key.
    Proxy* find(const std::string& member) const;

private:
    bool broadcast(const std::string& sender, ByteView entry) override;
    void notify(const std::string& sender, ByteView decision) override;

    bool hosts_here() const;
    /// The other hosts, as far as we may trust them.
    std::set<PeerId> comrades() const;
    wire::SquadMessage make_message() const;
    void request_key();
    void repeat_welcome(PeerId peer, bool with_program);
    void open_era(const SecretKey& key, const std::string& program, ByteView state);
    void unseal(PeerId author, ByteView entry);

    Runtime& runtime_;
    Host& host_;
    int team_;
    std::string own_program_;

    std::vector<SquadMember> members_;
    uint32_t era_ = 0;  ///< The index of the entry that opened it.
    std::optional<TeamSeal> seal_;
    Bytes welcome_;                                ///< If we opened the era: for the other hosts.
    std::vector<std::pair<PeerId, Bytes>> early_;  ///< Entries that came before the key.
    std::pair<PeerId, Bytes> ahead_;         ///< A welcome to an era that our log has not reached.
    std::pair<PeerId, Bytes> early_notice_;  ///< The latest of an era that is not open here yet.
    struct Repeats {
        TimePoint next;
        Duration pause = 2s;
    };
    std::map<PeerId, Repeats> repeats_;  ///< Of the welcome, in this era.

    std::string program_text_;
    std::unique_ptr<TeamProgram> program_;
    ByName<std::unique_ptr<Proxy>> proxies_;
    Timer request_timer_;
};

}  // namespace throng
