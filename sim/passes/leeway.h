#pragma once

#include <algorithm>
#include <cmath>

#include "sim/base/geometry.h"

namespace millscape {

/// A bound on a pass's field about a point, with which points nearby are ruled out in a few sums.
struct Leeway {
  Vec3 point = Vec3::Zero();
  double reach = -1;             ///< Beyond which it says nothing.
  double least = 0;              ///< At the point.
  Vec2 outwards = Vec2::Zero();  ///< From the axis, which is upright.
  /// The most that the field falls for each mm towards the axis, upwards and downwards, and in any direction.
  Vec3 falls = Vec3::Zero();
  double creep = 0;
  bool is_convex = false;  ///< If so, it also rises away from the axis.

  /// Whether the pass leaves alone a place, and all within a step either way.
  [[nodiscard]] bool clears(const Vec3& place, const Vec3& step) const {
    const double x = place.x() - point.x();
    const double y = place.y() - point.y();
    const double z = place.z() - point.z();
    const double rise = std::abs(step.z());
    const double length =
        std::abs(x) + std::abs(y) + std::abs(z) + std::abs(step.x()) + std::abs(step.y()) + rise;
    const double inwards =
        std::abs(outwards.x() * step.x() + outwards.y() * step.y()) - outwards.x() * x - outwards.y() * y;
    return length <= reach && least > falls.x() * (is_convex ? inwards : std::max(inwards, 0.0)) +
                                          std::max(falls.y() * z, -falls.z() * z) + rise + creep * length;
  }
};

}  // namespace millscape
