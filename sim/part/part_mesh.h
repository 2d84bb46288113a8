#pragma once

#include "sim/part/envelope_stock.h"
#include "sim/solids/grid/carved_surface.h"

namespace millscape {

/// A closed mesh with a point in each cube of voxels that the surface crosses. Where a cube holds an edge or
/// a corner, its point lies on that.
FittedMesh sharp_contour(const EnvelopeStock& stock);

}  // namespace millscape
