// What a server accepts from its clients. Clients check the same rules first, for a quicker answer.
#pragma once

#include <array>
#include <string_view>

#include "shared/result.h"
#include "shared/time.h"

namespace throng {

namespace wire {
class Goods;
class Record;
}  // namespace wire

constexpr size_t kMaxMessageBytes = 2048;
constexpr size_t kMaxNameBytes = 32;
constexpr size_t kLeastPasswordBytes = 8;
constexpr size_t kMaxPasswordBytes = 256;
constexpr size_t kMaxChatBytes = 400;
constexpr size_t kMaxLocalAddresses = 4;
constexpr size_t kTicketBytes = 32;
constexpr size_t kMaxServers = 256;  ///< In a directory.
constexpr int kMaxMatchSeconds = 3600;
constexpr int kMaxMatchBots = 16;
constexpr int kMaxMatchAgents = 1 << 20;

/// What a match's crowd can be, by its number on the wire.
inline constexpr std::array kCrowdModels{"flock",         "species", "matrix",
                                         "occlusion",     "density", "patrol",
                                         "predator-prey", "ants",    "wildlife"};

/// What winners get.
inline constexpr std::array kItemKinds{"feather", "amber", "pennant", "horn"};

/// How long a client and its server wait for each other's answers.
constexpr Duration kServerTimeout = 6s;

/// What a member signs a serialised MatchResult for.
constexpr std::string_view kResultPurpose = "throng result";

Result<void> check_name(std::string_view name);
Result<void> check_password(std::string_view password);
Result<void> check_chat(std::string_view text);
/// Of one side of a trade.
Result<void> check_goods(const wire::Goods& goods);
/// What the owner of `record` has too little of: "money", a kind of item, or nothing.
std::string lack_of(const wire::Goods& goods, const wire::Record& record);

}  // namespace throng
