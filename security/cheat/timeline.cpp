#include "security/cheat/timeline.h"

namespace throng::cheat {
namespace {

constexpr size_t kMostOvertaken = 3;
constexpr size_t kMostStraysInARow = 6;
/// In seconds at the top speed, beyond the time that has passed.
constexpr double kOutOfReach = 0.25;
constexpr size_t kBlocks = 8;
/// Below this share of the top speed, the length of a step says little about losses.
constexpr double kSlow = 0.25;

}  // namespace

Timeline::Timeline(const Window& window, const MotionLimits& limits)
    : last(window.sightings.size() - 1) {
    const Sighting& first = window.sightings.front();
    std::transform(window.sightings.begin(), window.sightings.end(), seen.begin(),
                   [&](const Sighting& one) {
                       return Sighting{one.time - first.time, (one.x - first.x) / limits.speed,
                                       (one.y - first.y) / limits.speed};
                   });
    drop_strays();
    const size_t span = std::max<size_t>(last / 10, 2);
    Series waits;
    for (size_t i = span; i <= last; ++i) {
        waits.add((seen[i].time - seen[i - span].time) / static_cast<double>(span));
    }
    rough_interval = std::max(waits.quantile(0.5), seen[last].time / static_cast<double>(4 * last));
    interval = rough_interval;
    undo_reordering();
    number_updates();
    find_delays();
    fit_interval();
    find_delays();
}

double Timeline::chord(size_t from, size_t to) const {
    const double x = seen[to].x - seen[from].x;
    const double y = seen[to].y - seen[from].y;
    return std::sqrt(x * x + y * y);
}

size_t Timeline::updates_in(double seconds) const {
    return std::clamp<size_t>(std::lround(seconds / rough_interval), 1, last / 3);
}

// After a change of route, old updates can come long after newer ones. The track then goes on from
// where it was.
void Timeline::drop_strays() {
    const auto in_reach = [this](size_t from, size_t to) {
        return chord(from, to) < seen[to].time - seen[from].time + kOutOfReach;
    };
    const size_t all = last;
    last = 0;
    for (size_t i = 1; i <= all; ++i) {
        size_t back = i;
        while (back < std::min(i + kMostStraysInARow, all) && !in_reach(last, back)) {
            ++back;
        }
        const bool enough_left = last + 1 + all - back >= Window::kLeastSightings;
        if (enough_left && in_reach(last, back) && chord(last, back) < chord(last, i) / 2) {
            i = back;
        }
        seen[++last] = seen[i];
    }
    strays = all - last;
}

// A position moves back to where it makes the smallest detour. The times stay.
void Timeline::undo_reordering() {
    for (size_t i = 2; i <= last; ++i) {
        double least = chord(i - 1, i) / 4;
        size_t place = i;
        for (size_t before = i - std::min(i, kMostOvertaken + 1); before + 1 < i; ++before) {
            const double detour =
                chord(before, i) + chord(i, before + 1) - chord(before, before + 1);
            if (detour < least && seen[i].time - seen[before + 1].time < 0.15) {
                least = detour;
                place = before + 1;
            }
        }
        for (size_t at = i; at > place; --at) {
            std::swap(seen[at].x, seen[at - 1].x);
            std::swap(seen[at].y, seen[at - 1].y);
        }
    }
    for (size_t i = 0; i < last; ++i) {
        steps.add(chord(i, i + 1));
    }
}

void Timeline::number_updates() {
    numbers.add(0);
    for (size_t i = 0; i < last; ++i) {
        // The larger of both sides, since a collision can stop a player at once.
        const double usual = std::max(i > 0 ? steps.least(i - std::min<size_t>(i, 3), i) : 0,
                                      i + 1 < last ? steps.least(i + 1, std::min(i + 4, last)) : 0);
        const double unit = usual > kSlow * rough_interval ? usual : rough_interval;
        numbers.add(numbers.back() + std::clamp(std::round(steps[i] / unit), 1.0, 1e4));
    }
}

void Timeline::fit_interval() {
    const size_t blocks = std::min(kBlocks, last / 3);
    std::array<size_t, kBlocks> promptest{};
    for (size_t block = 0; block < blocks; ++block) {
        promptest[block] =
            delays.index_of_least(block * (last + 1) / blocks, (block + 1) * (last + 1) / blocks);
    }
    for (const bool moving_only : {true, false}) {
        for (size_t block = 0; block + 2 < blocks; ++block) {
            const size_t from = promptest[block];
            const size_t to = promptest[block + 2];
            const double taken = seen[to].time - seen[from].time;
            if (!moving_only || chord(from, to) > kSlow * taken) {
                slopes.add(taken / (numbers[to] - numbers[from]));
            }
        }
        if (slopes.size() >= 3) {
            break;
        }
    }
    interval = std::max(slopes.quantile(0.5), rough_interval / 4);
}

void Timeline::find_delays() {
    delays = {};
    for (size_t i = 0; i <= last; ++i) {
        delays.add(seen[i].time - numbers[i] * interval);
    }
}

}  // namespace throng::cheat
