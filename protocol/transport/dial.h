// An attempt to open a connection: Hellos on every known path until one is answered acceptably.
#pragma once

#include "protocol/transport/connection.h"
#include "security/initiator.h"

namespace throng {

struct DialRequest {
    std::vector<Path> paths;
    std::optional<Certificate> certificate;
    Duration timeout = 5s;
    ConnectionLimits limits;
    uint16_t version = kProtocolVersion;

    /// Gives a reason to refuse whoever has answered. Runs before we show our own identity.
    std::function<std::optional<Disconnect>(const Credentials&)> vet;

    /// Exactly one of these is called, unless the dial is cancelled. After that the Dial is gone.
    std::function<void(Connection&)> on_answer;
    std::function<void(const Disconnect&)> on_failure;
};

class Dial {
public:
    Dial(Wire& wire, DialRequest request, Initiator initiator, TimePoint now);

    void set_paths(const std::vector<Path>& paths);
    /// The Dial must not be used afterwards.
    void cancel() { over_ = true; }

private:
    friend class Endpoint;

    struct Attempt {
        Path path;
        Cookie cookie{};
        int hellos = 0;
        TimePoint sent = kLongAgo;
    };

    std::optional<Connection::Handshake> receive(const Path& path, const Packet& packet,
                                                 TimePoint now);
    Attempt* attempt_answered_on(const Path& path);
    void tick(TimePoint now);
    void send_hello(Attempt& attempt, TimePoint now);
    void note_refusal(const Disconnect& reason, TimePoint now);

    Wire& wire_;
    DialRequest request_;
    Initiator initiator_;
    std::vector<Attempt> attempts_;
    TimePoint deadline_;
    RateLimit answers_{50, 50};
    std::optional<Disconnect> refusal_;
    bool over_ = false;
};

}  // namespace throng
