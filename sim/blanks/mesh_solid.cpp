#include "sim/blanks/mesh_solid.h"

#include <fmt/core.h>
#include <unsupported/Eigen/BVH>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "sim/base/error.h"
#include "sim/blanks/closed_mesh.h"
#include "sim/mesh/mesh.h"

namespace millscape {
namespace {

Vec3 area_normal(const Facet& facet) { return (facet[1] - facet[0]).cross(facet[2] - facet[0]); }

/// Which way an edge passes the origin. It is exactly opposite for the edge's reverse, and an edge through
/// the origin is taken to miss it by a hair, so a line never slips between two facets or meets both.
int side_of(const Vec2& from, const Vec2& to) {
  for (const double turn : {cross(from, to), from.y() - to.y(), to.x() - from.x()}) {
    if (turn != 0) return turn > 0 ? 1 : -1;
  }
  return 0;
}

class MeshSolid : public Solid {
 public:
  explicit MeshSolid(std::vector<Facet> facets) : facets_(std::move(facets)) {
    std::vector<Box> boxes;
    for (const Facet& facet : facets_) {
      bounds.extend(boxes.emplace_back(facet[0]).extend(facet[1]).extend(facet[2]));
      normals_.push_back(area_normal(facet).normalized());
    }
    // Text files often have six digits.
    precision = 1e-6 * bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).maxCoeff();
    blur = 10 * precision;
    for (Box& box : boxes) box = grown(box, precision);
    std::vector<int> indices(facets_.size());
    std::iota(indices.begin(), indices.end(), 0);
    tree_.init(indices.begin(), indices.end(), boxes.begin(), boxes.end());
  }

  [[nodiscard]] MaterialSpans spans(const Ray& ray, const Interval& within) const override {
    MaterialSpans found;
    int shells = 0;
    for (const Hit& hit : hits_along(ray)) {
      shells += hit.enters;
      if (shells == 1 && hit.enters > 0) {
        found.push_back({{std::max(hit.t, within[0]), within[1]},
                         hit.t < within[0] ? Vec3::Zero() : Vec3(-normals_[hit.facet])});
      } else if (shells == 0 && hit.enters < 0 && !found.empty()) {
        found.back().t[1] = std::min(hit.t, within[1]);
        if (length_of(found.back().t) <= 0) found.pop_back();
      }
    }
    return found;
  }

  [[nodiscard]] SurfaceDistance distance(const Vec3& point, double most) const override {
    const double sign = holds(point) ? -1 : 1;
    const auto [facet, offset] = nearest_within(point, most);
    if (facet < 0) return {sign * most};
    return {sign * offset.norm(),
            offset.norm() > precision ? Vec3(sign * offset.normalized()) : normals_[facet]};
  }

  void distances(const Lattice& lattice, double most, std::span<float> values) const override {
    constexpr size_t kFewFacets = 12;
    const Box box = lattice.box();
    const Box near = grown(box, most);
    std::vector<int> nearby;
    visit([&](const Box& volume) { return nearby.size() <= kFewFacets && volume.intersects(near); },
          [&](int facet) {
            if ((nearest_on_triangle(facets_[facet], normals_[facet], box.center()) - box.center()).norm() <
                box.sizes().norm() / 2 + most)
              nearby.push_back(facet);
          });
    for (int first = 0; first < std::ssize(values); first += lattice.side) {
      const MaterialSpans material =
          spans({lattice.point(first), Vec3::UnitZ()}, {-lattice.step, lattice.side * lattice.step});
      for (int z = 0; z < lattice.side; ++z) {
        const Vec3 point = lattice.point(first + z);
        double square = most * most;
        if (nearby.size() > kFewFacets) {
          if (const auto [facet, offset] = nearest_within(point, most); facet >= 0)
            square = offset.squaredNorm();
        } else {
          for (const int facet : nearby)
            square = std::min(
                square, (nearest_on_triangle(facets_[facet], normals_[facet], point) - point).squaredNorm());
        }
        const double t = z * lattice.step;
        const bool is_inside = std::ranges::any_of(
            material, [&](const MaterialSpan& span) { return t >= span.t[0] && t < span.t[1]; });
        values[first + z] = static_cast<float>(std::sqrt(square) * (is_inside ? -1 : 1));
      }
    }
  }

  [[nodiscard]] std::optional<bool> fills(const Box& box) const override {
    if (nearest_within(box.center(), box.sizes().norm() / 2).first >= 0) return std::nullopt;
    return holds(box.center());
  }

  /// A place at which a ray has left more shells than it has entered, if it finds one.
  [[nodiscard]] std::optional<Vec3> inside_out_place(size_t facet) const {
    const Ray ray{0.31 * facets_[facet][0] + 0.33 * facets_[facet][1] + 0.36 * facets_[facet][2],
                  normals_[facet]};
    const Hits hits = hits_along(ray);
    int shells = 0;
    for (size_t i = 0; i + 1 < hits.size(); ++i) {
      shells += hits[i].enters;
      if (shells < 0 && hits[i + 1].t > hits[i].t + blur) return ray.at(hits[i].t);
    }
    return std::nullopt;
  }

