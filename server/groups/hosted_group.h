// The server's side of one group: it takes its members' messages, keeps them told of the roster,
// and keeps the store up to date. No gameplay comes here, except as ciphertext for members with no
// other route.
#pragma once

#include "server/groups/arbiter.h"

namespace throng {

constexpr const char* kAbsentTooLong = "you were out of touch with the server for too long";

class HostedGroup {
public:
    /// A new group has no members yet; one from the database has absent ones.
    HostedGroup(Services& services, wire::GroupRecord record, uint64_t revision)
        : services_(services),
          members_(services.runtime, *this, std::move(record)),
          revision_(revision) {}

    /// These three are for clients in this group.
    void on_disconnected(Client& client, const Disconnect& reason);
    void receive(Client& client, const wire::ToServer& message);
    /// Gives the number of bytes passed on.
    size_t relay(Client& client, const RelayFrame& frame);

    /// Also for a client that has lost its group since it signed.
    void cast_ballot(const Client& client, const wire::SignedResult& signed_result,
                     const wire::MatchResult& result);

    void tick();
    /// Stops changing the roster, because the match's fate is settled.
    void close() { closed_ = true; }

    Membership& members() { return members_; }
    const wire::GroupRecord& record() const { return members_.record(); }
    uint16_t version() const { return members_.version(); }
    /// Whether `client` could still join and play for a while.
    bool has_room_for(const Client& client) const;
    /// Whether anyone may watch it, and a player is there to film it.
    bool is_on_show() const { return !record().is_private() && members_.players_present() > 0; }
    int mean_rating() const;
    bool is_stored() const { return !publishing_ && !save_again_ && !members_.has_change(); }
    /// Negative once the match should be over.
    Duration time_left() const;

private:
    bool started() const { return record().ruling().generation() > 0; }
    int capacity() const;
    /// Whether the clock is too far from the end to explain a result.
    bool is_early() const;
    void watch_absences(TimePoint now);
    void publish(bool has_news);
    void send_rosters(const wire::GroupRecord& stored);

    Services& services_;
    Membership members_;
    Tribunal tribunal_{services_, members_};
    Arbiter arbiter_{members_, tribunal_};
    uint64_t revision_;
    bool publishing_ = false;
    std::optional<TimePoint> save_again_;
    bool closed_ = false;
    /// Lets the store's answer find out whether the group is still there.
    std::shared_ptr<HostedGroup*> self_ = std::make_shared<HostedGroup*>(this);
};

}  // namespace throng
