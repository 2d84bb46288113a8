#pragma once

#include "sim/base/geometry.h"

namespace millscape {

/// How far the cutter lies from its rigid place, in the workpiece's frame. It is continuous in the spindle's
/// turn, which is tooth 1's azimuth counted on from revolution zero, and in the height above the tip.
class Offset {
 public:
  struct Value {
    Vec3 offset = Vec3::Zero();
    Vec3 by_turn = Vec3::Zero();
    Vec3 by_height = Vec3::Zero();
  };

  Offset() = default;
  Offset(const Offset&) = delete;
  Offset& operator=(const Offset&) = delete;
  virtual ~Offset() = default;

  [[nodiscard]] virtual Value at(double turn, double height) const = 0;
  /// The part of it that a pass about this turn takes into its origin, so that the rest is small.
  [[nodiscard]] virtual Vec3 anchor(double /*turn*/) const { return Vec3::Zero(); }

  /// Of that rest. Each bound is on a vector's length, and then on its part along the axis.
  [[nodiscard]] const Vec2& most() const { return most_; }
  /// Per radian.
  [[nodiscard]] const Vec2& speed() const { return speed_; }
  /// What the value and the slopes at a turn leave out, up to a further turn and a rise away from it.
  [[nodiscard]] virtual Vec2 beyond_plane(double turn, double further_rad, double rise) const = 0;
  /// The turn over which its quickest wave moves on by about a radian.
  [[nodiscard]] double wave_rad() const { return wave_rad_; }

 protected:
  Vec2 most_ = Vec2::Zero();
  Vec2 speed_ = Vec2::Zero();
  double wave_rad_ = 0.3;
};

}  // namespace millscape
