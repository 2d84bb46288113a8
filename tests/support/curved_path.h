#pragma once

#include <string>
#include <vector>

#include "sim/base/geometry.h"
#include "tests/support/dice.h"

namespace millscape::test {

/// A tool's path from formulas of its own, which shares nothing with the reader of G-code.
struct CurvedPath {
  /// A line, or an arc about an upright axis. Either may rise evenly.
  struct Leg {
    Vec3 from;
    double heading_rad = 0;
    double run = 0;       ///< Its length, seen from above.
    double turn_rad = 0;  ///< To the left.
    double rise = 0;
    double feed_per_rev = 0;

    [[nodiscard]] Vec3 at(double share) const;
    [[nodiscard]] double spindle_turn_rad() const;
  };

  std::vector<Leg> legs;
  int spin = 1;

  /// It comes down to its start in a rapid move, and its legs are on the lines from 4 on.
  [[nodiscard]] std::string gcode() const;
};

/// It plunges into a stock whose top is at Z = 0, and goes on with bends and corners of about a tool's size.
CurvedPath random_path(Dice& dice, double radius, double depth, double feed_per_rev, bool slopes);

}  // namespace millscape::test
