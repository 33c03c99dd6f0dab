// Beliefs and intentions to messages and back. Whatever is decoded is within the limits.
#pragma once

#include "proxy/planning/planner.h"

namespace throng {

namespace wire {
class BeliefChange;
class Decision;
}  // namespace wire

constexpr size_t kMaxAtomsInValue = 256;

/// Fails for names and values that a team program could not hold.
Result<void> check_update(const BeliefUpdate& update);

void write_change(const BeliefUpdate& update, wire::BeliefChange& message);
std::optional<BeliefUpdate> read_change(const wire::BeliefChange& message);

/// Zero for no role, and empty for a number that is none of the program's.
uint32_t role_number(const TeamProgram& program, const std::string& role);
std::string role_name(const TeamProgram& program, uint32_t number);

void write_intentions(const Intentions& intentions, const TeamProgram& program,
                      const std::vector<std::string>& members, wire::Decision& message);
std::optional<Intentions> read_intentions(const wire::Decision& message, const TeamProgram& program,
                                          const std::vector<std::string>& members);

}  // namespace throng