 private:
  using Tree = Eigen::KdBVH<double, 3, int>;
  struct Hit {
    double t;
    int enters;  ///< 1, or −1 if it leaves.
    int facet;
  };
  using Hits = boost::container::small_vector<Hit, 8>;

  /// Each facet of the nodes whose boxes `wanted` accepts.
  template <class Wanted, class Visit>
  void visit(const Wanted& wanted, const Visit& each, std::optional<int> node = {}) const {
    Tree::VolumeIterator child = nullptr;
    Tree::VolumeIterator children_end = nullptr;
    Tree::ObjectIterator facet = nullptr;
    Tree::ObjectIterator facets_end = nullptr;
    tree_.getChildren(node.value_or(tree_.getRootIndex()), child, children_end, facet, facets_end);
    std::for_each(facet, facets_end, each);
    for (; child != children_end; ++child) {
      if (wanted(tree_.getVolume(*child))) visit(wanted, each, *child);
    }
  }

  /// Along its whole line, in order.
  [[nodiscard]] Hits hits_along(const Ray& ray) const {
    Eigen::Matrix<double, 2, 3> seen;
    seen.row(0) = ray.direction.unitOrthogonal();
    seen.row(1) = ray.direction.cross(seen.row(0).transpose());
    Hits hits;
    const auto is_crossed = [&](const Box& box) {
      const BoxCrossing crossing = cross_box(ray, box);
      return crossing.enter <= crossing.leave;
    };
    visit(is_crossed, [&](int index) {
      std::array<Vec2, 3> flat;
      for (int i = 0; i < 3; ++i) flat[i] = seen * (facets_[index][i] - ray.origin);
      const int side = side_of(flat[0], flat[1]);
      if (side == 0 || side_of(flat[1], flat[2]) != side || side_of(flat[2], flat[0]) != side) return;
      // Weighting the corners keeps the hit on a facet that the ray all but runs along.
      double t = 0;
      double sum = 0;
      for (int i = 0; i < 3; ++i) {
        const double weight = std::abs(outward_of(flat[(i + 1) % 3]).dot(flat[(i + 2) % 3])) + 1e-300;
        t += weight * ray.direction.dot(facets_[index][i] - ray.origin);
        sum += weight;
      }
      hits.push_back({t / sum, -side, index});
    });
    // Where two shells touch, the ray enters one before it leaves the other.
    std::ranges::sort(hits, {}, [&](const Hit& hit) { return hit.t - hit.enters * precision / 1000; });
    return hits;
  }

  [[nodiscard]] bool holds(const Vec3& point) const {
    int shells = 0;
    for (const Hit& hit : hits_along({point, Vec3::UnitZ()})) shells += hit.t <= 0 ? hit.enters : 0;
    return shells > 0;
  }

  /// The nearest facet, or −1 if none is that near, and the way from it to the point.
  [[nodiscard]] std::pair<int, Vec3> nearest_within(const Vec3& point, double most) const {
    std::pair<int, Vec3> nearest{-1, Vec3::Zero()};
    double square = most * most;
    visit([&](const Box& box) { return box.squaredExteriorDistance(point) < square; },
          [&](int facet) {
            const Vec3 offset = point - nearest_on_triangle(facets_[facet], normals_[facet], point);
            if (offset.squaredNorm() >= square) return;
            square = offset.squaredNorm();
            nearest = {facet, offset};
          });
    return nearest;
  }

  std::vector<Facet> facets_;
  std::vector<Vec3> normals_;
  Tree tree_;
};

}  // namespace

std::shared_ptr<Solid> mesh_solid(std::vector<Facet> facets) {
  const std::vector<size_t> shells = check_closed(facets);
  std::vector<Facet> kept;
  std::vector<size_t> samples;
  std::vector<bool> is_sampled(facets.size());
  double volume = 0;
  for (size_t i = 0; i < facets.size(); ++i) {
    const Vec3 normal = area_normal(facets[i]);
    if (normal.isZero(0)) continue;
    volume += normal.dot(facets[i][0] - facets[0][0]) / 6;
    if (!is_sampled[shells[i]]) samples.push_back(kept.size());
    is_sampled[shells[i]] = true;
    kept.push_back(facets[i]);
  }
  if (kept.empty()) throw InputError("its facets enclose nothing");
  auto solid = std::make_shared<MeshSolid>(std::move(kept));
  if (std::abs(volume) <= solid->precision * area_of(solid->bounds))
    throw InputError("its facets enclose nothing");
  if (volume < 0)
    throw InputError(
        "the mesh is inside out: its facets face into the material. Flip its normals, and save it again");
  for (const size_t facet : samples) {
    if (const auto place = solid->inside_out_place(facet))
      throw InputError(fmt::format(
          "a part of the mesh is inside out, near {}. Flip that part's normals, and save it again",
          place_text(*place)));
  }
  return solid;
}

}  // namespace millscape
