// Connects one member of a group to every other, directly where the network allows it and through
// relays where it does not.
#pragma once

#include "protocol/mesh/delegation.h"
#include "protocol/mesh/link_map.h"
#include "protocol/mesh/peer_link.h"
#include "protocol/mesh/thin_line.h"

namespace throng {

/// The first byte of every message between peers.
enum class Topic : uint8_t {
    Links = 1,
    Spread = 2,     ///< A thin peer's broadcast, for the receiver to pass on.
    Forwarded = 3,  ///< Such a broadcast, passed on.
    Log = 4,
    Finished = 5,
    Application = 6,
    Stream = 7,  ///< As Application, for updates that keep coming.
    Oversight = 8,
    Decree = 9,
    Checkpoint = 10,
    Transfer = 11,
};

/// One of a peer's series of updates, such as an entity's movement.
struct StreamOptions {
    /// An update that is still waiting is replaced by the next of its series.
    uint8_t series = 0;
    /// How much each member needs it, for when the budget does not reach to all. Empty: alike.
    std::function<float(PeerId)> weight;
};

class Mesh final : private PeerLink::Owner {
public:
    /// Bytes a second that this peer relays and spreads for any one other.
    static constexpr double kRelayBytesPerSecond = 256 * 1024;

    class Listener {
    public:
        virtual ~Listener() = default;

        /// Reliable messages sent to `peer` before this may have been lost.
        virtual void on_connected(PeerId peer) = 0;
        virtual void on_disconnected(PeerId peer, const Disconnect& reason) = 0;
        virtual void on_message(PeerId from, Topic topic, ByteView message) = 0;
        /// Someone who claims to be `peer` has shown the wrong certificate.
        virtual void on_refused(PeerId /*peer*/, const Disconnect& /*reason*/) {}
    };

    /// What the mesh needs from the server, or from whoever else issued the certificates.
    struct Authority {
        PublicKey key{};
        std::function<WallTime()> now;
        Endpoint::Router relay;
    };

    Mesh(Runtime& runtime, Endpoint& endpoint, Authority authority, Roster roster,
         Listener& listener);
    ~Mesh() override;

    void update(Roster roster);

    /// For the harness, whose cheats and lies are not part of the shipped peer. A filter may change
    /// a message, and gives false to drop it.
    using Filter = std::function<bool(PeerId peer, Topic topic, Bytes& message)>;
    void set_filters(Filter outgoing, Filter incoming);

    Result<void> send(PeerId peer, Topic topic, Channel channel, ByteView message,
                      const SendOptions& options = {});
    /// Goes to the members that are connected now. It fails if it does not fit the queue for one
    /// of them, and the others then still get it.
    Result<void> broadcast(Topic topic, Channel channel, ByteView message,
                           const SendOptions& options = {});

    /// An unreliable broadcast for the application's frequent updates. A thin peer sends it once,
    /// for another to spread, and avoids asking `spared` for that.
    Result<void> stream(ByteView message, const StreamOptions& options,
                        std::optional<PeerId> spared);

    /// Something expected from `peer` has not come: checks the path to it, and if it is altogether
    /// silent, stops relying on it as a relay.
    void doubt(PeerId peer);
    /// Gives the connection up before its timeout, so that a restarted `peer` is found sooner.
    void redial(PeerId peer);

    /// Takes a frame that the peer `from`, or the server, has passed to us.
    void on_relay_frame(PeerId from, const RelayFrame& frame) override;

    const Roster& roster() const { return roster_; }
    const Pacer& uplink() const { return endpoint_.uplink(); }
    const LinkMap& link_map() const { return link_map_; }
    bool thin() const { return line_.thin(); }
    bool has_thin_upload() const { return line_.has_thin_upload(); }
    /// Whether what most peers send us waits that long. Such a queue is in our own line.
    bool has_download_queue(Duration longer_than) const;
    /// Null unless `peer` is connected.
    Connection* connection(PeerId peer) const;
    /// Of the path in use; the defaults unless `peer` is connected.
    PathQuality quality_to(PeerId peer) const;
    std::vector<PeerId> connected_peers() const;
    /// Those of `peers` that are connected, with the best to fetch from first and `busy` late.
    std::vector<PeerId> rank_donors(std::vector<PeerId> peers, std::optional<PeerId> busy) const;
    /// In words, for a connected peer: "direct", or "via" and the relays' names.
    std::string route_to(PeerId peer) const;

private:
    struct Neighbour {
        std::unique_ptr<PeerLink> link;
        RateLimit relayed{kRelayBytesPerSecond, kRelayBytesPerSecond};
        uint32_t report_serial = 0;
        bool delegates = false;
        std::optional<TimePoint> streamed;  ///< When its last update came, until that is doubted.
        Duration stream_interval{};

        /// Between peers that stream, this much silence means trouble.
        Duration suspicious_silence() const {
            return std::max<Duration>(200ms, 3 * stream_interval);
        }
    };

    const Certificate& own_certificate() const override { return roster_.certificate; }
    std::optional<Disconnect> vet(PeerId peer, const Credentials& credentials) override;
    void on_link_up(PeerId peer) override;
    void on_link_down(PeerId peer, const Disconnect& reason) override;
    void on_link_message(PeerId peer, ByteView message) override;

    std::optional<Disconnect> reason_to_refuse(PeerId peer, const Credentials& credentials) const;
    void answer(Connection& connection);
    void pass_on(const RelayFrame& frame);
    void deliver(PeerId from, Topic topic, ByteView message);
    void receive_links(PeerId from, ByteView message);
    void receive_delegated(PeerId from, Topic topic, ByteView message);
    std::optional<PeerId> choose_forwarder(std::optional<PeerId> spared);
    bool seems_thin(PeerId peer) const;
    std::optional<Route> useful_detour(PeerId peer) const;
    void maintain();
    void report_links();

    Runtime& runtime_;
    Endpoint& endpoint_;
    Authority authority_;
    Listener& listener_;
    Roster roster_;
    Filter outgoing_;
    Filter incoming_;
    std::map<PeerId, Neighbour> neighbours_;
    LinkMap link_map_;
    ThinLine line_;
    Delegation delegation_;
    std::optional<PeerId> forwarder_;
    LinkReport reported_;
    TimePoint reported_at_ = kLongAgo;
    uint32_t report_serial_ = 0;
    Timer maintenance_timer_;
};

}  // namespace throng
