// Counting the results that a match's members have signed.
#pragma once

#include <optional>

#include "server/groups/group_record.pb.h"

namespace throng {

/// Whether a record from the database holds together.
bool is_sound(const wire::GroupRecord& group);

/// Whether a result could be that of this group at all.
bool is_plausible(const wire::MatchResult& result, const wire::GroupRecord& group);

/// The serialised result whose score and points a majority has signed, among the members and those
/// who signed or protested before they left. Its log hash is the one that most of them name.
std::optional<std::string> agreed_result(const wire::GroupRecord& group);

}  // namespace throng
