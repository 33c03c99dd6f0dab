#include "server/groups/membership.h"

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kLeastCalendarJump = 5s;

}  // namespace

Membership::Membership(Runtime& runtime, HostedGroup& group, wire::GroupRecord record)
    : runtime_(runtime),
      group_(group),
      record_(std::move(record)),
      began_(runtime.now() -
             std::max(runtime.wall_time() - from_unix_seconds(record_.since()), 0s)) {
    // After a restart, clients take a while to notice that their connection is dead.
    const TimePoint expected = runtime_.now() + kServerTimeout;
    for (const MemberRecord& member : record_.members()) {
        seats_[static_cast<PeerId>(member.peer())] = static_cast<int>(member.seat());
        attendance_[static_cast<PeerId>(member.peer())] = {
            .last_heard = expected, .absent_since = expected, .admitted = expected};
    }
}

Membership::~Membership() {
    for (auto& [peer, attendance] : attendance_) {
        if (attendance.client != nullptr) {
            attendance.client->group = nullptr;
        }
    }
}

void Membership::admit(Client& client, std::optional<int> team) {
    const auto former = seat_of(client.account);
    const int seat = former ? *former : add_seat(client, team);
    for (const MemberRecord& member : record_.members()) {
        if (member.seat() == static_cast<uint32_t>(seat)) {
            remove(static_cast<PeerId>(member.peer()), "you joined again");
            break;
        }
    }
    record_.set_last_peer(record_.last_peer() + 1);
    MemberRecord& member = *record_.add_members();
    member.set_peer(record_.last_peer());
    member.set_seat(seat);
    member.set_signing_key(string_of(client.signing_key));
    member.set_exchange_key(string_of(client.connection.credentials().exchange_key));
    member.set_in_limbo(true);
    attach(client, static_cast<PeerId>(member.peer()));
    seats_[client.peer] = seat;
    attendance(client.peer).admitted = runtime_.now();
}

bool Membership::resume(Client& client, PeerId peer) {
    const MemberRecord* member = find_own(client, peer);
    if (member == nullptr ||
        member->exchange_key() != string_of(client.connection.credentials().exchange_key)) {
        return false;
    }
    attach(client, peer);
    return true;
}

void Membership::detach(Client& client) {
    Attendance& absent = attendance(client.peer);
    absent.last_heard = client.connection.last_heard();
    absent.absent_since = runtime_.now();
    absent.client = nullptr;
    client.group = nullptr;
}

void Membership::remove(PeerId peer, const std::string& reason) {
    if (Client* client = attendance(peer).client) {
        client->group = nullptr;
        client->send_removed(MatchId{record_.match()}, peer, reason);
    }
    log::debug("match {}: peer {} is out: {}", to_hex(record_.match()), raw(peer), reason);
    attendance_.erase(peer);
    record_.mutable_members()->DeleteSubrange(index_of(peer), 1);
    changed_ = true;
}

void Membership::expel(int seat, const std::string& reason) {
    for (const auto& [peer, held] : seats_) {
        if (held == seat && contains(peer)) {
            record_.add_revoked(raw(peer));
            remove(peer, reason);
        }
    }
    record_.mutable_seats(seat)->set_expelled(true);
    set_ballot(seat, {});
}

void Membership::note_protest(PeerId peer) {
    const int seat = seats_.at(peer);
    record_.mutable_seats(seat)->set_protested(record_.seats(seat).played());
}

void Membership::remove_everyone(const std::string& reason) {
    while (!attendance_.empty()) {
        remove(attendance_.begin()->first, reason);
    }
}

void Membership::leave_limbo(PeerId peer) {
    MemberRecord& member = *record_.mutable_members(index_of(peer));
    member.set_in_limbo(false);
    record_.mutable_seats(static_cast<int>(member.seat()))->set_played(true);
    changed_ = true;
}

void Membership::rule(const std::vector<PeerId>& voters) {
    wire::Ruling& ruling = *record_.mutable_ruling();
    if (ruling.generation() == 0) {
        began_ = runtime_.now();
        record_.set_since(unix_seconds(runtime_.wall_time()));
    }
    ruling.set_generation(ruling.generation() + 1);
    ruling.clear_voters();
    for (const PeerId peer : voters) {
        *ruling.add_voters() = voter_of(record_.members(index_of(peer)), record_);
    }
    changed_ = true;
}

