#include "protocol/group/oversight.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kReviewInterval = 500ms;
constexpr Duration kSealDelay = 35ms;
constexpr Duration kDoubtRenewal = 4s;
constexpr Duration kDoubtLifetime = 3 * kDoubtRenewal;
constexpr int kMostDepositionsForOne = 2;
/// Times the square of the times that it has been deposed. It is short, since it may be honest and
/// have the only log that can win an election.
constexpr Duration kBarForNeglect = 10s;
constexpr Duration kBarForLying = 24h;
/// Long enough to have had a seal from most members.
constexpr Duration kContradictionPatience = 8s;
constexpr Duration kLongestWrong = 30s;

wire::OversightMessage message_of(const Seal& seal) {
    wire::OversightMessage message;
    message.mutable_seal()->set_epoch(seal.epoch);
    message.mutable_seal()->set_index(seal.index);
    message.mutable_seal()->set_hash(string_of(seal.hash));
    message.mutable_seal()->set_signature(string_of(seal.signature));
    return message;
}

Seal seal_in(const wire::Seal& message) {
    const auto signature = array_of<64>(bytes_of(message.signature())).value_or(Signature());
    return {message.epoch(), message.index(),
            array_of<32>(bytes_of(message.hash())).value_or(Digest()),
            Bytes(signature.begin(), signature.end())};
}

}  // namespace

Oversight::Oversight(Runtime& runtime, Mesh& mesh, OrderedLog& log, LogSigner& log_signer)
    : runtime_(runtime),
      mesh_(mesh),
      log_(log),
      log_signer_(log_signer),
      seals_(log.replica().chain, log_signer),
      timer_(runtime, [this] { tick(); }) {
    timer_.repeat(kReviewInterval);
}

void Oversight::accuse(const Accusation& accusation) {
    note(accusation);
    if (accusation.charge == Charge::Movement || accusation.charge == Charge::TwoPositions) {
        return;
    }
    if (accusation.accused == log_.super_peer()) {
        voice_doubt();
        wronged_since_ = wronged_since_.value_or(runtime_.now());
    }
    log_.bar(accusation.accused,
             accusation.charge == Charge::Neglect ? kBarForNeglect : kBarForLying);
}

void Oversight::doubt(const char* cause, PeerId sufferer) {
    const PeerId self = mesh_.roster().self();
    const auto super_peer = log_.super_peer();
    if (!timer_.running() || !super_peer || super_peer == self ||
        depositions_for_[sufferer] >= kMostDepositionsForOne) {
        return;
    }
    term().cause = cause;
    if (sufferer != super_peer) {
        term().sufferers.insert(sufferer);
    }
    if (sufferer == self) {
        wronged_since_ = wronged_since_.value_or(runtime_.now());
        doubted_ = runtime_.now();
    }
    voice_doubt();
    count_doubts();
}

void Oversight::receive(PeerId from, ByteView message) {
    const auto parsed = parse<wire::OversightMessage>(message);
    const Member* sender = mesh_.roster().find(from);
    if (!parsed || sender == nullptr || sender->in_limbo) {
        return;
    }
    Term& current = term();
    if (parsed->has_seal()) {
        seals_.receive(from, seal_in(parsed->seal()));
        if (parsed->seal().epoch() == current.epoch) {
            current.followers.insert(from);
            if (from != log_.super_peer()) {
                log_.on_seal_shown(parsed->seal().index());
            }
        }
    } else if (parsed->has_complaint()) {
        current.censorship.on_complaint(from, read_entry(parsed->complaint(), 0), log_signer_,
                                        runtime_.now());
    } else if (parsed->has_excluded()) {
        current.censorship.on_excluded(from, runtime_.now());
    } else if (parsed->doubted_epoch() == current.epoch && from != log_.super_peer()) {
        current.doubters[from] = runtime_.now();
        count_doubts();
    }
}

void Oversight::on_contradicted() {
    term().contradicted = term().contradicted.value_or(runtime_.now());
}

Oversight::Term& Oversight::term() {
    if (term_.epoch != log_.replica().epoch) {
        term_ = {log_.replica().epoch};
    }
    return term_;
}

size_t Oversight::playing() const {
    const std::vector<Member>& members = mesh_.roster().members;
    return std::count_if(members.begin(), members.end(),
                         [](const Member& member) { return !member.in_limbo; });
}

