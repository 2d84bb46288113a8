#pragma once

#include <vector>

#include "profiles/cutter.h"

namespace millscape {

/// Dial readings on the crests at one height above the tip, one for each tooth. Their zero does not matter.
struct GaugeReadings {
  double height = 0;
  std::vector<double> readings;
};

struct GaugeSplit {
  Runout runout;  ///< The per-tooth part has a mean of zero.
  /// Whether the readings can tell each kind from per-tooth runout. What they cannot is left at zero.
  bool shows_eccentricity = false;
  bool shows_tilt = false;
  double worst_residual = 0;  ///< The most by which the split misses a reading.
};

/// Explains readings by least squares: first as runout of each tooth, then, as far as the heights and the
/// helix can tell them apart, as eccentricity, and then as a tilt of the axis.
GaugeSplit split_gauge_readings(const Cutter& cutter, const std::vector<GaugeReadings>& gauges);

}  // namespace millscape
