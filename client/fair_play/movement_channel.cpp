#include "client/fair_play/movement_channel.h"

#include "client/match/match.pb.h"
#include "protocol/schema/messages.h"

namespace throng {
namespace {

constexpr std::string_view kPurpose = "throng movement";
/// The first of the send slots for signed movement, which the engine does not use.
constexpr uint32_t kSignedSlots = 256;
constexpr Duration kActionInterval = 500ms;
constexpr Duration kShowingTime = 10s;
constexpr double kShownPerSecond = 32;

Bytes signed_part(MatchId match, uint32_t author, ByteView message) {
    return ByteWriter().number(raw(match), 8).number(author, 2).append(message).take();
}

}  // namespace

Bytes sign_movement(ByteView movement, const Roster& roster, const Identity& author) {
    wire::GameMessage message;
    wire::SignedMovement& written = *message.mutable_signed_movement();
    written.set_author(raw(roster.self()));
    written.set_message(string_of(movement));
    written.set_signature(
        string_of(author.sign(kPurpose, signed_part(roster.match(), written.author(), movement))));
    return serialise(message);
}

void MovementChannel::send(const Movement& movement, const std::function<float(PeerId)>& weight) {
    const Bytes plain = encode_movement(movement);
    std::ignore = group_.stream(plain, {static_cast<uint8_t>(movement.bot), weight});
    if (!demanders_.empty()) {
        const Bytes signed_form = sign_movement(plain, group_.roster(), group_.identity());
        for (const PeerId peer : demanders_) {
            std::ignore = group_.unicast(peer, Channel::Unreliable, signed_form,
                                         {.slot = kSignedSlots + movement.bot});
        }
    }
}

void MovementChannel::doubt(PeerId peer) {
    if (peer != group_.roster().self()) {
        doubts_[peer].renewed = runtime_.now();
    }
}

std::optional<Movement> MovementChannel::open(PeerId from, const wire::SignedMovement& message) {
    const auto peer = static_cast<PeerId>(message.author());
    const Member* author = group_.roster().find(peer);
    const bool wanted = peer == from ? needs_signature(peer)
                                     : shown_by_.try_emplace(from, kShownPerSecond, kShownPerSecond)
                                           .first->second.allow(runtime_.now());
    const ByteView movement = bytes_of(message.message());
    if (author == nullptr || !wanted ||
        !verify_signature(author->signing_key, kPurpose,
                          signed_part(group_.roster().match(), message.author(), movement),
                          bytes_of(message.signature()))) {
        return std::nullopt;
    }
    if (peer == from) {
        wire::GameMessage kept;
        *kept.mutable_signed_movement() = message;
        doubts_.at(peer).newest = serialise(kept);
    }
    return decode_movement(movement);
}

void MovementChannel::tick() {
    const TimePoint now = runtime_.now();
    for (auto& [peer, doubt] : doubts_) {
        if (now < doubt.next_action) {
            continue;
        }
        doubt.next_action = now + kActionInterval;
        if (doubt.newest.empty()) {
            wire::GameMessage demand;
            demand.set_demand_signatures(true);
            std::ignore = group_.unicast(peer, Channel::Unreliable, serialise(demand));
        }
        if (!doubt.to_show.empty() && now - doubt.renewed < kShowingTime) {
            std::ignore = group_.broadcast(Channel::Unreliable, doubt.to_show);
        }
        doubt.to_show = std::exchange(doubt.newest, {});
    }
}

}  // namespace throng
