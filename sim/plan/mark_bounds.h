#pragma once

#include "sim/job/probe.h"
#include "sim/scene/reach.h"

/// How high and how small the marks of a scene's cuts can be.
namespace millscape {

/// Runout that turns with a helix must not pass unseen between two rows.
inline constexpr double kMostLagRad = 0.3;

/// How far the cut surface can lie from the nominal one.
struct ReliefBounds {
  double flank = 0;  ///< Where the flutes cut ...
  double end = 0;    ///< ... where a flat end does ...
  double any = 0;    ///< ... and anywhere, a ball's dead centre included.
};

ReliefBounds relief_bounds(const Scene& scene, const Vec2& sway);

/// Across the feed, the planner narrows the finest and sets the usual.
MarkSizes mark_sizes(const Scene& scene);
/// Narrows the finest for a cutter's flank.
void narrow_marks(const Cutter& cutter, MarkSizes& marks);

}  // namespace millscape
