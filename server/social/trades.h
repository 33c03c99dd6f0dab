// Offers between two players. An accepted one goes to the master as one transaction, and the
// players hear that it is done only once that is stored.
#pragma once

#include "server/services.h"

namespace throng {

class Trades {
public:
    explicit Trades(Services& services) : services_(services) {}

    /// It replaces the client's earlier offer.
    Result<void> offer(const Client& client, wire::Offer offer);
    Result<void> accept(const Client& client, uint64_t id);
    Result<void> decline(const Client& client, uint64_t id);
    void leave(const Client& client);

    /// Reads the account from the master again, if it is online.
    void refresh(AccountId account);
    uint64_t done() const { return done_; }

private:
    struct Open {
        wire::Offer offer;
        AccountId from;
        AccountId to;
        TimePoint made;
    };

    void withdraw(uint64_t id, const std::string& reason);
    void conclude(const Open& open, const std::string& refusal);

    Services& services_;
    std::map<uint64_t, Open> open_;
    std::map<AccountId, uint64_t> offer_of_;
    std::set<AccountId> storing_;  ///< That have a trade on its way to the master.
    uint64_t done_ = 0;
};

}  // namespace throng
