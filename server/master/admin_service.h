// An operator's requests. What concerns a player reaches its server as an order in the store.
#pragma once

#include "server/master/pulse_watch.h"

namespace throng {

/// An enrolment token is the master's key and then this much secret, in hex.
constexpr size_t kTokenSecretBytes = 16;

class AdminService {
public:
    AdminService(Runtime& runtime, const MasterSettings& settings, StoreQueue& queue,
                 const PulseWatch& pulses)
        : runtime_(runtime), settings_(settings), queue_(queue), pulses_(pulses) {}

    void handle(const wire::AdminRequest& request, const ReplyTaker& done);

private:
    void reset_password(const wire::AdminRequest& request, const ReplyTaker& done);
    void copy_store(const wire::AdminRequest& request, const ReplyTaker& done);
    /// For what is too slow for the store's own queue.
    Worker& slow_worker();

    Runtime& runtime_;
    const MasterSettings& settings_;
    StoreQueue& queue_;
    const PulseWatch& pulses_;
    std::unique_ptr<Worker> slow_worker_;
};

}  // namespace throng
