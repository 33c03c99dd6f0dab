// A social server's standing with its master. Each pulse renews one lease on all the accounts that
// it has checked out. The lease ends here well before the master would give those to another
// server, so an account is never live in two places.
#pragma once

#include <deque>

#include "security/certificate.h"
#include "server/master/terms.h"
#include "shared/runtime/timer.h"

namespace throng {

class AccountLease {
public:
    /// The rest of kLeaseLength is a margin for clocks that run at different rates.
    static constexpr Duration kOwnLease = 10s;

    struct Link {
        /// Calls back once, and not before it returns.
        std::function<void(const wire::MasterRequest&, ReplyTaker)> ask;
        /// With the master in this process there is nobody to lose an account to.
        bool is_local = false;
        Bytes token;
    };

    struct Hooks {
        /// Once, before any pulse: the matches that were open when the server last ran.
        std::function<void(const std::vector<wire::StoredGroup>&)> on_started;
        std::function<wire::Pulse()> pulse;
        /// Its orders must be obeyed before this returns.
        std::function<void(const wire::MasterReply&)> on_pulse;
        /// The master will take nothing more from this process.
        std::function<void(const wire::MasterReply&)> on_evicted;
    };

    AccountLease(Runtime& runtime, const Identity& identity, Link link, Hooks hooks);

    void ask(wire::MasterRequest request, const ReplyTaker& done);
    /// Asks again every second until the answer is a definite one, and only then calls `done`.
    void insist(const wire::MasterRequest& request, const ReplyTaker& done = nullptr);
    void pulse_soon() { pulse_timer_.start(0s); }

    /// Whether its players may act.
    bool holds_lease() const;
    bool is_idle() const { return unanswered_ == 0 && to_repeat_.empty(); }
    /// Empty while all is well.
    const std::string& trouble() const { return trouble_; }
    const std::string& name() const { return name_; }
    /// This server's. Empty before the first pulse.
    const Bytes& certificate() const { return certificate_; }

private:
    void start();
    void fetch_groups(int64_t from);
    void pulse();
    void take_pulse(const wire::MasterReply& reply, TimePoint asked);
    /// Gives whether it has succeeded.
    bool note(const wire::MasterReply& reply);
    void repeat();

    Runtime& runtime_;
    PublicKey signing_key_;
    Link link_;
    Hooks hooks_;
    uint64_t incarnation_;
    std::string name_;
    Bytes certificate_;
    std::vector<wire::StoredGroup> groups_;
    bool started_ = false;
    bool evicted_ = false;
    TimePoint lease_ends_ = kLongAgo;
    std::string trouble_ = "it has not reached its master yet";
    size_t unanswered_ = 0;
    std::deque<std::pair<wire::MasterRequest, ReplyTaker>> to_repeat_;
    Timer pulse_timer_;
    Timer repeat_timer_;
};

}  // namespace throng
