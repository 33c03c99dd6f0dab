// Geometry, angles and noise, made of the intermediate form's few operations. So no back end has
// any of its own.
#pragma once

#include "sim/brain/code/builder.h"

namespace throng::brain {

Num magnitude(Num a);
Num square_root(Num a);
Num clamped(Num a, double low, double high);
Num mix(Num from, Num to, Num share);

Num dot(const Triple& a, const Triple& b);
Triple cross(const Triple& a, const Triple& b);
Num length(const Triple& a);
/// Zero stays zero.
Triple normalised(const Triple& a);

// In radians. The arc sine and arc cosine take what lies beyond one as one.
Num sine(Num angle);
Num cosine(Num angle);
Num arc_tangent(Num y, Num x);
Num arc_sine(Num a);
Num arc_cosine(Num a);

/// From 0 up to but without 1.
Num random_share(Builder& builder);

/// Of the brain's noise type and scale. `variant` is a plain integer that picks an unrelated field.
Num noise_at(const Triple& point, Num variant);

}  // namespace throng::brain
