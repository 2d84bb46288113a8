#pragma once

#include "sim/scene/layout.h"

/// The surface straight from the definitions in docs/models.md: each edge point is moved as part of a rigid
/// body, and every pass is tried. It shares nothing with the simulator but the scene.
namespace millscape::test {

/// How far a profile lies inside the radius, this far along the axis from the middle of tooth 1's crest.
double drop_at(const Profile& profile, double position);

/// Above the nominal wall of a scene with one cut. A slot's other wall is the `far` one.
double wall_height(const Scene& scene, double x, double z, bool far = false);

/// The Z of a raster with a smooth edge and a phase that is fixed or stepped.
double raster_height(const Scene& scene, double x, double y);

}  // namespace millscape::test
