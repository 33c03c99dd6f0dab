#include "protocol/group/checkpoints.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kSeekInterval = 20ms;
/// Then a newcomer also asks for the whole log, which a game whose states differ has kept.
constexpr Duration kPatienceForMajority = 8s;
/// Of each member's votes, and of our own states.
constexpr size_t kRoundsKept = 4;
constexpr double kVotesPerSecond = 10;
constexpr Duration kVoteDelay = 35ms;

}  // namespace

Checkpoints::Checkpoints(Runtime& runtime, Mesh& mesh, Transfers& transfers, OrderedLog& log,
                         LogSigner& log_signer, const Identity& identity)
    : runtime_(runtime),
      mesh_(mesh),
      transfers_(transfers),
      log_(log),
      log_signer_(log_signer),
      identity_(identity),
      timer_(runtime, [this] { seek_start(); }) {
    transfers_.serve(TransferKind::Checkpoint, [this](uint64_t index, const auto& supply) {
        const auto round = rounds_.find(index);
        supply(round != rounds_.end() ? round->second.own : nullptr);
    });
}

void Checkpoints::set_state(CheckpointedState* state) {
    state_ = state;
    fetch_.reset();
    const bool is_late = state != nullptr && mesh_.roster().ruling.generation > 0;
    log_.set_start({.takes_whole_log = !is_late});
    is_late ? timer_.repeat(kSeekInterval) : timer_.stop();
}

void Checkpoints::on_committed(const LogEntry& entry) {
    if (const auto certificate = Certificate::decode(entry.certificate)) {
        authors_[entry.author].key = certificate->signing_key;
    }
    if (entry.serial != 0) {
        authors_[entry.author].serial = entry.serial;
    }
    // Nobody needs the votes of a member that is catching up.
    if (entry.lists_voters && state_ != nullptr &&
        log_.time().value_or(0s) - entry.time < kKeptHistory / 4) {
        take(entry);
    }
}

void Checkpoints::take(const LogEntry& list) {
    auto game = state_->save_state();
    if (game && game->size() > kMaxCheckpointBytes) {
        log::warning("the game's state has {} bytes, and a checkpoint holds at most {}",
                     game->size(), kMaxCheckpointBytes);
    }
    if (!game || game->size() > kMaxCheckpointBytes) {
        return;
    }
    const Roster& roster = mesh_.roster();
    Round& round = rounds_[list.index];
    const Digest& previous = log_.replica().chain.at(list.index - 1).hash;
    round.own = std::make_shared<const Bytes>(
        Checkpoint{list, previous, authors_, std::move(*game)}.encode());
    Vote& vote = round.votes[roster.self()];
    vote.hash = digest_of({*round.own});
    vote.signature = {roster.certificate,
                      CheckpointSignature::make(identity_, roster.match(), list.index, vote.hash)};
    wire::CheckpointVote message;
    message.set_index(list.index);
    message.set_hash(string_of(vote.hash));
    message.set_signature(string_of(vote.signature.signature));
    for (const Voter& voter : decode_voters(list.payload).value_or(std::vector<Voter>())) {
        vote.voters.insert(voter.peer);
        message.add_voters(raw(voter.peer));
    }
    // Only newcomers are in a hurry.
    for (const PeerId peer : mesh_.connected_peers()) {
        std::ignore = mesh_.send(peer, Topic::Checkpoint,
                                 vote.voters.contains(peer) ? Channel::Bulk : Channel::Reliable,
                                 serialise(message), {.may_wait = kVoteDelay});
    }
    count_votes(list.index);
}

void Checkpoints::receive(PeerId from, ByteView message) {
    const auto parsed = parse<wire::CheckpointVote>(message);
    const auto hash = parsed ? array_of<32>(bytes_of(parsed->hash())) : std::nullopt;
    const auto signature = parsed ? array_of<64>(bytes_of(parsed->signature())) : std::nullopt;
    RateLimit& limit = vote_limits_.try_emplace(from, kVotesPerSecond, kMaxPeers).first->second;
    const Connection* link = mesh_.connection(from);
    if (!hash || !signature || link == nullptr || state_ == nullptr ||
        parsed->voters_size() > int{kMaxPeers} || !limit.allow(runtime_.now())) {
        return;
    }
    Vote vote{*hash, {}, {*link->credentials().certificate, *signature}};
    for (const uint32_t voter : parsed->voters()) {
        vote.voters.insert(static_cast<PeerId>(voter));
    }
    const auto round = rounds_.find(parsed->index());
    const bool settled = round != rounds_.end() && round->second.is_signed;
    if (!settled && vote.signature.covers(parsed->index(), vote.hash)) {
        rounds_[parsed->index()].votes.emplace(from, std::move(vote));
        count_votes(parsed->index());
    }
}

void Checkpoints::count_votes(LogIndex index) {
    Round& round = rounds_.at(index);
    if (round.own && !round.is_signed &&
        !majority_with(round, round.votes.at(mesh_.roster().self()), false).empty()) {
        round.is_signed = true;
        forget_the_past();
    }
    // Each member's latest few stay, so that none can push out the others' votes.
    std::map<PeerId, size_t> counts;
    bool has_signed = false;
    for (auto next = rounds_.rbegin(); next != rounds_.rend(); ++next) {
        Round& kept = next->second;
        if (kept.is_signed && !std::exchange(has_signed, true)) {
            continue;
        }
        std::erase_if(kept.votes,
                      [&](const auto& vote) { return ++counts[vote.first] > kRoundsKept; });
        if (!kept.votes.contains(mesh_.roster().self()) && kept.own) {
            kept.votes.clear();
        }
    }
    std::erase_if(rounds_, [](const auto& entry) { return entry.second.votes.empty(); });
}

