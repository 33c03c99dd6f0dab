#include "server/admissions.h"

#include "protocol/lobby/limits.h"
#include "shared/log.h"

namespace throng {
namespace {

using Reply = wire::MasterReply;

constexpr Duration kCheckOutInterval = 300ms;
/// Longer than a dead server's lease lasts.
constexpr Duration kLongestWait = kLeaseLength + 5s;

Disconnect disconnect_for(const Reply& reply) {
    if (reply.code() != 0) {
        return {static_cast<DisconnectCode>(reply.code()), reply.reason()};
    }
    return {DisconnectCode::ServerFault,
            "it cannot check accounts at present; its log has the cause"};
}

}  // namespace

Admissions::Admissions(Services& services, Hooks hooks)
    : services_(services),
      hooks_(std::move(hooks)),
      logins_(services.settings.logins_per_second, 8 * services.settings.logins_per_second),
      registrations_(services.settings.registrations_per_hour / 3600,
                     2 * services.settings.registrations_per_hour),
      timer_(services.runtime, [this] {
          for (const Shared& attempt : std::exchange(waiting_, {})) {
              check_out(attempt);
          }
      }) {}

void Admissions::begin(const std::shared_ptr<Visit>& visit, const wire::Login& login) {
    const auto attempt = std::make_shared<Attempt>(Attempt{visit, login, services_.runtime.now()});
    if (const auto objection = objection_to(*visit, login)) {
        refuse(*attempt, *objection);
        return;
    }
    wire::MasterRequest request;
    wire::Authenticate& question = *request.mutable_authenticate();
    question.set_name(login.name());
    question.set_password(login.password());
    question.set_ticket(login.ticket());
    question.set_register_if_new(login.register_if_new() &&
                                 registrations_.has(visit->source, services_.runtime.now()));
    attempt->login.clear_password();
    services_.account_lease.ask(
        request, [this, attempt, source = visit->source](const Reply& reply) {
            if (reply.registered()) {
                registrations_.spend(source, services_.runtime.now(), 1);
                log::event(log::Level::Info, "registered", {{"name", attempt->login.name()}},
                           "a new account");
            }
            on_authenticated(attempt, reply);
        });
}

void Admissions::check_in(const wire::Lease& lease) {
    wire::MasterRequest request;
    *request.mutable_check_in() = lease;
    services_.account_lease.insist(request);
}

void Admissions::cancel(const wire::Order& order) {
    std::erase_if(checking_out_, [&](const auto& entry) {
        return entry.second->admitted.lease.account() == order.account() &&
               (order.lease() == 0 || order.lease() == entry.first);
    });
}

void Admissions::report(Readings& readings) const {
    readings.add("throng_logins_total", "Logins that succeeded", admitted_);
    readings.add("throng_logins_refused_total", "Logins that did not", refused_);
}

std::optional<Disconnect> Admissions::objection_to(const Visit& visit, const wire::Login& login) {
    for (const auto& checked : {check_name(login.name()), check_password(login.password())}) {
        if (!checked) {
            return Disconnect{DisconnectCode::BadLogin, checked.error().message};
        }
    }
    if (login.signing_key().size() != PublicKey().size()) {
        return Disconnect{DisconnectCode::BadLogin, "a signing key is 32 bytes long"};
    }
    if (services_.draining && login.peer() == 0) {
        return Disconnect{DisconnectCode::ServerStopping, "it is shutting down"};
    }
    if (!logins_.allow(visit.source, services_.runtime.now())) {
        return Disconnect{DisconnectCode::ServerBusy, "too many logins at once; try again shortly"};
    }
    return std::nullopt;
}

void Admissions::on_authenticated(const Shared& attempt, const Reply& reply) {
    if (reply.code() == raw(DisconnectCode::UnknownAccount) && attempt->login.register_if_new()) {
        refuse(*attempt,
               {DisconnectCode::UnknownAccount,
                "too many new accounts have come from your address; try again in a few minutes"});
    } else if (reply.failure() != Reply::NONE) {
        refuse(*attempt, disconnect_for(reply));
    } else if (!check_outs_.allow(AccountId{reply.account().id()}, services_.runtime.now())) {
        refuse(*attempt,
               {DisconnectCode::ServerBusy, "this account logs in too often; try again shortly"});
    } else {
        attempt->admitted.lease.set_account(reply.account().id());
        attempt->admitted.lease.set_lease(services_.runtime.random_number() | 1);
        attempt->admitted.ticket = reply.ticket();
        check_out(attempt);
    }
}

void Admissions::check_out(const Shared& attempt) {
    if (attempt->visit.expired()) {
        return;
    }
    wire::MasterRequest request;
    *request.mutable_check_out() = attempt->admitted.lease;
    checking_out_[attempt->admitted.lease.lease()] = attempt;
    services_.account_lease.ask(
        request, [this, attempt](const Reply& reply) { on_checked_out(attempt, reply); });
}

void Admissions::on_checked_out(const Shared& attempt, const Reply& reply) {
    const bool cancelled = checking_out_.erase(attempt->admitted.lease.lease()) == 0;
    const auto visit = attempt->visit.lock();
    if (reply.has_account() && visit && !cancelled) {
        ++admitted_;
        attempt->admitted.account = reply.account();
        hooks_.on_admitted(*visit, attempt->login, attempt->admitted);
        return;
    }
    if (reply.has_account() || reply.failure() == Reply::UNAVAILABLE) {
        check_in(attempt->admitted.lease);
    }
    if (reply.failure() != Reply::NONE) {
        refuse(*attempt, disconnect_for(reply));
    } else if (cancelled || services_.runtime.now() - attempt->began > kLongestWait) {
        refuse(*attempt, {DisconnectCode::ServerBusy,
                          "the account is in use on another server; try again shortly"});
    } else {
        waiting_.push_back(attempt);
        if (!timer_.running()) {
            timer_.start(kCheckOutInterval);
        }
    }
}

void Admissions::refuse(const Attempt& attempt, const Disconnect& reason) {
    ++refused_;
    if (const auto visit = attempt.visit.lock()) {
        hooks_.on_refused(*visit, reason);
    }
}

}  // namespace throng
