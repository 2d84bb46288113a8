#pragma once

#include <functional>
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
  /// The index of the point at which the face that starts at `from` ends.
  [[nodiscard]] int face_end(int from) const;
};

bool cross_the_same_faces(const Polyline& low, const Polyline& high);

/// Whether the second row lies below the first, seen from outside the material with X to the right.
bool runs_downwards(const Polyline& first, const Polyline& second);

/// The rungs between two neighbouring rows. They follow every ridge that both rows cross.
std::vector<Rung> ladder_between(const Polyline& low, const Polyline& high);

struct SheetDetail {
  double tolerance;  ///< Between the ladders and the surface.
  double gap;        ///< Between a row's points. Rows come as close as this too, where they must.
  /// Where faces begin and end is found to this share of the chart, even if the relief there is within the
  /// tolerance.
  double face_end_share;
  double solid_precision = 0;  ///< A file's own surface is followed no closer than this.
  double longest_run = 1e300;  ///< Along a row, beyond which no point is dropped.

  static SheetDetail for_mesh(const Stock& stock, double tolerance) {
    return {tolerance, least_mesh_gap(stock.box()), 1.0 / 1500,
            stock.blank().solid ? stock.blank().solid->precision : 0};
  }
};

/// Brings the points and the rows of a bent chart so close that their chords keep to its nominal surface.
void follow_bend(Chart& chart, SheetDetail& detail, double tolerance);

/// Where neighbouring rows are all unwanted, none is put between them.
std::vector<Polyline> trace_sheet(const Stock& stock, const Chart& chart, const Interval& along,
                                  const SheetDetail& detail,
                                  const std::function<bool(const Polyline&)>& is_unwanted = {});

/// Of a large sheet, drops the rows that the tolerance can do without. The first and the last stay. Says
/// whether it was large.
bool thin_if_large(std::vector<Polyline>& rows, const SheetDetail& detail);

/// Closes the ring of a chart's rows with one for each corner.
void add_corner_rows(std::vector<Polyline>& rows, const Outline& outline);

}  // namespace millscape