// A newcomer cannot check the list of voters, which a lying super-peer could make up. So it also
// counts the members that were there before it.
std::vector<CheckpointSignature> Checkpoints::majority_with(const Round& round, const Vote& vote,
                                                            bool as_newcomer) const {
    std::set<PeerId> electorate = vote.voters;
    for (const Member& member : mesh_.roster().members) {
        const PeerId peer = member.voter.peer;
        if (as_newcomer && peer < mesh_.roster().self() && !member.in_limbo &&
            mesh_.connection(peer) != nullptr) {
            electorate.insert(peer);
        }
    }
    std::vector<CheckpointSignature> signatures;
    size_t of_voters = 0;
    for (const auto& [peer, other] : round.votes) {
        if (electorate.contains(peer) && other.hash == vote.hash && other.voters == vote.voters) {
            signatures.push_back(other.signature);
            of_voters += vote.voters.count(peer);
        }
    }
    const bool enough =
        2 * signatures.size() > electorate.size() && 2 * of_voters > vote.voters.size();
    return enough ? signatures : std::vector<CheckpointSignature>();
}

void Checkpoints::forget_the_past() {
    const Replica& replica = log_.replica();
    const auto newest = std::find_if(rounds_.rbegin(), rounds_.rend(),
                                     [](const auto& entry) { return entry.second.is_signed; });
    const Duration now = replica.chain.at(replica.committed).time;
    // A member that is no voter is away or catching up, and may need all since it last was one.
    const std::vector<Member>& members = mesh_.roster().members;
    if (std::all_of(members.begin(), members.end(),
                    [&](const Member& member) { return replica.is_voter(member.voter.peer); })) {
        all_voted_at_ = now;
    }
    const Duration kept_from = std::max(all_voted_at_ - kKeptHistory, now - kLongestHistory);
    LogIndex first = 0;
    for (const LogChain::VoterList& list : replica.chain.voter_lists()) {
        if (list.index <= newest->first && replica.chain.at(list.index).time <= kept_from) {
            first = list.index;
        }
    }
    if (first > kShortLog) {
        log_.forget_before(first);
    }
}

std::optional<std::pair<LogIndex, Bytes>> Checkpoints::newest_signed() const {
    for (auto next = rounds_.rbegin(); next != rounds_.rend(); ++next) {
        if (const auto& [index, round] = *next; round.is_signed) {
            const Vote& own = round.votes.at(mesh_.roster().self());
            return std::pair(
                index, encode_signed_checkpoint(*round.own, majority_with(round, own, false)));
        }
    }
    return std::nullopt;
}

void Checkpoints::seek_start() {
    if (log_.replica().chain.last().index > 0) {
        fetch_.reset();
        log_.set_start({});
        timer_.stop();
        return;
    }
    if (fetch_ && fetch_->complete()) {
        install(fetch_->take());
        fetch_.reset();
        return;
    }
    if (!fetch_ || fetch_->failed()) {
        fetch_.reset();
        start_fetch();
    }
    const LogIndex committed = log_.known_committed();
    const TimePoint now = runtime_.now();
    if (committed > 0) {
        seeking_since_ = seeking_since_.value_or(now);
        const bool is_short = committed <= kShortLog;
        log_.set_start({!fetch_ && !is_short,
                        !fetch_ && (is_short || now - *seeking_since_ > kPatienceForMajority)});
    }
}

void Checkpoints::start_fetch() {
    for (auto next = rounds_.rbegin(); next != rounds_.rend() && next->first > kShortLog; ++next) {
        for (const auto& [peer, vote] : next->second.votes) {
            const auto signatures = majority_with(next->second, vote, true);
            std::vector<PeerId> donors;
            donors.reserve(signatures.size());
            for (const CheckpointSignature& signature : signatures) {
                donors.push_back(signature.signer.peer);
            }
            donors = mesh_.rank_donors(donors, log_.super_peer());
            if (!donors.empty()) {
                fetched_hash_ = vote.hash;
                fetched_signatures_ = signatures;
                fetch_.emplace(transfers_, donors[fetches_++ % donors.size()],
                               TransferKind::Checkpoint, next->first, 2 * kMaxCheckpointBytes);
                rounds_.clear();  // If this fails, the next try is with a fresh one.
                return;
            }
        }
    }
}

void Checkpoints::install(const Bytes& bytes) {
    const Roster& roster = mesh_.roster();
    const Bytes proof = encode_signed_checkpoint(bytes, fetched_signatures_);
    const auto checkpoint =
        digest_of({bytes}) == fetched_hash_
            ? open_signed_checkpoint(proof, roster.match(), roster.certificate.issuer)
            : failure("it is not the one that the majority has signed");
    if (!checkpoint || !state_->load_state(*checkpoint, proof)) {
        log::warning("a checkpoint of the match is of no use: {}",
                     checkpoint ? "the game cannot read it" : checkpoint.error().message);
        return;
    }
    authors_ = checkpoint->authors;
    Round& round =
        rounds_[checkpoint->list.index] = {{}, std::make_shared<const Bytes>(bytes), true};
    Vote vote{fetched_hash_};
    for (const Voter& voter :
         decode_voters(checkpoint->list.payload).value_or(std::vector<Voter>())) {
        vote.voters.insert(voter.peer);
    }
    for (const CheckpointSignature& signature : fetched_signatures_) {
        vote.signature = signature;
        round.votes[signature.signer.peer] = vote;
    }
    round.votes[roster.self()] = vote;
    log_.start_at(checkpoint->list, checkpoint->introduce_authors(log_signer_));
}

}  // namespace throng
