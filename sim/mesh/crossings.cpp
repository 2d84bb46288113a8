#include "sim/mesh/crossings.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <numeric>

namespace millscape {
namespace {

using Places = std::array<Vec3, 3>;

constexpr double kRounding = 1e-14;

/// On which side of the plane through the first three points the fourth lies, or zero.
int side_of(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& point) {
  const std::array<Vec3, 3> arms{b - a, c - a, point - a};
  const double volume = arms[0].cross(arms[1]).dot(arms[2]);
  if (std::abs(volume) > kRounding * arms[0].lpNorm<1>() * arms[1].lpNorm<1>() * arms[2].lpNorm<1>())
    return volume > 0 ? 1 : -1;
  if (point == a || point == b || point == c ||
      (arms[0].array() == 0 && arms[1].array() == 0 && arms[2].array() == 0).any())
    return 0;

  using Whole = boost::multiprecision::int256_t;
  const auto whole = [&](int arm, int axis) {
    return Whole(std::llround(std::ldexp(arms[arm][axis % 3], 48)));
  };
  Whole exact = 0;
  for (int axis = 0; axis < 3; ++axis)
    exact +=
        whole(2, axis) * (whole(0, axis + 1) * whole(1, axis + 2) - whole(0, axis + 2) * whole(1, axis + 1));
  return exact.sign();
}

using Sides = std::array<int, 3>;

/// On which side of a triangle's plane each corner of another lies.
Sides sides_of(const Places& plane, const Places& corners) {
  const Vec3 first = plane[1] - plane[0];
  const Vec3 second = plane[2] - plane[0];
  const Vec3 normal = first.cross(second);
  const double doubt = kRounding * first.lpNorm<1>() * second.lpNorm<1>();
  Sides sides{};
  for (int i = 0; i < 3; ++i) {
    const Vec3 arm = corners[i] - plane[0];
    const double volume = normal.dot(arm);
    sides[i] = std::abs(volume) > doubt * arm.lpNorm<1>() ? (volume > 0 ? 1 : -1)
                                                          : side_of(plane[0], plane[1], plane[2], corners[i]);
  }
  return sides;
}

bool straddles(const Sides& sides) { return std::ranges::min(sides) * std::ranges::max(sides) < 0; }

bool an_edge_pierces(const Places& corners, const Sides& sides, const Places& target) {
  for (int edge = 0; edge < 3; ++edge) {
    if (sides[edge] * sides[(edge + 1) % 3] >= 0) continue;
    const auto turn = [&](int side) {
      return side_of(corners[edge], corners[(edge + 1) % 3], target[side], target[(side + 1) % 3]);
    };
    if (const int first = turn(0); first != 0 && turn(1) == first && turn(2) == first) return true;
  }
  return false;
}

/// For triangles in one plane.
bool an_edge_parts(const Places& corners, const Places& target) {
  int axis = 0;
  (corners[1] - corners[0]).cross(corners[2] - corners[0]).cwiseAbs().maxCoeff(&axis);
  for (int edge = 0; edge < 3; ++edge) {
    const auto side = [&](const Vec3& point) {
      return side_of(corners[edge], corners[(edge + 1) % 3], corners[edge] + Vec3::Unit(axis), point);
    };
    const int inside = side(corners[(edge + 2) % 3]);
    if (std::ranges::none_of(target, [&](const Vec3& point) { return side(point) == inside; })) return true;
  }
  return false;
}

}  // namespace

Crossings::Crossings(const Mesh& mesh)
    : mesh_(mesh),
      boxes_(2 * std::bit_ceil(mesh.triangles.size())),
      triangle_at_(boxes_.size(), -1),
      node_of_(mesh.triangles.size()) {
  std::vector<int> indices(mesh.triangles.size());
  std::iota(indices.begin(), indices.end(), 0);
  if (!indices.empty()) build(1, indices);
}

Crossings::Bounds Crossings::bounds_of(const Triangle& triangle) const {
  return Bounds(mesh_.points[triangle[0]])
      .extend(mesh_.points[triangle[1]])
      .extend(mesh_.points[triangle[2]]);
}

void Crossings::build(size_t node, std::span<int> triangles) {
  if (triangles.size() == 1) {
    triangle_at_[node] = triangles[0];
    node_of_[triangles[0]] = node;
    boxes_[node] = bounds_of(mesh_.triangles[triangles[0]]);
    return;
  }
  const auto corner = [&](int index) -> const auto& { return mesh_.points[mesh_.triangles[index][0]]; };
  Bounds corners;
  for (const int index : triangles) corners.extend(corner(index));
  int axis = 0;
  corners.sizes().maxCoeff(&axis);
  const size_t half = triangles.size() / 2;
  std::ranges::nth_element(triangles, triangles.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [&](int index) { return corner(index)[axis]; });
  build(2 * node, triangles.first(half));
  build(2 * node + 1, triangles.subspan(half));
  boxes_[node] = boxes_[2 * node].merged(boxes_[2 * node + 1]);
}

void Crossings::update(int index) {
  const Bounds bounds = bounds_of(mesh_.triangles[index]);
  for (size_t node = node_of_[index]; node > 0; node /= 2) boxes_[node].extend(bounds);
}

template <class Visit>
void Crossings::visit_near(const Bounds& bounds, size_t node, const Visit& visit) const {
  if (!boxes_[node].intersects(bounds)) return;
  if (triangle_at_[node] >= 0) return visit(triangle_at_[node]);
  visit_near(bounds, 2 * node, visit);
  visit_near(bounds, 2 * node + 1, visit);
}

bool Crossings::cross(const Triangle& one, const Triangle& other) const {
  if (is_collapsed(one) || is_collapsed(other)) return false;
  const auto places_of = [&](const Triangle& triangle) {
    return Places{mesh_.points[triangle[0]].cast<double>(), mesh_.points[triangle[1]].cast<double>(),
                  mesh_.points[triangle[2]].cast<double>()};
  };
  const Places own = places_of(one);
  const Places others = places_of(other);
  const Sides their_sides = sides_of(own, others);
  if (their_sides == Sides{}) return !an_edge_parts(own, others) && !an_edge_parts(others, own);
  if (!straddles(their_sides)) return false;
  const Sides own_sides = sides_of(others, own);
  return straddles(own_sides) &&
         (an_edge_pierces(own, own_sides, others) || an_edge_pierces(others, their_sides, own));
}

int Crossings::count_with(const Triangle& triangle, std::span<const int> left_out) const {
  int count = 0;
  visit_near(bounds_of(triangle), 1, [&](int index) {
    if (std::ranges::count(left_out, index) == 0 && cross(triangle, mesh_.triangles[index])) ++count;
  });
  return count;
}

std::vector<int> Crossings::all() const {
  std::vector<int> counts(mesh_.triangles.size());
  tbb::parallel_for(0, static_cast<int>(counts.size()), [&](int index) {
    counts[index] = count_with(mesh_.triangles[index], std::array{index});
  });
  std::vector<int> found;
  for (int index = 0; index < std::ssize(counts); ++index) {
    if (counts[index] > 0) found.push_back(index);
  }
  return found;
}

}  // namespace millscape
