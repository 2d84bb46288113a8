#pragma once

#include <span>

#include "sim/part/part_job.h"
#include "sim/passes/offset.h"

namespace millscape {

/// The whole motion of the spindle along some strokes of a run, as an offset from the origin. Before the
/// first and after the last, it stands still.
class PathOffset final : public Offset {
 public:
  /// Its turns count from `zero_turn` of the strokes' own. A pass uses it up to `reach_rad` from its anchor.
  PathOffset(std::span<const Stroke> strokes, double zero_turn, double reach_rad);

  [[nodiscard]] Value at(double turn, double height) const override;
  [[nodiscard]] Vec3 anchor(double turn) const override { return at(turn, 0).offset; }
  [[nodiscard]] Vec2 beyond_plane(double turn, double further_rad, double rise) const override;

 private:
  /// Its bounds are in all, and along the axis.
  struct Leg {
    Curve curve;
    double start_turn;
    double turns_rad;
    Vec2 bending;  ///< The second derivative.
    Vec2 kink;     ///< The jump in the first, at its start.
  };

  [[nodiscard]] std::vector<Leg>::const_iterator leg_at(double turn) const;

  std::vector<Leg> legs_;  ///< The first and the last stand still.
};

}  // namespace millscape
