#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "viz/palette.h"

namespace millscape {

struct Photo {
  int width = 0;
  int height = 0;
  std::vector<std::uint32_t> pixels;  ///< Row by row from the lower left, with red in the lowest byte.

  [[nodiscard]] Colour colour_at(int x, int y) const {
    const std::uint32_t pixel = pixels[static_cast<size_t>(width) * y + x];
    return Colour(pixel & 0xFF, pixel >> 8 & 0xFF, pixel >> 16 & 0xFF) / 255;
  }
};

/// A PNG, JPEG or TIFF, turned as its tags say. Throws InputError.
Photo read_photo(const std::filesystem::path& path);

}  // namespace millscape
