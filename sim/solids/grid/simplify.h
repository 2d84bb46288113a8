#pragma once

#include "sim/solids/grid/carved_surface.h"

namespace millscape {

/// Merges points into their neighbours, while each stays near the planes of all the triangles that it has
/// taken over (Garland and Heckbert's quadrics). No point moves, so all stay on the surface, and ridges stay
/// sharp. The mesh stays closed, with two triangles at every edge.
void simplify(const CarvedSurface& surface, FittedMesh& mesh);

/// The same with only the mesh itself to go by, and making no edge longer than a length.
void simplify(FittedMesh& mesh, double longest_edge, const Watcher& watcher);

}  // namespace millscape
