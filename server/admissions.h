// A social server's side of a login: the limits for an address, the master's check of the password,
// and the check-out of the account.
#pragma once

#include "server/connection_acceptor.h"
#include "server/services.h"

namespace throng {

class Admissions {
public:
    struct Admitted {
        wire::Account account;
        wire::Lease lease;
        std::string ticket;
    };

    struct Hooks {
        std::function<void(Visit&, const wire::Login&, const Admitted&)> on_admitted;
        std::function<void(Visit&, const Disconnect&)> on_refused;
    };

    Admissions(Services& services, Hooks hooks);

    void begin(const std::shared_ptr<Visit>& visit, const wire::Login& login);
    void check_in(const wire::Lease& lease);
    /// For an order that overtakes the answer to a check-out.
    void cancel(const wire::Order& order);
    void report(Readings& readings) const;

private:
    struct Attempt {
        std::weak_ptr<Visit> visit;
        wire::Login login;
        TimePoint began;
        Admitted admitted;
    };
    using Shared = std::shared_ptr<Attempt>;

    std::optional<Disconnect> objection_to(const Visit& visit, const wire::Login& login);
    void on_authenticated(const Shared& attempt, const wire::MasterReply& reply);
    void check_out(const Shared& attempt);
    void on_checked_out(const Shared& attempt, const wire::MasterReply& reply);
    void refuse(const Attempt& attempt, const Disconnect& reason);

    Services& services_;
    Hooks hooks_;
    KeyedRateLimit<Address::Host> logins_;
    KeyedRateLimit<Address::Host> registrations_;
    KeyedRateLimit<AccountId> check_outs_{1, 16};
    std::map<uint64_t, Shared> checking_out_;  ///< By lease.
    std::vector<Shared> waiting_;              ///< For another server to let go.
    uint64_t admitted_ = 0;
    uint64_t refused_ = 0;
    Timer timer_;
};

}  // namespace throng
