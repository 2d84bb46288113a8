#pragma once

#include <vector>

#include "sim/mesh/mesh.h"
#include "sim/solids/grid/grid_mesh.h"
#include "sim/surface/figures.h"

namespace millscape {

/// A tolerance that shows the relief and keeps the volume to within a few parts in ten thousand.
double default_mesh_tolerance(const Job& job, const SurfaceFigures& figures);

/// The carved workpiece as a closed mesh that faces outwards, with an edge along every ridge. A tube is
/// meshed from its rows, and any other part from its grid.
SolidMesh solid_mesh(const Job& job, const Stock& stock, double tolerance);

/// About how many triangles that mesh has over the reported surface, from meshing a few small parts of it.
double sampled_triangles(const Job& job, double tolerance);

/// A probe's surface alone. Faces do not share their points along
/// ridges, so that each can have its own normal there.
struct ReliefMesh {
  struct Owner {
    int cut = 0;    ///< From 1; 0 where no tooth left a mark.
    int tooth = 0;  ///< Likewise.
  };

  Mesh mesh;
  std::vector<float> heights;            ///< For each point.
  std::vector<Eigen::Vector3f> normals;  ///< For each point; out of the material. A bend does not turn them.
  std::vector<Owner> owners;             ///< For each triangle.
  std::vector<std::array<int, 2>> cell_borders;
};
/// The frame of a relief's points: the workpiece's, or a height map's, in which the nominal surface lies
/// flat.
enum class ReliefFrame { workpiece, map };

/// The stock must have been carved over the window.
ReliefMesh relief_mesh(const Probe& probe, const Stock& stock, const Window& window, double tolerance,
                       ReliefFrame frame);

}  // namespace millscape
