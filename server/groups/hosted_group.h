// The server's side of one group: who is in it, the way through limbo, absences, rulings and the
// signed results. No gameplay comes here, except as ciphertext for members with no other route.
#pragma once

#include <set>

#include "server/groups/introduction.h"
#include "server/groups/roll_call.h"

namespace throng {

class HostedGroup {
public:
    static constexpr Duration kLimboTimeout = 15s;

    /// A new group has no members yet; one from the database has absent ones.
    HostedGroup(Services& services, wire::GroupRecord record);
    HostedGroup(const HostedGroup&) = delete;
    HostedGroup& operator=(const HostedGroup&) = delete;
    ~HostedGroup();

    /// Puts the client into limbo as a new member, in its former seat if it had one.
    void admit(Client& client);
    /// Takes back a client that is still playing as `peer`. False if it is no member any more.
    bool resume(Client& client, PeerId peer);
    void on_disconnected(Client& client, const Disconnect& reason);

    /// For clients in this group.
    void receive(Client& client, const wire::ToServer& message);
    /// The number of bytes passed on.
    size_t relay(Client& client, const RelayFrame& frame);
    /// Also for a client that has lost its group since it signed.
    void cast_ballot(const Client& client, const wire::SignedResult& signed_result,
                     const wire::MatchResult& result);

    void tick();
    /// Stops changing the roster, because the match's fate is settled.
    void close() { closed_ = true; }
    void remove_everyone(const std::string& reason);

    const wire::GroupRecord& record() const { return record_; }
    bool started() const { return record_.ruling().generation() > 0; }
    bool has_seat(AccountId account) const { return seat_of(account).has_value(); }
    /// Whether `account` could still join and play for a while.
    bool has_room_for(AccountId account) const;
    /// Negative once the match should be over.
    Duration time_left() const;

private:
    using MemberRecord = wire::GroupRecord::MemberRecord;

    struct Attendance {
        Client* client = nullptr;
        TimePoint last_heard;  ///< While absent.
        TimePoint absent_since;
        TimePoint admitted;
        Whereabouts whereabouts;
        std::set<PeerId> links;
    };

    std::optional<int> seat_of(AccountId account) const;
    int add_seat(const Client& client);
    MemberRecord* find_member(PeerId peer);
    std::vector<PeerId> members_in_limbo(bool in_limbo) const;
    size_t players_present() const;
    bool has_ballots() const;
    Duration silence_of(PeerId peer) const;
    void attach(Client& client, PeerId peer);
    void remove(PeerId peer, const std::string& reason);
    void leave_limbo(PeerId peer);

    void watch_limbo();
    void watch_late_joiners();
    void watch_absences();
    void start_roll_call();
    void continue_roll_call();
    void rule(const std::vector<PeerId>& voters);
    void publish();
    void send_rosters(const wire::GroupRecord& stored);

    Services& services_;
    wire::GroupRecord record_;
    std::map<PeerId, Attendance> attendance_;  ///< One for each member.
    std::optional<RollCall> roll_call_;
    uint32_t roll_calls_ = 0;
    RateLimit roll_call_limit_{5, 2};
    TimePoint last_roll_call_ = kLongAgo;
    TimePoint stalled_since_;
    bool changed_ = false;
    bool publishing_ = false;
    bool closed_ = false;
    std::shared_ptr<HostedGroup*> self_ = std::make_shared<HostedGroup*>(this);
};

}  // namespace throng
