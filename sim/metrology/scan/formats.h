#pragma once

#include <string_view>

#include "sim/metrology/scan/scan.h"
#include "sim/tables/table.h"

namespace millscape {

/// Readers throw this, and scan.cpp puts the file's name before it.
class ScanError : public InputError {
 public:
  using InputError::InputError;
};

/// A file that may well be a scan, in a format that no reader here knows.
class ForeignFormat : public ScanError {
 public:
  using ScanError::ScanError;
};

/// ISO 25178-72.
Scan parse_x3p(std::string_view bytes);
std::string x3p_bytes(const HeightMap& map);

/// ISO 25178-71, text or binary.
Scan parse_sdf(std::string_view bytes);
std::string sdf_bytes(const HeightMap& map);

/// ISO 5436-2.
Scan parse_smd(std::string_view bytes);

/// Gwyddion's own. It takes the channel that is asked for, or else the one of heights.
Scan parse_gwy(std::string_view bytes, const std::string& channel);

/// Digital Surf's .sur and .pro.
Scan parse_sur(std::string_view bytes);

/// The reader of a maker's text export, if this text is one.
using TextReader = Scan (*)(std::string_view text, const ScanHints& hints);
TextReader export_reader_for(std::string_view text);

/// XYZ, a matrix, or a profile in one or two columns.
Scan scan_in_table(const Table& table, std::string_view extension, const ScanHints& hints);

/// A map with every point missing, once its size has been found possible. `most_points` is what the file can
/// hold.
HeightMap blank_map(double nx, double ny, const Vec2& step, double most_points);

/// From places in order and their heights. Uneven places are resampled, with a warning.
Scan profile_through(std::vector<Vec2> points, std::string format);

/// From points in any order, which must lie on a grid or a line.
Scan grid_through(const std::vector<Eigen::Vector3d>& points, std::string format);

/// Whether their x and y fill most of a grid, with no place twice.
bool fills_grid(const std::vector<Eigen::Vector3d>& points);

/// Whether a height, as a file holds it, marks a missing point: as the user's mark does, and the largest
/// float.
bool is_missing_mark(double value, const ScanHints& hints);

/// The number, or NaN, that is a file's nth value, from 0.
double reading_in(std::string_view word, size_t index);

}  // namespace millscape
