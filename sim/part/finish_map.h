#pragma once

#include "sim/mesh/mesh.h"
#include "sim/part/path_probe.h"

namespace millscape {

/// A part's surface in triangles that are small enough to colour.
struct PartSurface {
  Mesh mesh;
  /// For each triangle: the move that left it, or null on the stock's own surface.
  std::vector<const Stroke*> strokes;
};

/// The finish of a part, from a small probe in each of many patches of its machined surface.
struct FinishMap {
  struct Sample {
    Vec3 at;
    const Stroke* stroke = nullptr;
    double area = 0;              ///< Of its patch.
    double h_max = std::nan("");  ///< NaN where no teeth are known.
    double cusp = 0;

    [[nodiscard]] double height() const { return h_max + cusp; }
  };

  std::vector<Sample> samples;  ///< From the highest down, and then those with no height.
  std::vector<int> patches;     ///< For each triangle of the surface, its sample; or −1.
  double unsampled_area = 0;    ///< Of the machined surface.
};

/// The swaths must keep their arcs.
FinishMap map_finish(const Scene& scene, const Swaths& swaths, const PartSurface& surface);

}  // namespace millscape
