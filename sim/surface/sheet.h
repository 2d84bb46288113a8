#pragma once

#include <vector>

#include "sim/mesh/triangulate.h"
#include "sim/surface/row.h"

namespace millscape {

/// A row as the points of a mesh: straight between them, and far enough apart for single precision.
struct Polyline {
  /// What lies on one side of a point.
  struct Side {
    Face face;
    Eigen::Vector3f normal;
  };
  struct Point {
    double t;
    Side before;
    Side after;
  };

  double v = 0;
  Ray ray;
  std::vector<double> xs;
  std::vector<Point> points;

  [[nodiscard]] int size() const { return static_cast<int>(xs.size()); }
  [[nodiscard]] Vec3 place(int index) const { return ray.at(points[index].t) + xs[index] * Vec3::UnitX(); }
};

/// The rungs between two neighbouring rows. They follow every ridge that both rows cross.
std::vector<Rung> ladder_between(const Polyline& low, const Polyline& high);

/// Rows over a chart, whose ladders stay within `tolerance` of the surface.
std::vector<Polyline> trace_sheet(const Workpiece& workpiece, const Chart& chart, const Interval& along,
                                  double tolerance);

}  // namespace millscape
