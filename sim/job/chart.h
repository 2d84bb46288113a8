#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "sim/blanks/blank.h"
#include "sim/job/bend.h"

namespace millscape {

/// A span of rows whose features are shorter than elsewhere.
struct FineRows {
  Interval span;
  double step = 0;
};

/// A family of rays that never cross, each of which meets the carved surface once, so that the surface is
/// one depth for each x and v. The rays of one v form a row.
struct Chart {
  /// The row's ray at X = 0.
  std::function<Ray(double v)> ray_at;
  /// Rows that between them meet every feature, first and last included.
  std::vector<double> seeds;
  /// The longest step along a row that cannot miss one.
  double step = 0;
  /// Where the rays run square to a nominal surface, a ray's t is this less the height above that.
  double origin_height = 0;
  /// If there is one, the surface is void wherever this has no material.
  std::optional<Blank> mask{};
  /// Spans of v whose rows are void.
  std::vector<Interval> covered{};
  std::vector<FineRows> fine{};
  /// If there is one, `ray_at` is in its flat frame.
  std::shared_ptr<const Bend> bend{};

  /// A point of the rows' frame, in the workpiece's.
  [[nodiscard]] Vec3 on_workpiece(const Vec3& point) const { return bend ? bend->bent(point) : point; }
  [[nodiscard]] double step_at(double v) const {
    double least = step;
    for (const FineRows& rows : fine) {
      if (v >= rows.span[0] && v <= rows.span[1]) least = std::min(least, rows.step);
    }
    return least;
  }
};

/// How closely a surface must be looked at, so that no feature is missed.
struct RowSpacing {
  double step = 0;  ///< Along a row.
  /// Places across the feed where the surface may have a valley, a ridge or a corner.
  std::vector<double> landmarks;
  std::vector<FineRows> fine;
  double least_gap = 0;
  double widest_gap = std::numeric_limits<double>::infinity();

  void keep_within(double size) {
    step = std::min(step, size);
    widest_gap = std::min(widest_gap, 2 * size);  // A row is traced midway between two seeds too.
  }
  /// A chart's seeds, both ends included.
  [[nodiscard]] std::vector<double> seeds_over(const Interval& span) const;
};

/// A connected part of a workpiece that is a tube along X. Its section runs through a chart's rows and then
/// round these corners of the stock, each a (Y, Z).
struct Outline {
  Chart chart;
  std::vector<Vec2> corners;
};

}  // namespace millscape
