#include "sim/solids/grid/simplify.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <limits>
#include <utility>

namespace millscape {
namespace {

// On the sum of a point's squared distances from its planes, each over the tolerance. A point starts with
// about six planes, and a chord's sag is a quarter of its end's distance from the other end's plane.
constexpr double kMostError = 12;
constexpr double kFlatError = 1;
// Of the tolerance, at the middle of a new triangle or edge.
constexpr double kMostShare = 0.5;
// The cosine of the most that a triangle may turn from the surface that it started on.
constexpr double kLeastFacing = 0.8;
constexpr size_t kMostNeighbours = 40;

/// That sum, for a move from the point's own place. Counting from there keeps its digits.
struct Quadric {
  Eigen::Matrix3d square = Eigen::Matrix3d::Zero();
  Vec3 slope = Vec3::Zero();
  double value = 0;

  [[nodiscard]] double at(const Vec3& move) const { return value + move.dot(2 * slope + square * move); }
  void take_over(const Quadric& other, const Vec3& its_move) {
    square += other.square;
    slope += other.slope + other.square * its_move;
    value += other.at(its_move);
  }
};

class Simplifier {
 public:
  /// The surface may be null.
  Simplifier(const CarvedSurface* surface, FittedMesh& mesh, double gap, double longest_edge)
      : surface_(surface),
        mesh_(mesh),
        gap_(gap),
        longest_square_(longest_edge * longest_edge),
        facings_(mesh.triangles.size()),
        round_(mesh.vertices.size()),
        quadrics_(mesh.vertices.size()),
        is_stuck_(mesh.vertices.size()) {
    tbb::parallel_for(size_t{0}, facings_.size(),
                      [&](size_t index) { facings_[index] = facing_of(mesh.triangles[index]); });
    for (int index = 0; index < std::ssize(mesh.triangles); ++index) {
      for (const int vertex : mesh.triangles[index]) {
        const Vec3 plane = facings_[index] / mesh.vertices[vertex].tolerance;
        quadrics_[vertex].square += plane * plane.transpose();
        round_[vertex].push_back(index);
      }
    }
  }

  void run(const Watcher& watcher) {
    size_t left = mesh_.vertices.size();
    for (size_t merged = left; 500 * merged > left; left -= merged) {
      watcher.check();
      merged = merge_once();
    }
    drop_unused();
  }

 private:
  using Indices = boost::container::small_vector<int, 8>;
  static constexpr int kGone = -1;

  /// No point takes over twice, so that triangles grow evenly. Returns how many points went.
  size_t merge_once() {
    size_t merged = 0;
    std::vector<bool> has_grown(round_.size());
    for (int vertex = 0; vertex < std::ssize(round_); ++vertex) {
      if (has_grown[vertex] || is_stuck_[vertex]) continue;
      const Indices own = neighbours_of(vertex);
      boost::container::small_vector<std::pair<double, int>, 12> heirs;
      for (const int other : own) {
        const Vec3 move = point(other) - point(vertex);
        if (!has_grown[other] && quadrics_[vertex].at(move) + quadrics_[other].value <= kMostError)
          heirs.emplace_back(move.squaredNorm(), other);
      }
      std::ranges::sort(heirs);
      const auto heir = std::ranges::find_if(heirs, [&](const auto& item) {
        return keeps_short(own, item.second) && keeps_shape(vertex, item.second) &&
               keeps_topology(own, item.second) && keeps_to_surface(vertex, item.second);
      });
      is_stuck_[vertex] =
          heir != heirs.end() || std::ranges::none_of(own, [&](int other) { return has_grown[other]; });
      if (heir == heirs.end()) continue;
      for (const int other : own) is_stuck_[other] = false;
      merge(vertex, heir->second);
      has_grown[heir->second] = true;
      ++merged;
    }
    return merged;
  }

  void drop_unused() {
    FittedMesh kept;
    std::vector<int> numbers(round_.size());
    for (size_t vertex = 0; vertex < round_.size(); ++vertex) {
      numbers[vertex] = static_cast<int>(kept.vertices.size());
      if (!round_[vertex].empty()) kept.vertices.push_back(mesh_.vertices[vertex]);
    }
    for (const auto& [a, b, c] : mesh_.triangles) {
      if (a != kGone) kept.triangles.push_back({numbers[a], numbers[b], numbers[c]});
    }
    mesh_ = std::move(kept);
  }

  [[nodiscard]] const Vec3& point(int vertex) const { return mesh_.vertices[vertex].point; }

  /// The surface's normal under a triangle. A sliver's own may point anywhere.
  [[nodiscard]] Vec3 facing_of(const Triangle& triangle) const {
    Vec3 own = mesh_.twice_area(triangle).normalized();
    if (surface_ == nullptr || std::ranges::all_of(triangle, [&](int vertex) {
          return own.dot(mesh_.vertices[vertex].normal) > 0.999;
        }))
      return own;
    const Vec3 found = surface_->at(mesh_.centre(triangle)).surface.normal;
    return found.isZero() ? own : found;
  }

