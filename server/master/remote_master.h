// A connection to one of several masters. When that fails it goes on to the next, and asks again
// what has not been answered.
#pragma once

#include <deque>

#include "protocol/lobby/server_call.h"
#include "server/master/terms.h"
#include "shared/runtime/destinations.h"

namespace throng {

class RemoteMaster {
public:
    struct Setup {
        std::vector<Destination> masters;
        ServerCall::Terms terms;
        Duration longest_wait = 10s;  ///< For an answer.
        std::function<void(const PublicKey&)> on_key = [](const PublicKey&) {};
    };

    RemoteMaster(Runtime& runtime, Endpoint& endpoint, Setup setup);

    /// Calls `done` once, and not before it returns.
    void ask(const wire::MasterRequest& request, ReplyTaker done);

private:
    struct Question {
        uint64_t id;
        std::string content;
        bool is_pulse;
        ReplyTaker done;
        TimePoint asked;
    };

    const Destination& current() const { return resolver_.destinations()[current_]; }
    void dial();
    void on_ready(const Certificate& certificate);
    void on_answer(const wire::ToClient& message);
    void move_on(const Disconnect& reason);
    void send_more();
    void tick();

    Runtime& runtime_;
    Setup setup_;
    ServerCall call_;
    DestinationResolver resolver_;
    size_t current_;
    uint64_t last_id_ = 0;
    std::deque<Question> waiting_;
    std::deque<Question> sent_;
    /// A master takes little from a connection before it has accepted a request of it.
    bool accepted_ = false;
    size_t failures_ = 0;  ///< Of masters, since the last one was reached.
    Disconnect last_failure_;
    Timer dial_timer_;
    Timer timer_;
};

}  // namespace throng
