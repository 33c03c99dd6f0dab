#include "sim/brain/code/maths.h"

#include <numbers>

namespace throng::brain {
namespace {

using std::numbers::pi;

/// Polynomials are worked out this much larger, which keeps the digits of their coefficients.
constexpr double kMagnified = 4096;

enum NoiseType { kTurbulence, kMarble, kUndulate, kPlain, kSignedTurbulence };

Num whole_part(Num a) {
    return apply(Op::Shift, a, 16);
}

Num fraction_of(Num a) {
    return apply(Op::Mask, a, kOne - 1);
}

/// A product that wraps around, for what is periodic.
Num wrapped_product(Num a, Num b) {
    return apply(Op::Plus, apply(Op::Times, whole_part(a), b), fraction_of(a) * b);
}

/// In odd powers of `x`, from the highest down.
Num odd_series(Num x, std::initializer_list<double> coefficients) {
    const Num square = x * x;
    Num sum = x.builder->number(*coefficients.begin() * kMagnified);
    for (const double* next = coefficients.begin() + 1; next != coefficients.end(); ++next) {
        sum = sum * square + *next * kMagnified;
    }
    return sum * x * (1 / kMagnified);
}

/// `quarters` of a circle are added to the angle.
Num sine_after(Num angle, int quarters) {
    // All 32 bits are one circle, so that wrapping does the reduction.
    const Num circle = wrapped_product(angle, angle.builder->number(kOne / (2 * pi)));
    const Num from_crest = apply(Op::Plus, circle, (quarters - 1) * (1 << 30));
    const Num x = 1 - magnitude(from_crest) * (1.0 / 16384);
    return clamped(odd_series(x, {0.00015148, -0.00467377, 0.07968968, -0.64596371, 1.57079632}),
                   -1, 1);
}

/// Gradient noise on the lattice of whole numbers, within about one either way.
Num gradient_noise(const Triple& point, Num variant) {
    Builder& builder = *variant.builder;
    const Triple cell = each_axis([&](int axis) { return whole_part(point[axis]); });
    const Triple within = each_axis([&](int axis) { return fraction_of(point[axis]); });
    const Triple eased =
        each_axis([&](int axis) { return within[axis] * within[axis] * (3 - within[axis] * 2); });
    const Num sum = builder.copy(builder.raw(0));
    builder.repeat(8, 1, [&](Num corner) {
        Num bits = variant;
        Num weight = builder.raw(kOne);
        const Triple offset = each_axis([&](int axis) {
            const Num far = apply(Op::Mask, apply(Op::Shift, corner, axis), 1);
            bits = apply(Op::Hash, bits, apply(Op::Mask, apply(Op::Plus, cell[axis], far), 0xffff));
            weight = weight * select(far, eased[axis], 1 - eased[axis]);
            return within[axis] - apply(Op::Times, far, kOne);
        });
        const Triple gradient = each_axis([&](int axis) {
            return apply(Op::Shift, apply(Op::Times, bits, 1 << (10 * axis)), 15);
        });
        builder.assign(sum, Op::Add, sum, dot(gradient, offset) * weight);
    });
    return sum;
}

}  // namespace

Num magnitude(Num a) {
    return greatest(a, -a);
}

Num square_root(Num a) {
    return apply(Op::Root, a, 0);
}

Num clamped(Num a, double low, double high) {
    return least(greatest(a, a.builder->number(low)), a.builder->number(high));
}

Num mix(Num from, Num to, Num share) {
    return from + (to - from) * share;
}

Num dot(const Triple& a, const Triple& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Triple cross(const Triple& a, const Triple& b) {
    return each_axis([&](int axis) {
        return a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3];
    });
}

Num length(const Triple& a) {
    return a[0].builder->compute(Op::Length, a[0], a[1], a[2]);
}

Triple normalised(const Triple& a) {
    const Num size = length(a);
    return each_axis([&](int axis) { return a[axis] / size; });
}

Num sine(Num angle) {
    return sine_after(angle, 0);
}

Num cosine(Num angle) {
    return sine_after(angle, 1);
}

Num arc_tangent(Num y, Num x) {
    const Num across = magnitude(x);
    const Num up = magnitude(y);
    Num angle =
        odd_series(least(across, up) / greatest(across, up),
                   {-0.01172120, 0.05265332, -0.11643287, 0.19354346, -0.33262347, 0.99997726});
    angle = select(across < up, pi / 2 - angle, angle);
    angle = select(x < 0, pi - angle, angle);
    return select(y < 0, -angle, angle);
}

Num arc_sine(Num a) {
    a = clamped(a, -1, 1);
    return arc_tangent(a, square_root(1 - a) * square_root(a + 1));
}

Num arc_cosine(Num a) {
    return pi / 2 - arc_sine(a);
}

Num random_share(Builder& builder) {
    const Num chance = builder.at(kChance);
    builder.assign(chance, Op::Hash, chance, builder.raw(1));
    return fraction_of(chance);
}

Num noise_at(const Triple& point, Num variant) {
    Builder& builder = *variant.builder;
    const Num type = clamped(apply(Op::Mask, builder.at(kNoiseType), -kOne), 0, kSignedTurbulence);
    const auto is = [&](NoiseType wanted) { return apply(Op::Equal, type, wanted * kOne); };
    const Triple scaled =
        each_axis([&](int axis) { return wrapped_product(point[axis], builder.at(kNoiseScale)); });
    const Num folded = type < kUndulate;
    const Num octaves = select(greatest(is(kUndulate), is(kPlain)), builder.raw(1), builder.raw(3));
    const Num sum = builder.copy(builder.raw(0));
    const Num frequency = builder.copy(builder.raw(1));
    builder.repeat(3, 1, [&](Num octave) {
        builder.when(octave < octaves, [&] {
            const Num value = gradient_noise(
                each_axis([&](int axis) { return apply(Op::Times, scaled[axis], frequency); }),
                variant);
            builder.assign(sum, Op::Add, sum,
                           apply(Op::Shift, select(folded, magnitude(value), value), octave));
            builder.assign(frequency, Op::Plus, frequency, frequency);
        });
    });
    builder.when(greatest(is(kMarble), is(kUndulate)), [&] {
        builder.assign(sum, sine(select(folded, scaled[0], builder.raw(0)) + sum * (2 * pi)));
    });
    return clamped(sum, -1, 1);
}

}  // namespace throng::brain
