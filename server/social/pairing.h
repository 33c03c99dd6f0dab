// Who plays with whom, as a function of the queue.
#pragma once

#include <span>
#include <vector>

#include "shared/time.h"

namespace throng {

/// One player, or a party.
struct Ticket {
    int size = 1;
    int rating = 0;         ///< The mean.
    Duration round_trip{};  ///< To the server, and the longest. The server can know no other.
    Duration waited{};
};

/// How unlike two are. Up to one is fine from the start.
double mismatch(const Ticket& a, const Ticket& b);

/// What a ticket puts up with. It grows with the wait, and has no bound after `patience`.
double tolerance(const Ticket& ticket, Duration patience);

/// The first of the queue that finds `players` in all within its tolerance, with the most alike.
/// It gives their indices in rising order, or none. They fit two teams without parting a party.
std::vector<size_t> pick_match(std::span<const Ticket> queue, int players, Duration patience);

/// The team of each: as even as can be in numbers, and then in rating.
std::vector<int> deal_teams(std::span<const Ticket> tickets);

}  // namespace throng
