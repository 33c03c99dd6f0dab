// Checks passwords and registers new names, off the network thread and at a bounded cost: one
// Argon2 hash at a time, a short queue, and a limit for each address.
#pragma once

#include "server/services.h"

namespace throng {

class LoginDesk {
public:
    static constexpr size_t kMaxWaiting = 64;

    using Outcome = std::variant<Account, Disconnect>;
    using Done = std::function<void(const Outcome&)>;

    explicit LoginDesk(Services& services)
        : services_(services), hasher_(services.runtime.make_worker()) {}

    /// `done` may be called before this returns.
    void log_in(const wire::Login& login, const Address& from, const Done& done);

private:
    struct Attempt {
        wire::Login login;
        Done done;
    };

    bool allow(const Address& from);
    void look_up(const Attempt& attempt);
    void verify(const Attempt& attempt, const Account& account);
    void create(const Attempt& attempt);
    void finish(const Attempt& attempt, const Outcome& outcome);
    void fail(const Attempt& attempt, const Error& error);

    Services& services_;
    std::map<Address::Host, std::pair<RateLimit, TimePoint>> limits_;
    TimePoint swept_ = kLongAgo;
    size_t waiting_ = 0;
    std::unique_ptr<Worker> hasher_;
};

}  // namespace throng
