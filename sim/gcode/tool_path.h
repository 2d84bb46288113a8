#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/geometry.h"

namespace millscape {

/// An arc's plane has the two axes that follow its own, in the order x, y, z, x.
struct ArcTurn {
  int axis = 2;
  Vec2 centre;
  double angle_rad = 0;  ///< Anticlockwise, seen from the axis's positive end.
};

/// A point's place in the plane across an axis.
inline Vec2 across_axis(const Vec3& point, int axis) {
  return {point[(axis + 1) % 3], point[(axis + 2) % 3]};
}

/// A line, an arc or a helix of the tool's tip. Where rounding leaves an arc's two radii unequal, its radius
/// changes evenly.
struct ProgramMove {
  Vec3 from;
  Vec3 to;
  std::optional<ArcTurn> arc;
  bool is_rapid = false;
  double feed_mm_per_min = 0;  ///< Zero if the program gives none.
  int line = 0;
  double speed_rpm = 0;  ///< Zero if the program gives none.
  int spin = 1;          ///< Clockwise (1), anticlockwise (−1) or stopped (0).
  /// Whether the start and the end lie at a height that counts from the machine's home.
  std::array<bool, 2> is_at_home{};
  /// The side of the path on which cutter compensation holds the tool: left (1), right (−1) or neither.
  int side = 0;
  std::optional<double> stated_offset{};  ///< If the program itself says by how much.
  bool is_offset_level = true;            ///< Whether it does so in the XY plane.

  [[nodiscard]] double length() const;
  [[nodiscard]] Box bounds() const;
};

/// A move's geometry, or that of a part of it, in a form that is quick to follow.
class Curve {
 public:
  struct Point {
    Vec3 place;
    Vec3 by_share;
  };

  explicit Curve(const ProgramMove& move);
  Curve(const Vec3& from, const Vec3& to) : from_(from), step_(to - from) {}

  /// `share` runs from 0 to 1.
  [[nodiscard]] Point at(double share) const {
    return is_line() ? Point{from_ + share * step_, step_} : on_arc(share);
  }
  [[nodiscard]] Curve part(double from_share, double to_share) const;
  [[nodiscard]] bool is_line() const { return angle_rad_ == 0; }
  /// Of a line.
  [[nodiscard]] const Vec3& from() const { return from_; }
  [[nodiscard]] const Vec3& step() const { return step_; }
  [[nodiscard]] bool is_level() const { return step_.z() == 0 && (is_line() || axis_ == 2); }
  [[nodiscard]] double turn_rad() const { return std::abs(angle_rad_); }
  /// A bound on the second derivative by the share. An eighth of it bounds the distance from the chord.
  [[nodiscard]] double bending() const {
    return turn_rad() * (turn_rad() * (radius_ + std::abs(growth_)) + 2 * std::abs(growth_));
  }

 private:
  [[nodiscard]] Point on_arc(double share) const;

  /// An arc turns about a point that moves along its axis.
  Vec3 from_;
  Vec3 step_;
  int axis_ = 2;
  double radius_ = 0;
  double growth_ = 0;
  double start_rad_ = 0;
  double angle_rad_ = 0;
};

/// What a program's comments say of a tool.
struct ProgramTool {
  std::optional<int> number{};  ///< Nothing before the first T word.
  std::string description{};
  std::optional<double> diameter{};
  std::optional<double> corner_radius{};
  /// As Fusion gives it: a drill's whole point, but half a chamfer mill's.
  std::optional<double> taper_deg{};
  /// A size in its name that has no sure unit, as it was most likely meant.
  std::optional<double> likely_diameter{};
};

/// The work between two tool changes.
struct ToolUse {
  ProgramTool tool;
  std::vector<ProgramMove> moves{};
  double dwell_s = 0;
};

/// In the machine's coordinates, whose origin is home.
struct ToolPath {
  std::vector<ToolUse> uses;
  std::vector<std::string> notes;  ///< What had to be assumed.
};

}  // namespace millscape
