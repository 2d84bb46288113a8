#pragma once

#include <vector>

#include "sim/solids/sheet.h"

namespace millscape {

/// The surface between two rows as flat triangles, which hold any shape. They turn anticlockwise with X to
/// the right and the high row above.
struct Facets {
  std::vector<Vec3> points;  ///< All of the low row's come first, and all of the high row's last.
  std::vector<Triangle> triangles;
  std::vector<Triangle> voids;
};

/// Whether exact patches cannot hold a row: it runs where a sweep may fold, or over a sheer step, or mostly
/// over marks of a leaning cutter's end that are so nearly level that they meet in no clear ridges.
bool needs_facets(const Polyline& row, const Stock& stock, const Chart& chart);

/// As few as keep within the tolerance. The two rows must be traced to well within it.
Facets facets_between(const Polyline& low, const Polyline& high, const Stock& stock, Chart chart,
                      double tolerance);

}  // namespace millscape
