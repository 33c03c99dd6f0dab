// What the server says about the social space, in words for a player. They are safe to print.
#pragma once

#include "protocol/lobby/limits.h"
#include "protocol/lobby/participant.h"

namespace throng {

std::string in_words(const wire::SocialEvent& event);
std::string in_words(const wire::Goods& goods);
std::string in_words(const AccountRecord& record);
std::string in_words(const std::vector<ServerEntry>& servers);

}  // namespace throng
