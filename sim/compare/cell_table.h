#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "sim/io/table.h"
#include "sim/scene/scene.h"

namespace millscape {

/// A cell's A, B and E, in this order wherever they are listed.
inline constexpr std::array<const char*, 3> kCellSizes{"length_mm", "width_mm", "shift_mm"};

struct MeasuredCell {
  std::optional<int> tooth;  ///< From 0.
  std::optional<double> feed_per_rev;
  std::optional<double> across;  ///< Where on the surface it lies.
  std::array<std::optional<double>, 3> sizes;
};

struct CellTable {
  std::vector<MeasuredCell> cells;
  std::vector<std::string> unused_headings;
};

/// Reads cells that were measured on a scene's surface. Throws InputError.
CellTable read_cell_table(const Table& table, const Scene& scene, std::optional<double> unstated_mm_per_unit);

struct SizeComparison {
  int tooth = 0;
  size_t size = 0;  ///< Index into kCellSizes.
  double feed_per_rev = 0;
  double measured = 0;
  std::optional<double> simulated;  ///< Nothing if the tooth leaves no mark.

  /// A mark that is missing is wholly wrong.
  [[nodiscard]] double error_percent() const { return 100 * (simulated.value_or(0) - measured) / measured; }
};

/// Simulates the scene once for each feed among the cells. Cells that name no tooth are matched to the
/// teeth by their order of width. Throws InputError if they cannot be.
std::vector<SizeComparison> compare_cells(const Scene& scene, const std::vector<MeasuredCell>& cells);

}  // namespace millscape