void Membership::set_ballot(int seat, const wire::SignedResult& signed_result) {
    record_.mutable_seats(seat)->set_ballot(signed_result.result());
    record_.mutable_seats(seat)->set_signature(signed_result.signature());
    changed_ = true;
}

void Membership::follow_addresses() {
    for (auto& [peer, member] : attendance_) {
        MemberAddresses& known = member.addresses;
        if (member.client != nullptr && (known.seen_at != member.client->address() ||
                                         known.also_seen_at != member.client->other_address)) {
            known.seen_at = member.client->address();
            known.also_seen_at = member.client->other_address;
            changed_ = true;
        }
    }
}

void Membership::follow_calendar() {
    const int64_t since = std::max<int64_t>(unix_seconds(runtime_.wall_time()) - age() / 1s, 0);
    if (1s * std::abs(since - record_.since()) >= kLeastCalendarJump) {
        record_.set_since(since);
        changed_ = true;
    }
}

const Membership::MemberRecord* Membership::find_own(const Client& client, PeerId peer) const {
    const MemberRecord* member = contains(peer) ? &record_.members(index_of(peer)) : nullptr;
    return member != nullptr && seat_of(client.account) == static_cast<int>(member->seat())
               ? member
               : nullptr;
}

std::optional<int> Membership::seat_of(AccountId account) const {
    for (int seat = 0; seat < record_.seats_size(); ++seat) {
        if (record_.seats(seat).account() == raw(account)) {
            return seat;
        }
    }
    return std::nullopt;
}

std::optional<int> Membership::seat_of(PeerId peer) const {
    const auto found = seats_.find(peer);
    return found != seats_.end() ? std::optional(found->second) : std::nullopt;
}

size_t Membership::players_present() const {
    const std::vector<PeerId> peers = playing();
    return std::count_if(peers.begin(), peers.end(),
                         [this](PeerId peer) { return attendance_.at(peer).client != nullptr; });
}

uint16_t Membership::version() const {
    return std::clamp<uint32_t>(record_.version(), kFirstProtocolVersion, UINT16_MAX);
}

size_t Membership::ballots() const {
    return std::count_if(record_.seats().begin(), record_.seats().end(),
                         [](const auto& seat) { return !seat.ballot().empty(); });
}

Duration Membership::silence_of(PeerId peer) const {
    const Attendance& member = attendance_.at(peer);
    return runtime_.now() -
           (member.client != nullptr ? member.client->connection.last_heard() : member.last_heard);
}

int Membership::add_seat(const Client& client, std::optional<int> team) {
    std::array<int, kTeamCount> sizes{};
    for (const MemberRecord& member : record_.members()) {
        ++sizes.at(voter_of(member, record_).team());
    }
    auto& seat = *record_.add_seats();
    seat.set_account(raw(client.account));
    seat.set_name(client.name);
    seat.set_team(team.value_or(std::min_element(sizes.begin(), sizes.end()) - sizes.begin()));
    seat.set_rating(client.record.rating());
    return record_.seats_size() - 1;
}

int Membership::index_of(PeerId peer) const {
    const auto& members = record_.members();
    const auto found =
        std::find_if(members.begin(), members.end(),
                     [peer](const MemberRecord& member) { return member.peer() == raw(peer); });
    THRONG_ASSERT(found != members.end());
    return static_cast<int>(found - members.begin());
}

std::vector<PeerId> Membership::peers_where(bool in_limbo) const {
    std::vector<PeerId> peers;
    for (const MemberRecord& member : record_.members()) {
        if (member.in_limbo() == in_limbo) {
            peers.push_back(static_cast<PeerId>(member.peer()));
        }
    }
    return peers;
}

void Membership::attach(Client& client, PeerId peer) {
    Attendance& member = attendance_[peer];
    member.client = &client;
    member.attached = runtime_.now();
    member.addresses = {client.address(), client.local_addresses, client.other_address};
    client.group = &group_;
    client.peer = peer;
    changed_ = true;
}

}  // namespace throng
