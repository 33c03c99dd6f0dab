#include "protocol/mesh/mesh.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kMaintenanceInterval = 100ms;
constexpr Duration kLongDownloadQueue = 150ms;
/// No one sender can drain a queue that all of them fill, and the log must have room in it.
constexpr Duration kStreamIntervalOnThinDownload = 100ms;
constexpr Duration kReportInterval = 2s;
/// A change of links is reported sooner, but no sooner than this.
constexpr Duration kLeastReportGap = 300ms;
constexpr double kBytesPerKbit = 125;
/// In bytes a second: twice what a peer sends of its own. With less, the server relays better.
constexpr double kUploadOfRelayForLink = 7000;
constexpr Duration kReportDelay = 100ms;
/// The longest interval between updates that counts as their pace, and not as an outage.
constexpr Duration kSlowestStream = 400ms;

/// Each series of each origin replaces only itself.
uint32_t slot_of(Topic topic, PeerId origin, uint8_t series) {
    return uint32_t{raw(topic)} << 24 | uint32_t{raw(origin)} << 8 | series;
}

Bytes with_topic(Topic topic, ByteView message) {
    Bytes bytes(1 + message.size(), raw(topic));
    std::copy(message.begin(), message.end(), bytes.begin() + 1);
    return bytes;
}

Result<void> check_size(size_t size, size_t limit) {
    if (size > limit) {
        return bad_input("a message of {} bytes is over the limit of {} bytes", size, limit);
    }
    return {};
}

bool same_links(const LinkReport& a, const LinkReport& b) {
    return std::equal(a.costs.begin(), a.costs.end(), b.costs.begin(), b.costs.end(),
                      [](const auto& x, const auto& y) { return x.first == y.first; });
}

}  // namespace

Mesh::Mesh(Runtime& runtime, Endpoint& endpoint, Authority authority, Roster roster,
           Listener& listener)
    : runtime_(runtime),
      endpoint_(endpoint),
      authority_(std::move(authority)),
      listener_(listener),
      maintenance_timer_(runtime, [this] { maintain(); }) {
    endpoint_.set_router([this](const RelayFrame& frame) { pass_on(frame); });
    update(std::move(roster));
    maintenance_timer_.repeat(kMaintenanceInterval);
}

Mesh::~Mesh() {
    // Relayed links say goodbye first, while the links that carry them are still open.
    for (const bool direct_too : {false, true}) {
        for (auto& [peer, neighbour] : neighbours_) {
            const Connection* open = neighbour.link->connection();
            if (direct_too ||
                (open != nullptr && kind_of(open->paths().active()) != PathKind::Direct)) {
                neighbour.link->close({DisconnectCode::Left, "the player left the match"});
            }
        }
    }
    endpoint_.listen(std::nullopt);
    endpoint_.set_router(nullptr);
}

void Mesh::update(Roster roster) {
    roster_ = std::move(roster);
    endpoint_.listen(Endpoint::Reception{.certificate = roster_.certificate,
                                         .on_call = [this](Connection& call) { answer(call); }});
    for (auto entry = neighbours_.begin(); entry != neighbours_.end();) {
        if (roster_.find(entry->first) != nullptr) {
            ++entry;
            continue;
        }
        entry->second.link->close({DisconnectCode::NotAMember, "you are no longer in this match"});
        link_map_.forget(entry->first);
        entry = neighbours_.erase(entry);
    }
    for (const Member& member : roster_.members) {
        const PeerId peer = member.voter.peer;
        if (peer != roster_.self() && !neighbours_.contains(peer)) {
            PeerLink::Owner& owner = *this;
            neighbours_[peer].link = std::make_unique<PeerLink>(runtime_, endpoint_, owner, peer);
        }
    }
    maintain();
}

void Mesh::set_filters(Filter outgoing, Filter incoming) {
    outgoing_ = std::move(outgoing);
    incoming_ = std::move(incoming);
}

Result<void> Mesh::send(PeerId peer, Topic topic, Channel channel, ByteView message,
                        const SendOptions& options) {
    THRONG_TRY(check_size(message.size(), max_message_size(channel) - 1));
    Connection* open = connection(peer);
    if (open == nullptr) {
        return failure("peer {} is not connected", raw(peer));
    }
    if (!outgoing_) {
        return open->send(channel, with_topic(topic, message), options);
    }
    Bytes changed(message.begin(), message.end());
    return outgoing_(peer, topic, changed)
               ? open->send(channel, with_topic(topic, changed), options)
               : Result<void>();
}

