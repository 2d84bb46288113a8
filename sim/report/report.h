#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/files/json.h"
#include "sim/simulation.h"

namespace millscape {

/// The key of a place across the feed.
inline const char* across_key(const Probe& probe) { return probe.across_axis == 1 ? "y_mm" : "z_mm"; }

inline Json place_json(const Vec3& point) {
  return {on_surface(point.x()), on_surface(point.y()), on_surface(point.z())};
}

/// The parts of a run's report, each of which works out only what it needs. See docs/results.md.
Json surface_json(Simulation& simulation, const Probe& probe);
Json roughness_json(Simulation& simulation, const Probe& probe);
/// With no simulation, it has no figures.
Json probe_json(Simulation* own, const PlacedProbe& placed);
Json areal_json(Simulation& simulation);
Json cells_json(const std::vector<ToothMarks>& teeth);
Json chips_json(Simulation& simulation, int cut);

/// A part of a run's report that can be worked out without the rest.
struct ReportPart {
  /// The flat keys that it gives are these, or start with one of these and a dot.
  std::vector<std::string> keys;
  /// Adds it to a report.
  std::function<void(Simulation&, Json& report)> add;
};

/// Those that a scene has, in the report's order. A part whose key lies within another's comes after it.
std::vector<ReportPart> report_parts(const Scene& scene);

/// The part that adds `workpiece`, which only a run with files has.
ReportPart workpiece_part();

/// The whole report, but for what depends on the files that are written, and any part that is left out.
Json report_json(Simulation& simulation, const std::string& left_out = "");

}  // namespace millscape
