#include "protocol/transport/dial.h"

namespace throng {
namespace {

/// It grows with each Hello, since a thin line may still hold the earlier ones.
constexpr Duration kHelloInterval = 250ms;
constexpr int kMostHelloIntervals = 3;
/// Anyone on the path can fake a refusal, so the true host gets this long to answer after all.
constexpr Duration kRefusalGrace = 1s;

}  // namespace

Dial::Dial(Wire& wire, DialRequest request, Initiator initiator, TimePoint now)
    : wire_(wire),
      request_(std::move(request)),
      initiator_(std::move(initiator)),
      deadline_(now + request_.timeout) {
    set_paths(request_.paths);
}

void Dial::set_paths(const std::vector<Path>& paths) {
    std::vector<Attempt> attempts;
    for (const Path& path : paths) {
        const auto known = std::find_if(attempts_.begin(), attempts_.end(),
                                        [&](const Attempt& other) { return other.path == path; });
        attempts.push_back(known != attempts_.end() ? *known : Attempt{path});
    }
    attempts_ = std::move(attempts);
}

std::optional<Connection::Handshake> Dial::receive(const Path& path, const Packet& packet,
                                                   TimePoint now) {
    Attempt* attempt = attempt_answered_on(path);
    if (over_ || attempt == nullptr || !answers_.allow(now)) {
        return std::nullopt;
    }
    if (packet.type == PacketType::Cookie) {
        if (const auto cookie = initiator_.read_cookie(packet);
            cookie && cookie != attempt->cookie) {
            attempt->cookie = *cookie;
            send_hello(*attempt, now);
        }
    } else if (packet.type == PacketType::WrongVersion) {
        if (const auto version = initiator_.read_wrong_version(packet)) {
            note_refusal({DisconnectCode::WrongVersion,
                          fmt::format("it speaks protocol version {} and this program speaks {}; "
                                      "update the older of the two",
                                      *version, request_.version)},
                         now);
        }
    } else if (auto answer = initiator_.read_reply(packet)) {
        if (const auto reason = request_.vet(answer->credentials)) {
            note_refusal(*reason, now);
            return std::nullopt;
        }
        over_ = true;
        const auto round_trip =
            attempt->hellos == 1 ? std::optional(now - attempt->sent) : std::nullopt;
        return Connection::Handshake{answer->credentials, answer->remote_id, answer->keys,
                                     request_.version,    attempt->path,     round_trip,
                                     answer->finish};
    }
    return std::nullopt;
}

// A host with several addresses may answer from another than the one we called. We keep sending to
// the one we called, so such an answer cannot redirect anything.
Dial::Attempt* Dial::attempt_answered_on(const Path& path) {
    const Address* from = std::get_if<Address>(&path);
    std::vector<Attempt*> alike;
    for (Attempt& attempt : attempts_) {
        if (attempt.path == path) {
            return &attempt;
        }
        const Address* called = std::get_if<Address>(&attempt.path);
        if (from != nullptr && called != nullptr && from->port == called->port &&
            from->is_v4() == called->is_v4()) {
            alike.push_back(&attempt);
        }
    }
    return alike.size() == 1 ? alike.front() : nullptr;
}

void Dial::tick(TimePoint now) {
    if (over_) {
        return;
    }
    if (now >= deadline_) {
        over_ = true;
        request_.on_failure(refusal_.value_or(
            Disconnect{DisconnectCode::Unreachable,
                       fmt::format("no answer within {:g} s", in_seconds(request_.timeout))}));
        return;
    }
    for (Attempt& attempt : attempts_) {
        if (now - attempt.sent >=
            kHelloInterval * std::clamp(attempt.hellos - 1, 1, kMostHelloIntervals)) {
            send_hello(attempt, now);
        }
    }
}

void Dial::send_hello(Attempt& attempt, TimePoint now) {
    ++attempt.hellos;
    attempt.sent = now;
    wire_.transmit(attempt.path, initiator_.hello(attempt.cookie));
}

void Dial::note_refusal(const Disconnect& reason, TimePoint now) {
    refusal_ = reason;
    deadline_ = std::min(deadline_, now + kRefusalGrace);
}

}  // namespace throng
