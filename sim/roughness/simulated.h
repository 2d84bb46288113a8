#pragma once

#include "sim/surface/figures.h"
#include "sim/texture/areal.h"
#include "sim/texture/profile_roughness.h"

namespace millscape {

/// Traces are as long as the cut-off needs: the cut goes on past the stock as it would. Those along the feed
/// lie evenly over the window, or one period of it.
ProfileRoughness roughness_along_feed(const Scene& scene, const SurfaceFigures& figures);
ProfileRoughness roughness_across_feed(const Scene& scene);

/// A few whole periods of the surface, filtered as the scene asks, for its areal parameters.
HeightMap areal_sample(const Scene& scene);

}  // namespace millscape