Result<void> Mesh::broadcast(Topic topic, Channel channel, ByteView message,
                             const SendOptions& options) {
    THRONG_TRY(check_size(message.size(), max_message_size(channel) - 1));
    Result<void> outcome;
    for (const PeerId peer : connected_peers()) {
        if (const auto sent = send(peer, topic, channel, message, options); !sent) {
            outcome = sent.error().within(roster_.name_of(peer));
        }
    }
    return outcome;
}

Result<void> Mesh::stream(ByteView message, const StreamOptions& options,
                          std::optional<PeerId> spared) {
    THRONG_TRY(check_size(message.size(),
                          max_message_size(Channel::Unreliable) - 1 - Delegation::kOverhead));
    for (auto& [peer, neighbour] : neighbours_) {
        if (neighbour.streamed &&
            runtime_.now() - *neighbour.streamed > neighbour.suspicious_silence()) {
            neighbour.streamed.reset();
            doubt(peer);
        }
    }
    const uint32_t slot = slot_of(Topic::Stream, roster_.self(), options.series);
    if (const auto forwarder = has_thin_upload() ? choose_forwarder(spared) : std::nullopt) {
        return send(*forwarder, Topic::Spread, Channel::Unreliable,
                    delegation_.wrap(endpoint_.identity(), roster_, options.series, message),
                    {.slot = slot});
    }
    for (const PeerId peer : connected_peers()) {
        const bool has_thin_download = link_map_.is_thin(peer) && !link_map_.upload_of(peer);
        std::ignore = send(peer, Topic::Stream, Channel::Unreliable, message,
                           {.may_wait = has_thin_download ? kStreamIntervalOnThinDownload : 0ms,
                            .slot = slot,
                            .weight = options.weight ? options.weight(peer) : 1});
    }
    return {};
}

std::optional<PeerId> Mesh::choose_forwarder(std::optional<PeerId> spared) {
    const auto fit = [&](PeerId peer) {
        const Connection* open = connection(peer);
        return open != nullptr && !seems_thin(peer) && !link_map_.upload_of(peer) &&
               open->paths().active_gauge().usable() &&
               runtime_.now() - open->last_heard() < neighbours_.at(peer).suspicious_silence();
    };
    if (forwarder_ && forwarder_ != spared && fit(*forwarder_)) {
        return forwarder_;
    }
    std::vector<PeerId> order = link_map_.ranked(connected_peers());
    std::stable_partition(order.begin(), order.end(), [&](PeerId peer) { return peer != spared; });
    const auto best = std::find_if(order.begin(), order.end(), fit);
    forwarder_ = best != order.end() ? std::optional(*best) : std::nullopt;
    return forwarder_;
}

void Mesh::doubt(PeerId peer) {
    Connection* doubted = connection(peer);
    if (doubted != nullptr) {
        doubted->paths().doubt();
    }
    if (doubted == nullptr ||
        runtime_.now() - doubted->last_heard() > neighbours_.at(peer).suspicious_silence()) {
        for (const PeerId other : connected_peers()) {
            connection(other)->paths().avoid(peer, runtime_.now());
        }
    }
}

void Mesh::on_relay_frame(PeerId from, const RelayFrame& frame) {
    if (frame.route.after(from) != roster_.self()) {
        return;
    }
    const auto sender = neighbours_.find(from);
    if (frame.route.hosts().back() == roster_.self()) {
        endpoint_.receive_relayed(frame);
    } else if (sender != neighbours_.end() && !thin() && !frame.route.uses_server() &&
               endpoint_.uplink().admits_relayed(frame.datagram.size()) &&
               sender->second.relayed.allow(runtime_.now(), frame.datagram.size())) {
        pass_on(frame);
    }
}

void Mesh::pass_on(const RelayFrame& frame) {
    const auto next = frame.route.after(roster_.self());
    if (next == kServerPeer) {
        authority_.relay(frame);
    } else if (Connection* open = next ? connection(*next) : nullptr) {
        open->relay(frame);
    }
}

Connection* Mesh::connection(PeerId peer) const {
    const auto neighbour = neighbours_.find(peer);
    return neighbour != neighbours_.end() ? neighbour->second.link->connection() : nullptr;
}

PathQuality Mesh::quality_to(PeerId peer) const {
    const Connection* open = connection(peer);
    return open != nullptr ? open->quality() : PathQuality();
}

std::vector<PeerId> Mesh::connected_peers() const {
    std::vector<PeerId> peers;
    for (const auto& [peer, neighbour] : neighbours_) {
        if (neighbour.link->connection() != nullptr) {
            peers.push_back(peer);
        }
    }
    return peers;
}

