#include "sim/solids/bent_mesh.h"

#include <algorithm>
#include <map>
#include <utility>

namespace millscape {
namespace {

class MeshBender {
 public:
  MeshBender(Mesh flat, const Bend& bend, double tolerance)
      : flat_(std::move(flat)), bend_(bend), tolerance_(tolerance) {
    places_.reserve(flat_.points.size());
    for (const Eigen::Vector3f& point : flat_.points) places_.push_back(bend.bent(point.cast<double>()));
  }

  Mesh bend() {
    Mesh bent;
    for (std::vector<Triangle> waiting = flat_.triangles; !waiting.empty();) {
      Triangle triangle = waiting.back();
      waiting.pop_back();
      // Halving the longest of the sides that need it keeps the new edges shorter than the old.
      int longest = kWhole;
      for (int side = 0; side < 3; ++side) {
        if (middle_of(triangle, side) != kWhole &&
            (longest == kWhole || length_of(triangle, side) > length_of(triangle, longest)))
          longest = side;
      }
      if (longest == kWhole) {
        bent.triangles.push_back(triangle);
        continue;
      }
      const int middle = middle_of(triangle, longest);
      std::ranges::rotate(triangle, triangle.begin() + longest);
      waiting.insert(waiting.end(), {{triangle[0], middle, triangle[2]}, {middle, triangle[1], triangle[2]}});
    }
    for (const Vec3& place : places_) bent.add(place);
    return bent;
  }

 private:
  static constexpr int kWhole = -1;

  [[nodiscard]] double length_of(const Triangle& triangle, int side) const {
    return (flat_.points[triangle[side]] - flat_.points[triangle[(side + 1) % 3]]).norm();
  }

  int middle_of(const Triangle& triangle, int side) {
    // A crease is never followed to the tolerance.
    if (length_of(triangle, side) < std::max(4 * tolerance_, bend_.smooth_steps.minCoeff() / 8))
      return kWhole;
    const auto [from, to] = std::minmax(triangle[side], triangle[(side + 1) % 3]);
    const auto [found, is_new] = middles_.try_emplace({from, to}, kWhole);
    if (!is_new) return found->second;
    const Vec3 middle = (flat_.points[from].cast<double>() + flat_.points[to].cast<double>()) / 2;
    const Vec3 place = bend_.bent(middle);
    const Vec3 chord = (places_[to] - places_[from]).normalized();
    if ((place - places_[from]).cross(chord).norm() < tolerance_) return kWhole;
    places_.push_back(place);
    return found->second = flat_.add(middle);
  }

  Mesh flat_;
  const Bend& bend_;
  double tolerance_;
  std::vector<Vec3> places_;
  std::map<std::pair<int, int>, int> middles_;
};

}  // namespace

Mesh bent_mesh(Mesh flat, const Bend& bend, double tolerance) {
  return MeshBender(std::move(flat), bend, tolerance).bend();
}

}  // namespace millscape
