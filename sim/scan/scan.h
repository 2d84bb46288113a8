#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/io/error.h"
#include "sim/texture/height_map.h"

namespace millscape {

/// A measured surface or profile.
struct Scan {
  HeightMap map;
  std::string format;
  std::vector<std::string> warnings{};
};

/// What a user says of a file that does not say it itself.
struct ScanHints {
  std::optional<double> mm_per_unit;  ///< Of x, y and z.
  std::optional<Vec2> spacing;        ///< Of the points.
};

inline constexpr double kMostScanPoints = 1e8;

/// X3P, SDF, SMD or a table, told apart by their content. `name` is the file's. Throws InputError.
Scan parse_scan(const std::string& bytes, const std::string& name, const ScanHints& hints);

/// Whether a file is one of the formats that are not tables.
bool is_instrument_format(std::string_view bytes);

}  // namespace millscape