std::vector<PeerId> Mesh::rank_donors(std::vector<PeerId> peers, std::optional<PeerId> busy) const {
    std::erase_if(peers, [this](PeerId peer) { return connection(peer) == nullptr; });
    const auto grade = [&](PeerId peer) {
        const Connection& open = *connection(peer);
        return std::tuple(!open.paths().active_gauge().usable(), seems_thin(peer),
                          link_map_.upload_of(peer).has_value(), kind_of(open.paths().active()),
                          peer == busy, open.quality().cost());
    };
    std::stable_sort(peers.begin(), peers.end(),
                     [&](PeerId a, PeerId b) { return grade(a) < grade(b); });
    return peers;
}

std::string Mesh::route_to(PeerId peer) const {
    return describe_route(connection(peer)->paths().active(),
                          [this](PeerId relay) { return roster_.name_of(relay); });
}

void Mesh::redial(PeerId peer) {
    const Disconnect reason{DisconnectCode::TimedOut, "it has been silent for too long"};
    if (connection(peer) != nullptr) {
        neighbours_.at(peer).link->close(reason);
        on_link_down(peer, reason);
    }
}

std::optional<Disconnect> Mesh::vet(PeerId peer, const Credentials& credentials) {
    auto refusal = reason_to_refuse(peer, credentials);
    if (refusal) {
        listener_.on_refused(peer, *refusal);
    }
    return refusal;
}

std::optional<Disconnect> Mesh::reason_to_refuse(PeerId peer,
                                                 const Credentials& credentials) const {
    const auto& certificate = credentials.certificate;
    if (!certificate) {
        return Disconnect{DisconnectCode::BadCertificate, "a peer needs a certificate"};
    }
    if (const auto verdict = certificate->check(authority_.key, authority_.now());
        verdict != Certificate::Verdict::Valid) {
        return Disconnect{DisconnectCode::BadCertificate,
                          fmt::format("the certificate {}", describe(verdict))};
    }
    if (certificate->role != Certificate::Role::Peer || certificate->match != roster_.match() ||
        certificate->peer != peer || !neighbours_.contains(peer)) {
        return Disconnect{DisconnectCode::NotAMember,
                          "the certificate is not that of a member of this match"};
    }
    return std::nullopt;
}

void Mesh::answer(Connection& connection) {
    const Credentials& credentials = connection.credentials();
    const PeerId peer = credentials.certificate ? credentials.certificate->peer : kServerPeer;
    if (const auto refusal = vet(peer, credentials)) {
        connection.close(*refusal);
    } else {
        neighbours_.at(peer).link->adopt(connection);
    }
}

void Mesh::on_link_up(PeerId peer) {
    log::debug("connected to {}, {}", roster_.name_of(peer), route_to(peer));
    neighbours_.at(peer).report_serial = 0;  // A process that has restarted counts afresh.
    listener_.on_connected(peer);
}

void Mesh::on_link_down(PeerId peer, const Disconnect& reason) {
    log::debug("lost {}: {}", roster_.name_of(peer), reason.sentence);
    link_map_.forget(peer);
    doubt(peer);
    listener_.on_disconnected(peer, reason);
}

void Mesh::on_link_message(PeerId peer, ByteView message) {
    ByteReader reader(message);
    const auto topic = reader.number<Topic>();
    if (topic == Topic::Links) {
        receive_links(peer, reader.rest());
    } else if (topic == Topic::Spread || topic == Topic::Forwarded) {
        receive_delegated(peer, topic, reader.rest());
    } else {
        neighbours_.at(peer).delegates = neighbours_.at(peer).delegates && topic != Topic::Stream;
        deliver(peer, topic, reader.rest());
    }
}

void Mesh::deliver(PeerId from, Topic topic, ByteView message) {
    if (topic == Topic::Stream) {
        Neighbour& neighbour = neighbours_.at(from);
        const auto before = std::exchange(neighbour.streamed, runtime_.now());
        const Duration interval = before ? runtime_.now() - *before : kSlowestStream;
        if (interval > 0s) {
            neighbour.stream_interval +=
                (std::min(interval, kSlowestStream) - neighbour.stream_interval) / 8;
        }
    }
    Bytes changed;
    if (incoming_) {
        changed.assign(message.begin(), message.end());
        if (!incoming_(from, topic, changed)) {
            return;
        }
        message = changed;
    }
    listener_.on_message(from, topic == Topic::Stream ? Topic::Application : topic, message);
}

