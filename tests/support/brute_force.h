#pragma once

#include "sim/scene/layout.h"
#include "tests/support/curved_path.h"
#include "tests/support/defined_edge.h"

/// The surface straight from the definitions in docs/models.md: each edge point is moved as part of a rigid
/// body, and every pass is tried. It shares nothing with the simulator but the scene.
namespace millscape::test {

/// All of these follow a scene's given vibrations. Over a plane those must be small, the phase must be fixed,
/// and neither a sharp rim nor a dead centre may shape the place.

/// Above the plane Y = 0, on the wall of a scene with one cut. A slot's other wall is the `far` one.
double wall_height(const Scene& scene, double x, double z, bool far = false);

/// The Z of a face cut, or of a raster with a phase that is fixed or stepped. No serration may reach it.
double raster_height(const Scene& scene, double x, double y);
/// The same for the floor of one side cut on true paths.
double floor_height(const Scene& scene, double x, double y);

/// Whether any tooth passes through a point, on a path at whose start tooth 1 has turned from +X by an angle.
bool teeth_cut(const Cutter& cutter, const CurvedPath& path, double start_turn, const Vec3& point);

}  // namespace millscape::test
