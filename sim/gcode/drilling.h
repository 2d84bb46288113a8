#pragma once

#include <functional>

namespace millscape::gcode {

/// One hole of a drilling cycle. Levels are along the drill's axis.
struct Hole {
  int g_tenths = 0;
  double retract = 0;  ///< The R level, where the feed starts.
  double bottom = 0;
  double peck = 0;       ///< The first.
  double peck_step = 0;  ///< Each is shorter by this than the last, down to the least.
  double least_peck = 0;
};

bool is_drilling_cycle(int g_tenths);
bool pecks(int g_tenths);

/// The strokes that start at the R level, up to the last that is fed. Throws InputError.
void drill(const Hole& hole, const std::function<void(double level, bool is_rapid)>& go_to);

}  // namespace millscape::gcode
