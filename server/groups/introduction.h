// The member list that the server sends to one member of a group.
#pragma once

#include "server/groups/group_record.pb.h"
#include "server/services.h"

namespace throng {

/// Where a member was last known to be.
struct MemberAddresses {
    std::optional<Address> seen_at;
    std::vector<Address> local_addresses;
    std::optional<Address> also_seen_at{};  ///< In the other address family.
};

wire::Voter voter_of(const wire::GroupRecord::MemberRecord& member, const wire::GroupRecord& group);

/// Includes a fresh certificate for `receiver`. Private addresses go only to members behind the
/// same public address: to anyone else they would name some stranger's machine.
wire::Roster introduce(const wire::GroupRecord& group,
                       const wire::GroupRecord::MemberRecord& receiver,
                       const std::function<const MemberAddresses&(PeerId)>& addresses,
                       const Services& services);

}  // namespace throng
