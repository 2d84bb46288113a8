#pragma once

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

  /// `share` runs from 0 to 1.
  [[nodiscard]] Vec3 at(double share) const;
  [[nodiscard]] double length() const;
  [[nodiscard]] Box bounds() const;
};

/// What a program's comments say of a tool.
struct ProgramTool {
  std::optional<int> number{};  ///< Nothing before the first T word.
  std::string description{};
  std::optional<double> diameter{};
  std::optional<double> corner_radius{};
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
