// A social server: it logs clients in with its master's help, and passes their messages to the
// social space and the matches.
#pragma once

#include "server/admissions.h"
#include "server/master/master.h"
#include "server/master/remote_master.h"
#include "server/social/social_service.h"

namespace throng {

class Server {
public:
    struct Setup {
        ServerSettings settings;
        Identity identity;
        /// One in this process, which must answer nobody after the server is gone; or else others.
        Master* master = nullptr;
        RemoteMaster::Setup masters;
        Bytes token;

        /// Once it takes connections.
        Task on_open = [] {};
        /// It has drained, or with a failure, its master has turned it away. This must not destroy
        /// it.
        std::function<void(const wire::MasterReply&)> on_over = [](const wire::MasterReply&) {};
    };

    static Result<std::unique_ptr<Server>> start(Runtime& runtime, Setup setup);

    /// Sends away all who are in no match, and the others as their matches end or `patience` does.
    void drain(Duration patience);

    const Client* find_online(AccountId account) const { return services_.find_online(account); }
    const Endpoint& endpoint() const { return *endpoint_; }
    const std::string& name() const { return account_lease_.name(); }
    bool holds_lease() const { return account_lease_.holds_lease(); }
    uint64_t relayed_bytes() const { return relayed_bytes_; }
    void report(Readings& readings) const;

private:
    Server(Runtime& runtime, Setup setup, std::unique_ptr<Endpoint> endpoint);

    AccountLease::Link link_to_master(Runtime& runtime);
    std::vector<Address> public_addresses() const;
    void review_addresses();
    wire::Pulse pulse() const;
    void on_pulse(const wire::MasterReply& reply);
    void obey(const wire::Order& order);

    void on_message(const std::shared_ptr<Visit>& visit, const wire::ToServer& message);
    void note_other_address(const Visit& visit, AccountId account);
    void dispatch(Client& client, const wire::ToServer& message);
    void welcome(Visit& visit, const wire::Login& login, const Admissions::Admitted& admitted);
    void on_closed(Visit& visit, const Disconnect& reason);
    void continue_draining();

    Setup setup_;
    std::unique_ptr<Endpoint> endpoint_;
    std::optional<RemoteMaster> remote_;
    DestinationResolver public_names_;
    std::vector<Address> own_addresses_;  ///< For Welcome.
    AccountLease account_lease_;
    Services services_;
    ConnectionAcceptor acceptor_;
    Admissions admissions_;
    Matches matches_;
    SocialService social_service_;
    uint64_t relayed_bytes_ = 0;
    TimePoint drain_deadline_;
    bool said_farewell_ = false;
    Timer drain_timer_;
    Timer address_timer_;
};

}  // namespace throng
