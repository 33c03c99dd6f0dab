// Where players are between matches. Each sees, and is heard by, only those nearest to it, so the
// server's upload grows in step with the population and not with its square.
#pragma once

#include "server/readings.h"
#include "server/services.h"
#include "shared/runtime/timer.h"

namespace throng {

class SocialSpace {
public:
    explicit SocialSpace(Services& services);

    /// A client appears with its first move, and is hidden while it is in a group.
    void move(Client& client, const wire::Move& move);
    void leave(const Client& client) { visitors_.erase(client.account); }

    /// Those whom the client sees, and is heard by.
    std::span<const Sighting> view_of(const Client& client) const;
    /// From when each round of updates was due until the last has gone to the socket.
    const Histogram& ticks() const { return ticks_; }

private:
    struct Visitor {
        Client* client = nullptr;
        std::optional<SocialPosition> position;
        uint32_t move_serial = 0;
        std::vector<Sighting> view;
        SocialEncoder encoder;
    };

    void send_updates();
    void finish_tick();

    Services& services_;
    std::map<AccountId, Visitor> visitors_;
    TimePoint due_;
    Histogram ticks_;
    Timer timer_;
    Timer stopwatch_;
};

}  // namespace throng
