#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "profiles/tooth_edge.h"
#include "sim/base/geometry.h"
#include "sim/passes/offset.h"
#include "sim/passes/promises.h"

namespace millscape {

/// A cutter as it sits in the spindle. The spindle's own frame turns with it: z runs up its axis, and
/// tooth 1's tip points along x.
struct MountedCutter {
  MountedCutter(const Cutter& cutter, double length, ToothEnd end);

  std::vector<Edge> edges;  ///< For each tooth.
  std::vector<double> trails_rad;
  std::vector<double> lags_rad_per_mm;
  double greatest_lag_rad_per_mm;  ///< Without its sign.
  Vec3 offset;                     ///< Of the cutter's tip from the spindle's axis.
  Eigen::Matrix3d lean;            ///< Of the cutter's axis from the spindle's.
  double lean_rad;
  bool concentric;

  /// How far a tooth trails the first one's tip, at a height.
  [[nodiscard]] double trail_rad(int tooth, double height) const {
    return trails_rad[tooth] + lags_rad_per_mm[tooth] * height;
  }
  /// The most that the cutter's axis lies off the spindle's, up to a height above the tip.
  [[nodiscard]] double wobble(double height) const { return offset.norm() + lean_rad * std::abs(height); }
  [[nodiscard]] double lowest_height() const {
    return std::ranges::min_element(edges, {}, &Edge::lowest_height)->lowest_height();
  }
};

/// What a track has in place of a feed, where its offset carries the spindle along a program's path.
struct Course {
  std::vector<int> revolutions;  ///< The only ones that it makes, in order.
  double mark_period = 0;        ///< How far each moves the marks along the rows of the probe that it serves.
};

/// One run of the spindle: straight along X without start or end, unless it has a course.
///
/// An edge point's place on its way round is its azimuth: the angle, clockwise seen from the spindle, from
/// the frame's x axis to the direction in which the point's part of the tooth faces. A pass runs from −π
/// to π, so the frame is turned to put that seam where the tooth cuts least. A mirrored frame makes the
/// spindle turn the other way.
struct Track {
  std::shared_ptr<const MountedCutter> cutter;
  int cut = 0;  ///< Index into the job's cuts.
  Eigen::Matrix3d frame =
      Eigen::Matrix3d::Identity();  ///< From the spindle's frame at azimuth zero to the workpiece's.
  Vec3 origin = Vec3::Zero();  ///< Where the tip is as tooth 1's tip passes azimuth zero, in revolution zero.
  double feed_per_rad = 0;     ///< Along X; negative on the way back.
  /// Whether the spindle advances while a point goes round. On the paper's circles it jumps between teeth.
  bool trochoid = true;
  /// The Y at which a track over a plane cuts deepest.
  double deepest_y = 0;
  /// Along X, how far from the tip's place a tooth can be left showing on the finished surface.
  Interval finishing_reach{-1e9, 1e9};
  /// Tooth 1's azimuth in revolution zero at the time from which a given vibration counts.
  double clock_azimuth = 0;
  /// Null for a rigid cutter. Tracks that share a record each take it from a revolution of their own.
  std::shared_ptr<const Offset> offset;
  int offset_revolutions = 0;
  std::optional<Course> course;
  Promises promises;
  /// Passes that are not made, each as its tooth and its revolution.
  std::set<std::pair<int, int>> withheld;

  [[nodiscard]] bool makes(int tooth, int revolution) const {
    return !withheld.contains({tooth, revolution});
  }

  /// The most that the offset can be, and the most along the spindle's axis.
  [[nodiscard]] Vec2 sway() const { return offset ? offset->most() : Vec2::Zero(); }
  /// How far along the feed that lets a pass reach past its neighbours, on a circle of this radius. It may
  /// lie twice the sway deeper than they do, and falls back by x²/2ρ, where a trochoid's ρ is under 1.5
  /// radii.
  [[nodiscard]] double sway_reach(double radius) const {
    return sway().x() + std::sqrt(6 * radius * sway().x());
  }

  [[nodiscard]] int teeth() const { return static_cast<int>(cutter->edges.size()); }
  /// The azimuth at which a tooth faces along +X.
  [[nodiscard]] double x_azimuth() const { return std::atan2(-frame(0, 1), frame(0, 0)); }
  [[nodiscard]] double feed_per_rev() const {
    return course ? course->mark_period : 2 * std::numbers::pi * feed_per_rad;
  }
};

}  // namespace millscape