  [[nodiscard]] Indices neighbours_of(int vertex) const {
    Indices found;
    for (const int index : round_[vertex]) {
      const auto [a, b, c] = mesh_.triangles[index];
      found.push_back(a == vertex ? b : b == vertex ? c : a);
    }
    return found;
  }

  [[nodiscard]] bool keeps_short(const Indices& own, int heir) const {
    return std::ranges::all_of(
        own, [&](int other) { return (point(other) - point(heir)).squaredNorm() <= longest_square_; });
  }

  /// An edge's ends must share no neighbours but its two triangles' corners, and not be all that is left of a
  /// shell.
  [[nodiscard]] bool keeps_topology(const Indices& own, int heir) const {
    const Indices others = neighbours_of(heir);
    return own.size() + others.size() > 6 && own.size() + others.size() <= kMostNeighbours &&
           std::ranges::count_if(
               own, [&](int vertex) { return std::ranges::find(others, vertex) != others.end(); }) == 2;
  }

  /// No triangle may turn over or grow too thin for single precision, unless it was worse before.
  [[nodiscard]] bool keeps_shape(int vertex, int heir) const {
    return std::ranges::all_of(round_[vertex], [&](int index) {
      Triangle triangle = mesh_.triangles[index];
      if (std::ranges::find(triangle, heir) != triangle.end()) return true;
      // As a signed square.
      const auto soundness = [&] {
        const Vec3 area = mesh_.twice_area(triangle);
        double longest = 1e-300;
        for (int side = 0; side < 3; ++side)
          longest =
              std::max(longest, (point(triangle[side]) - point(triangle[(side + 1) % 3])).squaredNorm());
        const double upright = area.dot(facings_[index]);
        return upright * std::abs(upright) /
               std::max(kLeastFacing * kLeastFacing * area.squaredNorm() + 1e-300, gap_ * gap_ * longest);
      };
      const Triangle before = triangle;
      std::ranges::replace(triangle, vertex, heir);
      const double after = soundness();
      triangle = before;
      return after >= 1 || after >= soundness();
    });
  }

  /// The quadric bounds only the points. Unless all is flat, the new triangles' middles are looked at too.
  [[nodiscard]] bool keeps_to_surface(int vertex, int heir) const {
    if (surface_ == nullptr ||
        quadrics_[vertex].at(point(heir) - point(vertex)) + quadrics_[heir].value < kFlatError)
      return true;
    const auto is_near = [&](const Vec3& place) {
      const SurfacePoint found = surface_->at(place);
      return std::abs(found.surface.distance) < kMostShare * found.tolerance;
    };
    return std::ranges::all_of(round_[vertex], [&](int index) {
      Triangle triangle = mesh_.triangles[index];
      std::ranges::rotate(triangle, std::ranges::find(triangle, vertex));
      triangle[0] = heir;
      if (triangle[1] == heir || triangle[2] == heir) return true;
      return is_near((point(heir) + point(triangle[1])) / 2) && is_near(mesh_.centre(triangle));
    });
  }

  void merge(int vertex, int heir) {
    quadrics_[heir].take_over(quadrics_[vertex], point(heir) - point(vertex));
    for (const int index : std::exchange(round_[vertex], {})) {
      Triangle& triangle = mesh_.triangles[index];
      if (std::ranges::find(triangle, heir) == triangle.end()) {
        std::ranges::replace(triangle, vertex, heir);
        round_[heir].push_back(index);
        continue;
      }
      for (const int corner : triangle)
        round_[corner].erase(std::remove(round_[corner].begin(), round_[corner].end(), index),
                             round_[corner].end());
      triangle[0] = kGone;
    }
  }

  const CarvedSurface* surface_;
  FittedMesh& mesh_;
  double gap_;
  double longest_square_;
  std::vector<Vec3> facings_;   ///< For each triangle.
  std::vector<Indices> round_;  ///< For each point, its triangles.
  std::vector<Quadric> quadrics_;
  std::vector<bool> is_stuck_;  ///< Whether it has gone, or could not go and has lost no neighbour since.
};

}  // namespace

void simplify(const CarvedSurface& surface, FittedMesh& mesh) {
  Simplifier(&surface, mesh, least_mesh_gap(surface.stock().box()), std::numeric_limits<double>::infinity())
      .run(surface.stock().watcher());
}

void simplify(FittedMesh& mesh, double longest_edge, const Watcher& watcher) {
  Box box;
  for (const FittedMesh::Vertex& vertex : mesh.vertices) box.extend(vertex.point);
  Simplifier(nullptr, mesh, least_mesh_gap(box), longest_edge).run(watcher);
}

}  // namespace millscape
