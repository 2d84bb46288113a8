#pragma once

#include <functional>
#include <vector>

#include "sim/forces/force_law.h"
#include "sim/passes/shake.h"
#include "sim/passes/toolpath.h"

namespace millscape {

/// One way in which the cutter can move against the part. Its coordinate q moves the edges at a height by
/// q · shape(height) along its direction, and obeys q″ + 2ζω q′ + ω² q = ω² F / k.
struct Freedom {
  Vec3 direction;  ///< In the workpiece's frame.
  double stiffness_n_per_mm = 0;
  double frequency_hz = 0;  ///< Zero for a spring without mass.
  double damping = 0;
  std::function<double(double height)> shape{};  ///< If there is none, it is 1.
};

/// All that the march knows of one track's steady cutting.
struct FlexibleCut {
  Toolpath toolpath;  ///< Earlier cuts' tracks have their offsets.
  size_t track_index = 0;
  Box stock;                  ///< Endless along the feed.
  Edge contour;               ///< A tooth without serration or runout.
  double top = 0;             ///< The height up to which the rigid cutter cuts.
  double finest_feature = 0;  ///< Of the edges' serration, along the axis; infinite if they have none.
  double contact_rad = 0;     ///< Roughly, the turn for which a point of the edge is in the cut.

  ForceLaw law;
  double spin_rad_per_s = 0;
  std::vector<Freedom> freedoms;
  std::vector<Shake::Wave> vibrations;

  [[nodiscard]] const Track& track() const { return toolpath.tracks()[track_index]; }
  [[nodiscard]] double feed_per_tooth() const { return std::abs(track().feed_per_rev()) / track().teeth(); }
  [[nodiscard]] double radius() const { return track().cutter->edges.front().greatest_radius(); }
};

}  // namespace millscape
