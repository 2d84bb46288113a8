#include "sim/gcode/arcs.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "sim/base/error.h"

namespace millscape::gcode {
namespace {

/// Far below any control's resolution, and far above the rounding of a sum of incremental moves.
constexpr double kSamePlace = 1e-7;

}  // namespace

ArcTurn arc_about(const ArcEnds& ends, const Vec2& centre) {
  const Vec2 first = ends.from - centre;
  const Vec2 last = ends.to - centre;
  if (first.norm() < kSamePlace) throw InputError("the arc starts at its centre");
  if (std::abs(last.norm() - first.norm()) > std::max(ends.rounding, std::min(first.norm() / 1000, 0.5)))
    throw InputError(fmt::format("the arc starts {:.3f} mm from its centre, but ends {:.3f} mm from it",
                                 first.norm(), last.norm()));
  const double sign = ends.is_clockwise ? -1 : 1;
  double angle = sign * std::atan2(cross(first, last), first.dot(last));
  if (angle * first.norm() < kSamePlace) angle += 2 * std::numbers::pi;
  return {ends.axis, centre, sign * angle};
}

ArcTurn arc_of_radius(const ArcEnds& ends, double radius) {
  const Vec2 chord = ends.to - ends.from;
  const double half = chord.norm() / 2;
  if (half < kSamePlace)
    throw InputError("an arc by R cannot end where it starts; give a full circle's centre with I, J or K");
  if (half > std::abs(radius) + ends.rounding)
    throw InputError(fmt::format("an arc of radius {:.3f} mm cannot join ends that are {:.3f} mm apart",
                                 std::abs(radius), 2 * half));
  const double to_the_left = ends.is_clockwise == (radius < 0) ? 1 : -1;
  const double apothem = std::sqrt(std::max(radius * radius - half * half, 0.0));
  return arc_about(ends,
                   ends.from + chord / 2 + to_the_left * apothem * Vec2(-chord.y(), chord.x()).normalized());
}

}  // namespace millscape::gcode
