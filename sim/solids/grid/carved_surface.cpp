#include "sim/solids/grid/carved_surface.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sim/stock/leaf.h"

namespace millscape {
namespace {

/// Of the space that a pass leaves alone: the opposite of its field, scaled to a true distance nearby.
SurfaceDistance distance_behind(const Pass& pass, const Vec3& point, double least_wanted) {
  Clearance nearest{std::numeric_limits<double>::infinity()};
  ToothPlace place = ToothPlace::Zero();
  for (const ToothPlace& crossing : pass.crossings(point)) {
    const Clearance clearance = pass.edge().clearance(crossing.head<2>());
    if (clearance.distance >= nearest.distance) continue;
    nearest = clearance;
    place = crossing;
  }
  if (-nearest.distance <= least_wanted) return {-nearest.distance};
  const Vec3 slope = pass.point_at(place).jacobian.inverse().topRows<2>().transpose() * nearest.normal;
  return slope.allFinite() ? SurfaceDistance{-nearest.distance / slope.norm(), -slope.normalized()}
                           : SurfaceDistance{-nearest.distance};
}

}  // namespace

double FittedMesh::volume() const {
  double sum = 0;
  for (const Triangle& triangle : triangles)
    sum += twice_area(triangle).dot(corner(triangle, 0) - vertices[0].point);
  return sum / 6;
}

Mesh FittedMesh::plain() const {
  Mesh mesh{{}, triangles};
  for (const Vertex& vertex : vertices) mesh.add(vertex.point);
  return mesh;
}

// A level set's own edges are rounded, and following that closely would only add triangles.
CarvedSurface::CarvedSurface(const Stock& stock, double tolerance)
    : stock_(stock),
      tolerance_(tolerance),
      uncut_tolerance_(std::max(tolerance, stock.blank().solid ? stock.blank().solid->blur / 6 : 0)) {}

SurfacePoint CarvedSurface::at(const Vec3& point) const {
  const double band = kBandVoxels * stock_.voxel();
  const LeafIndex leaf = stock_.leaf_at(point);
  if (const LevelSet::Leaf voxels = stock_.level_set().leaf(leaf); voxels.values == nullptr)
    return {point, {voxels.tile}, tolerance_};

  SurfacePoint found{point, stock_.blank().distance(point, band), uncut_tolerance_};
  for (const int index : stock_.survivors().in(leaf).passes) {
    const SurfaceDistance cut = distance_behind(stock_.passes()[index], point, found.surface.distance);
    if (cut.distance > found.surface.distance) found = {point, cut, tolerance_};
  }
  return found;
}

SurfacePoint CarvedSurface::settled(const Vec3& point) const {
  SurfacePoint best = at(point);
  for (int step = 0; step < 6 && std::abs(best.surface.distance) > best.tolerance / 1000; ++step) {
    const SurfacePoint next = at(best.point - best.surface.distance * best.surface.normal);
    if (std::abs(next.surface.distance) >= std::abs(best.surface.distance) && step > 0) break;
    best = next;
  }
  return best;
}

Vec3 meeting_of(std::initializer_list<SurfacePoint> planes, const Vec3& near) {
  constexpr double kLeastAngleRad = 1e-4;
  // Each plane is met by a move that keeps to those before it.
  Vec3 point = near;
  Eigen::Matrix3d free = Eigen::Matrix3d::Identity();
  for (const auto& [through, plane, tolerance] : planes) {
    const Vec3 way = free * plane.normal;
    if (way.norm() < kLeastAngleRad) continue;
    point -= way * (plane.distance + plane.normal.dot(point - through)) / way.squaredNorm();
    free -= way * way.transpose() / way.squaredNorm();
  }
  return point;
}

}  // namespace millscape
