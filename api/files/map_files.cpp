#include "api/files/map_files.h"

#include <algorithm>
#include <functional>

#include "sim/base/text.h"
#include "sim/files/npy.h"
#include "sim/metrology/scan/formats.h"
#include "sim/report/csv_files.h"
#include "sim/report/report.h"
#include "viz/plugins.h"

namespace millscape {
namespace {

/// An array of heights says nothing of where they lie, so the report does.
void describe_map(RunOutput& run, const Probe& probe, const HeightMap& map) {
  Json* owner = &run.results.document;
  if (!probe.name.empty())
    owner = &*std::ranges::find(run.results.document["probes"], Json(probe.name),
                                [](const Json& own) { return own["name"]; });
  const double sign = probe.nominal.feed_sign();
  const Vec2 last = map.place(map.nx() - 1, map.ny() - 1);
  (*owner)["height_map"] = {{"nx", map.nx()},
                            {"ny", map.ny()},
                            {"dx_um", rounded(1000 * map.step.x(), 10)},
                            {"dy_um", rounded(1000 * map.step.y(), 10)},
                            {"x_mm", {on_surface(sign * map.origin.x()), on_surface(sign * last.x())}},
                            {across_key(probe), {on_surface(map.origin.y()), on_surface(last.y())}}};
}

/// Calls `write` for the reported surface with a file's name, and for each probe with its own name and a
/// suffix.
void for_each_probe(Simulation& simulation, const std::string& name, const std::string& suffix,
                    const std::function<void(const Probe&, const std::string&)>& write) {
  // On a program's part, the only surface is a probe's.
  if (simulation.job().surface.name.empty()) write(simulation.job().surface, name);
  for (const PlacedProbe& placed : simulation.job().probes) {
    if (const Probe* probe = simulation.shown_part_of(placed))
      write(*probe, "probes/" + file_name_for(placed.name) + suffix);
  }
}

void write_height_map(const HeightMap& map, const std::string& extension, const std::filesystem::path& path) {
  if (extension == "vti") return vtk_plugin().write_vti(map, path);
  if (extension == "tiff") return photo_plugin().write_height_tiff(map, path);
  write_file(path, extension == "x3p" ? x3p_bytes(map) : sdf_bytes(map));
}

/// The heights, and beside them their labels.
void write_npy_maps(RunOutput& run) {
  for_each_probe(run.simulation, "surface", "", [&](const Probe& probe, const std::string& stem) {
    const MarkedMap marked =
        simulated_marked_map(run.simulation.job(), probe, MapGrid::of(probe.shown, run.map_step));
    OutputFolder& folder = run.results.folder;
    folder.write(stem + ".npy", npy_bytes(Eigen::ArrayXXf((1000 * marked.map.heights).cast<float>())));
    folder.write(stem + ".tooth.npy", npy_bytes(marked.tooth));
    folder.write(stem + ".cell.npy", npy_bytes(marked.cell));
    if (run.simulation.scene().cuts.size() > 1) folder.write(stem + ".cut.npy", npy_bytes(marked.cut));
    describe_map(run, probe, marked.map);
  });
}

}  // namespace

void write_height_maps(RunOutput& run, const std::string& extension) {
  if (extension == "npy") return write_npy_maps(run);
  for_each_probe(run.simulation, "surface." + extension, '.' + extension,
                 [&](const Probe& probe, const std::string& name) {
                   const HeightMap& map = run.simulation.height_map(probe, run.map_step);
                   write_height_map(map, extension, run.results.folder.aside(name));
                   describe_map(run, probe, map);
                 });
}

void write_cell_tables(RunOutput& run) {
  Simulation& simulation = run.simulation;
  for_each_probe(simulation, "cells.csv", ".csv", [&](const Probe& probe, const std::string& name) {
    run.results.folder.write(name, cells_csv(simulation, probe));
  });
  for_each_probe(simulation, "summits.csv", ".summits.csv", [&](const Probe& probe, const std::string& name) {
    run.results.folder.write(name, summits_csv(simulation, probe));
  });
}

}  // namespace millscape
