#include "client/replay/records.h"

#include "protocol/group/checkpoint.h"
#include "protocol/group/log_rules.h"
#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "shared/text.h"

namespace throng {

std::optional<Record> Record::next(ByteView& rest) {
    ByteReader reader(rest);
    const auto kind = reader.number<ReplayRecord>();
    const ByteView content = reader.take(reader.number<size_t>(3));
    if (!reader.ok()) {
        return std::nullopt;
    }
    rest = reader.rest();
    return Record{kind, content};
}

Result<std::optional<Opening>> Opening::read(ByteView& rest, MatchId match,
                                             const PublicKey& server_key) {
    ByteView after = rest;
    auto record = Record::next(after);
    ByteView scene;
    if (record && record->kind == ReplayRecord::Scene) {
        scene = std::exchange(record, Record::next(after))->content;
    }
    if (!record) {
        return std::nullopt;
    }
    const auto decree = Decree::open(record->content, server_key);
    const auto message = decree ? parse<wire::MatchSettings>(decree->settings) : std::nullopt;
    auto settings = message ? read_settings(*message) : std::nullopt;
    if (!settings || decree->match != match) {
        return failure("it lacks the server's signature of the match's settings");
    }
    const std::optional<Certificate>& server = decree->server;
    if (!server || server->role != Certificate::Role::Server || server->signing_key != server_key ||
        server->check(server->issuer, WallTime::min()) != Certificate::Verdict::Valid) {
        return failure("it lacks a master's certificate for its server");
    }
    if (message->has_scene()) {
        if (message->scene().hash() != string_of(digest_of({scene}))) {
            return failure("its scene is not the one that the server named");
        }
        settings->scene = std::make_shared<const Bytes>(scene.begin(), scene.end());
    }
    rest = after;
    return Opening{*settings, server->issuer};
}

std::optional<RecordedMovement> RecordedMovement::read(ByteView content) {
    ByteReader reader(content);
    const Duration wait(reader.number<uint32_t>());
    const auto host = reader.number<PeerId>();
    const auto movement = decode_movement(reader.rest());
    return movement ? std::optional(RecordedMovement{wait, host, *movement}) : std::nullopt;
}

std::pair<Seat, std::string> read_name_record(ByteView content) {
    ByteReader reader(content);
    const auto seat = reader.number<Seat>();
    return {seat, printable(string_of(reader.rest()).substr(0, 64))};
}

std::optional<Bytes> RecordedCrowd::add(ByteView content) {
    ByteReader reader(content);
    const bool is_last = reader.number<bool>(1);
    so_far_.insert(so_far_.end(), reader.rest().begin(), reader.rest().end());
    return is_last ? std::optional(std::exchange(so_far_, {})) : std::nullopt;
}

Result<void> RecordedLog::start_at(ByteView content, MatchState& match_state) {
    if (chain_.last().index > 0) {
        return failure("it has a checkpoint after its start");
    }
    const auto checkpoint = open_signed_checkpoint(content, match_, server_key_);
    THRONG_TRY(checkpoint);
    if (ByteReader reader(checkpoint->game); !match_state.load(reader)) {
        return failure("its checkpoint is no state of this game");
    }
    chain_.start_at(checkpoint->list, checkpoint->introduce_authors(log_signer_));
    return {};
}

Result<void> RecordedLog::append(ByteView content) {
    ByteReader reader(content);
    const auto epoch = reader.number<Epoch>();
    const auto message = parse<wire::Entry>(reader.rest());
    if (!message) {
        return failure("entry {} cannot be read", chain_.last().index + 1);
    }
    LogEntry entry = chain_.linked(read_entry(*message, epoch));
    const char* breach = breach_of_rules(chain_, entry, &log_signer_);
    if (breach == nullptr && entry.serial == 0 && !entry.lists_voters &&
        !is_sample(entry.payload)) {
        breach = "the super-peer announces what only a player can claim";
    }
    if (breach != nullptr) {
        return failure("at entry {}, {}", entry.index, breach);
    }
    chain_.append(std::move(entry));
    return {};
}

}  // namespace throng
