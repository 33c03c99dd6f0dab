#include "proxy/council/log_session.h"

namespace throng {
namespace {

constexpr LogPace kPace{.batch_interval = 0s, .author_bytes_per_second = 256 * 1024};

constexpr size_t kWornBytes = 128 * 1024;
constexpr Duration kWornAge = 24h;

}  // namespace

LogSession::LogSession(Runtime& runtime, Mesh& mesh, Proxy& proxy,
                       const std::vector<std::string>& names, Standing standing,
                       Attendees attendees)
    : mesh_(mesh),
      proxy_(proxy),
      names_(names),
      standing_(standing),
      attendees_(std::move(attendees)),
      log_(runtime, *this, MatchId{standing.session}, mesh.roster().self(), kPace) {
    std::vector<Voter> voters;
    for (const auto& [peer, process] : attendees_) {
        voters.push_back({peer});
    }
    log_.set_members(voters);
    log_.obey({1, voters});
}

void LogSession::receive(PeerId from, ByteView message) {
    ByteReader reader(message);
    if (reader.number<uint64_t>() == standing_.session && attendees_.contains(from)) {
        log_.receive(from, reader.rest());
    }
}

bool LogSession::presiding() const {
    const Replica& replica = log_.replica();
    return working() && log_.super_peer() == replica.self &&
           replica.chain.at(replica.committed).epoch == replica.epoch;
}

bool LogSession::worn() const {
    const LogChain& chain = log_.replica().chain;
    const LogIndex entries = chain.last().index;
    return entries * sizeof(LogEntry) + chain.bytes() > kWornBytes || log_.time() > kWornAge;
}

bool LogSession::send_log(PeerId peer, Channel channel, ByteView message,
                          const SendOptions& options) {
    return mesh_.connection(peer) != nullptr &&
           mesh_.send(peer, Topic::Log, channel,
                      ByteWriter().number(standing_.session, 8).append(message).view(), options);
}

std::vector<PeerId> LogSession::rank(const std::vector<PeerId>& candidates) const {
    return mesh_.link_map().ranked(candidates);
}

void LogSession::on_committed(const LogEntry& entry) {
    if (!attendees_.contains(entry.author)) {
        return;
    }
    const std::string& author = names_[raw(entry.author) - 1];
    if (entry.lists_voters) {
        proxy_.set_leader(author);
    } else {
        proxy_.deliver(author, entry.payload);
    }
}

}  // namespace throng
