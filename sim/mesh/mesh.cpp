#include "sim/mesh/mesh.h"

#include <algorithm>
#include <limits>

namespace millscape {

int Mesh::add(const Vec3& point) {
  points.emplace_back(point.cast<float>());
  return static_cast<int>(points.size()) - 1;
}

void Mesh::append(const Mesh& other) {
  const auto offset = static_cast<int>(points.size());
  points.insert(points.end(), other.points.begin(), other.points.end());
  for (const auto& [a, b, c] : other.triangles) triangles.push_back({a + offset, b + offset, c + offset});
}

void Mesh::drop_unused_points() { points = keep_used(points, triangles); }

void Mesh::move(const Eigen::Isometry3d& motion) {
  for (Eigen::Vector3f& point : points) point = (motion * point.cast<double>()).cast<float>();
}

Box Mesh::bounds() const {
  Box bounds;
  for (const Eigen::Vector3f& point : points) bounds.extend(point.cast<double>());
  return bounds;
}

double Mesh::volume() const {
  double sum = 0;
  const auto place = [&](int index) -> Vec3 {
    return points[index].cast<double>() - points[0].cast<double>();
  };
  for (const auto& [a, b, c] : triangles) sum += place(a).dot(place(b).cross(place(c)));
  return sum / 6;
}

void Mesh::face_outwards() {
  if (volume() >= 0) return;
  for (Triangle& triangle : triangles) std::swap(triangle[1], triangle[2]);
}

double least_mesh_gap(const Box& box) {
  const double largest = std::max(box.min().cwiseAbs().maxCoeff(), box.max().cwiseAbs().maxCoeff());
  return 16 * std::numeric_limits<float>::epsilon() * largest;
}

}  // namespace millscape