void Oversight::broadcast(Channel channel, const wire::OversightMessage& message) {
    std::ignore = mesh_.broadcast(Topic::Oversight, channel, serialise(message));
}

void Oversight::note(const Accusation& accusation) {
    const auto same = [&](const Accusation& other) {
        return other.accused == accusation.accused && other.charge == accusation.charge;
    };
    if (accusation.accused != mesh_.roster().self() && accusations_.size() < kMaxAccusations &&
        std::none_of(accusations_.begin(), accusations_.end(), same)) {
        log::warning("reporting {} for {}: {}", mesh_.roster().name_of(accusation.accused),
                     name_of(accusation.charge), accusation.detail);
        accusations_.push_back(accusation);
    }
}

void Oversight::voice_doubt() {
    TimePoint& voiced = term().doubters.try_emplace(mesh_.roster().self(), kLongAgo).first->second;
    if (runtime_.now() - voiced >= kDoubtRenewal) {
        voiced = runtime_.now();
        wire::OversightMessage message;
        message.set_doubted_epoch(term_.epoch);
        broadcast(Channel::Reliable, message);
    }
}

void Oversight::count_doubts() {
    std::erase_if(term_.doubters, [this](const auto& doubter) {
        return runtime_.now() - doubter.second > kDoubtLifetime ||
               mesh_.roster().find(doubter.first) == nullptr;
    });
    const auto super_peer = log_.super_peer();
    if (!super_peer || !is_majority_of_others(term_.doubters.size(), playing())) {
        return;
    }
    for (const PeerId sufferer : std::exchange(term_.sufferers, {})) {
        ++depositions_for_[sufferer];
    }
    const int times = std::min(++depositions_of_[*super_peer], 100);
    note({*super_peer, Charge::Neglect, term_.cause});
    log_.bar(*super_peer, kBarForNeglect * times * times);
}

void Oversight::compare_seals() {
    if (const auto fork = seals_.find_fork()) {
        broadcast(Channel::Reliable, message_of(fork->theirs));
        broadcast(Channel::Reliable, message_of(fork->ours));
        accuse({fork->signer, Charge::TwoLogs,
                fmt::format("it has sealed two logs that differ at entry {}", fork->theirs.index)});
    }
    std::vector<PeerId> others = mesh_.connected_peers();
    std::erase(others, log_.super_peer());
    const auto newest = seals_.newest();
    if (newest && !others.empty() && log_.super_peer() != mesh_.roster().self()) {
        const PeerId next = others[(ticks_ + raw(mesh_.roster().self())) % others.size()];
        std::ignore = mesh_.send(next, Topic::Oversight, Channel::Unreliable,
                                 serialise(message_of(*newest)), {.may_wait = kSealDelay});
    }
}

// Either this super-peer has rewritten the past, or an earlier one has misled us about it.
void Oversight::weigh_contradiction() {
    const auto super_peer = log_.super_peer();
    if (!term_.contradicted || !super_peer) {
        return;
    }
    if (seals_.has_found_fork() ||
        (!term_.followers.empty() && log_.replica().chain.last().epoch < term_.epoch &&
         2 * (term_.followers.size() + 1) > playing() - 1)) {
        footing_ = Footing::Forked;
    } else if (runtime_.now() - *term_.contradicted > kContradictionPatience) {
        accuse({*super_peer, Charge::TwoLogs, "its log lacks entries that were committed"});
    }
}

void Oversight::weigh_leaving() {
    const TimePoint now = runtime_.now();
    if (log_.super_peer() && !log_.stalled() && now - doubted_ > 2 * kReviewInterval) {
        wronged_since_.reset();
    } else if (wronged_since_ && now - *wronged_since_ > kLongestWrong) {
        footing_ = Footing::Wronged;
    }
}

void Oversight::tick() {
    ++ticks_;
    const CensorshipMonitor::Findings findings =
        term().censorship.review(log_, mesh_.roster(), runtime_.now());
    wire::OversightMessage message;
    if (findings.complaint != nullptr) {
        write_entry(*findings.complaint, 0, *message.mutable_complaint());
        broadcast(Channel::Reliable, message);
    }
    if (findings.excluded) {
        message.set_excluded(true);
        broadcast(Channel::Unreliable, message);
        voice_doubt();
    }
    for (const auto& [sufferer, cause] : findings.causes) {
        doubt(cause, sufferer);
    }
    compare_seals();
    weigh_contradiction();
    weigh_leaving();
}

}  // namespace throng
