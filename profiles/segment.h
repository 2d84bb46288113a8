#pragma once

#include <Eigen/Core>
#include <numbers>
#include <optional>

namespace millscape {

constexpr double radians(double angle_deg) { return angle_deg * std::numbers::pi / 180; }
constexpr double degrees(double angle_rad) { return angle_rad * 180 / std::numbers::pi; }

/// A point or direction in a tooth's plane: x is the radius, y the height above the tip.
using Vec2 = Eigen::Vector2d;

/// The side of a tangent that faces out of the tooth.
inline Vec2 outward_of(const Vec2& tangent) { return {tangent.y(), -tangent.x()}; }

/// Positive if `b` lies anticlockwise of `a`.
inline double cross(const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); }

/// How far a point lies outside a curve (negative inside), and the direction in which that grows.
struct Clearance {
  double distance = 0;
  Vec2 normal = Vec2::Zero();
};

/// A line, or a circular arc of at most a quarter turn. The tooth lies to its left.
struct Segment {
  Vec2 start;
  Vec2 end;
  Vec2 start_tangent;
  Vec2 end_tangent;
  double curvature = 0;  ///< Per mm; positive where the tooth is convex.

  static Segment line(const Vec2& start, const Vec2& end);
  static Segment arc(const Vec2& start, const Vec2& start_tangent, const Vec2& end);

  [[nodiscard]] double length() const;
  /// `fraction` is of the length.
  [[nodiscard]] Vec2 point_at(double fraction) const;
  [[nodiscard]] Vec2 tangent_at(double fraction) const;
  [[nodiscard]] Segment part(double from_fraction, double to_fraction) const;
  [[nodiscard]] Segment moved(const Vec2& offset) const;
  /// The other way along, so with the tooth on its other side.
  [[nodiscard]] Segment reversed() const { return {end, start, -end_tangent, -start_tangent, -curvature}; }
  /// How far from its start a point lies, along the whole line or circle that the segment lies on.
  [[nodiscard]] double length_to(const Vec2& point) const;

  /// Clearance from the whole line or circle that the segment lies on.
  [[nodiscard]] Clearance carrier_clearance(const Vec2& point) const;
  /// The t at which `origin + t·direction` leaves the tooth through this segment.
  [[nodiscard]] std::optional<double> exit(const Vec2& origin, const Vec2& direction) const;
};

}  // namespace millscape
