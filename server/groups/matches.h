// All groups of a server, from the queue that fills them to the recording of their results.
#pragma once

#include <deque>

#include "server/groups/hosted_group.h"
#include "shared/runtime/timer.h"

namespace throng {

class Matches {
public:
    /// How long after its planned end a match still waits for its result.
    static constexpr Duration kResultDeadline = 24h * 7;

    /// `stored` are the groups that were open when the server last ran.
    Matches(Services& services, const std::vector<Bytes>& stored);

    /// Puts a client that is still playing back into its group, or tells it that it is out.
    void on_logged_in(Client& client, const wire::Login& login);
    void on_disconnected(Client& client, const Disconnect& reason);

    /// From every match that is still open, whether or not its client is connected.
    void expel(AccountId account, const std::string& reason);

    void set_queued(Client& client, bool queued);
    void receive_result(const Client& client, const wire::SignedResult& signed_result);

private:
    struct Entry {
        std::unique_ptr<HostedGroup> group;
        bool closing = false;  ///< The store is being written.
        std::optional<TimePoint> closed;
        TimePoint next_attempt = kLongAgo;
    };

    void tick();
    void fill_groups();
    HostedGroup* running_group_for(const Client& client, bool own_seat_only) const;
    void form_group();
    void settle(MatchId match, Entry& entry);
    void on_settled(MatchId match, const Result<void>& stored);
    /// Tells a player the match's fate, once it has one.
    void report_fate(MatchId match, AccountId account, const std::string& name);

    Services& services_;
    std::map<MatchId, Entry> groups_;
    std::deque<Client*> queue_;
    bool queue_changed_ = false;
    Timer timer_;
};

}  // namespace throng
