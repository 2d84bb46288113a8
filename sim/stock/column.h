#pragma once

#include <boost/container/small_vector.hpp>
#include <vector>

#include "sim/stock/stock.h"

namespace millscape {

/// What the level set shows along a ray. If its direction has no X, that holds for it at any X in the same
/// leaf.
struct Column {
  /// Where the ray may meet material, in order. Before them and between them it is in the open.
  boost::container::small_vector<Interval, 2> stretches;
  /// Those that may bound the material there, ascending.
  std::vector<int> passes;
  double t_guess = 0;  ///< Within a leaf or two of the surface.
};

/// Walks the level set from the ray's origin, until it is deep in the material or has gone far enough.
Column column_along(const Stock& stock, const Ray& ray, double furthest = 1e300);

}  // namespace millscape
