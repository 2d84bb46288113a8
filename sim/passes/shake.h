#pragma once

#include <vector>

#include "sim/passes/offset.h"

namespace millscape {

/// A cutter's vibration and bending against the part.
class Shake final : public Offset {
 public:
  /// amplitude · sin(per_rad · turn + phase), at all heights alike.
  struct Wave {
    Vec3 amplitude;
    double per_rad = 0;
    double phase_rad = 0;

    [[nodiscard]] Vec3 at(double turn) const { return amplitude * std::sin(per_rad * turn + phase_rad); }
  };
  /// Values at equal steps of the turn, which start again after the last.
  struct Record {
    /// A column for each step, and three rows for each power of height / `length`, from the zeroth up.
    Eigen::MatrixXd samples;
    double first_rad = 0;
    double step_rad = 1;
    double length = 1;  ///< A little beyond this and below the tip, the offset stays as it is there.
  };

  /// Their sum, under a spindle with this axis.
  Shake(std::vector<Wave> waves, Record record, const Vec3& axis);

  [[nodiscard]] Value at(double turn, double height) const override;
  [[nodiscard]] Vec2 beyond_plane(double turn, double further_rad, double rise) const override;

 private:
  void bound_record(const Vec3& axis);

  std::vector<Wave> waves_;
  Record spline_;  ///< With the control points of a cubic B-spline in place of the samples.

  /// Of the second derivatives. A force that sets in at once bends the record sharply, so that has a bound
  /// for each block of steps too.
  Vec2 waves_by_turns_ = Vec2::Zero();
  Vec2 record_by_turns_ = Vec2::Zero();
  std::vector<Vec2> blocks_by_turns_;
  Vec2 by_both_ = Vec2::Zero();
  Vec2 by_heights_ = Vec2::Zero();
};

}  // namespace millscape
