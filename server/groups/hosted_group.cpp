#include "server/groups/hosted_group.h"

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "server/groups/tally.h"
#include "shared/log.h"

namespace throng {
namespace {

/// How much of a match must be left for joining it to be worth while.
constexpr Duration kLeastTimeForNewcomer = 15s;
constexpr Duration kLeastTimeForReturn = 5s;
/// A late joiner need not connect to a member that has been quiet for this long.
constexpr Duration kPresumedGone = 2500ms;
constexpr Duration kWaitForEveryLink = 5s;
constexpr Duration kAskInterval = 50ms;
constexpr Duration kLongestRollCall = 1500ms;

}  // namespace

HostedGroup::HostedGroup(Services& services, wire::GroupRecord record)
    : services_(services), record_(std::move(record)) {
    // After a restart, clients take a while to notice that their connection is dead.
    const TimePoint expected = services_.runtime.now() + kServerTimeout;
    for (const MemberRecord& member : record_.members()) {
        attendance_[static_cast<PeerId>(member.peer())] = {
            .last_heard = expected, .absent_since = expected, .admitted = expected};
    }
}

HostedGroup::~HostedGroup() {
    for (auto& [peer, attendance] : attendance_) {
        if (attendance.client != nullptr) {
            attendance.client->group = nullptr;
        }
    }
}

void HostedGroup::admit(Client& client) {
    const auto former = seat_of(client.account);
    const int seat = former ? *former : add_seat(client);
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
    attendance_.at(client.peer).admitted = services_.runtime.now();
}

bool HostedGroup::resume(Client& client, PeerId peer) {
    const MemberRecord* member = find_member(peer);
    if (member == nullptr || seat_of(client.account) != static_cast<int>(member->seat()) ||
        member->exchange_key() != string_of(client.connection.credentials().exchange_key)) {
        return false;
    }
    attach(client, peer);
    return true;
}

void HostedGroup::on_disconnected(Client& client, const Disconnect& reason) {
    Attendance& attendance = attendance_.at(client.peer);
    attendance.last_heard = client.connection.last_heard();
    attendance.absent_since = services_.runtime.now();
    attendance.client = nullptr;
    client.group = nullptr;
    // Someone who quits after the end may have a signed result to bring next time.
    if (reason.code == DisconnectCode::Left && (time_left() > 0s || closed_)) {
        remove(client.peer, "you left");
    }
}

void HostedGroup::receive(Client& client, const wire::ToServer& message) {
    const uint64_t match = record_.match();
    if (message.has_linked() && message.linked().match() == match) {
        std::set<PeerId>& links = attendance_.at(client.peer).links;
        links.clear();
        for (const uint32_t peer : message.linked().peers()) {
            if (attendance_.contains(static_cast<PeerId>(peer))) {
                links.insert(static_cast<PeerId>(peer));
            }
        }
    } else if (message.has_leave() && message.leave().match() == match) {
        remove(client.peer, "you left");
    } else if (message.has_stalled() && message.stalled().match() == match) {
        start_roll_call();
    } else if (message.has_present() && message.present().match() == match && roll_call_ &&
               message.present().number() == roll_call_->number) {
        roll_call_->answers[client.peer] = message.present();
    }
}

size_t HostedGroup::relay(Client& client, const RelayFrame& frame) {
    const auto receiver = attendance_.find(frame.route.hosts().back());
    if (receiver == attendance_.end() || receiver->second.client == nullptr ||
        frame.route != Route::via_server(client.peer, receiver->first) ||
        !client.relay_limit.allow(services_.runtime.now(), frame.datagram.size())) {
        return 0;
    }
    receiver->second.client->connection.relay(frame);
    return frame.datagram.size();
}

void HostedGroup::cast_ballot(const Client& client, const wire::SignedResult& signed_result,
                              const wire::MatchResult& result) {
    const MemberRecord* member = find_member(static_cast<PeerId>(signed_result.peer()));
    if (closed_ || member == nullptr || member->in_limbo() ||
        seat_of(client.account) != static_cast<int>(member->seat())) {
        return;
    }
    auto& seat = *record_.mutable_seats(static_cast<int>(member->seat()));
    const auto key = array_of<32>(bytes_of(member->signing_key()));
    if (seat.ballot().empty() && key && is_plausible(result, record_) &&
        verify_signature(*key, kResultPurpose, bytes_of(signed_result.result()),
                         bytes_of(signed_result.signature()))) {
        seat.set_ballot(signed_result.result());
        seat.set_signature(signed_result.signature());
        changed_ = true;
    }
}

void HostedGroup::tick() {
    for (auto& [peer, attendance] : attendance_) {
        if (attendance.client != nullptr &&
            attendance.whereabouts.seen_at != attendance.client->address()) {
            attendance.whereabouts.seen_at = attendance.client->address();
            changed_ = true;
        }
    }
    if (closed_) {
        return;
    }
    if (started()) {
        watch_late_joiners();
        watch_absences();
        continue_roll_call();
    } else {
        watch_limbo();
    }
    if (!publishing_ && std::exchange(changed_, false)) {
        publish();
    }
}

void HostedGroup::remove_everyone(const std::string& reason) {
    while (!attendance_.empty()) {
        remove(attendance_.begin()->first, reason);
    }
}

bool HostedGroup::has_room_for(AccountId account) const {
    if (!started() || closed_ || has_ballots() || players_present() == 0 ||
        record_.last_peer() >= UINT16_MAX) {
        return false;
    }
    const auto seat = seat_of(account);
    const auto others = std::count_if(
        record_.members().begin(), record_.members().end(),
        [&](const MemberRecord& member) { return static_cast<int>(member.seat()) != seat; });
    return others < services_.settings.match_players &&
           (seat || record_.seats_size() < int{kMaxSeats}) &&
           time_left() >= (seat ? kLeastTimeForReturn : kLeastTimeForNewcomer);
}

Duration HostedGroup::time_left() const {
    return from_unix_seconds(record_.since() + record_.settings().seconds()) -
           services_.runtime.wall_time();
}

std::optional<int> HostedGroup::seat_of(AccountId account) const {
    for (int seat = 0; seat < record_.seats_size(); ++seat) {
        if (record_.seats(seat).account() == raw(account)) {
            return seat;
        }
    }
    return std::nullopt;
}

int HostedGroup::add_seat(const Client& client) {
    std::array<int, kTeamCount> sizes{};
    for (const MemberRecord& member : record_.members()) {
        ++sizes.at(voter_of(member, record_).team());
    }
    auto& seat = *record_.add_seats();
    seat.set_account(raw(client.account));
    seat.set_name(client.name);
    seat.set_team(std::min_element(sizes.begin(), sizes.end()) - sizes.begin());
    return record_.seats_size() - 1;
}

HostedGroup::MemberRecord* HostedGroup::find_member(PeerId peer) {
    for (MemberRecord& member : *record_.mutable_members()) {
        if (member.peer() == raw(peer)) {
            return &member;
        }
    }
    return nullptr;
}

std::vector<PeerId> HostedGroup::members_in_limbo(bool in_limbo) const {
    std::vector<PeerId> peers;
    for (const MemberRecord& member : record_.members()) {
        if (member.in_limbo() == in_limbo) {
            peers.push_back(static_cast<PeerId>(member.peer()));
        }
    }
    return peers;
}

size_t HostedGroup::players_present() const {
    return std::count_if(
        record_.members().begin(), record_.members().end(), [this](const MemberRecord& member) {
            return !member.in_limbo() &&
                   attendance_.at(static_cast<PeerId>(member.peer())).client != nullptr;
        });
}

bool HostedGroup::has_ballots() const {
    return std::any_of(record_.seats().begin(), record_.seats().end(),
                       [](const auto& seat) { return !seat.ballot().empty(); });
}

Duration HostedGroup::silence_of(PeerId peer) const {
    const Attendance& attendance = attendance_.at(peer);
    return services_.runtime.now() - (attendance.client != nullptr
                                          ? attendance.client->connection.last_heard()
                                          : attendance.last_heard);
}

void HostedGroup::attach(Client& client, PeerId peer) {
    Attendance& attendance = attendance_[peer];
    attendance.client = &client;
    attendance.whereabouts = {client.address(), client.local_addresses};
    client.group = this;
    client.peer = peer;
    changed_ = true;
}

void HostedGroup::remove(PeerId peer, const std::string& reason) {
    if (Client* client = attendance_.at(peer).client) {
        client->group = nullptr;
        wire::ToClient message;
        message.mutable_removed()->set_match(record_.match());
        message.mutable_removed()->set_peer(raw(peer));
        message.mutable_removed()->set_reason(reason);
        client->send(Channel::Reliable, message);
    }
    log::debug("match {}: peer {} is out: {}", to_hex(record_.match()), raw(peer), reason);
    attendance_.erase(peer);
    auto& members = *record_.mutable_members();
    members.erase(std::find_if(members.begin(), members.end(), [&](const MemberRecord& member) {
        return member.peer() == raw(peer);
    }));
    changed_ = true;
}

void HostedGroup::leave_limbo(PeerId peer) {
    MemberRecord& member = *find_member(peer);
    member.set_in_limbo(false);
    record_.mutable_seats(static_cast<int>(member.seat()))->set_played(true);
    changed_ = true;
}

void HostedGroup::watch_limbo() {
    const std::vector<PeerId> peers = members_in_limbo(true);
    if (peers.size() < std::min<size_t>(2, services_.settings.match_players)) {
        remove_everyone("too few of the players could be reached");
        return;
    }
    const auto missing_links = [&](PeerId peer) {
        const Attendance& attendance = attendance_.at(peer);
        return std::count_if(peers.begin(), peers.end(), [&](PeerId other) {
            // Either end's word is enough, or a player could get the others thrown out.
            return other != peer &&
                   (attendance.client == nullptr || !attendance.links.contains(other) ||
                    !attendance_.at(other).links.contains(peer));
        });
    };
    const PeerId worst = *std::max_element(peers.begin(), peers.end(), [&](PeerId a, PeerId b) {
        return std::pair(missing_links(a), silence_of(a)) <
               std::pair(missing_links(b), silence_of(b));
    });
    const Attendance& attendance = attendance_.at(worst);
    if (missing_links(worst) == 0) {
        std::for_each(peers.begin(), peers.end(), [this](PeerId peer) { leave_limbo(peer); });
        record_.set_since(unix_seconds(services_.runtime.wall_time()));
        rule(peers);
        log::info("match {} starts with {} players", to_hex(record_.match()), peers.size());
    } else if (services_.runtime.now() - attendance.admitted > kLimboTimeout ||
               (attendance.client == nullptr && silence_of(worst) > kServerTimeout)) {
        remove(worst, "you could not connect to all the other players");
    }
}

void HostedGroup::watch_late_joiners() {
    for (const PeerId joiner : members_in_limbo(true)) {
        const Attendance& attendance = attendance_.at(joiner);
        const std::vector<PeerId> playing = members_in_limbo(false);
        const size_t missing = std::count_if(playing.begin(), playing.end(), [&](PeerId peer) {
            return !attendance.links.contains(peer) && silence_of(peer) <= kPresumedGone;
        });
        // One member in trouble must not keep a newcomer out for long.
        const bool waited = services_.runtime.now() - attendance.admitted > kWaitForEveryLink;
        if (!attendance.links.empty() &&
            (missing == 0 || (waited && attendance.links.size() > missing))) {
            leave_limbo(joiner);
        } else if (services_.runtime.now() - attendance.admitted > kLimboTimeout) {
            remove(joiner, "you could not connect to all the other players");
        }
    }
}

void HostedGroup::watch_absences() {
    // Where most are missing, the fault is more likely the server's, and they may be playing on.
    const std::vector<PeerId> players = members_in_limbo(false);
    const bool excused = 2 * players_present() < players.size() && !has_ballots();
    for (const PeerId peer : players) {
        Attendance& attendance = attendance_.at(peer);
        if (excused) {
            attendance.absent_since = std::max(attendance.absent_since, services_.runtime.now());
        } else if (attendance.client == nullptr &&
                   services_.runtime.now() - attendance.absent_since >
                       services_.settings.absence_grace) {
            remove(peer, "you were out of touch with the server for too long");
        }
    }
}

void HostedGroup::start_roll_call() {
    if (roll_call_ || !started() || !roll_call_limit_.allow(services_.runtime.now())) {
        return;
    }
    Duration patience = 0s;
    for (const auto& [peer, attendance] : attendance_) {
        if (attendance.client != nullptr) {
            patience = std::max(patience, attendance.client->connection.quality().patience());
        }
    }
    // Long enough for a third question to be answered.
    const TimePoint now = services_.runtime.now();
    roll_call_ = {++roll_calls_, now + std::min(patience + 2 * kAskInterval, kLongestRollCall),
                  now};
}

void HostedGroup::continue_roll_call() {
    if (!roll_call_) {
        return;
    }
    const TimePoint now = services_.runtime.now();
    std::map<PeerId, Duration> silence;
    std::vector<const Client*> awaited;
    for (const PeerId peer : members_in_limbo(false)) {
        silence[peer] = silence_of(peer);
        const Client* client = attendance_.at(peer).client;
        if (client != nullptr && !roll_call_->answers.contains(peer)) {
            awaited.push_back(client);
        }
    }
    if (awaited.empty() || now >= roll_call_->deadline) {
        if (!roll_call_->all_stalled() || now - last_roll_call_ > kLongestRollCall + 1s) {
            stalled_since_ = now;
        }
        last_roll_call_ = now;
        if (const auto verdict =
                roll_call_->decide(record_.ruling().generation(), silence, now - stalled_since_)) {
            stalled_since_ = now;
            for (const PeerId peer : verdict->evicted) {
                remove(peer, "the match went on while you were out of touch");
            }
            rule(verdict->voters);
            log::info("match {} had no majority left and goes on with {} voters",
                      to_hex(record_.match()), verdict->voters.size());
        }
        roll_call_.reset();
    } else if (now >= roll_call_->next_ask) {
        roll_call_->next_ask = now + kAskInterval;
        wire::ToClient message;
        message.mutable_roll_call()->set_match(record_.match());
        message.mutable_roll_call()->set_number(roll_call_->number);
        for (const Client* client : awaited) {
            client->send(Channel::Unreliable, message);
        }
    }
}

void HostedGroup::rule(const std::vector<PeerId>& voters) {
    wire::Ruling& ruling = *record_.mutable_ruling();
    ruling.set_generation(ruling.generation() + 1);
    ruling.clear_voters();
    for (const PeerId peer : voters) {
        *ruling.add_voters() = voter_of(*find_member(peer), record_);
    }
    changed_ = true;
}

// Members hear of a change only once it is stored, so that a restarted server never reuses a peer
// id or a generation. If the store fails, playing on matters more.
void HostedGroup::publish() {
    publishing_ = true;
    services_.store_worker->compute(
        [&store = services_.store, match = MatchId{record_.match()}, bytes = serialise(record_)] {
            return store.save_group(match, bytes);
        },
        [group = std::weak_ptr(self_), stored = record_](const Result<void>& saved) {
            if (!saved) {
                log::error("cannot store match {}: {}", to_hex(stored.match()),
                           saved.error().message);
            }
            if (const auto alive = group.lock()) {
                (*alive)->publishing_ = false;
                (*alive)->send_rosters(stored);
            }
        });
}

void HostedGroup::send_rosters(const wire::GroupRecord& stored) {
    const Whereabouts unknown;
    const auto whereabouts = [&](PeerId peer) -> const Whereabouts& {
        const auto found = attendance_.find(peer);
        return found != attendance_.end() ? found->second.whereabouts : unknown;
    };
    for (const MemberRecord& member : stored.members()) {
        const auto found = attendance_.find(static_cast<PeerId>(member.peer()));
        if (found != attendance_.end() && found->second.client != nullptr) {
            wire::ToClient message;
            *message.mutable_roster() = introduce(stored, member, whereabouts, services_);
            found->second.client->send(Channel::Reliable, message);
        }
    }
}

}  // namespace throng
