#include "sim/part/part_mesh.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "sim/solids/grid/contour.h"

namespace millscape {
namespace {

// Of a voxel: how far a cube's values may lie from a plane's, if it is to count as smooth.
constexpr double kSmoothShare = 0.02;
// Normals that are less than about 7° apart make no edge.
constexpr double kLeastEigenvalueShare = 0.004;

bool is_smooth(const CrossedCube& cube, double voxel) {
  const std::array<float, 8>& values = cube.values;
  for (unsigned corner = 3; corner < 8; ++corner) {
    double plane = values[0];
    for (const unsigned bit : {1U, 2U, 4U}) plane += (corner & bit) != 0 ? values[bit] - values[0] : 0;
    if (std::abs(plane - values[corner]) > kSmoothShare * voxel) return false;
  }
  return true;
}

/// Newton's method, within the edge. Moves the crossing on to the surface, and returns the normal there.
Vec3 sharpen(const EnvelopeStock& stock, const CrossedCube& cube, EdgeCrossing& crossing) {
  const int axis = crossing.axis;
  unsigned corner = 0;
  for (const int other : {(axis + 1) % 3, (axis + 2) % 3})
    corner |= crossing.point[other] > cube.box.center()[other] ? 1U << static_cast<unsigned>(other) : 0;
  const bool starts_empty = cube.values[corner] >= 0;
  Interval bracket{cube.box.min()[axis], cube.box.max()[axis]};
  double& place = crossing.point[axis];
  EnvelopeStock::Field field = stock.at(crossing.point);
  for (int step = 0; step < 8 && std::abs(field.distance) > stock.voxel() / 2000; ++step) {
    bracket[(field.distance >= 0) == starts_empty ? 0 : 1] = place;
    place -= field.distance / field.normal[axis];
    if (!(place >= bracket[0] && place <= bracket[1])) place = (bracket[0] + bracket[1]) / 2;
    field = stock.at(crossing.point);
  }
  return field.normal;
}

/// Where the tangent planes at the crossings meet, as far as that lies within a box.
Vec3 meeting_within(const EnvelopeStock& stock, const CrossedCube& cube, const Box& box) {
  Eigen::Matrix3d square = Eigen::Matrix3d::Zero();
  Vec3 pull = Vec3::Zero();
  Vec3 mean = Vec3::Zero();
  for (EdgeCrossing crossing : cube.crossings) {
    const Vec3 normal = sharpen(stock, cube, crossing);
    square += normal * normal.transpose();
    pull += normal * normal.dot(crossing.point - cube.mean);
    mean += (crossing.point - cube.mean) / cube.crossings.size();
  }
  const auto solver = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(square);
  Vec3 point = (cube.mean + mean).cwiseMax(box.min()).cwiseMin(box.max());
  // From the best known direction to the worst, until a move would leave the box.
  for (int rank = 2;
       rank >= 0 && solver.eigenvalues()[rank] > kLeastEigenvalueShare * solver.eigenvalues()[2]; --rank) {
    const Vec3 way = solver.eigenvectors().col(rank);
    const double move = way.dot(pull - square * mean) / solver.eigenvalues()[rank];
    const double room = cross_box({point, std::copysign(1, move) * way}, box).leave;
    point += std::copysign(std::min(std::abs(move), std::max(room, 0.0)), move) * way;
  }
  return point;
}

}  // namespace

FittedMesh sharp_contour(const EnvelopeStock& stock) {
  // Points of neighbouring cubes must stay apart in single precision.
  const double inset =
      std::min(std::max(stock.voxel() / 2000, least_mesh_gap(stock.job().blank.box)), stock.voxel() / 20);
  return contour(
      {stock.level_set(), Vec3::Zero(), stock.voxel()}, stock.job().watcher, [&](const CrossedCube& cube) {
        const Box box = grown(cube.box, -inset);
        return is_smooth(cube, stock.voxel()) ? Vec3(cube.mean.cwiseMax(box.min()).cwiseMin(box.max()))
                                              : meeting_within(stock, cube, box);
      });
}

}  // namespace millscape
