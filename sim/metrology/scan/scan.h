#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/base/error.h"
#include "sim/metrology/texture/height_map.h"

namespace millscape {

/// A measured surface or profile.
struct Scan {
  HeightMap map;
  std::string format;
  std::vector<std::string> warnings{};
  double mm_per_value = 1000;  ///< Of the heights, as the file holds them.
  double turn_deg = 0;         ///< From the x of the file's own frame to the map's, anticlockwise.
};

/// What a user says of a file that does not say it itself.
struct ScanHints {
  std::optional<double> mm_per_unit;   ///< Of z; and of x and y, unless they have their own.
  std::optional<Vec2> spacing;         ///< Of the points.
  std::optional<Vec2> mm_per_place{};  ///< Of x and y.
  std::optional<double> missing{};     ///< Marks a missing point, as the file holds it.
  std::vector<std::string> columns{};  ///< Of a table: any places, and then the heights.
  std::string channel{};               ///< Of a file that has several: its title, or its number from 1.
};

inline constexpr double kMostScanPoints = 1e8;

/// Any format that Millscape reads by itself, told apart by their content. `name` is the file's. Throws
/// InputError. It starts no other program, so the fuzzer calls this.
Scan parse_scan(const std::string& bytes, const std::string& name, const ScanHints& hints);

/// The same for the bytes of a file, but instruments' own formats are first converted by running Gwyddion.
Scan read_scan(const std::string& bytes, const std::string& path, const ScanHints& hints);

/// Heights that came from no file, with the checks that a file's get.
Scan scan_of_map(HeightMap map, const std::string& name);

/// A file's text, if it is a table and in no instrument's format.
std::optional<std::string> table_text(const std::string& bytes, const std::string& name);

}  // namespace millscape
