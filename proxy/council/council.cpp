#include "proxy/council/council.h"

#include "protocol/schema/messages.h"
#include "proxy/council/directory.h"
#include "proxy/team.pb.h"
#include "shared/log.h"

namespace throng {
namespace {

static_assert(kMaxTeamMembers <= kMaxPeers);

constexpr Duration kWatchInterval = 100ms;
/// Time for a call to arrive, and for statuses from before it to be replaced.
constexpr Duration kTimeToFollow = 1500ms;
constexpr Duration kSilenceUntilRedial = 3s;
/// Holding the key is what counts, so that clocks need not agree.
constexpr WallTime kNever = from_unix_seconds(int64_t{1} << 40);

PeerId peer_of(size_t member) {
    return static_cast<PeerId>(member + 1);
}

Roster roster_of(const CouncilSetup& setup, const std::vector<std::string>& names,
                 const Identity& own) {
    const Certificate claims{.role = Certificate::Role::Peer,
                             .peer = peer_of(setup.self),
                             .signing_key = own.signing_key(),
                             .exchange_key = own.exchange_keys().public_key,
                             .expires = kNever};
    Roster roster{claims.signed_by(setup.team_key)};
    for (size_t member = 0; member < names.size(); ++member) {
        roster.members.push_back(
            {{peer_of(member)}, names[member], {}, setup.addresses[member].addresses});
    }
    return roster;
}

Mesh::Authority authority_of(const Identity& team_key) {
    return {team_key.signing_key(), [] { return WallTime(); }, [](const RelayFrame&) {}};
}

void write_standing(const Standing& standing, wire::Standing& message) {
    message.set_size(standing.size);
    message.set_generation(standing.generation);
    message.set_session(standing.session);
}

Standing read_standing(const wire::Standing& message) {
    return {message.size(), message.generation(), message.session()};
}

}  // namespace

Result<std::unique_ptr<Council>> Council::join(Runtime& runtime, CouncilSetup setup,
                                               TeamAgent& agent) {
    const size_t members = team_of(setup.program.beliefs).members.size();
    if (setup.addresses.size() != members || setup.self >= members) {
        return bad_input("each of the program's {} members needs an address, and we must be one",
                         members);
    }
    auto endpoint =
        Endpoint::open(runtime, setup.bind, Identity(SecretKey(runtime.random_bytes<32>())));
    THRONG_TRY(endpoint);
    return std::unique_ptr<Council>(
        new Council(runtime, std::move(setup), agent, std::move(*endpoint)));
}

Council::Council(Runtime& runtime, CouncilSetup setup, TeamAgent& agent,
                 std::unique_ptr<Endpoint> endpoint)
    : runtime_(runtime),
      program_(std::move(setup.program)),
      fingerprint_(fingerprint_of(program_)),
      names_(team_of(program_.beliefs).members),
      process_(runtime.random_number()),
      proxy_(runtime, program_, names_[setup.self], agent, *this),
      worked_(runtime.now()),
      sat_(worked_),
      endpoint_(std::move(endpoint)),
      mesh_(runtime, *endpoint_, authority_of(setup.team_key),
            roster_of(setup, names_, endpoint_->identity()), *this),
      resolver_(runtime, setup.addresses, [this] { follow_names(); }),
      status_timer_(runtime,
                    [this] {
                        std::ignore =
                            mesh_.broadcast(Topic::Application, Channel::Control, status_message());
                    }),
      watch_timer_(runtime, [this] { watch(); }),
      news_timer_(runtime, [this] { watch(); }) {
    status_timer_.repeat(Attendance::kStatusInterval);
    watch_timer_.repeat(kWatchInterval);
    lookup_timer_.repeat(kSilenceUntilRedial);
}

void Council::on_connected(PeerId peer) {
    std::ignore = mesh_.send(peer, Topic::Application, Channel::Reliable, status_message());
    if (session_) {
        session_->log().on_connected(peer);
    }
}

void Council::on_disconnected(PeerId peer, const Disconnect& /*reason*/) {
    attendance_.forget(peer);
    if (session_) {
        session_->log().on_departed(peer);
    }
    news_timer_.start_soon();
}

void Council::on_message(PeerId from, Topic topic, ByteView message) {
    attendance_.on_heard(from, runtime_.now());
    if (topic == Topic::Log && session_) {
        session_->receive(from, message);
        if (session_->worn()) {
            news_timer_.start_soon();
        }
    }
    const auto parsed =
        topic == Topic::Application ? parse<wire::CouncilMessage>(message) : std::nullopt;
    if (parsed && parsed->has_status()) {
        receive_status(from, *parsed);
    } else if (parsed && parsed->has_call()) {
        receive_call(from, *parsed);
    } else if (parsed && session_ && parsed->notice().session() == session_->standing().session) {
        proxy_.hear(names_[raw(from) - 1], bytes_of(parsed->notice().decision()));
    }
}

void Council::on_refused(PeerId peer, const Disconnect& reason) {
    complain(peer, reason.code == DisconnectCode::BadCertificate
                       ? "has another team key; give every member the same key file"
                       : "is not the member at that address; check the hosts and ports");
}

bool Council::broadcast(const std::string& /*sender*/, ByteView entry) {
    return session_ && session_->log().propose(entry);
}

void Council::notify(const std::string& /*sender*/, ByteView decision) {
    wire::CouncilMessage message;
    message.mutable_notice()->set_session(session_->standing().session);
    message.mutable_notice()->set_decision(string_of(decision));
    std::ignore = mesh_.broadcast(Topic::Application, Channel::Reliable, serialise(message));
}

void Council::receive_status(PeerId from, const wire::CouncilMessage& message) {
    const wire::CouncilMessage::Status& status = message.status();
    if (status.program() != fingerprint_) {
        complain(from, "runs another team program; only `myself`, hosts and ports may differ");
        return;
    }
    complained_of_.erase(from);
    attendance_.on_status(
        from,
        {status.process(), read_standing(status.standing()), status.working(), status.revision()},
        runtime_.now());
    if (!session_ || !session_->attendees().contains(from)) {
        news_timer_.start_soon();
    }
}

void Council::receive_call(PeerId from, const wire::CouncilMessage& message) {
    const wire::CouncilMessage::Call& call = message.call();
    Attendees attendees;
    for (int i = 0; i < std::min(call.peers_size(), call.processes_size()); ++i) {
        if (call.peers(i) >= 1 && call.peers(i) <= names_.size()) {
            attendees[static_cast<PeerId>(call.peers(i))] = call.processes(i);
        }
    }
    const auto own = attendees.find(mesh_.roster().self());
    const Standing standing = read_standing(call.standing());
    if (own != attendees.end() && own->second == process_ && attendees.contains(from) &&
        should_follow(status(), standing, call.predecessor())) {
        sit(standing, attendees, bytes_of(call.state()));
    }
}

void Council::complain(PeerId peer, const std::string& complaint) {
    if (mesh_.roster().find(peer) != nullptr && complained_of_.insert(peer).second) {
        log::warning("the proxy that answers as {} {}", mesh_.roster().name_of(peer), complaint);
    }
}

ProxyStatus Council::status() const {
    return {process_, session_ ? session_->standing() : Standing(), session_ && session_->working(),
            proxy_.blackboard().revision()};
}

Bytes Council::status_message() const {
    const ProxyStatus own = status();
    wire::CouncilMessage message;
    wire::CouncilMessage::Status& written = *message.mutable_status();
    written.set_process(own.process);
    written.set_program(fingerprint_);
    write_standing(own.standing, *written.mutable_standing());
    written.set_working(own.working);
    written.set_revision(own.revision);
    return serialise(message);
}

void Council::watch() {
    const TimePoint now = runtime_.now();
    for (const PeerId silent : attendance_.drop_silent(now, kSilenceUntilRedial)) {
        mesh_.redial(silent);
    }
    if (session_ && session_->working()) {
        worked_ = now;
    }
    Attendees present = attendance_.present(now);
    present[mesh_.roster().self()] = process_;
    if (should_call(present) && attendance_.has_best_claim(mesh_.roster().self(), status(), now)) {
        call(present);
    }
}

void Council::look_up_absent() {
    for (size_t member = 0; member < names_.size(); ++member) {
        const PeerId peer = peer_of(member);
        if (peer != mesh_.roster().self() && mesh_.connection(peer) == nullptr) {
            resolver_.refresh(member);
        }
    }
}

void Council::follow_names() {
    Roster roster = mesh_.roster();
    for (size_t member = 0; member < names_.size(); ++member) {
        roster.members[member].addresses = resolver_.destinations()[member].addresses;
    }
    mesh_.update(std::move(roster));
}

bool Council::should_call(const Attendees& present) const {
    const TimePoint now = runtime_.now();
    if (session_ && session_->working()) {
        return session_->presiding() &&
               (present != session_->attendees() || session_->worn() ||
                (now - sat_ > kTimeToFollow && attendance_.has_strays(session_->standing(), now)));
    }
    return now - worked_ >= kPatience || (!session_ && present.size() == names_.size());
}

void Council::call(const Attendees& present) {
    const Standing former = status().standing;
    const Standing standing{static_cast<uint32_t>(present.size()),
                            std::max(former.generation, attendance_.newest_generation()) + 1,
                            runtime_.random_number() | 1};
    const Bytes state = proxy_.state();
    wire::CouncilMessage message;
    wire::CouncilMessage::Call& written = *message.mutable_call();
    write_standing(standing, *written.mutable_standing());
    written.set_predecessor(former.session);
    for (const auto& [peer, process] : present) {
        written.add_peers(raw(peer));
        written.add_processes(process);
    }
    written.set_state(string_of(state));
    std::ignore = mesh_.broadcast(Topic::Application, Channel::Reliable, serialise(message));
    sit(standing, present, state);
    session_->log().stand();
}

void Council::sit(const Standing& standing, const Attendees& attendees, ByteView state) {
    log::debug("{} joins session {} of {} members", proxy_.name(), standing.generation,
               standing.size);
    sat_ = worked_ = runtime_.now();
    session_.emplace(runtime_, mesh_, proxy_, names_, standing, attendees);
    std::vector<std::string> members;
    for (const auto& [peer, process] : attendees) {
        members.push_back(names_[raw(peer) - 1]);
    }
    proxy_.begin(std::move(members), state);
}

}  // namespace throng
