#include "server/master/login_service.h"

#include "protocol/lobby/limits.h"
#include "security/digest.h"
#include "server/master/store_requests.h"
#include "shared/log.h"

namespace throng {
namespace {

using Reply = wire::MasterReply;

constexpr std::chrono::seconds kTicketLifetime = 24h;

Reply admission(const Secrets& secrets, const std::string& ticket) {
    Reply reply;
    reply.mutable_account()->set_id(raw(secrets.account));
    reply.set_ticket(ticket);
    return reply;
}

}  // namespace

void LoginService::Attempt::refuse(DisconnectCode code, const std::string& reason) const {
    Reply reply = failed(Reply::REFUSED, reason);
    reply.set_code(raw(code));
    done(reply);
}

void LoginService::authenticate(const Caller& caller, const wire::MasterRequest& request,
                                const ReplyTaker& done) {
    look_up(std::make_shared<Attempt>(Attempt{caller, request, done}));
}

void LoginService::report(Readings& readings) const {
    readings.add("throng_password_hashes_total", "Argon2 hashes computed", hashed_);
    readings.add("throng_password_hashes_waiting", "Logins in the queue for one", hashing_);
    readings.add("throng_password_hashes_refused_total",
                 "Logins beyond that queue, or an account's limit", turned_away_);
}

void LoginService::look_up(const Shared& attempt) {
    queue_.ask(
        [attempt](Store& store) -> Result<Reply> {
            const auto known = identify(store, attempt->caller, attempt->request);
            THRONG_TRY(known);
            if (const auto* refusal = std::get_if<Reply>(&*known)) {
                return *refusal;
            }
            THRONG_TRY(check_name(attempt->login().name()));
            THRONG_TRY(check_password(attempt->login().password()));
            const auto found = store.find_secrets(attempt->login().name());
            THRONG_TRY(found);
            attempt->found = *found;
            return Reply();
        },
        [this, attempt](const Reply& reply) {
            if (reply.failure() == Reply::NONE) {
                decide(attempt);
            } else {
                attempt->done(reply);
            }
        });
}

void LoginService::decide(const Shared& attempt) {
    const wire::Authenticate& login = attempt->login();
    const std::optional<Secrets>& found = attempt->found;
    if (found && runtime_.wall_time() < found->ticket_expires &&
        found->ticket_hash == string_of(digest_of({bytes_of(login.ticket())}))) {
        attempt->done(admission(*found, login.ticket()));
    } else if (!found && !login.register_if_new()) {
        attempt->refuse(
            DisconnectCode::UnknownAccount,
            fmt::format("there is no account named '{}'; register it first", login.name()));
    } else if (hashing_ >= kMaxWaiting) {
        ++turned_away_;
        attempt->refuse(DisconnectCode::ServerBusy, "too many logins at once; try again shortly");
    } else if (found && !guesses_.allow(found->account, runtime_.now())) {
        ++turned_away_;
        attempt->refuse(DisconnectCode::ServerBusy,
                        "too many wrong passwords for this account; try again in a minute");
    } else {
        verify(attempt);
    }
}

void LoginService::verify(const Shared& attempt) {
    ++hashing_;
    hasher_->compute(
        [attempt, cost = settings_.password_cost]() -> Result<std::string> {
            if (!attempt->found) {
                return hash_password(attempt->login().password(), cost);
            }
            if (!verify_password(attempt->login().password(), attempt->found->password_hash)) {
                return bad_input(
                    "wrong password for '{}'; give that account's password, or choose "
                    "another name",
                    attempt->found->name);
            }
            return "";
        },
        [this, attempt](const Result<std::string>& hash) {
            --hashing_;
            ++hashed_;
            if (hash) {
                if (attempt->found) {
                    guesses_.spend(attempt->found->account, runtime_.now(), -1);
                }
                admit(attempt, *hash);
            } else if (attempt->found) {
                attempt->refuse(DisconnectCode::WrongPassword, hash.error().message);
            } else {
                attempt->done(failed(Reply::UNAVAILABLE, hash.error().message));
            }
        });
}

void LoginService::admit(const Shared& attempt, const std::string& new_hash) {
    queue_.ask(
        [attempt, new_hash, ticket = string_of(runtime_.random_bytes<kTicketBytes>()),
         now = runtime_.wall_time()](Store& store) -> Result<Reply> {
            std::optional<Secrets> secrets = attempt->found;
            if (!secrets) {
                THRONG_TRY(store.create_account(attempt->login().name(), new_hash, now));
                const auto made = store.find_secrets(attempt->login().name());
                THRONG_TRY(made);
                secrets = made->value_or(Secrets());
                secrets->password_hash = new_hash;
            }
            const auto unchanged =
                store.set_ticket(*secrets, digest_of({bytes_of(ticket)}), now + kTicketLifetime);
            THRONG_TRY(unchanged);
            Reply reply = *unchanged ? admission(*secrets, ticket) : Reply();
            reply.set_registered(!attempt->found);
            return reply;
        },
        [this, attempt](const Reply& reply) {
            if (reply.failure() == Reply::NONE && !reply.has_account()) {
                look_up(
                    attempt);  // The name was taken, or the password reset, while we were hashing.
            } else {
                attempt->done(reply);
            }
        });
}

}  // namespace throng
