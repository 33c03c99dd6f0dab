// One member's view of an action space: messages to the others, the ordered log and the shared
// clock. It knows nothing of the game that is played in it.
#pragma once

#include "protocol/group/checkpoints.h"
#include "protocol/group/decree.h"
#include "protocol/group/oversight.h"
#include "protocol/group/slowness.h"

namespace throng {

class Group final : private Mesh::Listener, private LogHost {
public:
    /// The callbacks must not destroy the group.
    class Listener {
    public:
        virtual ~Listener() = default;

        virtual void on_message(PeerId from, ByteView message) = 0;
        /// Every entry in order: from the first, or from the checkpoint that a newcomer has loaded.
        virtual void on_committed(const LogEntry& entry) = 0;
        virtual void on_super_peer(PeerId peer, Epoch epoch) = 0;
        /// Whether a super-peer may announce that. All members must give the same answer.
        virtual bool may_announce(ByteView /*event*/) const { return true; }
    };

    Group(Runtime& runtime, Endpoint& endpoint, Mesh::Authority authority, const Roster& roster);

    /// Call this before the runtime runs on, or entries are missed. Without a `state`, there are no
    /// checkpoints, and the whole log is kept.
    void set_listener(Listener* listener, CheckpointedState* state = nullptr);
    void update(const Roster& roster);

    Result<void> unicast(PeerId peer, Channel channel, ByteView message,
                         const SendOptions& options = {});
    Result<void> broadcast(Channel channel, ByteView message);
    /// For movement and the like; see Mesh::stream().
    Result<void> stream(ByteView message, const StreamOptions& options = {});

    /// Tells the others that we need no more of the log.
    void finish();
    bool has_finished() const { return finished_.contains(roster().self()); }
    /// Whether every connected member has said the same, so that leaving hurts nobody.
    bool everyone_finished() const;

    const Roster& roster() const { return mesh_.roster(); }
    bool is_super_peer() const { return log_.super_peer() == roster().self(); }
    Mesh& mesh() { return mesh_; }
    const Mesh& mesh() const override { return mesh_; }
    Transfers& transfers() { return transfers_; }
    const Checkpoints& checkpoints() const { return checkpoints_; }
    const SlownessMonitor& slowness() const { return slowness_; }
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

    bool send_log(PeerId peer, Channel channel, ByteView message,
                  const SendOptions& options) override;
    bool takes_checkpoints() const override { return checkpoints_.are_taken() && !has_finished(); }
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
    LogSigner log_signer_;
    Mesh mesh_;
    OrderedLog log_;
    Oversight oversight_;
    Transfers transfers_;
    Checkpoints checkpoints_;
    SlownessMonitor slowness_;
    std::set<PeerId> finished_;
    int checks_outclassed_ = 0;
    Timer handover_timer_;
    Timer revocation_timer_;
    Timer slowness_timer_;
};

}  // namespace throng
