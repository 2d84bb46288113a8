#pragma once

#include "sim/gcode/tool_path.h"

/// The arcs of G2 and G3. Each function throws InputError if no such arc joins the two ends.
namespace millscape::gcode {

struct ArcEnds {
  Vec2 from;
  Vec2 to;
  int axis = 2;
  bool is_clockwise = false;
  double rounding = 0;  ///< How far an end may lie off the circle.
};

/// Ends that meet make a full circle.
ArcTurn arc_about(const ArcEnds& ends, const Vec2& centre);

/// A negative radius picks the longer way round.
ArcTurn arc_of_radius(const ArcEnds& ends, double radius);

}  // namespace millscape::gcode
