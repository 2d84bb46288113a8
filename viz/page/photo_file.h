#pragma once

#include <filesystem>
#include <functional>

#include "viz/palette.h"

namespace millscape {

struct Photo {
  int width = 0;
  int height = 0;
  std::function<Colour(int x, int y)> colour_at;  ///< From the lower left.
};

/// A PNG, JPEG or TIFF. Throws InputError.
Photo read_photo(const std::filesystem::path& path);

}  // namespace millscape
