#include "server/groups/introduction.h"

#include <algorithm>

#include "protocol/group/decree.h"

namespace throng {
namespace {

/// Beyond the match's length, for limbo, pauses and a server that is down.
constexpr std::chrono::seconds kCertificateMargin = 1h;

PublicKey key_of(const std::string& bytes) {
    return array_of<32>(bytes_of(bytes)).value_or(PublicKey{});
}

std::vector<Address> seen_addresses(const MemberAddresses& member) {
    std::vector<Address> seen;
    for (const std::optional<Address>& address : {member.seen_at, member.also_seen_at}) {
        if (address && std::ranges::count(seen, *address) == 0) {
            seen.push_back(*address);
        }
    }
    return seen;
}

void add_addresses(const MemberAddresses& member, const MemberAddresses& receiver,
                   wire::Member& listed) {
    const std::vector<Address> seen = seen_addresses(member);
    bool same_network = false;
    for (const Address& address : seen) {
        listed.add_addresses(string_of(address.encode()));
        same_network = same_network || std::ranges::count(seen_addresses(receiver), address.host,
                                                          &Address::host) > 0;
    }
    for (const Address& local : member.local_addresses) {
        if (std::ranges::count(seen, local) == 0 && (same_network || !local.is_private())) {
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
                       const std::function<const MemberAddresses&(PeerId)>& addresses,
                       const Services& services) {
    const Certificate claims{
        .role = Certificate::Role::Peer,
        .match = MatchId{group.match()},
        .peer = static_cast<PeerId>(receiver.peer()),
        .signing_key = key_of(receiver.signing_key()),
        .exchange_key = key_of(receiver.exchange_key()),
        .expires = services.steady_time() + 1s * group.settings().seconds() + kCertificateMargin,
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
    decree.set_certificate(string_of(services.account_lease.certificate()));
    *decree.mutable_revoked() = group.revoked();
    roster.set_decree(string_of(Decree::sign(decree, services.identity)));
    for (const auto& member : group.members()) {
        wire::Member& listed = *roster.add_members();
        *listed.mutable_voter() = voter_of(member, group);
        listed.set_name(group.seats(static_cast<int>(member.seat())).name());
        listed.set_signing_key(member.signing_key());
        listed.set_in_limbo(member.in_limbo());
        add_addresses(addresses(static_cast<PeerId>(member.peer())), addresses(claims.peer),
                      listed);
    }
    return roster;
}

}  // namespace throng
