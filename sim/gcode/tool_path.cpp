#include "sim/gcode/tool_path.h"

#include <cmath>
#include <numbers>

#include "sim/passes/facing.h"

namespace millscape {

Curve::Curve(const ProgramMove& move) : Curve(move.from, move.to) {
  if (!move.arc) return;
  axis_ = move.arc->axis;
  const Vec2 start = across_axis(move.from, axis_) - move.arc->centre;
  radius_ = start.norm();
  growth_ = (across_axis(move.to, axis_) - move.arc->centre).norm() - radius_;
  start_rad_ = std::atan2(start.y(), start.x());
  angle_rad_ = move.arc->angle_rad;
  step_ = step_[axis_] * Vec3::Unit(axis_);
  from_[(axis_ + 1) % 3] = move.arc->centre.x();
  from_[(axis_ + 2) % 3] = move.arc->centre.y();
}

Curve::Point Curve::on_arc(double share) const {
  const double radius = radius_ + share * growth_;
  const Vec2 outwards = facing(-(start_rad_ + share * angle_rad_));
  const Vec2 by_share = growth_ * outwards - radius * angle_rad_ * outward_of(outwards);
  Point point{from_ + share * step_, step_};
  for (int side = 0; side < 2; ++side) {
    point.place[(axis_ + 1 + side) % 3] += radius * outwards[side];
    point.by_share[(axis_ + 1 + side) % 3] = by_share[side];
  }
  return point;
}

Curve Curve::part(double from_share, double to_share) const {
  const double share = to_share - from_share;
  Curve part = *this;
  part.from_ += from_share * step_;
  part.radius_ += from_share * growth_;
  part.start_rad_ = std::remainder(start_rad_ + from_share * angle_rad_, 2 * std::numbers::pi);
  part.step_ *= share;
  part.growth_ *= share;
  part.angle_rad_ *= share;
  return part;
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
    box.extend(Curve(*this).at((quarter * kQuarter - begin) / arc->angle_rad).place);
  return box;
}

}  // namespace millscape
