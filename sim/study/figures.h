#pragma once

#include <string>
#include <vector>

#include "sim/files/json.h"
#include "sim/scene/scene.h"

namespace millscape {

class Simulation;

/// The flat key of a run's report that a name stands for. A name may leave out its unit, and the objects that
/// it lies in: "h_max", "Ra" and "peak_force" serve. Throws InputError.
std::string figure_key(Simulation& simulation, const std::string& name);
/// The value that a name stands for in a finished report.
Json figure_in(Json report, const Scene& scene, const std::string& name);

/// The unit with which a report's key ends, such as "um"; empty if it has none.
std::string_view unit_of_figure(std::string_view key);

/// From each of these flat keys to its value in the scene's report, or null. Nothing else is worked out.
Json figures_of(Simulation& simulation, const std::vector<std::string>& keys);

/// A bound on a figure.
struct Limit {
  /// FIGURE=VALUE or FIGURE<=VALUE for at most, and FIGURE>=VALUE for at least. Throws InputError.
  Limit(Simulation& simulation, const std::string& text);

  /// How far past the limit a row's figure is, as a share of it: at most zero if it is met, and infinite if
  /// there is no figure.
  [[nodiscard]] double excess(const Json& row) const;
  [[nodiscard]] std::string text() const;

  std::string key;
  double value = 0;
  bool at_least = false;
};

}  // namespace millscape
