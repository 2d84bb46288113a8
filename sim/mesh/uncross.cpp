#include "sim/mesh/uncross.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <limits>
#include <optional>
#include <set>

#include "sim/mesh/crossings.h"

namespace millscape {
namespace {

// More crossings than this, once merges are done, are a true overlap, which nudges would not mend.
constexpr size_t kMostNudged = 32;

double distance_from_triangle(const Vec3& point, const std::array<Vec3, 3>& corners) {
  const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
  return (nearest_on_triangle(corners, normal, point) - point).norm();
}

class Uncrosser {
 public:
  Uncrosser(Mesh& mesh, Crossings& crossings, const std::vector<int>& crossed)
      : mesh_(mesh),
        crossings_(crossings),
        suspects_(crossed.begin(), crossed.end()),
        round_(mesh.points.size()),
        drift_(mesh.points.size()),
        tried_up_to_(mesh.points.size(), -1) {
    for (int index = 0; index < std::ssize(mesh.triangles); ++index) {
      for (const int corner : mesh.triangles[index]) round_[corner].push_back(index);
    }
  }

  /// Says whether it merged any.
  bool merge_once(double most_change) {
    bool has_merged = false;
    for (const int index : std::set(suspects_)) {
      if (!is_crossed(index)) {
        suspects_.erase(index);
        continue;
      }
      std::optional<Merge> best;
      for (const int corner : mesh_.triangles[index]) {
        std::optional<Merge> merge = best_merge_of(corner, most_change);
        if (merge && (!best || merge->is_better_than(*best))) best = std::move(merge);
      }
      if (best) apply(*best);
      has_merged |= best.has_value();
    }
    return has_merged;
  }

  /// For crossings that no merge mends, as in a thin wedge. Says whether it moved any point.
  bool nudge_once(double distance, double most_change) {
    bool has_moved = false;
    for (const int index : std::set(suspects_)) {
      for (const int corner : mesh_.triangles[index]) {
        if (drift_[corner] + distance <= most_change && is_crossed(index))
          has_moved |= nudge(corner, distance);
      }
    }
    return has_moved;
  }

  /// Of the triangles that were ever crossed or changed.
  [[nodiscard]] size_t suspect_count() const { return suspects_.size(); }

 private:
  using Indices = boost::container::small_vector<int, 8>;
  using Fan = std::vector<Triangle>;

  struct Merge {
    int point;
    int heir;
    Fan fan;  ///< What takes the place of the point's triangles.
    double change;
    int gain;  ///< How many fewer crossings it leaves.

    [[nodiscard]] bool is_better_than(const Merge& other) const {
      return gain != other.gain ? gain > other.gain : change < other.change;
    }
  };

  [[nodiscard]] Vec3 place(int point) const { return mesh_.points[point].cast<double>(); }
  [[nodiscard]] bool has_area(const Triangle& corners) const {
    return (place(corners[1]) - place(corners[0])).cross(place(corners[2]) - place(corners[0])).norm() >=
           1e-13;
  }
  [[nodiscard]] bool is_crossed(int index) const {
    return crossings_.count_with(mesh_.triangles[index], std::array{index}) > 0;
  }

  /// Each triangle starts at the point.
  [[nodiscard]] Fan fan_of(int point) const {
    Fan fan;
    for (const int index : round_[point]) {
      Triangle& triangle = fan.emplace_back(mesh_.triangles[index]);
      std::ranges::rotate(triangle, std::ranges::find(triangle, point));
    }
    return fan;
  }

  /// Among a fan's own triangles, and with all but those round a point. It stops counting above `most`.
  [[nodiscard]] int crossings_of(const Fan& fan, int point,
                                 int most = std::numeric_limits<int>::max()) const {
    int count = 0;
    for (size_t i = 0; i < fan.size() && count <= most; ++i) {
      count += crossings_.count_with(fan[i], std::span(round_[point].data(), round_[point].size()));
      for (size_t j = 0; j < i; ++j) count += crossings_.cross(fan[i], fan[j]) ? 1 : 0;
    }
    return count;
  }

  /// An edge's ends must share no neighbours but its two triangles' corners, and not be all that is left of a
  /// shell.
  [[nodiscard]] bool keeps_topology(const Fan& own, int heir) const {
    const Fan others = fan_of(heir);
    const auto is_shared = [&](const Triangle& one) {
      return std::ranges::any_of(others, [&](const Triangle& other) { return other[1] == one[1]; });
    };
    return own.size() + others.size() > 6 && std::ranges::count_if(own, is_shared) == 2;
  }

