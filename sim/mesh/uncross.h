#pragma once

#include <cstdint>

#include "sim/base/progress.h"
#include "sim/mesh/mesh.h"

namespace millscape {

/// Rids a closed mesh of triangles that cross others, by merging their corners into neighbours. It tries the
/// merges that change the shape least first, and none that changes it by more than `most_change`. Where none
/// serves, a corner is moved. Points keep their numbers, so some fall out of use. Returns how many triangles
/// still cross. If more than `most_mended` do at first, the mesh is left as it is.
size_t uncross(Mesh& mesh, double most_change, const Watcher& watcher, size_t most_mended = SIZE_MAX);

}  // namespace millscape
