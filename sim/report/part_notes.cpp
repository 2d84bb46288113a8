#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/report/notes.h"
#include "sim/report/part_report.h"
#include "sim/report/path_totals.h"

namespace millscape {
namespace {

constexpr const char* kTypicalMarks =
    "G-code fixes neither the spindle's phase nor how the machine slows in corners. The phase is drawn from "
    "program.seed and the feed is kept, so where the marks lie, and the marks in corners, are typical and "
    "not predicted.";

/// The names of the tools whose cuts pass a test.
template <class Test>
std::string tools_where(const Scene& scene, const Test& test) {
  std::vector<std::string> names;
  for (const Cut& cut : scene.cuts) {
    if (test(cut)) names.push_back(cut.tool_name);
  }
  return fmt::to_string(fmt::join(names, ", "));
}

void add_part_load_notes(const Scene& scene, std::vector<std::string>& notes) {
  notes.emplace_back(
      "The loads are those of a rigid cutter in steady cutting at each place, against the envelopes of the "
      "earlier moves. The deflection is static and does not change the surface, and chatter is left out.");
  add_material_notes(scene.material.value_or(Material{}), notes);
  if (const std::string names = tools_where(scene, [](const Cut& cut) { return !cut.shank; }); !names.empty())
    notes.push_back(fmt::format(
        "There is no deflection for {}: that needs the cutter's overhang and core_ratio.", names));
}

void add_finish_notes(const Json& finish, std::vector<std::string>& notes) {
  notes.emplace_back(
      "The map of the finish gives each patch the height of one small probe: its h_max, and the cusp of a "
      "round corner between tracks. A worse place may lie between the samples. Steps that a sharp corner "
      "leaves on a slope count as shape, and the level floor of a flat, true-running end has no marks in "
      "this model.");
  const double unknown = finish["unknown_area_mm2"];
  if (const double share = unknown / (unknown + finish["known_area_mm2"].get<double>()); share > 0.005)
    notes.push_back(
        fmt::format("The finish is not known on {:.3g}% of the machined surface, which was cut with no known "
                    "teeth or lies in no sampled patch.",
                    100 * share));
}

}  // namespace

void add_path_probe_notes(const Part& part, const PathProbe& probe, const Json& json,
                          std::vector<std::string>& notes) {
  const auto add = [&](const std::string& sentence) {
    notes.push_back(fmt::format("Probe '{}': {}", probe.placed.name, sentence));
  };
  if (probe.stroke != nullptr && json["cells"].empty())
    return add(probe.stroke->has_marks() && !probe.simulation
                   ? "It lies on the stock's very edge, so it has no figures."
                   : "A rapid move, or one with no usable speed or feed, has shaped this place, so its marks "
                     "are not known.");
  const Cutter& cutter = part.scene().cuts[probe.stroke != nullptr ? probe.stroke->tool : 0].cutter;
  add_probe_notes(part.scene().roughness, cutter, json, notes);
  if (!probe.simulation) return;
  if (cutter.pitch() > 0 && !is_wall_face(probe.placed.normal))
    add("Where a serrated cutter ramps, its crests can undercut the marks of its end. A height there may be "
        "that of the overhang or of the surface beneath it.");
  const Window& window = probe.simulation->job().surface.measured;
  if (cutter.corner_radius >= cutter.radius() &&
      cutter.radius() * probe.placed.normal.head<2>().norm() <
          std::hypot(length_of(window.along), length_of(window.across)) / 2)
    add("It lies near the ball's dead centre. That has no cutting speed, so a real edge smears the material "
        "there.");
  if (json["cusp_um"] > 0)
    add(fmt::format(
        "The cusps between the tracks, {:.3g} µm high, belong to the nominal surface. They are not in its "
        "heights, its h_max or its roughness, though an instrument would measure them.",
        json["cusp_um"].get<double>()));
}

std::vector<std::string> part_notes(Part& part, const Json& report) {
  const Scene& scene = part.scene();
  const Program& program = part.program();
  std::vector<std::string> notes = program.notes;
  notes.insert(notes.end(), part.job().notes.begin(), part.job().notes.end());
  notes.push_back(
      fmt::format("The whole part is cut by each tool's envelope, with no serration or runout, on a grid of "
                  "{:g} mm. Walls and grooves that are thinner than that may be lost. Only probes and the "
                  "map of the finish follow the teeth.",
                  scene.voxel));
  notes.push_back(time_note(program.rapid_mm_per_min.has_value(), "program.rapid"));
  if (const std::string names = tools_where(scene, [](const Cut& cut) { return !cut.cutter.flute_length; });
      !names.empty())
    notes.push_back(
        fmt::format("With no flute_length, {} can cut at any depth, so the shank is not checked.", names));
  if (report.contains("loads")) add_part_load_notes(scene, notes);
  if (!report.contains("finish") && scene.probes.empty()) return notes;

  notes.insert(notes.end(), {kGeometricNote, kTypicalMarks});
  if (const std::string names = tools_where(scene, std::mem_fn(&Cut::crest_radius_assumed)); !names.empty())
    notes.push_back(
        fmt::format("The crest radius of {} is assumed to equal the root radius. The marks depend on it, so "
                    "measure it if you can.",
                    names));
  if (report.contains("finish")) add_finish_notes(report["finish"], notes);
  for (size_t index = 0; index < scene.probes.size(); ++index) {
    const PathProbe& probe = part.probe(index);
    if (const double moved = (probe.placed.at - scene.probes[index].at).norm(); moved > 1)
      notes.push_back(fmt::format("Probe '{}': The nearest surface lies {:.3g} mm from its point.",
                                  probe.placed.name, moved));
    add_path_probe_notes(part, probe, report["probes"][index], notes);
  }
  return notes;
}

std::vector<std::string> part_warnings(const Part& part, const Json& report) {
  std::vector<std::string> warnings = part.program().warnings;
  const Json& collisions = report["program"]["collisions"];
  if (!collisions.empty())
    warnings.push_back(fmt::format("the tool hits the material where it must not, first on line {}",
                                   collisions[0]["line"].get<int>()));
  if (report["program"]["removed_mm3"] == 0)
    warnings.emplace_back("the program cuts nothing: check where the stock lies");
  const double voxel = part.scene().voxel;
  if (const std::string names =
          tools_where(part.scene(), [&](const Cut& cut) { return cut.cutter.diameter < 3 * voxel; });
      !names.empty())
    warnings.push_back(
        fmt::format("a grid of {:g} mm is too coarse for the cuts of {}: lower grid.voxel", voxel, names));
  return warnings;
}

}  // namespace millscape
