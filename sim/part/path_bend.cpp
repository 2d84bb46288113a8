#include "sim/part/path_bend.h"

#include <algorithm>
#include <cmath>

namespace millscape {
namespace {

constexpr int kMostNetSteps = 240;
// Of the least radius. The net's chords are then shorter than its arcs by under 0.1%.
constexpr double kNetStepShare = 0.12;
// A rapid move that only grazes the marks takes nothing from them.
constexpr double kRapidGraze = 2e-3;

Vec3 square_part(const Vec3& vector, const Vec3& unit) { return vector - vector.dot(unit) * unit; }

/// The normal of the plane that the spine keeps to: level under a level move or on an upright wall, and
/// otherwise upright through the feed.
Vec3 spine_plane(const Touch& centre, const Vec3& feed) {
  const double slope = std::abs(centre.normal.z());
  const bool plunges = feed.head<2>().norm() < 0.1;
  if (!plunges && (is_upright_face(centre.normal) || (slope < 0.98 && centre.swath->curve.is_level())))
    return Vec3::UnitZ();
  const Vec3 aside = Vec3::UnitZ().cross(plunges ? centre.normal : feed);
  if (aside.norm() < 1e-6) return Vec3::UnitY();
  return aside.normalized().cross(centre.normal).norm() > 0.2 ? aside.normalized()
                                                              : Vec3(centre.normal.cross(feed).normalized());
}

}  // namespace

PathBend::PathBend(const Swaths& swaths, const Touch& centre, const Vec2& size, int least_steps)
    : blank_(swaths.job().blank), is_wall_(is_wall_face(centre.normal)) {
  const Envelope& envelope = *centre.swath->envelope;
  least_radii.fill(envelope.least_radius());
  for (const Swath* swath : swaths_near(swaths, centre.point, size.sum() / 2 + envelope.radius() / 4))
    (swath->stroke->has_marks() ? marked_ : unmarked_).push_back(swath);
  const Vec2 extent = size.cwiseMin(2 * blank_.box.sizes().sum());
  steps_ = 2 * (extent.array() / (2 * kNetStepShare * envelope.least_radius()))
                   .ceil()
                   .max(least_steps / 2.0)
                   .min(kMostNetSteps / 2.0)
                   .cast<int>();
  step_ = smooth_steps = extent.array() / steps_.cast<double>();
  first_ = Vec2(0, is_wall_ ? centre.point.z() : 0) - extent / 2;

  const Vec3 feed = centre.tip().by_share.normalized();
  const Vec3 plane = spine_plane(centre, feed);
  Vec3 along = plane.cross(centre.normal).normalized();
  if (along.dot(feed) < 0) along = -along;
  // Places across the feed grow upwards on a wall, and to its left on a floor.
  feed_sign = is_wall_ && centre.normal.cross(along).z() < 0 ? -1 : 1;
  const double turn = plane.cross(centre.normal).dot(along) > 0 ? 1 : -1;
  for (const Touch& joint : march(centre, plane, along, 0)) {
    if (plane.cross(joint.normal).norm() > 0.1) along = turn * plane.cross(joint.normal);
    along = square_part(along, joint.normal).normalized();
    const std::vector<Touch> rib = march(joint, along, feed_sign * joint.normal.cross(along), 1);
    nodes_.insert(nodes_.end(), rib.begin(), rib.end());
  }
  window_ = {span_in_stock(0), span_in_stock(1)};

  meshes_.resize(steps_.prod());
  for_each_mesh([&](int index, const Vec3& middle, double reach) {
    const double most = deepest_of(marked_, middle).second.distance + 2 * reach;
    std::ranges::copy_if(marked_, std::back_inserter(meshes_[index].marked), [&](const Swath* swath) {
      return swath->nearest(middle, reach / 100, most).distance < most;
    });
  });
  // Along the feed, a wall bends with the path.
  least_radii.x() = 1e6;
  for (int i = 1; i < steps_.x(); ++i) {
    const auto turn_at = [&](int to) {
      return (node(to, steps_.y() / 2).normal - node(to - 1, steps_.y() / 2).normal).norm();
    };
    least_radii.x() = std::min(least_radii.x(), step_.x() / (std::min(turn_at(i), turn_at(i + 1)) + 1e-12));
  }
}

/// Along the surface's section with a plane, both ways from a centre.
std::vector<Touch> PathBend::march(const Touch& centre, const Vec3& square_to, const Vec3& way,
                                   int axis) const {
  const int half = steps_[axis] / 2;
  const double turn = square_to.cross(centre.normal).dot(way) > 0 ? 1 : -1;
  std::vector<Touch> touches(2 * half + 1, centre);
  for (const int side : {-1, 1}) {
    Touch touch = centre;
    Vec3 heading = side * way;
    for (int taken = 1; taken <= half; ++taken) {
      // A step that ends in a corner goes on along the next face.
      double left = step_[axis];
      for (int round = 0; round < 6 && left > step_[axis] / 500; ++round) {
        const Vec3 aside = square_part(square_to, touch.normal);
        const bool is_clear = aside.norm() > 0.1;
        heading =
            (is_clear ? side * turn * square_to.cross(touch.normal) : square_part(heading, touch.normal))
                .normalized();
        const double strayed = is_clear ? square_to.dot(touch.point - centre.point) / aside.squaredNorm() : 0;
        const Touch next =
            settled_on(marked_, touch.point + left * heading - std::clamp(strayed, -left, left) * aside);
        left -= (next.point - touch.point).norm();
        touch = next;
      }
      touches[half + side * taken] = touch;
    }
  }
  return touches;
}

bool PathBend::is_in_stock(const Vec3& point) const {
  return blank_.distance(point, 1e-3).distance < (blank_.solid ? blank_.solid->precision : 1e-7);
}

Interval PathBend::span_in_stock(int axis) const {
  const int half = steps_[axis] / 2;
  const auto point_at = [&](int taken) {
    return (axis == 0 ? node(half + taken, steps_.y() / 2) : node(steps_.x() / 2, half + taken)).point;
  };
  const Box box = grown(blank_.box, 1e-9);
  Interval span{};
  for (const int side : {-1, 1}) {
    int within = 0;
    while (within < half && box.contains(point_at(side * (within + 1)))) ++within;
    double steps = within;
    if (within < half) {
      const Vec3 from = point_at(side * within);
      const Vec3 chord = point_at(side * (within + 1)) - from;
      steps += std::clamp((cross_box({from, chord.normalized()}, box).leave - 1e-6) / chord.norm(), 0.0, 1.0);
    }
    span[side > 0 ? 1 : 0] = first_[axis] + (half + side * steps) * step_[axis];
  }
  return span;
}

template <class Visit>
void PathBend::for_each_mesh(const Visit& visit) const {
  for (int i = 0; i < steps_.x(); ++i) {
    for (int j = 0; j < steps_.y(); ++j) {
      const std::array corners{node(i, j).point, node(i + 1, j).point, node(i, j + 1).point,
                               node(i + 1, j + 1).point};
      const Vec3 middle = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
      double reach = 0;
      for (const Vec3& corner : corners) reach = std::max(reach, (corner - middle).norm());
      // Traces may go a little past the window.
      visit(i * steps_.y() + j, middle, 1.2 * reach + 1e-3);
    }
  }
}

std::vector<Touch> PathBend::net() const {
  std::vector<Touch> touches{node(steps_.x() / 2, steps_.y() / 2)};
  std::ranges::copy_if(nodes_, std::back_inserter(touches),
                       [&](const Touch& touch) { return blank_.box.contains(touch.point); });
  return touches;
}

std::vector<double> PathBend::places_at(double z) const {
  std::vector<double> places;
  for (int j = 0; j < steps_.y(); ++j) {
    const double low = node(steps_.x() / 2, j).point.z();
    const double share = (z - low) / (node(steps_.x() / 2, j + 1).point.z() - low);
    if (share >= 0 && share < 1) places.push_back(first_.y() + (j + share) * step_.y());
  }
  return places;
}

SwathList PathBend::swaths_within(double height) const {
  SwathList far = marked_;
  for_each_mesh([&](int, const Vec3& middle, double reach) {
    std::erase_if(far, [&](const Swath* swath) {
      return swath->nearest(middle, reach / 100, height + reach).distance < height + reach;
    });
  });
  SwathList near;
  std::ranges::set_difference(marked_, far, std::back_inserter(near));
  return near;
}

void PathBend::find_voids(const ReliefBounds& marks, double overcut) {
  marks_ = marks;
  overcut_ = overcut;
  depth = 1.5 * overcut + marks.any / 10 + 1e-3;
  const SwathList near = swaths_within(std::max(2 * marks.any, depth + overcut));
  for_each_mesh([&](int index, const Vec3& middle, double reach) {
    NetMesh& mesh = meshes_[index];
    std::ranges::copy_if(unmarked_, std::back_inserter(mesh.unmarked), [&](const Swath* swath) {
      return swath->nearest(middle, reach / 100).distance < marks.flank + reach;
    });
    const Touch touch = settled_on(mesh.marked, middle);
    bool has_other_face = false;
    std::ranges::copy_if(near, std::back_inserter(mesh.undercutting), [&](const Swath* swath) {
      const double most = depth + overcut + reach;
      const Nearness found = swath->nearest(middle, reach / 100, most);
      has_other_face = has_other_face || (found.distance < most && -found.gradient.dot(touch.normal) < 0.8);
      return found.distance < most;
    });
    if (!has_other_face) mesh.undercutting.clear();
    if (touch.swath->envelope->corner_radius() > marks.flank) return;
    // Lifted off its own face, a point near an inner corner is nearer to the other.
    const auto has_wall = [&](const SwathList& swaths, double height) {
      const Nearness lifted = deepest_of(swaths, touch.point + (height + 3 * reach) * touch.normal).second;
      return -lifted.distance < height + 2 * reach && -lifted.gradient.dot(touch.normal) < 0.5;
    };
    if (has_wall(near, marks.any) || has_wall(as_deep_as(touch, near), marks.flank)) mesh.covering = near;
  });
}

SwathList PathBend::as_deep_as(const Touch& touch, const SwathList& swaths) const {
  SwathList deep{touch.swath};
  std::ranges::copy_if(swaths, std::back_inserter(deep), [&](const Swath* swath) {
    return swath->nearest(touch.point + marks_.flank / 4 * touch.normal, 1e-9, 0).distance < 0;
  });
  return deep;
}

bool PathBend::is_beside_step(const Touch& touch, const SwathList& swaths) const {
  const Nearness lifted =
      deepest_of(as_deep_as(touch, swaths), touch.point + 1.1 * marks_.flank * touch.normal).second;
  return -lifted.gradient.dot(touch.normal) < 0.5 && -lifted.distance < marks_.flank;
}

bool PathBend::is_beside_wall(const Touch& touch, const SwathList& swaths) const {
  const auto [swath, lifted] = deepest_of(swaths, touch.point + 1.1 * marks_.any * touch.normal);
  // Where a move ends, the path may turn before every tooth has come by.
  const double share = std::lerp(swath->shares[0], swath->shares[1], lifted.share);
  const bool may_turn =
      std::min(share, 1 - share) * swath->stroke->length() < 2 * swath->stroke->feed_per_rev;
  const double relief = !is_wall_face(lifted.gradient) ? marks_.end : may_turn ? marks_.any : marks_.flank;
  return -lifted.gradient.dot(touch.normal) < 0.5 && -lifted.distance < 1.01 * relief + 1e-6;
}

bool PathBend::is_void(const Touch& touch, const NetMesh& mesh) const {
  const auto intrudes = [&](const Swath* swath) {
    return swath->nearest(touch.point, 1e-9).distance <
           (swath->stroke->is_rapid ? -kRapidGraze : marks_.flank);
  };
  const auto undercuts = [&](const Swath* swath) {
    return swath->nearest(touch.point - depth * touch.normal, 1e-9, depth).distance < overcut_;
  };
  if (!is_in_stock(touch.point) || std::ranges::any_of(mesh.unmarked, intrudes) ||
      std::ranges::any_of(mesh.undercutting, undercuts))
    return true;
  return !mesh.covering.empty() &&
         (is_beside_wall(touch, mesh.covering) || is_beside_step(touch, mesh.covering));
}

Bend::Place PathBend::at(double x, double v) const {
  constexpr double kNudge = 2e-4;
  const Eigen::Array2d place = (Vec2(x, v) - first_).array() / step_.array();
  const Eigen::Array2i index = place.floor().max(0).min((steps_ - 1).cast<double>()).cast<int>();
  const Eigen::Array2d share = place - index.cast<double>();
  const auto on_rib = [&](int i) -> Vec3 {
    return (1 - share.y()) * node(i, index.y()).point + share.y() * node(i, index.y() + 1).point;
  };
  const Vec3 by_share = on_rib(index.x() + 1) - on_rib(index.x());
  const Vec3 guess = on_rib(index.x()) + share.x() * by_share;
  const NetMesh& mesh = meshes_[index.x() * steps_.y() + index.y()];
  const Touch touch = settled_on(mesh.marked, guess);
  // Both ends of the difference are on the one swath, so that it does not cross a crease.
  const Touch here = settled_on({&touch.swath, 1}, guess);
  const Touch next = settled_on({&touch.swath, 1}, guess + by_share * (kNudge / step_.x()));
  return {touch.point, touch.normal, square_part(next.point - here.point, touch.normal) / kNudge,
          square_part(next.normal - here.normal, touch.normal) / kNudge, is_void(touch, mesh)};
}

}  // namespace millscape