  /// How far a point, and the middles of its edges, lie from a new fan. No triangle may lose its area.
  [[nodiscard]] double change_of(const Fan& before, const Fan& after) const {
    double worst = 0;
    for (size_t edge = 0; edge <= before.size(); ++edge) {
      const Vec3 point =
          (place(before[0][0]) + place(edge < before.size() ? before[edge][1] : before[0][0])) / 2;
      double nearest = std::numeric_limits<double>::infinity();
      for (const auto& [a, b, c] : after) {
        if (!has_area({a, b, c})) return std::numeric_limits<double>::infinity();
        nearest = std::min(nearest, distance_from_triangle(point, {place(a), place(b), place(c)}));
      }
      worst = std::max(worst, nearest);
    }
    return worst;
  }

  /// A merge that only leaves as many crossings will do, since it shrinks their knot.
  std::optional<Merge> best_merge_of(int point, double most_change) {
    if (most_change <= tried_up_to_[point]) return std::nullopt;
    const Fan own = fan_of(point);
    std::optional<int> before;
    std::optional<Merge> best;
    for (const Triangle& spoke : own) {
      Merge merge{point, spoke[1], {}, 0, 0};
      for (const auto& [a, b, c] : own) {
        if (b != merge.heir && c != merge.heir) merge.fan.push_back({merge.heir, b, c});
      }
      merge.change = drift_[point] + change_of(own, merge.fan);
      if (merge.change > most_change || merge.change <= tried_up_to_[point] ||
          !keeps_topology(own, merge.heir))
        continue;
      if (!before) before = crossings_of(own, point);
      merge.gain = *before - crossings_of(merge.fan, point, *before - (best ? best->gain : 0));
      if (merge.gain >= 0 && (!best || merge.is_better_than(*best))) best = std::move(merge);
    }
    if (!best) tried_up_to_[point] = most_change;
    return best;
  }

  /// Moves a point along an axis or a diagonal, to where it leaves the fewest crossings, if that is fewer.
  bool nudge(int point, double distance) {
    const Fan own = fan_of(point);
    const Eigen::Vector3f start = mesh_.points[point];
    Eigen::Vector3f best = start;
    int fewest = crossings_of(own, point);
    for (int way = 0; way < 27 && fewest > 0; ++way) {
      const Eigen::Vector3i steps(way % 3 - 1, way / 3 % 3 - 1, way / 9 - 1);
      mesh_.points[point] = start + static_cast<float>(distance) * steps.cast<float>().normalized();
      const int count = std::ranges::all_of(own, [&](const Triangle& one) { return has_area(one); })
                            ? crossings_of(own, point, fewest - 1)
                            : fewest;
      if (count < fewest) best = mesh_.points[point];
      fewest = std::min(fewest, count);
    }
    mesh_.points[point] = best;
    if (best == start) return false;
    drift_[point] += distance;
    for (const int index : round_[point]) {
      crossings_.update(index);
      suspects_.insert(index);
      for (const int corner : mesh_.triangles[index]) tried_up_to_[corner] = -1;
    }
    return true;
  }

  void apply(const Merge& merge) {
    for (const int index : std::exchange(round_[merge.point], {})) {
      Triangle& triangle = mesh_.triangles[index];
      const bool goes = std::ranges::count(triangle, merge.heir) > 0;
      for (const int corner : triangle) {
        drift_[corner] = std::max(drift_[corner], merge.change);
        tried_up_to_[corner] = -1;
        if (goes && corner != merge.point) round_[corner].erase(std::ranges::find(round_[corner], index));
      }
      std::ranges::replace(triangle, merge.point, merge.heir);
      if (goes) continue;
      round_[merge.heir].push_back(index);
      crossings_.update(index);
      suspects_.insert(index);
    }
  }

  Mesh& mesh_;
  Crossings& crossings_;
  std::set<int> suspects_;           ///< At least one triangle of each pair that crosses.
  std::vector<Indices> round_;       ///< For each point, its triangles.
  std::vector<double> drift_;        ///< For each point, how far merges may have moved its triangles.
  std::vector<double> tried_up_to_;  ///< For each point, the change within which no merge of it serves.
};

}  // namespace

size_t uncross(Mesh& mesh, double most_change, const Watcher& watcher, size_t most_mended) {
  Crossings crossings(mesh);
  const std::vector<int> crossed = crossings.all();
  if (crossed.empty() || crossed.size() > most_mended) return crossed.size();
  Uncrosser uncrosser(mesh, crossings, crossed);
  for (int halvings = 12; halvings >= 0 && uncrosser.suspect_count() > 0; halvings -= 2) {
    while (uncrosser.merge_once(std::ldexp(most_change, -halvings))) watcher.check();
  }
  for (int halvings = 12; halvings > 0 && uncrosser.suspect_count() <= kMostNudged; --halvings) {
    while (uncrosser.nudge_once(std::ldexp(most_change, -halvings), most_change) ||
           uncrosser.merge_once(most_change))
      watcher.check();
  }
  const size_t left = uncrosser.suspect_count() == 0 ? 0 : crossings.all().size();
  std::erase_if(mesh.triangles, is_collapsed);
  return left;
}

}  // namespace millscape
