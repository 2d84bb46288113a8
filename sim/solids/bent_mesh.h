#pragma once

#include "sim/job/bend.h"
#include "sim/mesh/mesh.h"

namespace millscape {

/// A sheet of a bend's flat frame as it lies on the workpiece. Edges are halved until they keep within the
/// tolerance of where the bend takes them.
Mesh bent_mesh(Mesh flat, const Bend& bend, double tolerance);

}  // namespace millscape
