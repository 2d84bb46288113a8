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

  /// Of a point that counts from the tip.
  [[nodiscard]] SurfaceDistance distance(const Vec3& point) const {
    const double radius = std::sqrt(point.head<2>().squaredNorm());
    const Clearance found =
        is_rounded_cylinder_ ? rounded({radius, point.z()}) : edge_.clearance({radius, point.z()});
    const double outwards = radius > 1e-12 ? found.normal.x() / radius : 0;
    return {found.distance, {outwards * point.x(), outwards * point.y(), found.normal.y()}};
  }

  [[nodiscard]] double radius() const { return edge_.greatest_radius(); }
  [[nodiscard]] double corner_radius() const { return corner_radius_; }
  [[nodiscard]] double radius_at(double height) const;
  [[nodiscard]] bool is_convex() const { return edge_.is_convex(); }
  /// Whether it is narrower anywhere than it is lower down.
  [[nodiscard]] bool undercuts() const { return undercuts_; }
  /// Of the curves in its outline, or else its radius.
  [[nodiscard]] double least_radius() const { return least_radius_; }
  /// From the axis up to a height, in pieces no longer than a step.
  [[nodiscard]] std::vector<Piece> outline(double step, double top) const;

 private:
  [[nodiscard]] Clearance rounded(const Vec2& place) const {
    const Vec2 beyond(place.x() - radius() + corner_radius_, corner_radius_ - place.y());
    if (beyond.minCoeff() <= 0)
      return {beyond.maxCoeff() - corner_radius_, beyond.x() > beyond.y() ? Vec2(1, 0) : Vec2(0, -1)};
    const double norm = beyond.norm();
    return {norm - corner_radius_, Vec2(beyond.x(), -beyond.y()) / norm};
  }

  Edge edge_;
  double corner_radius_;
  bool is_rounded_cylinder_;
  bool undercuts_ = false;
  double least_radius_;
};

}  // namespace millscape
