// What a member can be accused of.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "security/cheat/window.h"
#include "shared/ids.h"

namespace throng {

/// The numbers are part of the wire protocol, and the names are stored.
enum class Charge : uint8_t {
    Movement = 1,
    TwoPositions = 2,
    FalseEntry = 3,
    TwoLogs = 4,
    /// A super-peer has failed in a way that a bad network could explain. It costs the office only.
    Neglect = 5,
    /// The server finds this one by itself.
    FalseResult = 6,
};

inline const char* name_of(Charge charge) {
    constexpr std::array kNames{"movement", "two-positions", "false-entry",
                                "two-logs", "neglect",       "false-result"};
    return kNames.at(raw(charge) - 1);
}

/// By one member in one match.
constexpr size_t kMaxAccusations = 24;

/// Whether that many are a majority of the `members` other than the accused. One never is.
constexpr bool is_majority_of_others(size_t accusers, size_t members) {
    return accusers >= 2 && 2 * accusers + 1 > members;
}

struct Accusation {
    PeerId accused{};
    Charge charge{};
    std::string detail;
    std::vector<cheat::Sighting> trace;  ///< In metres.
};

}  // namespace throng
