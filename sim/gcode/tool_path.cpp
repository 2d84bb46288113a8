#include "sim/gcode/tool_path.h"

#include <cmath>
#include <numbers>

namespace millscape {

Vec3 ProgramMove::at(double share) const {
  Vec3 point = from + share * (to - from);
  if (!arc) return point;
  const Vec2 start = across_axis(from, arc->axis) - arc->centre;
  const double radius = std::lerp(start.norm(), (across_axis(to, arc->axis) - arc->centre).norm(), share);
  const double angle = std::atan2(start.y(), start.x()) + share * arc->angle_rad;
  point[(arc->axis + 1) % 3] = arc->centre.x() + radius * std::cos(angle);
  point[(arc->axis + 2) % 3] = arc->centre.y() + radius * std::sin(angle);
  return point;
}

double ProgramMove::length() const {
  if (!arc) return (to - from).norm();
  const double first = (across_axis(from, arc->axis) - arc->centre).norm();
  const double last = (across_axis(to, arc->axis) - arc->centre).norm();
  return std::hypot(arc->angle_rad * (first + last) / 2, last - first, to[arc->axis] - from[arc->axis]);
}

Box ProgramMove::bounds() const {
  Box box(from.cwiseMin(to), from.cwiseMax(to));
  if (!arc) return box;
  // An arc reaches furthest where it has turned to a multiple of 90°.
  constexpr double kQuarter = std::numbers::pi / 2;
  const Vec2 start = across_axis(from, arc->axis) - arc->centre;
  const double begin = std::atan2(start.y(), start.x());
  const double end = begin + arc->angle_rad;
  for (double quarter = std::ceil(std::min(begin, end) / kQuarter); quarter * kQuarter < std::max(begin, end);
       ++quarter)
    box.extend(at((quarter * kQuarter - begin) / arc->angle_rad));
  return box;
}

}  // namespace millscape
