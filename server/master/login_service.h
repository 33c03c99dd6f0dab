// Checks passwords and registers new names, off the network thread and at a bounded cost: one
// Argon2 hash at a time, a short queue, and a limit for each name. A ticket from an earlier login
// needs no hash and passes both limits, so a flood cannot keep those out who are playing.
#pragma once

#include "protocol/transport/disconnect.h"
#include "server/master/store_queue.h"
#include "shared/rate_limit.h"

namespace throng {

class LoginService {
public:
    static constexpr size_t kMaxWaiting = 64;

    LoginService(Runtime& runtime, const MasterSettings& settings, StoreQueue& queue)
        : runtime_(runtime), settings_(settings), queue_(queue), hasher_(runtime.make_worker()) {}

    void authenticate(const Caller& caller, const wire::MasterRequest& request,
                      const ReplyTaker& done);
    void report(Readings& readings) const;

private:
    struct Attempt {
        Caller caller;
        wire::MasterRequest request;
        ReplyTaker done;
        std::optional<Secrets> found;

        const wire::Authenticate& login() const { return request.authenticate(); }
        void refuse(DisconnectCode code, const std::string& reason) const;
    };
    using Shared = std::shared_ptr<Attempt>;

    void look_up(const Shared& attempt);
    void decide(const Shared& attempt);
    void verify(const Shared& attempt);
    /// With a `new_hash`, it makes the account first.
    void admit(const Shared& attempt, const std::string& new_hash);

    Runtime& runtime_;
    const MasterSettings& settings_;
    StoreQueue& queue_;
    KeyedRateLimit<AccountId> guesses_{0.2, 10};
    size_t hashing_ = 0;
    uint64_t hashed_ = 0;
    uint64_t turned_away_ = 0;
    std::unique_ptr<Worker> hasher_;
};

}  // namespace throng
