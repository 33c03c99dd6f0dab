#include "protocol/group/checkpoint.h"

#include <set>

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr std::string_view kCheckpointPurpose = "throng checkpoint";
/// Leaves room to count on from it.
constexpr LogIndex kLargestIndex = LogIndex{1} << 48;

Bytes checkpoint_text(MatchId match, LogIndex index, const Digest& hash) {
    return ByteWriter().number(raw(match), 8).number(index, 8).append(hash).take();
}

}  // namespace

std::optional<Checkpoint> Checkpoint::decode(ByteView bytes) {
    const auto message = parse<wire::Checkpoint>(bytes);
    const auto hash = message ? array_of<32>(bytes_of(message->previous_hash())) : std::nullopt;
    if (!hash || message->index() == 0 || message->index() > kLargestIndex) {
        return std::nullopt;
    }
    const LogEntry previous{.index = message->index() - 1, .hash = *hash};
    Checkpoint checkpoint{
        LogChain::linked_to(previous, read_entry(message->entry(), message->epoch())),
        *hash,
        {},
        {message->game().begin(), message->game().end()}};
    for (const wire::Checkpoint::Author& author : message->authors()) {
        checkpoint.authors[static_cast<PeerId>(author.peer())] = {
            author.serial(), array_of<32>(bytes_of(author.signing_key())).value_or(PublicKey())};
    }
    const LogEntry& list = checkpoint.list;
    return list.lists_voters && list.serial == 0 && decode_voters(list.payload)
               ? std::optional(std::move(checkpoint))
               : std::nullopt;
}

Bytes Checkpoint::encode() const {
    wire::Checkpoint message;
    message.set_index(list.index);
    message.set_epoch(list.epoch);
    message.set_previous_hash(string_of(previous_hash));
    write_entry(list, list.epoch, *message.mutable_entry());
    // The log's hash does not cover these, so the members' copies could differ.
    message.mutable_entry()->clear_signature();
    message.mutable_entry()->clear_certificate();
    message.mutable_entry()->clear_seal();
    for (const auto& [peer, author] : authors) {
        wire::Checkpoint::Author& added = *message.add_authors();
        added.set_peer(raw(peer));
        added.set_serial(author.serial);
        added.set_signing_key(string_of(author.key));
    }
    message.set_game(string_of(game));
    return serialise(message);
}

std::map<PeerId, uint32_t> Checkpoint::introduce_authors(LogSigner& log_signer) const {
    std::map<PeerId, uint32_t> serials;
    for (const auto& [peer, author] : authors) {
        log_signer.trust(peer, author.key);
        serials[peer] = author.serial;
    }
    return serials;
}

Signature CheckpointSignature::make(const Identity& signer, MatchId match, LogIndex index,
                                    const Digest& hash) {
    return signer.sign(kCheckpointPurpose, checkpoint_text(match, index, hash));
}

bool CheckpointSignature::covers(LogIndex index, const Digest& hash) const {
    return verify_signature(signer.signing_key, kCheckpointPurpose,
                            checkpoint_text(signer.match, index, hash), signature);
}

Bytes encode_signed_checkpoint(ByteView checkpoint,
                               const std::vector<CheckpointSignature>& signatures) {
    wire::SignedCheckpoint message;
    message.set_checkpoint(string_of(checkpoint));
    for (const CheckpointSignature& signature : signatures) {
        wire::SignedCheckpoint::Signer& added = *message.add_signers();
        added.set_certificate(string_of(signature.signer.encode()));
        added.set_signature(string_of(signature.signature));
    }
    return serialise(message);
}

Result<Checkpoint> open_signed_checkpoint(ByteView bytes, MatchId match,
                                          const PublicKey& server_key) {
    const auto message = parse<wire::SignedCheckpoint>(bytes);
    auto checkpoint = message ? Checkpoint::decode(bytes_of(message->checkpoint())) : std::nullopt;
    if (!checkpoint || message->signers_size() > int{kMaxPeers}) {
        return failure("its checkpoint cannot be read");
    }
    const Digest hash = digest_of({bytes_of(message->checkpoint())});
    std::set<PeerId> signers;
    for (const wire::SignedCheckpoint::Signer& signer : message->signers()) {
        const auto certificate = Certificate::decode(bytes_of(signer.certificate()));
        const auto signature = array_of<64>(bytes_of(signer.signature()));
        if (certificate && signature && certificate->role == Certificate::Role::Peer &&
            certificate->match == match &&
            certificate->check(server_key, WallTime::min()) == Certificate::Verdict::Valid &&
            CheckpointSignature{*certificate, *signature}.covers(checkpoint->list.index, hash)) {
            signers.insert(certificate->peer);
        }
    }
    const std::vector<Voter> voters = *decode_voters(checkpoint->list.payload);
    const size_t signed_by = std::count_if(voters.begin(), voters.end(), [&](const Voter& voter) {
        return signers.contains(voter.peer);
    });
    if (2 * signed_by <= voters.size()) {
        return failure("its checkpoint lacks the signatures of a majority");
    }
    return std::move(*checkpoint);
}

}  // namespace throng