void Mesh::receive_links(PeerId from, ByteView message) {
    const auto parsed = parse<wire::LinkReport>(message);
    uint32_t& newest = neighbours_.at(from).report_serial;
    if (!parsed || parsed->serial() <= newest || parsed->peers_size() != parsed->costs_size() ||
        parsed->peers_size() > static_cast<int>(kMaxPeers)) {
        return;
    }
    newest = parsed->serial();
    LinkReport report{.thin = parsed->thin()};
    if (parsed->upload_kbit() > 0) {
        report.upload = parsed->upload_kbit() * kBytesPerKbit;
    }
    for (int i = 0; i < parsed->peers_size(); ++i) {
        report.costs[static_cast<PeerId>(parsed->peers(i))] = 1ms * parsed->costs(i);
    }
    link_map_.update(from, std::move(report), runtime_.now());
}

void Mesh::receive_delegated(PeerId from, Topic topic, ByteView message) {
    const auto opened = delegation_.open(roster_, message);
    if (!opened) {
        return;
    }
    const auto cost = static_cast<double>(message.size() * neighbours_.size());
    if (topic == Topic::Spread && opened->origin == from &&
        neighbours_.at(from).relayed.allow(runtime_.now(), cost)) {
        for (const PeerId peer : connected_peers()) {
            if (peer != from) {
                std::ignore = send(peer, Topic::Forwarded, Channel::Unreliable, message,
                                   {.slot = slot_of(Topic::Forwarded, from, opened->series)});
            }
        }
    }
    neighbours_.at(opened->origin).delegates = true;
    deliver(opened->origin, Topic::Stream, opened->payload);
}

bool Mesh::has_download_queue(Duration longer_than) const {
    const std::vector<PeerId> peers = connected_peers();
    const size_t late = std::count_if(peers.begin(), peers.end(), [&](PeerId peer) {
        return connection(peer)->queue_delay_back() > longer_than;
    });
    return late >= 2 && 2 * late > peers.size();
}

bool Mesh::seems_thin(PeerId peer) const {
    // A full uplink may lose the report that says so, but delegated updates show it too.
    return link_map_.is_thin(peer) || neighbours_.at(peer).delegates;
}

std::optional<Route> Mesh::useful_detour(PeerId peer) const {
    const Connection* open = connection(peer);
    const auto direct = open != nullptr ? open->paths().direct() : std::nullopt;
    if (direct && (thin() || seems_thin(peer))) {
        return std::nullopt;  // Every route starts or ends on the same small uplink.
    }
    const bool healthy = direct && !open->paths().active_gauge().troubled();
    // A detour must be clearly better than a direct path that works.
    const Duration limit =
        healthy ? direct->second.cost() - PathSet::kCostPerRelay : Duration::max();
    return link_map_.best_detour(roster_.self(), peer, limit);
}

void Mesh::maintain() {
    link_map_.drop_stale(runtime_.now());
    line_.update(uplink(), connected_peers().size(), runtime_.now());
    line_.update_download(has_download_queue(kLongDownloadQueue), runtime_.now());
    report_links();
    const std::function<bool(PeerId)> is_busy = [this](PeerId relay) {
        const auto upload = link_map_.upload_of(relay);
        return upload && *upload < kUploadOfRelayForLink * static_cast<double>(neighbours_.size());
    };
    for (auto& [peer, neighbour] : neighbours_) {
        if (Connection* open = neighbour.link->connection()) {
            open->paths().spare(is_busy, runtime_.now());
            open->paths().set_frugal(uplink().is_short() || seems_thin(peer) ||
                                     link_map_.upload_of(peer));
        }
        neighbour.link->maintain(roster_.find(peer)->addresses, useful_detour(peer));
    }
}

void Mesh::report_links() {
    const TimePoint now = runtime_.now();
    LinkReport report{.thin = thin(), .upload = uplink().known_limit()};
    for (const PeerId peer : connected_peers()) {
        if (const auto direct = connection(peer)->paths().direct()) {
            report.costs[peer] = direct->second.cost();
        }
    }
    link_map_.update(roster_.self(), report, now);
    const bool urgent = report.thin != reported_.thin ||
                        report.upload.has_value() != reported_.upload.has_value() ||
                        (!report.thin && !same_links(report, reported_));
    if (now - reported_at_ < (urgent ? kLeastReportGap : kReportInterval)) {
        return;
    }
    wire::LinkReport message;
    message.set_serial(++report_serial_);
    message.set_thin(report.thin);
    message.set_upload_kbit(static_cast<uint32_t>(report.upload.value_or(0) / kBytesPerKbit));
    for (const auto& [peer, cost] : report.costs) {
        message.add_peers(raw(peer));
        message.add_costs(static_cast<uint32_t>(whole_ms(cost)));
    }
    std::ignore =
        broadcast(Topic::Links, Channel::Control, serialise(message),
                  {.may_wait = kReportDelay, .slot = slot_of(Topic::Links, roster_.self(), 0)});
    reported_ = std::move(report);
    reported_at_ = now;
}

}  // namespace throng
