#include "server/groups/introduction.h"

#include "protocol/group/decree.h"

namespace throng {
namespace {

/// Beyond the match's length, for limbo, pauses and a server that is down.
constexpr std::chrono::seconds kCertificateMargin = 1h;

PublicKey key_of(const std::string& bytes) {
    return array_of<32>(bytes_of(bytes)).value_or(PublicKey{});
}

void add_addresses(const Whereabouts& member, const Whereabouts& receiver, wire::Member& listed) {
    if (!member.seen_at) {
        return;
    }
    listed.add_addresses(string_of(member.seen_at->encode()));
    const bool same_network = receiver.seen_at && receiver.seen_at->host == member.seen_at->host;
    for (const Address& local : member.local_addresses) {
        if (local != member.seen_at && (same_network || !local.is_private())) {
            listed.add_addresses(string_of(local.encode()));
        }
    }
}

}  // namespace

wire::Voter voter_of(const wire::GroupRecord::MemberRecord& member,
                     const wire::GroupRecord& group) {
    wire::Voter voter;
    voter.set_peer(member.peer());
    voter.set_seat(member.seat());
    voter.set_team(group.seats(static_cast<int>(member.seat())).team());
    return voter;
}

wire::Roster introduce(const wire::GroupRecord& group,
                       const wire::GroupRecord::MemberRecord& receiver,
                       const std::function<const Whereabouts&(PeerId)>& whereabouts,
                       const Services& services) {
    const Certificate claims{
        .role = Certificate::Role::Peer,
        .match = MatchId{group.match()},
        .peer = static_cast<PeerId>(receiver.peer()),
        .signing_key = key_of(receiver.signing_key()),
        .exchange_key = key_of(receiver.exchange_key()),
        .expires =
            services.runtime.wall_time() + 1s * group.settings().seconds() + kCertificateMargin,
    };
    wire::Roster roster;
    roster.set_match(group.match());
    roster.set_certificate(string_of(claims.signed_by(services.identity).encode()));
    *roster.mutable_settings() = group.settings();
    *roster.mutable_ruling() = group.ruling();
    wire::Decree decree;
    decree.set_match(group.match());
    *decree.mutable_settings() = group.settings();
    decree.set_generation(group.ruling().generation());
    decree.set_certificate(string_of(services.tenancy.certificate()));
    *decree.mutable_revoked() = group.revoked();
    roster.set_decree(string_of(Decree::sign(decree, services.identity)));
    for (const auto& member : group.members()) {
        wire::Member& listed = *roster.add_members();
        *listed.mutable_voter() = voter_of(member, group);
        listed.set_name(group.seats(static_cast<int>(member.seat())).name());
        listed.set_signing_key(member.signing_key());
        listed.set_in_limbo(member.in_limbo());
        add_addresses(whereabouts(static_cast<PeerId>(member.peer())), whereabouts(claims.peer),
                      listed);
    }
    return roster;
}

}  // namespace throng
