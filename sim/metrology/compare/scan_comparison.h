#pragma once

#include <vector>

#include "sim/metrology/compare/cell_comparison.h"
#include "sim/metrology/compare/placement.h"

namespace millscape {

/// Below this, a scan is not taken to be like the simulation.
inline constexpr double kLeastCorrelation = 0.7;

/// Measured lengths over true ones, along the feed and across it, where the scan shows them.
using ScanScales = std::array<std::optional<double>, 2>;

/// A scan laid on a scene's surface.
struct ScanComparison {
  Placement placement;
  /// Both lie along the simulation's axes, in the scan's own lengths, over the same points. A trace runs
  /// along x. The scan is levelled to the simulation, and the simulation is stretched to the scan's scale.
  HeightMap measured;
  HeightMap simulated;
  int trace_axis = -1;  ///< For a trace: 0 if it runs along the feed, and 1 if across.
  double rms_difference = 0;
  double correlation = 0;
  double noise = 0;
  ScanScales scales;
  int cells_found = 0;
  std::vector<SizeComparison> sizes;
};

/// Throws InputError if the scan is too small to place.
ScanComparison compare_scan(const Scene& scene, const HeightMap& scan, Scaling scaling);

/// The same, with the scan's place already known.
ScanComparison compare_placed_scan(const Scene& scene, const HeightMap& scan, const Placement& placement);

/// Throws InputError if a scan has too few points, or is too small beside the scene's marks, to be placed.
void check_can_place(const Scene& scene, const HeightMap& scan);

}  // namespace millscape
