#include "server/login_desk.h"

#include "protocol/lobby/limits.h"
#include "shared/log.h"

namespace throng {
namespace {

/// An address that has been quiet for this long has its whole burst again.
constexpr Duration kBurstTime = 8s;

}  // namespace

void LoginDesk::log_in(const wire::Login& login, const Address& from, const Done& done) {
    for (const auto& checked : {check_name(login.name()), check_password(login.password())}) {
        if (!checked) {
            done(Disconnect{DisconnectCode::BadLogin, checked.error().message});
            return;
        }
    }
    if (waiting_ >= kMaxWaiting || !allow(from)) {
        done(Disconnect{DisconnectCode::ServerBusy, "too many logins at once; try again shortly"});
        return;
    }
    ++waiting_;
    look_up({login, done});
}

bool LoginDesk::allow(const Address& from) {
    const TimePoint now = services_.runtime.now();
    if (now - swept_ > kBurstTime) {
        swept_ = now;
        std::erase_if(limits_,
                      [now](const auto& entry) { return now - entry.second.second > kBurstTime; });
    }
    const double rate = services_.settings.logins_per_second;
    auto& limit =
        limits_.try_emplace(from.subscriber(), RateLimit(rate, rate * in_seconds(kBurstTime)), now)
            .first->second;
    limit.second = now;
    return limit.first.allow(now);
}

void LoginDesk::look_up(const Attempt& attempt) {
    services_.store_worker->compute(
        [&store = services_.store, name = attempt.login.name()] {
            return store.find_account(name);
        },
        [this, attempt](const Result<std::optional<Account>>& found) {
            if (!found) {
                fail(attempt, found.error());
            } else if (*found) {
                verify(attempt, **found);
            } else if (attempt.login.register_if_new()) {
                create(attempt);
            } else {
                finish(attempt, Disconnect{DisconnectCode::UnknownAccount,
                                           fmt::format("there is no account named '{}'",
                                                       attempt.login.name())});
            }
        });
}

void LoginDesk::verify(const Attempt& attempt, const Account& account) {
    hasher_->compute(
        [password = attempt.login.password(), hash = account.password_hash] {
            return verify_password(password, hash);
        },
        [this, attempt, account](bool correct) {
            if (correct && !account.ban.empty()) {
                finish(attempt, Disconnect{DisconnectCode::Banned,
                                           "this account is banned: " + account.ban});
                return;
            }
            if (correct) {
                finish(attempt, account);
                return;
            }
            finish(attempt, Disconnect{DisconnectCode::WrongPassword,
                                       fmt::format("wrong password for '{}'; give the one it was "
                                                   "made with, or else choose another name",
                                                   account.name)});
        });
}

void LoginDesk::create(const Attempt& attempt) {
    const auto on_created = [this, attempt](const Result<std::optional<Account>>& created) {
        if (!created) {
            fail(attempt, created.error());
        } else if (*created) {
            log::info("registered '{}'", attempt.login.name());
            finish(attempt, **created);
        } else {
            look_up(attempt);  // Someone took the name while we were hashing.
        }
    };
    hasher_->compute(
        [password = attempt.login.password(), cost = services_.settings.password_cost] {
            return hash_password(password, cost);
        },
        [this, attempt, on_created](const Result<std::string>& hash) {
            if (!hash) {
                fail(attempt, hash.error());
                return;
            }
            services_.store_worker->compute(
                [&store = services_.store, name = attempt.login.name(), hash = *hash,
                 now = services_.runtime.wall_time()] {
                    return store.create_account(name, hash, now);
                },
                on_created);
        });
}

void LoginDesk::finish(const Attempt& attempt, const Outcome& outcome) {
    --waiting_;
    attempt.done(outcome);
}

void LoginDesk::fail(const Attempt& attempt, const Error& error) {
    log::error("cannot log '{}' in: {}", attempt.login.name(), error.message);
    finish(attempt, Disconnect{DisconnectCode::ServerFault,
                               "it cannot check accounts at present; its log has the cause"});
}

}  // namespace throng
