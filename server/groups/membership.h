// Who is in one group: the part that is stored, and each member's connection to the server.
#pragma once

#include <set>

#include "server/groups/introduction.h"

namespace throng {

class Membership {
public:
    using MemberRecord = wire::GroupRecord::MemberRecord;

    struct Attendance {
        Client* client = nullptr;  ///< Null while absent.
        TimePoint last_heard;      ///< While absent.
        TimePoint absent_since;
        TimePoint attached;
        TimePoint admitted;
        MemberAddresses addresses;
        std::set<PeerId> links;  ///< As the member has reported them.
    };

    /// The members of `record` start out absent. Clients that attach are pointed at `group`.
    Membership(Runtime& runtime, HostedGroup& group, wire::GroupRecord record);
    Membership(const Membership&) = delete;
    Membership& operator=(const Membership&) = delete;
    ~Membership();

    /// Puts the client into limbo as a new member: in its former seat if it had one, and else in
    /// `team` or the smaller one.
    void admit(Client& client, std::optional<int> team);
    /// Takes back a client that is still playing as `peer`. False if it is no member any more.
    bool resume(Client& client, PeerId peer);
    /// The member stays, as absent.
    void detach(Client& client);
    void remove(PeerId peer, const std::string& reason);
    /// Removes the seat's member, if it has one, revokes its certificate and drops its ballot.
    void expel(int seat, const std::string& reason);
    void note_protest(PeerId peer);
    void remove_everyone(const std::string& reason);

    void leave_limbo(PeerId peer);
    /// Issues the next ruling. The first starts the match.
    void rule(const std::vector<PeerId>& voters);
    void set_ballot(int seat, const wire::SignedResult& signed_result);
    void follow_addresses();
    /// Dates the start anew after the calendar has jumped, for the server that resumes the match.
    void follow_calendar();

    /// Whether anything has changed that members or the store should hear of, since the last call.
    bool take_change() { return std::exchange(changed_, false); }

    bool has_change() const { return changed_; }

    const wire::GroupRecord& record() const { return record_; }
    /// Null unless `peer` is a member, and its seat is that of `client`.
    const MemberRecord* find_own(const Client& client, PeerId peer) const;
    std::optional<int> seat_of(AccountId account) const;
    /// Also for one that has left since the server started.
    std::optional<int> seat_of(PeerId peer) const;
    std::vector<PeerId> in_limbo() const { return peers_where(true); }
    std::vector<PeerId> playing() const { return peers_where(false); }
    size_t players_present() const;
    size_t ballots() const;
    bool has_ballots() const { return ballots() > 0; }
    /// Of the wire protocol.
    uint16_t version() const;
    /// Since the start, or the forming while the group is in limbo. No calendar moves it.
    Duration age() const { return runtime_.now() - began_; }

    bool contains(PeerId peer) const { return attendance_.contains(peer); }
    /// These two are for members.
    Attendance& attendance(PeerId peer) { return attendance_.at(peer); }
    Duration silence_of(PeerId peer) const;

private:
    int add_seat(const Client& client, std::optional<int> team);
    int index_of(PeerId peer) const;
    std::vector<PeerId> peers_where(bool in_limbo) const;
    void attach(Client& client, PeerId peer);

    Runtime& runtime_;
    HostedGroup& group_;
    wire::GroupRecord record_;
    TimePoint began_;
    std::map<PeerId, Attendance> attendance_;  ///< One for each member.
    std::map<PeerId, int> seats_;
    bool changed_ = false;
};

}  // namespace throng
