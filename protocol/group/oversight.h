// How a member keeps watch on the super-peer, and what it holds against the others.
//
// A lie that a member has seen for itself is enough: it stops following at once. Neglect could be a
// bad network's doing, so it only makes a doubt, and it takes the doubts of a majority to depose.
#pragma once

#include "protocol/group/censorship_monitor.h"
#include "protocol/group/ordered_log.h"
#include "protocol/group/seal_check.h"
#include "protocol/mesh/mesh.h"

namespace throng {

namespace wire {
class OversightMessage;
}

enum class Footing {
    Good,
    /// We have applied entries that the match goes on without, and must join it afresh.
    Forked,
    /// We have had no super-peer that we trust for so long that there is no point in staying.
    Wronged,
};

class Oversight {
public:
    Oversight(Runtime& runtime, Mesh& mesh, OrderedLog& log, LogSigner& log_signer);

    /// For the server, once for each member and charge. One that has lied as the super-peer is
    /// also barred from that office.
    void accuse(const Accusation& accusation);
    /// Call this for as long as the cause lasts. `sufferer` might be the cause itself, so
    /// each member backs it against two super-peers only.
    void doubt(const char* cause, PeerId sufferer);
    /// After the end of the match.
    void stop() { timer_.stop(); }

    void receive(PeerId from, ByteView message);
    void on_contradicted();

    const std::vector<Accusation>& accusations() const { return accusations_; }
    Footing footing() const { return footing_; }

private:
    /// All that holds for one epoch only.
    struct Term {
        Epoch epoch = 0;
        CensorshipMonitor censorship;
        std::map<PeerId, TimePoint> doubters;
        const char* cause = "most members doubt it";
        std::set<PeerId> sufferers;
        std::set<PeerId> followers;  ///< That have shown a seal of this epoch.
        std::optional<TimePoint> contradicted;
    };

    Term& term();
    size_t playing() const;
    void broadcast(Channel channel, const wire::OversightMessage& message);
    void note(const Accusation& accusation);
    void voice_doubt();
    void count_doubts();
    void compare_seals();
    void weigh_contradiction();
    void weigh_leaving();
    void tick();

    Runtime& runtime_;
    Mesh& mesh_;
    OrderedLog& log_;
    LogSigner& log_signer_;
    SealCheck seals_;
    Term term_;
    std::vector<Accusation> accusations_;
    std::map<PeerId, int> depositions_of_;
    std::map<PeerId, int> depositions_for_;
    std::optional<TimePoint> wronged_since_;
    TimePoint doubted_ = kLongAgo;
    Footing footing_ = Footing::Good;
    size_t ticks_ = 0;
    Timer timer_;
};

}  // namespace throng
