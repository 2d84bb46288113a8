#pragma once

#include "sim/part/swaths.h"

namespace millscape {

/// How far a tool must go into the material before it has hit that. Programs round their places.
inline constexpr double kCollisionDepth = 0.01;

struct Collision {
  const Stroke* stroke;
  std::string_view kind;  ///< "rapid", "shank" or "holder".
  Vec3 at;                ///< The first point of the material that was found to be hit.
};

/// One for each line and kind, in the program's order. The tool's surface is tried at points a step apart.
std::vector<Collision> find_collisions(const Scene& scene, const Swaths& swaths, double step);

}  // namespace millscape
