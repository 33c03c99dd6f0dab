#include "server/social/pairing.h"

#include <algorithm>
#include <bitset>
#include <cmath>

namespace throng {
namespace {

constexpr double kFineRatingGap = 100;
constexpr Duration kFineLatencyGap = 50ms;
constexpr double kToleranceNearTheEnd = 6;
/// Only so many of the oldest look for a match, which bounds the cost.
constexpr size_t kMostAnchors = 64;

/// Bit n: some of the tickets have n players together.
using Sums = std::bitset<32>;

/// Whether the two teams can still be kept within `most` each.
bool fits(Sums sums, int total, int most) {
    for (int first = std::max(total - most, 0); first <= most; ++first) {
        if (sums[first]) {
            return true;
        }
    }
    return false;
}

std::vector<size_t> gather_around(size_t anchor, std::span<const Ticket> queue, int players,
                                  double most_mismatch) {
    std::vector<std::pair<double, size_t>> candidates;
    for (size_t index = 0; index < queue.size(); ++index) {
        // Among those that are fine, the longest wait comes first.
        if (const double gap = mismatch(queue[anchor], queue[index]); gap <= most_mismatch) {
            candidates.emplace_back(index == anchor ? 0 : std::max(gap, 1.0), index);
        }
    }
    std::sort(candidates.begin(), candidates.end());
    std::vector<size_t> picked;
    Sums sums = 1;
    int total = 0;
    for (const auto& [gap, index] : candidates) {
        const int size = queue[index].size;
        if (total + size <= players && fits(sums | sums << size, total + size, (players + 1) / 2)) {
            sums |= sums << size;
            total += size;
            picked.push_back(index);
        }
    }
    std::sort(picked.begin(), picked.end());
    return total == players ? picked : std::vector<size_t>();
}

}  // namespace

double mismatch(const Ticket& a, const Ticket& b) {
    return std::max(
        std::abs(static_cast<double>(a.rating) - b.rating) / kFineRatingGap,
        std::abs(in_seconds(a.round_trip - b.round_trip)) / in_seconds(kFineLatencyGap));
}

double tolerance(const Ticket& ticket, Duration patience) {
    return ticket.waited >= patience
               ? INFINITY
               : 1 + (kToleranceNearTheEnd - 1) * in_seconds(ticket.waited) / in_seconds(patience);
}

std::vector<size_t> pick_match(std::span<const Ticket> queue, int players, Duration patience) {
    for (size_t anchor = 0; anchor < std::min(queue.size(), kMostAnchors); ++anchor) {
        if (auto picked = gather_around(anchor, queue, players, tolerance(queue[anchor], patience));
            !picked.empty()) {
            return picked;
        }
    }
    return {};
}

std::vector<int> deal_teams(std::span<const Ticket> tickets) {
    const auto unevenness = [&](uint32_t deal) {
        int64_t players = 0;
        int64_t rating = 0;
        for (size_t i = 0; i < tickets.size(); ++i) {
            const int64_t size = (deal >> i & 1) != 0 ? -tickets[i].size : tickets[i].size;
            players += size;
            rating += size * tickets[i].rating;
        }
        return std::pair(std::abs(players), std::abs(rating));
    };
    // Where nothing is better, they take turns. The first is always in team 0.
    const uint32_t deals = 1U << tickets.size();
    uint32_t best = 0xaaaaaaaa & (deals - 1);
    auto least = unevenness(best);
    for (uint32_t deal = 0; deal < deals && least != decltype(least)(); deal += 2) {
        if (const auto found = unevenness(deal); found < least) {
            least = found;
            best = deal;
        }
    }
    std::vector<int> teams(tickets.size());
    for (size_t i = 0; i < teams.size(); ++i) {
        teams[i] = static_cast<int>(best >> i & 1);
    }
    return teams;
}

}  // namespace throng
