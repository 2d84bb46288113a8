#include "sim/solids/grid/grid_mesh.h"

#include <algorithm>

#include "sim/mesh/degenerate_points.h"
#include "sim/mesh/uncross.h"
#include "sim/solids/grid/contour.h"
#include "sim/solids/grid/refine.h"
#include "sim/solids/grid/simplify.h"

namespace millscape {
namespace {

// Of the tolerance, at the points that are looked at. A ridge between them lies further off.
constexpr double kRefinedShare = 0.3;

}  // namespace

SolidMesh grid_mesh(const Stock& stock, double tolerance) {
  const double gap = least_mesh_gap(stock.box());
  const CarvedSurface surface(stock, std::max(tolerance, gap));
  FittedMesh fitted = contour(surface);
  refine(surface, kRefinedShare, fitted);
  simplify(surface, fitted);

  SolidMesh solid{fitted.plain()};
  part_degenerate_points(solid.mesh, gap);
  solid.crossed_triangles = uncross(solid.mesh, stock.voxel(), stock.watcher());
  fitted.triangles = solid.mesh.triangles;
  for (size_t index = 0; index < fitted.vertices.size(); ++index)
    fitted.vertices[index].point = solid.mesh.points[index].cast<double>();
  solid.mesh.drop_unused_points();
  solid.tolerance = std::max(tolerance, worst_distance(surface, fitted));
  solid.volume = solid.mesh.volume();
  return solid;
}

}  // namespace millscape
