// The quick tests by which a pass is ruled out, without solving for its crossings.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/passes/facing.h"
#include "sim/passes/pass.h"

namespace millscape {

using std::numbers::pi;

// A point further out is no deeper in a tooth, but for what its dish falls on the way.
double Pass::least_clearance(const Vec2& place, const Vec2& errors, double further_out) const {
  return edge().clearance({std::max(place.x() - errors.x(), 0.0), place.y()}).distance - errors.y() -
         edge().dish_sine() * (2 * errors.x() + further_out);
}

double Pass::least_field(const Vec3& point) const {
  const Starts starts = starts_at(point);
  double least = kNever;
  for (const ToothPlace& start : starts.places)
    least = std::min(least, least_clearance(start.head<2>(), starts.errors));
  return least;
}

bool Pass::may_cut(const Vec3& point, double along) const {
  return may_reach(point, along) && (!track_->offset || may_cut_within(point, along * Vec3::UnitX()));
}

bool Pass::may_cut_within(const Vec3& point, const Vec3& step) const {
  std::optional<ToothPlace> start = only_start(point, step.norm());
  if (!start) return true;
  const auto errors = follow_offset(point, *start, step);
  return !errors || least_clearance(start->head<2>(), *errors) < kTouching;
}

// The distance from the axis is convex, so it stays above its tangent, but for how far the axis moves while
// the spindle turns on to the new point. The edge's clearance changes no faster than the place in the tooth's
// plane, and a convex edge's stays above its tangent too.
Leeway Pass::leeway_at(const Vec3& point) const {
  const Vec3 place = local(point);
  const double distance = place.head<2>().norm();
  const double reach = (distance - fold_radius(place.z())) / 9;
  std::optional<ToothPlace> start = reach > 0 ? only_start(point, reach) : std::nullopt;
  const auto errors = start ? follow_offset(point, *start, Vec3::Zero()) : std::nullopt;
  if (!start || !errors) return {};
  const MountedCutter& cutter = *track_->cutter;
  const double turn_per_mm = 1.5 * (1 / (start->x() - reach) + std::abs(lag_rad_per_mm_));
  const double speed =
      track_->offset->speed().x() + cutter.wobble(std::abs(place.z()) + reach) + cutter.lean_rad * distance;
  const auto [least, normal] = edge().clearance(start->head<2>());
  return {point,
          reach,
          least - errors->sum() - kTouching,
          track_->frame.topLeftCorner<2, 2>() * facing(start->z()),
          edge().is_convex() ? Vec3(normal.x(), -normal.y(), normal.y()) : Vec3::Ones(),
          1.5 * (speed * turn_per_mm + 2 * cutter.lean_rad) + edge().dish_sine(),
          edge().is_convex()};
}

bool Pass::may_sweep(const Vec3& point, const Vec3& step) const {
  constexpr int kParts = 8;
  const MountedCutter& cutter = *track_->cutter;
  const double height = point.z() - origin_.z();
  const Offset::Value middle = offset_at(height, 0);
  const Vec3 seen = point - origin_ - middle.offset;
  const Vec2 speed = middle.by_turn.head<2>();
  const double tipped = 2 * cutter.lean_rad * (seen.norm() + 1);
  const Vec3 extent(0, track_->sway().y() + std::abs(step.z()) + tipped, pi);
  const double reach_rad = pi + std::abs(lag_rad_per_mm_) * extent.y();
  const Vec2 errors =
      offset_beyond_plane({0, height, 0}, extent) +
      Vec2(cutter.wobble(std::abs(height) + extent.y()) + step.head<2>().norm(), tipped + std::abs(step.z()));
  const double abreast_rad = seen.head<2>().dot(speed) / (speed.squaredNorm() + 1e-300);
  // The edge is nearest where the axis is, but on a slope it may be lowest elsewhere.
  const auto may_between = [&](double from_rad, double to_rad) {
    const Vec2 place((seen.head<2>() - std::clamp(abreast_rad, from_rad, to_rad) * speed).norm(),
                     seen.z() - middle.by_turn.z() * (from_rad + to_rad) / 2);
    return least_clearance(place, errors + Vec2(0, std::abs(middle.by_turn.z()) * (to_rad - from_rad) / 2),
                           speed.norm() * (to_rad - from_rad)) < kTouching;
  };
  if (!may_between(-reach_rad, reach_rad)) return false;
  for (int part = 0; part < kParts; ++part) {
    if (may_between(reach_rad * (2.0 * part / kParts - 1), reach_rad * (2.0 * (part + 1) / kParts - 1)))
      return true;
  }
  return false;
}

bool Pass::may_reach(const Vec3& point, double along) const {
  const Vec3 place = local(point);
  const MountedCutter& cutter = *track_->cutter;
  // Seen from the spindle, the point moves along a line as the pass goes on.
  const Vec3 way = track_->frame.row(0);
  const double travel = 1.1 * (pi * std::abs(feed_per_azimuth()) + along);
  const double nearest =
      std::clamp(place.head<2>().dot(way.head<2>()) / way.head<2>().squaredNorm(), -travel, travel);
  const double radius = (place - nearest * way).head<2>().norm();
  const double plunge = travel * std::abs(way.z());
  const Vec2 errors(cutter.wobble(std::abs(place.z()) + plunge),
                    plunge + 2 * cutter.lean_rad * (radius + 2 * travel + 1));
  return least_clearance({radius, place.z()}, errors + track_->sway(), 2 * travel) < kTouching;
}

}  // namespace millscape
