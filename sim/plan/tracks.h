#pragma once

#include <memory>

#include "sim/plan/motions.h"
#include "sim/plan/planner.h"

namespace millscape {

/// Of a record that does not repeat, each of a raster's tracks takes a stretch that starts up to this much
/// later.
inline constexpr int kStaggeredRevolutions = 23;

std::unique_ptr<Planner> planner_for(const Scene& scene);

/// A cut that has no motions, or none yet, is rigid.
Toolpath toolpath_of(const Planner& planner, const Promises& promises, const Motions& motions);

/// The index of a cut's track that lies nearest to a Y, of those that run one way along X. A zigzag's chips
/// differ with the heading.
size_t track_nearest(const Toolpath& toolpath, int cut, double y, bool runs_back = false);

/// With as much of its edges as the cut can use. Throws InputError if they would have too many segments.
std::shared_ptr<const MountedCutter> mounted(const Cut& cut, ToothEnd end);

}  // namespace millscape
