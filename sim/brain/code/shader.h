// The intermediate form as a compute shader.
#pragma once

#include <span>

#include "shared/result.h"
#include "sim/brain/code/code.h"

namespace throng::brain {

/// All kernels of a scene with these brains: shaders/brain.comp, and the functions that it lacks.
std::string glsl_of(std::span<const Code> brains);

Result<std::vector<uint32_t>> compile_compute_shader(const std::string& glsl);

}  // namespace throng::brain
