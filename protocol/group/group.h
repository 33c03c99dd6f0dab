// One member's view of an action space: messages to the others, the ordered log and the shared
// clock. It knows nothing of the game that is played in it.
#pragma once

#include "protocol/group/decree.h"
#include "protocol/group/oversight.h"

namespace throng {

class Group final : private Mesh::Listener, private LogHost {
public:
    /// The callbacks must not destroy the group.
    class Listener {
    public:
        virtual ~Listener() = default;

        virtual void on_message(PeerId from, ByteView message) = 0;
        /// Every entry from the first, in order, also to a member that joins late.
        virtual void on_committed(const LogEntry& entry) = 0;
        virtual void on_super_peer(PeerId peer, Epoch epoch) = 0;
        /// Whether a super-peer may announce that. All members must give the same answer.
        virtual bool may_announce(ByteView /*event*/) const { return true; }
    };

    Group(Runtime& runtime, Endpoint& endpoint, Mesh::Authority authority, const Roster& roster);

    /// Call this before the runtime runs on, or entries are missed.
    void set_listener(Listener* listener) { listener_ = listener; }
    void update(const Roster& roster);

    Result<void> unicast(PeerId peer, Channel channel, ByteView message);
    Result<void> broadcast(Channel channel, ByteView message);
    /// For movement and the like; see Mesh::stream().
    Result<void> stream(ByteView message);

    /// Tells the others that we need no more of the log.
    void finish();
    /// Whether every connected member has said the same, so that leaving hurts nobody.
    bool everyone_finished() const;

    const Roster& roster() const { return mesh_.roster(); }
    bool is_super_peer() const { return log_.super_peer() == roster().self(); }
    Mesh& mesh() { return mesh_; }
    const Mesh& mesh() const { return mesh_; }
    const Identity& identity() const { return identity_; }
    const Decree& decree() const { return decree_; }
    Oversight& oversight() { return oversight_; }
    const Oversight& oversight() const { return oversight_; }
    OrderedLog& log() { return log_; }
    const OrderedLog& log() const { return log_; }

private:
    void on_connected(PeerId peer) override;
    void on_disconnected(PeerId peer, const Disconnect& reason) override;
    void on_message(PeerId from, Topic topic, ByteView message) override;

    bool send_log(PeerId peer, Channel channel, ByteView message) override;
    PathQuality quality_to(PeerId peer) const override;
    void doubt(PeerId peer) override;
    std::vector<PeerId> rank(const std::vector<PeerId>& candidates) const override;
    void on_committed(const LogEntry& entry) override;
    void on_super_peer(PeerId peer, Epoch epoch) override;
    const char* objection_to(const LogEntry& entry) const override;
    void on_misconduct(const Accusation& accusation) override { oversight_.accuse(accusation); }
    void on_contradicted() override { oversight_.on_contradicted(); }
    uint32_t newest_generation() const override { return std::max(decree_.generation, 1U); }

    /// False unless it is the server's, and says something new.
    bool take_decree(ByteView bytes);
    void follow(Roster roster);
    void consider_handing_over();

    Listener* listener_ = nullptr;
    const Identity& identity_;
    PublicKey server_key_;
    Decree decree_;
    Notary notary_;
    Mesh mesh_;
    OrderedLog log_;
    Oversight oversight_;
    std::set<PeerId> finished_;
    int checks_outclassed_ = 0;
    Timer handover_timer_;
    Timer revocation_timer_;
};

}  // namespace throng
