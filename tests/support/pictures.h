// Image files made for tests.
#pragma once

#include <functional>

#include "sim/files/image.h"

namespace throng {

/// A PNG of 16 bits a channel. `paint` takes a column and a row from the top.
std::string png_of(int width, int height, const std::function<Image::Pixel(int, int)>& paint);

}  // namespace throng
