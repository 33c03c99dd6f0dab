// One ordered log for one set of running proxies. Its super-peer is the team's leader.
#pragma once

#include "protocol/group/ordered_log.h"
#include "protocol/mesh/mesh.h"
#include "proxy/council/attendance.h"
#include "proxy/replica/proxy.h"

namespace throng {

class LogSession final : private LogHost {
public:
    /// `names` has the name of peer 1 first.
    LogSession(Runtime& runtime, Mesh& mesh, Proxy& proxy, const std::vector<std::string>& names,
               Standing standing, Attendees attendees);

    /// Takes a message of the topic Log, if it is for this session.
    void receive(PeerId from, ByteView message);

    OrderedLog& log() { return log_; }
    const Standing& standing() const { return standing_; }
    const Attendees& attendees() const { return attendees_; }
    bool working() const { return log_.super_peer() && !log_.stalled(); }
    /// Whether we are the super-peer, and so have applied all that anyone has.
    bool presiding() const;
    /// Whether a fresh log would save memory, or keep the clock from running out.
    bool worn() const;

private:
    bool send_log(PeerId peer, Channel channel, ByteView message,
                  const SendOptions& options) override;
    const Mesh& mesh() const override { return mesh_; }
    void doubt(PeerId peer) override { mesh_.doubt(peer); }
    std::vector<PeerId> rank(const std::vector<PeerId>& candidates) const override;
    void on_committed(const LogEntry& entry) override;
    void on_super_peer(PeerId /*peer*/, Epoch /*epoch*/) override {}

    Mesh& mesh_;
    Proxy& proxy_;
    const std::vector<std::string>& names_;
    Standing standing_;
    Attendees attendees_;
    OrderedLog log_;
};

}  // namespace throng
