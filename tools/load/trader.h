// A client that does nothing but make the server write: it signs a result as soon as a match has
// begun, and offers and accepts trades.
#pragma once

#include "protocol/lobby/participant.h"
#include "shared/random.h"
#include "tools/load/audit.h"

namespace throng {

class Trader final : private Participant::Listener {
public:
    struct Market {
        std::vector<Trader*> traders;
        Receipts receipts;
        /// A trader has just sent what makes a master write.
        std::function<void(const Trader&)> on_write = [](const Trader&) {};
        std::optional<Disconnect> refusal;
    };

    Trader(Runtime& runtime, std::unique_ptr<Endpoint> endpoint, const LoginDetails& login,
           Market& market);

    /// Also to the one that it is on, without waiting to notice that that has died.
    void go_to(const Address& server);
    const Address& server() const { return server_; }
    Space space() const { return participant_.space(); }
    /// How many trades and results it has been told are stored.
    int answers() const { return answers_; }

private:
    void on_logged_out(const Disconnect& reason) override { market_.refusal = reason; }
    void on_social_event(const wire::SocialEvent& event) override;
    void on_group(Group& group, const MatchSettings& settings) override;
    void on_result_status(MatchId match, bool recorded) override;

    void act();
    void play(const Group& group);
    void make_offer();

    Runtime& runtime_;
    Market& market_;
    std::string name_;
    Address server_;
    std::unique_ptr<Endpoint> endpoint_;
    Participant participant_;
    Random random_;
    TimePoint leave_match_;
    bool has_signed_ = false;
    TimePoint next_match_;
    TimePoint next_offer_;
    int answers_ = 0;
    Timer timer_;
};

}  // namespace throng
