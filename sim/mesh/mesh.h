#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "sim/base/geometry.h"

namespace millscape {

using Triangle = std::array<int, 3>;

/// The points that the triangles have, in the order of their first use. The triangles are numbered anew.
template <class Point>
std::vector<Point> keep_used(const std::vector<Point>& points, std::vector<Triangle>& triangles) {
  std::vector<Point> kept;
  std::vector<int> numbers(points.size(), -1);
  for (Triangle& triangle : triangles) {
    for (int& corner : triangle) {
      if (numbers[corner] < 0) {
        numbers[corner] = static_cast<int>(kept.size());
        kept.push_back(points[corner]);
      }
      corner = numbers[corner];
    }
  }
  return kept;
}

/// The normal is the triangle's own, of unit length.
inline Vec3 nearest_on_triangle(const std::array<Vec3, 3>& corners, const Vec3& normal, const Vec3& point) {
  Vec3 nearest = point - normal * normal.dot(point - corners[0]);
  double least = std::numeric_limits<double>::infinity();
  // If the point lies beyond any side, the nearest point is on one of those.
  for (int side = 0; side < 3; ++side) {
    const Vec3 along = corners[(side + 1) % 3] - corners[side];
    const Vec3 offset = point - corners[side];
    if (along.cross(offset).dot(normal) >= 0) continue;
    const Vec3 on_side =
        corners[side] + along * std::clamp(offset.dot(along) / along.squaredNorm(), 0.0, 1.0);
    if (const double square = (on_side - point).squaredNorm(); square < least) {
      least = square;
      nearest = on_side;
    }
  }
  return nearest;
}

/// Points are single precision, as in the files that they go to, so what holds here holds there.
struct Mesh {
  std::vector<Eigen::Vector3f> points;
  std::vector<Triangle> triangles;

  int add(const Vec3& point);
  void append(const Mesh& other);
  void drop_unused_points();
  void move(const Eigen::Isometry3d& motion);
  [[nodiscard]] Box bounds() const;
  /// Of a closed mesh; negative if it faces inwards.
  [[nodiscard]] double volume() const;
  /// Turns a closed mesh whose triangles agree with each other so that they face outwards.
  void face_outwards();
};

/// How far apart points within a box must be to stay clearly distinct in single precision.
double least_mesh_gap(const Box& box);

}  // namespace millscape
