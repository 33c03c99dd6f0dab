#include "server/account_lease.h"

#include "shared/log.h"

namespace throng {
namespace {

using Reply = wire::MasterReply;

constexpr Duration kPulseInterval = 1s;
constexpr Duration kRepeatDelay = 1s;

static_assert(AccountLease::kOwnLease + 4s < kLeaseLength);

}  // namespace

AccountLease::AccountLease(Runtime& runtime, const Identity& identity, Link link, Hooks hooks)
    : runtime_(runtime),
      signing_key_(identity.signing_key()),
      link_(std::move(link)),
      hooks_(std::move(hooks)),
      incarnation_(runtime.random_number() | 1),
      pulse_timer_(runtime, [this] { started_ ? pulse() : start(); }),
      repeat_timer_(runtime, [this] { repeat(); }) {
    pulse_timer_.start_soon();
}

void AccountLease::ask(wire::MasterRequest request, const ReplyTaker& done) {
    request.set_incarnation(incarnation_);
    ++unanswered_;
    link_.ask(request, [this, done](const Reply& reply) {
        --unanswered_;
        const bool out =
            reply.failure() == Reply::SUPERSEDED || reply.failure() == Reply::FORGOTTEN;
        if (out && !std::exchange(evicted_, true)) {
            pulse_timer_.stop();
            hooks_.on_evicted(reply);
        }
        // Whether an earlier try took effect is then not known, so nobody must be told either way.
        if (!out) {
            done(reply);
        }
    });
}

void AccountLease::insist(const wire::MasterRequest& request, const ReplyTaker& done) {
    ask(request, [this, request, done](const Reply& reply) {
        if (reply.failure() == Reply::UNAVAILABLE) {
            to_repeat_.emplace_back(request, done);
            if (!repeat_timer_.running()) {
                repeat_timer_.start(kRepeatDelay);
            }
        } else if (done) {
            done(reply);
        }
    });
}

bool AccountLease::holds_lease() const {
    return !evicted_ && (link_.is_local ? !certificate_.empty() : runtime_.now() < lease_ends_);
}

void AccountLease::start() {
    wire::MasterRequest request;
    request.mutable_start()->set_token(string_of(link_.token));
    request.mutable_start()->set_signing_key(string_of(signing_key_));
    ask(request, [this](const Reply& reply) {
        if (reply.failure() == Reply::REFUSED) {
            evicted_ = true;
            hooks_.on_evicted(reply);
        } else if (note(reply)) {
            name_ = reply.name();
            groups_.clear();
            fetch_groups(INT64_MIN);
        }
    });
}

void AccountLease::fetch_groups(int64_t from) {
    wire::MasterRequest request;
    request.set_open_groups(from);
    ask(request, [this](const Reply& reply) {
        if (!note(reply)) {
            return;
        }
        groups_.insert(groups_.end(), reply.groups().begin(), reply.groups().end());
        if (!reply.groups().empty() && groups_.back().match() != INT64_MAX) {
            fetch_groups(static_cast<int64_t>(groups_.back().match()) + 1);
            return;
        }
        started_ = true;
        hooks_.on_started(std::exchange(groups_, {}));
        pulse();
    });
}

void AccountLease::pulse() {
    wire::MasterRequest request;
    *request.mutable_pulse() = hooks_.pulse();
    ask(request, [this, asked = runtime_.now()](const Reply& reply) {
        if (note(reply)) {
            take_pulse(reply, asked);
        }
    });
}

// The lease counts from the question, since the answer may have been long on its way.
void AccountLease::take_pulse(const Reply& reply, TimePoint asked) {
    const bool all_orders = reply.orders_size() < Store::kMaxOrders;
    if (all_orders || holds_lease()) {
        lease_ends_ = std::max(lease_ends_, asked + kOwnLease);
    }
    if (!std::exchange(trouble_, {}).empty() && !certificate_.empty()) {
        log::event(log::Level::Warning, "master_recovered", {}, "the master answers again");
    }
    certificate_.assign(reply.certificate().begin(), reply.certificate().end());
    pulse_timer_.start(all_orders ? kPulseInterval : 100ms);
    hooks_.on_pulse(reply);
}

bool AccountLease::note(const Reply& reply) {
    if (reply.failure() == Reply::NONE) {
        return true;
    }
    // A master in this process has said so itself.
    if (std::exchange(trouble_, reply.reason()) != reply.reason() && !link_.is_local) {
        log::event(log::Level::Error, "master_failed", {}, reply.reason() + "; trying again");
    }
    pulse_timer_.start(kPulseInterval / 4);
    return false;
}

void AccountLease::repeat() {
    for (const auto& [request, done] : std::exchange(to_repeat_, {})) {
        insist(request, done);
    }
}

}  // namespace throng
