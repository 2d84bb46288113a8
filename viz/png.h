#pragma once

#include <string>

namespace millscape {

/// Of three bytes for each pixel, row by row from the lower left.
std::string png_bytes(int width, int height, const unsigned char* rgb);

}  // namespace millscape
