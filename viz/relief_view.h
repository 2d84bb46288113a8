#pragma once

#include <optional>

#include "sim/simulation.h"

namespace millscape {

/// A part of the reported surface that is small enough for its cells to read, in a height map's frame
/// (see map_frame), with heights at true scale.
struct ReliefView {
  ReliefMesh relief;
  Box bounds;
  bool is_whole_surface = false;
  double feed_sign = 1;     ///< Which way along x the feed runs.
  double exaggeration = 1;  ///< The scene's, or a round number that makes the slopes easy to see.

  /// A cell to dimension, and the highest point, if they are in view.
  std::optional<SurfaceCell> cell;
  std::optional<Vec2> summit;
};

ReliefView relief_view(Simulation& simulation);

/// One line that says what was cut, and how.
std::string describe(const Scene& scene);

}  // namespace millscape
