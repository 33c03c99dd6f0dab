#include "security/cheat/features.h"

#include "security/cheat/timeline.h"
#include "shared/assert.h"

namespace throng::cheat {
namespace {

class Measurer : private Timeline {
public:
    Measurer(const Window& window, const MotionLimits& limits) : Timeline(window, limits) {
        way_.add(0);
        for (size_t i = 0; i < last; ++i) {
            way_.add(way_.back() + steps[i]);
        }
        measure_network(window.sightings.front().time - window.start);
        measure_speeds_by_arrival();
        measure_speeds_as_sent();
        measure_jumps();
        measure_turns(limits.acceleration / limits.speed);
        THRONG_ASSERT(count_ == kFeatureCount);
    }

    const Features& features() const { return features_; }

private:
    /// These two keep their resolution near zero, and near one.
    void put(double value) {
        features_[count_++] = static_cast<float>(value / (1 + std::abs(value)));
    }
    void put_ratio(double ratio) { put(6 * (ratio - 1)); }

    double wait(size_t from, size_t to) const { return seen[to].time - seen[from].time; }
    double sent_apart(size_t from, size_t to) const {
        return (numbers[to] - numbers[from]) * interval;
    }

    /// Over every stretch that takes just that long, by the time that `taken` gives.
    template <typename Taken>
    Series speeds_over(double seconds, Taken taken) const {
        const double length = std::min(seconds, 0.8 * taken(0, last));
        Series speeds;
        for (size_t from = 0, to = 1; to <= last;) {
            if (taken(from, to) < length) {
                ++to;
            } else {
                speeds.add((way_[to] - way_[from]) / taken(from, to));
                ++from;
            }
        }
        return speeds;
    }

    void measure_network(double silence_before);
    void measure_speeds_by_arrival();
    void measure_speeds_as_sent();
    void measure_jumps();
    void measure_turns(double acceleration);

    Series way_;  ///< Up to each update.
    Features features_{};
    size_t count_ = 0;
};

void Measurer::measure_network(double silence_before) {
    Series waits;
    for (size_t i = 0; i < last; ++i) {
        waits.add(wait(i, i + 1) / interval);
    }
    put(interval * 20);
    put(Window::kSeconds - wait(0, last));
    put(silence_before * 5);
    put_ratio(rough_interval / interval);
    put_ratio(numbers.back() / static_cast<double>(last));
    put_ratio(wait(0, last) / sent_apart(0, last));
    for (const double share : {0.0, 0.25, 0.75, 1.0}) {
        put(20 * (slopes.quantile(share) / interval - 1));
    }
    for (const double share : {0.1, 0.9}) {
        put(2 * (waits.quantile(share) - 1));
    }
    put(waits.largest(0) * interval * 3);
    put(static_cast<double>(strays));
}

void Measurer::measure_speeds_by_arrival() {
    for (const double seconds : {0.9, 1.8, 3.6}) {
        Series speeds = speeds_over(seconds, [this](size_t a, size_t b) { return wait(a, b); });
        put_ratio(speeds.quantile(0.6));
        put_ratio(speeds.largest(0));
    }
}

void Measurer::measure_speeds_as_sent() {
    for (const double seconds : {0.2, 0.5, 0.9, 2.0}) {
        Series speeds =
            speeds_over(seconds, [this](size_t a, size_t b) { return sent_apart(a, b); });
        put_ratio(speeds.quantile(0.7));
        put_ratio(speeds.largest(0));
    }
    // What holds by both times is seldom the network's doing.
    for (const double seconds : {0.5, 0.9, 2.0}) {
        const auto longer = [this](size_t a, size_t b) {
            return std::max(sent_apart(a, b), wait(a, b));
        };
        put_ratio(speeds_over(seconds, longer).largest(0));
    }
    Series speeds;
    for (size_t i = 0; i < last; ++i) {
        speeds.add(steps[i] / sent_apart(i, i + 1));
    }
    for (const double seconds : {0.4, 0.8}) {
        put_ratio(speeds.largest(updates_in(seconds)));
    }
}

// A jump passes for lost updates, but those after it then come sooner than any before it did.
void Measurer::measure_jumps() {
    const size_t near = updates_in(0.5);
    const auto gain = [&](size_t at, size_t before, size_t after) {
        return delays.least(at - std::min(at, before), at + 1) -
               delays.least(at + 1, std::min(at + 1 + after, last + 1));
    };
    size_t worst = 0;
    double most = -1;
    for (size_t i = 0; i < last; ++i) {
        const double beyond = steps[i] - interval;
        const double gained = beyond > most ? std::min(gain(i, near, near), beyond) : most;
        if (gained > most) {
            most = gained;
            worst = i;
        }
    }
    const size_t before = worst - std::min(worst, near);
    put(most * 6);
    put(steps[worst]);
    put((steps[worst] - wait(worst, worst + 1)) * 6);
    put(gain(worst, 3 * near, 3) * 6);
    put(gain(worst, last, 3) * 6);
    put(gain(worst, last, last) * 1.5);
    put(wait(worst, worst + 1) * 5);
    put(wait(0, worst) * 2);
    put(sent_apart(0, worst) * 2);
    put((wait(before, worst) - sent_apart(before, worst)) * 6);
}

// A collision turns too, but it costs speed.
void Measurer::measure_turns(double acceleration) {
    const size_t stride = updates_in(0.1);
    Series turns;
    for (size_t i = stride; i + stride <= last; i += (stride + 1) / 2) {
        const Sighting& a = seen[i - stride];
        const Sighting& b = seen[i];
        const Sighting& c = seen[i + stride];
        const double in = chord(i - stride, i);
        const double out = chord(i, i + stride);
        const double taken = sent_apart(i - stride, i + stride) / 2;
        const double dot = (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y);
        const double bend = std::sqrt(std::max(2 - 2 * dot / std::max(in * out, 1e-12), 0.0));
        turns.add(bend * std::min(in, out) / (taken * taken * acceleration));
    }
    for (const size_t rank : {0, 1, 3, 6, 12}) {
        put(turns.largest(rank) - 1);
    }
}

}  // namespace

Features features_of(const Window& window, const MotionLimits& limits) {
    return Measurer(window, limits).features();
}

}  // namespace throng::cheat
