// What a recorded match adds to its players' accounts.
#pragma once

#include "server/groups/group_record.pb.h"
#include "server/master/master.pb.h"

namespace throng {

/// One credit for everyone who played, including those who left early, but not the expelled.
std::vector<wire::Credit> credits_for(const wire::MatchResult& result,
                                      const wire::GroupRecord& group);

}  // namespace throng
