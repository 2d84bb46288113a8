#pragma once

#include <vector>

#include "profiles/cutter.h"
#include "profiles/edge.h"
#include "sim/blanks/solid.h"

namespace millscape {

/// The solid that a plain, true-running cutter fills as it spins. It goes on upwards for ever, and a dish is
/// filled in.
class Envelope {
 public:
  /// A short piece of its outline.
  struct Piece {
    Vec2 place;  ///< Of its middle.
    Vec2 normal;
    double length = 0;
  };

  /// It has the cutter's shape up to `length`.
  Envelope(const Cutter& cutter, double length);

  /// Of a point that counts from the tip. The carve spends most of its time here, and single numbers are far
  /// quicker than short vectors.
  [[nodiscard]] SurfaceDistance distance(double x, double y, double z) const {
    const double radius = std::sqrt(x * x + y * y);
    const double per_radius = radius > 1e-12 ? 1 / radius : 0;
    const auto found = [&](double distance, double outwards, double upwards) {
      return SurfaceDistance{distance, {outwards * per_radius * x, outwards * per_radius * y, upwards}};
    };
    if (!is_rounded_cylinder_) {
      const Clearance clearance = edge_.clearance({radius, z});
      return found(clearance.distance, clearance.normal.x(), clearance.normal.y());
    }
    const double beyond = radius - edge_.greatest_radius() + corner_radius_;
    const double below = corner_radius_ - z;
    if (beyond <= 0 || below <= 0)
      return beyond > below ? found(beyond - corner_radius_, 1, 0) : found(below - corner_radius_, 0, -1);
    const double norm = std::sqrt(beyond * beyond + below * below);
    return found(norm - corner_radius_, beyond / norm, -below / norm);
  }
  [[nodiscard]] SurfaceDistance distance(const Vec3& point) const {
    return distance(point.x(), point.y(), point.z());
  }

  [[nodiscard]] double radius() const { return edge_.greatest_radius(); }
  [[nodiscard]] double corner_radius() const { return corner_radius_; }
  [[nodiscard]] double radius_at(double height) const;
  [[nodiscard]] bool is_ball() const { return is_rounded_cylinder_ && corner_radius_ >= radius() - 1e-12; }
  [[nodiscard]] bool is_convex() const { return edge_.is_convex(); }
  /// Whether it is narrower anywhere than it is lower down.
  [[nodiscard]] bool undercuts() const { return undercuts_; }
  /// Of the curves in its outline, or else its radius.
  [[nodiscard]] double least_radius() const { return least_radius_; }
  /// From the axis up to a height, in pieces no longer than a step.
  [[nodiscard]] std::vector<Piece> outline(double step, double top) const;

 private:
  Edge edge_;
  double corner_radius_;
  bool is_rounded_cylinder_;
  bool undercuts_ = false;
  double least_radius_;
};

}  // namespace millscape
