#pragma once

#include "sim/mesh/strips.h"
#include "sim/surface/row.h"

namespace millscape {

/// How far a mark may bow across a strip, and still be interpolated there.
struct BowLimits {
  double place = 0;  ///< Of its ends.
  double depth = 0;
  /// The least and the greatest depth so far, and by how much a mark may pass those unseen.
  Interval extremes{};
  double extreme = 0;

  /// Whether a depth passes the greatest (`sign` 1) or the least (−1).
  [[nodiscard]] bool is_passed(double t, double sign) const {
    return sign * (t - extremes[sign > 0 ? 1 : 0]) > extreme;
  }
  /// Whether one may do so between a strip's rows.
  [[nodiscard]] bool may_pass(const ThreeValues& ts, double sign) const {
    const ThreeValues leads{sign * ts.low, sign * ts.middle, sign * ts.high};
    return is_passed(sign * leads.ceiling(), sign) && 2 * leads.bow() > extreme;
  }
};

/// A row within a strip. A mark that runs smoothly through the strip's three rows, with the same neighbours,
/// is interpolated from them, and only the rest is traced. So to find where a cell ends costs no more in a
/// long window than in a short one.
Row row_between(const Stock& stock, const Chart& chart, double v, const std::array<const Row*, 3>& strip,
                const BowLimits& limits);

}  // namespace millscape
