#pragma once

#include <optional>
#include <span>

#include "sim/part/swaths.h"

/// The nominal surface of a program: the border of all that its tools' envelopes sweep.
namespace millscape {

/// A point of that surface.
struct Touch {
  Vec3 point;
  Vec3 normal;                   ///< Out of the material.
  const Swath* swath = nullptr;  ///< Null on the stock's own surface.
  double share = 0;

  /// Where the tool's tip is as it passes, and how that moves.
  [[nodiscard]] Curve::Point tip() const { return swath->curve.at(share); }
};

using SwathList = std::vector<const Swath*>;
using SwathSpan = std::span<const Swath* const>;

/// Those whose field at a point is below a distance, in their order.
SwathList swaths_near(const Swaths& swaths, const Vec3& point, double distance);

/// Of some swaths, the one that goes deepest past a point, and its field. There must be one.
std::pair<const Swath*, Nearness> deepest_of(SwathSpan swaths, const Vec3& point);

/// Moves a point that lies near the border of some swaths on to it.
Touch settled_on(SwathSpan swaths, Vec3 point);

/// The point of the finished part's surface that is nearest to another; nothing if no material is left. Of
/// moves that leave the same surface there, it has the last feed move.
std::optional<Touch> nearest_on_part(const Swaths& swaths, const Vec3& point);

/// The height of the cusp that a round corner leaves between a point's track and the next, which is a part of
/// the nominal surface. It is zero if there is none beside the point.
double cusp_beside(const Swaths& swaths, const Touch& touch);

}  // namespace millscape
