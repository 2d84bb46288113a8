#pragma once

#include <optional>

#include "sim/simulation.h"
#include "viz/colour_scale.h"

namespace millscape {

/// A part of a probe's surface that is small enough for its cells to read, in a height map's frame,
/// with heights at true scale.
struct ReliefView {
  std::string name;  ///< The probe's.
  Window window;
  /// The names of its two axes. On a program's part they are lengths along the surface.
  std::string along_axis = "X";
  std::string across_axis = "Z";
  std::string across_label;
  ReliefMesh relief;
  Box bounds;
  bool is_whole_surface = false;
  double feed_sign = 1;     ///< Which way along x the feed runs.
  double exaggeration = 1;  ///< The scene's, or a round number that makes the slopes easy to see.

  /// A cell to dimension, and the highest point, if they are in view.
  std::optional<SurfaceCell> cell;
  std::optional<Vec2> highest;
  std::vector<Summit> summits;  ///< Of all cells in view, if the scene's pictures mark them.

  [[nodiscard]] Box exaggerated_bounds() const;
  [[nodiscard]] Interval heights_um() const { return {1000 * bounds.min().z(), 1000 * bounds.max().z()}; }
  /// Chooses the cell to dimension. Its places are X and the place across the feed.
  void dimension(SurfaceCell chosen);
};

/// One that is small enough for its cells to read.
Window legible_window(const Job& job, const Probe& probe, const SurfaceFigures& figures);

/// Of a window, or by default of a legible one.
ReliefView relief_view(Simulation& simulation, const Probe& probe, const std::optional<Window>& window = {});
inline ReliefView relief_view(Simulation& simulation, const std::optional<Window>& window = {}) {
  return relief_view(simulation, simulation.job().surface, window);
}

/// What a scene's pictures show: that, or a close-up of one cell in it.
ReliefView pictured_view(Simulation& simulation, const Probe& probe);

/// The colours of a view's heights in µm.
ColourScale height_scale(const Scene& scene, const ReliefView& view);

/// A cell as it recurs nearest to X = `x`, if the surface repeats.
SurfaceCell recurring_near(SurfaceCell cell, double x, const SurfaceFigures& figures);

}  // namespace millscape
