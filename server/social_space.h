// Where players are between matches. Each sees, and is heard by, only those nearest to it, so the
// server's upload grows in step with the population and not with its square.
#pragma once

#include "server/services.h"
#include "shared/runtime/timer.h"

namespace throng {

class SocialSpace {
public:
    static constexpr double kChatLinesPerSecond = 2;
    static constexpr double kChatBurst = 8;

    explicit SocialSpace(Services& services);

    /// A client appears with its first move, and is hidden while it is in a group.
    void move(Client& client, const wire::Move& move);
    void say(Client& client, const std::string& text);
    void leave(const Client& client) { visitors_.erase(client.account); }

private:
    struct Visitor {
        Client* client = nullptr;
        std::optional<SocialPosition> position;
        uint32_t move_serial = 0;
        std::vector<Sighting> view;
        SocialEncoder encoder;
        RateLimit chat_limit{kChatLinesPerSecond, kChatBurst};
    };

    Visitor& visitor_for(Client& client);
    void send_updates();

    Services& services_;
    std::map<AccountId, Visitor> visitors_;
    Timer timer_;
};

}  // namespace throng
