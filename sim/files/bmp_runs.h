// Run-length encoded BMP files, which paint programs write for palettes and stb_image refuses.
#pragma once

#include "shared/bytes.h"
#include "shared/result.h"

namespace throng {

bool is_run_length_bmp(ByteView file);

/// The same picture as a plain BMP of 8 bits a pixel.
Result<Bytes> expand_run_length_bmp(ByteView file, int max_side);

}  // namespace throng
