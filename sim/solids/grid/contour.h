#pragma once

#include <functional>
#include <span>

#include "sim/solids/grid/carved_surface.h"

namespace millscape {

/// Where a surface crosses the edge between two voxels, as their values suggest.
struct EdgeCrossing {
  Vec3 point;
  int axis = 0;
};

/// A cube of eight voxels that one sheet of surface crosses.
struct CrossedCube {
  Box box;
  std::array<float, 8> values;  ///< With a bit of the index for each axis.
  std::span<const EdgeCrossing> crossings;
  Vec3 mean;  ///< Of those.
};

/// A level set, and where its first voxel has its lowest corner.
struct PlacedGrid {
  const LevelSet& level_set;
  Vec3 corner;
  double voxel;
};

/// A closed mesh between a level set's voxels of material and its empty ones, in which every edge has two
/// triangles. It has a point for each sheet of surface in each cube of eight voxels. That lies at the mean of
/// its crossings, unless it is alone in its cube and `place` is given.
FittedMesh contour(const PlacedGrid& grid, const Watcher& watcher,
                   const std::function<Vec3(const CrossedCube&)>& place = {});

/// The same with its points moved on to the surface. It still cuts across ridges.
FittedMesh contour(const CarvedSurface& surface);

}  // namespace millscape
