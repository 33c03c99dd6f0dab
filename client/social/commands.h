// What a player types into a chat line, as requests to the server.
#pragma once

#include <vector>

#include "protocol/schema/social.pb.h"
#include "shared/result.h"

namespace throng {

extern const char* const kSocialHelp;

/// Takes one word off the front. One with spaces is in double quotes.
std::string take_word(std::string_view& rest);

/// `line` begins with a slash. `others` are the caller's own commands, for suggestions.
Result<wire::SocialRequest> parse_social_command(std::string_view line,
                                                 const std::vector<std::string>& others = {});

}  // namespace throng
