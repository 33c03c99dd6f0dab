// Images and meshes as the heights that brains stand on.
#pragma once

#include "sim/brain/world/brain_scene.h"

namespace throng::fl {

/// Over the whole world, with the image's top at the lowest z. A pixel's red, from 0 to 255 over
/// `divisor`, is its height above the ground's level.
void raise_from_image(const Image& image, int32_t divisor, brain::World& world);

/// The mesh's top surface, scaled and then raised to the ground's level.
Result<void> raise_from_mesh(const ObjFile& mesh, const brain::Tuple& scale, brain::World& world);

}  // namespace throng::fl
