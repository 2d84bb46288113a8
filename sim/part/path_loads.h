#pragma once

#include "sim/part/swaths.h"

namespace millscape {

/// What a tool bears at one place of its path, over a revolution.
struct PathLoad {
  const Stroke* stroke = nullptr;
  double distance = 0;  ///< Along the feed moves.
  Vec3 tip;
  double engagement_deg = 0;  ///< Of the turn, over which some part of an edge is in the material.
  double depth = 0;           ///< Along the axis, from the lowest such part to the highest.
  /// NaN where the teeth are not known. The deflection is that of the tip, and also needs a shank.
  double peak_force_n = 0;
  double deflection = 0;
};

/// At the ends of the feed moves and along them, in order. The scene must have a material, and the swaths
/// must be straight.
std::vector<PathLoad> loads_along(const Scene& scene, const Swaths& swaths);

}  // namespace millscape
