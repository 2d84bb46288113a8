#pragma once

#include <optional>
#include <set>

#include "sim/part/swept_surface.h"
#include "sim/simulation.h"

namespace millscape {

/// A probe on a program's part.
struct PathProbe {
  PlacedProbe placed;
  const Stroke* stroke = nullptr;  ///< That left its centre; null on the stock's own surface.
  std::set<int> lines{};           ///< That left its nominal surface.
  double cusp = 0;                 ///< See `cusp_beside`.
  /// Of its window, unless no teeth are known there. Its cuts are the tools that come near, with the centre's
  /// last, and its job's surface is the probe.
  std::optional<Simulation> simulation{};
  std::vector<int> tools{};  ///< For each of those cuts, an index into the program's.
};

/// Lays a probe about a point of the surface. Its nominal surface is first followed in at least `least_steps`
/// each way. The swaths must keep their arcs, and must outlive it. Throws InputError if it is too large.
PathProbe place_path_probe(const Scene& scene, const Swaths& swaths, const std::string& name,
                           const Touch& centre, const Vec2& size, int least_steps = 40);

/// One that holds a few revolutions' marks there, and a pitch of a serration.
Vec2 least_probe_size(const Scene& scene, const Touch& centre);

}  // namespace millscape
