#include "server/groups/hosted_group.h"

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "server/groups/limbo.h"
#include "server/groups/tally.h"

namespace throng {
namespace {

/// How much of a match must be left for joining it to be worth while.
constexpr Duration kLeastTimeForNewcomer = 15s;
constexpr Duration kLeastTimeForReturn = 5s;
constexpr Duration kSaveRetryDelay = 2s;
/// With a fifth of the match's length: more than a super-peer's clock can cut off unnoticed.
constexpr Duration kEarliestEnd = 15s;

}  // namespace

void HostedGroup::on_disconnected(Client& client, const Disconnect& reason) {
    members_.detach(client);
    // Someone who quits after the end may have a signed result to bring next time.
    if (reason.code == DisconnectCode::Left && (time_left() > 0s || closed_)) {
        members_.remove(client.peer, "you left");
    }
}

void HostedGroup::receive(Client& client, const wire::ToServer& message) {
    const uint64_t match = record().match();
    if (message.has_linked() && message.linked().match() == match) {
        std::set<PeerId>& links = members_.attendance(client.peer).links;
        links.clear();
        for (const uint32_t peer : message.linked().peers()) {
            if (members_.contains(static_cast<PeerId>(peer))) {
                links.insert(static_cast<PeerId>(peer));
            }
        }
    } else if (message.has_leave() && message.leave().match() == match) {
        if (message.leave().in_protest()) {
            members_.note_protest(client.peer);
        }
        members_.remove(client.peer, "you left");
    } else if (message.has_report() && started() && !closed_) {
        tribunal_.hear(client, message.report());
    } else if (message.has_stalled() && message.stalled().match() == match && started()) {
        arbiter_.on_stalled(services_.runtime.now());
    } else if (message.has_present() && message.present().match() == match) {
        arbiter_.on_present(client.peer, message.present());
    } else if (message.has_log_answer() && message.log_answer().match() == match) {
        tribunal_.hear(client, message.log_answer());
    }
}

size_t HostedGroup::relay(Client& client, const RelayFrame& frame) {
    const PeerId to = frame.route.hosts().back();
    const Client* receiver = members_.contains(to) ? members_.attendance(to).client : nullptr;
    if (receiver == nullptr || frame.route != Route::via_server(client.peer, to) ||
        !services_.relay_limit.allow(client, services_.runtime.now(), frame.datagram.size())) {
        return 0;
    }
    receiver->connection.relay(frame);
    return frame.datagram.size();
}

void HostedGroup::cast_ballot(const Client& client, const wire::SignedResult& signed_result,
                              const wire::MatchResult& result) {
    const auto* member = members_.find_own(client, static_cast<PeerId>(signed_result.peer()));
    if (member == nullptr || member->in_limbo()) {
        return;
    }
    const auto seat = static_cast<int>(member->seat());
    const auto key = array_of<32>(bytes_of(member->signing_key()));
    if (record().seats(seat).ballot().empty() && key && is_plausible(result, record()) &&
        verify_signature(*key, kResultPurpose, bytes_of(signed_result.result()),
                         bytes_of(signed_result.signature()))) {
        members_.set_ballot(seat, signed_result);
        tribunal_.judge_ballots();
    }
    // Also for a ballot from before a restart, which its signer sends again.
    if (is_early() && version() > kFirstProtocolVersion &&
        record().seats(seat).ballot() == signed_result.result()) {
        tribunal_.check_early_result(
            seat, {signed_result.log_index(), signed_result.log_epoch(), result.log_hash()});
    }
}

void HostedGroup::tick() {
    if (closed_) {
        return;
    }
    const TimePoint now = services_.runtime.now();
    members_.follow_addresses();
    members_.follow_calendar();
    if (started()) {
        watch_late_joiners(members_, now);
        watch_absences(now);
        arbiter_.tick(now);
        tribunal_.tick();
    } else {
        watch_forming_group(members_, std::min(2, capacity()), now);
    }
    if (!publishing_ && (members_.has_change() || (save_again_ && now >= *save_again_))) {
        publish(members_.take_change());
    }
}

bool HostedGroup::has_room_for(const Client& client) const {
    if (!started() || closed_ || client.version() != version() || members_.players_present() == 0 ||
        record().last_peer() >= UINT16_MAX) {
        return false;
    }
    const auto seat = members_.seat_of(client.account);
    // A few ballots may be lies, which must not keep a player from its seat.
    if (members_.has_ballots() && (!seat || !record().seats(*seat).ballot().empty() ||
                                   2 * members_.ballots() >= members_.playing().size())) {
        return false;
    }
    if (seat && (record().seats(*seat).expelled() || record().seats(*seat).protested())) {
        return false;
    }
    const auto others =
        std::count_if(record().members().begin(), record().members().end(),
                      [&](const auto& member) { return static_cast<int>(member.seat()) != seat; });
    return others < capacity() && (seat || record().seats_size() < int{kMaxSeats}) &&
           time_left() >= (seat ? kLeastTimeForReturn : kLeastTimeForNewcomer);
}

int HostedGroup::mean_rating() const {
    int64_t sum = 0;
    for (const auto& seat : record().seats()) {
        sum += seat.rating();
    }
    return static_cast<int>(sum / std::max(record().seats_size(), 1));
}

int HostedGroup::capacity() const {
    return record().capacity() > 0 ? static_cast<int>(record().capacity())
                                   : services_.settings.match_players;
}

Duration HostedGroup::time_left() const {
    return 1s * record().settings().seconds() - members_.age();
}

bool HostedGroup::is_early() const {
    return time_left() >= kEarliestEnd + 1s * record().settings().seconds() / 5;
}

void HostedGroup::watch_absences(TimePoint now) {
    // Where most are missing, the fault is more likely the server's, and they may be playing on.
    const std::vector<PeerId> players = members_.playing();
    const bool excused =
        2 * members_.players_present() < players.size() && (!members_.has_ballots() || is_early());
    for (const PeerId peer : players) {
        Membership::Attendance& attendance = members_.attendance(peer);
        if (excused) {
            attendance.absent_since = std::max(attendance.absent_since, now);
        } else if (attendance.client == nullptr &&
                   now - attendance.absent_since > services_.settings.absence_grace) {
            members_.remove(peer, kAbsentTooLong);
        }
    }
}

// Members hear of a change only once it is stored, so that a restarted server never reuses a peer
// id or a generation. If the store fails, playing on matters more.
void HostedGroup::publish(bool has_news) {
    publishing_ = true;
    save_again_.reset();
    wire::MasterRequest request;
    request.mutable_save_group()->set_match(record().match());
    request.mutable_save_group()->set_revision(++revision_);
    request.mutable_save_group()->set_record(string_of(serialise(record())));
    services_.account_lease.ask(request, [group = std::weak_ptr(self_), stored = record(),
                                          has_news](const wire::MasterReply& reply) {
        const auto alive = group.lock();
        if (!alive) {
            return;
        }
        HostedGroup& self = **alive;
        self.publishing_ = false;
        if (reply.failure() != wire::MasterReply::NONE) {
            self.save_again_ = self.services_.runtime.now() + kSaveRetryDelay;
        }
        if (has_news) {
            self.send_rosters(stored);
        }
    });
}

void HostedGroup::send_rosters(const wire::GroupRecord& stored) {
    const MemberAddresses unknown;
    const auto addresses = [&](PeerId peer) -> const MemberAddresses& {
        return members_.contains(peer) ? members_.attendance(peer).addresses : unknown;
    };
    for (const Membership::MemberRecord& member : stored.members()) {
        const auto peer = static_cast<PeerId>(member.peer());
        if (const Client* client =
                members_.contains(peer) ? members_.attendance(peer).client : nullptr) {
            wire::ToClient message;
            *message.mutable_roster() = introduce(stored, member, addresses, services_);
            client->send(Channel::Reliable, message);
        }
    }
}

}  // namespace throng
