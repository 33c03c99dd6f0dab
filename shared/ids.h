// Identifiers that cannot be mixed up with each other or with plain numbers.
#pragma once

#include <cstdint>
#include <type_traits>

namespace throng {

/// An account on the master. Never zero.
enum class AccountId : uint64_t {};

/// A match and its group. Random, so that it is unique across servers and restarts.
enum class MatchId : uint64_t {};

/// One process's membership of a group. A player who joins again gets a new one.
enum class PeerId : uint16_t {};

/// A player's place in a match. It outlasts reconnections.
enum class Seat : uint8_t {};

/// Stands for the server in routes. No member has this id.
constexpr PeerId kServerPeer{0};

template <typename Id>
constexpr std::underlying_type_t<Id> raw(Id id) {
    return static_cast<std::underlying_type_t<Id>>(id);
}

}  // namespace throng
