#pragma once

#include <span>
#include <vector>

#include "sim/mesh/mesh.h"

namespace millscape {

/// An edge from a point of one row to a point of the next. Each rung of a ladder moves one of its ends on
/// by one point, and so makes a triangle with the rung before.
struct Rung {
  int low;
  int high;
};

/// Extends a ladder to `last`. Where both ends of a rung can move on, `low_first(rung)` says which does.
template <class LowFirst>
void extend_ladder(std::vector<Rung>& ladder, Rung last, const LowFirst& low_first) {
  for (Rung rung = ladder.back(); rung.low < last.low || rung.high < last.high; ladder.push_back(rung))
    ++(rung.high == last.high || (rung.low < last.low && low_first(rung)) ? rung.low : rung.high);
}

/// The same, keeping its rungs at like fractions of the way along both rows.
void extend_ladder(std::vector<Rung>& ladder, Rung last, std::span<const double> low,
                   std::span<const double> high);

/// The triangle between two neighbouring rungs, for rows whose points are numbered from these starts.
Triangle triangle_between(Rung before, Rung after, int low_start, int high_start);

/// Fills a simple polygon, using every corner, with triangles that turn as it does. As far as the polygon
/// allows, none is thinner than `least_height`, even where corners lie in a line.
std::vector<Triangle> fill_polygon(const std::vector<Vec2>& corners, double least_height);

}  // namespace millscape
