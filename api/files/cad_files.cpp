#include "api/files/cad_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/base/error.h"
#include "sim/solids/patches/patchwork.h"
#include "viz/export/mesh_files.h"
#include "viz/export/step_file.h"
#include "viz/plugins.h"

namespace millscape {
namespace {

constexpr double kMostCadTriangles = 1e6;
constexpr double kMostCadFaces = 3000;
constexpr double kMostFaces = 50'000;

/// Each cell makes at least one face.
double cells_on_stock(Simulation& simulation) {
  const Scene& scene = simulation.scene();
  return simulation.surface().cells_per_mm2() * (has_slot(scene) ? 2 : 1) * scene.stock.length *
         length_of(finished_span(scene));
}

std::string size_advice(Simulation& simulation) {
  const double faces = cells_on_stock(simulation);
  return fmt::format(
      "about {:.0f} faces or more, and CAD systems become slow above {:.0f}. It has a face for each cell: "
      "set stock.length = {:.2g} to shrink it",
      faces, kMostCadFaces, 0.9 * simulation.scene().stock.length * kMostCadFaces / faces);
}

struct StepSummary {
  int faces = 0;
  int facets = 0;  ///< Of the faces.
  double widest_gap = 0;
};

StepSummary write_valid_step(Patchwork patchwork, double tolerance, const std::filesystem::path& path) {
  for (;;) {
    try {
      std::vector<PatchGraph> shells = patchwork.shells();
      StepSummary summary{.widest_gap = cad_plugin().settle_and_check(shells, tolerance)};
      write_step(shells, summary.widest_gap, path);
      for (const PatchGraph& shell : shells) {
        summary.faces += static_cast<int>(shell.patches.size());
        summary.facets +=
            static_cast<int>(std::ranges::count(shell.patches, true, &PatchGraph::Patch::is_facet));
      }
      return summary;
    } catch (const Misfit& misfit) {
      if (!patchwork.mend(misfit)) throw;
    }
  }
}

/// Describes them under a key of `owner`. Returns nothing, with a warning, if they could not be made.
std::optional<StepSummary> write_shells(RunOutput& run, const std::string& name, Json& owner, const char* key,
                                        const std::function<Patchwork(double tolerance)>& patchwork) {
  // Exact surfaces cost no more than rough ones, so a looser tolerance than the default is not used.
  const double tolerance = std::max(run.simulation.fine_tolerance(), kLeastPatchTolerance);
  try {
    const StepSummary summary =
        write_valid_step(patchwork(tolerance), tolerance, run.results.folder.aside(name));
    owner[key] = {{"faces", summary.faces},
                  {"facets", summary.facets},
                  {"tolerance_mm", rounded(tolerance, 3)},
                  {"widest_gap_mm", rounded(summary.widest_gap, 2)}};
    return summary;
  } catch (const NoPatches& error) {
    warn(run.results.document,
         fmt::format("{} was not written: {}. Use --write stl, which can represent any shape", name,
                     error.what()));
    run.verdict = Verdict::incomplete;
    return std::nullopt;
  }
}

void write_cad(RunOutput& run, const char* word, const char* name, decltype(Patchwork::of_solid) patchwork) {
  Simulation& simulation = run.simulation;
  Json& report = run.results.document;
  if (cells_on_stock(simulation) > kMostCadFaces)
    warn(report, fmt::format("{} will have {}", name, size_advice(simulation)));
  const auto summary = write_shells(run, name, report, word, [&](double tolerance) {
    return patchwork(simulation.job(), simulation.on_block().workpiece(), tolerance);
  });
  if (summary && summary->facets > kMostCadFaces) {
    warn(report, fmt::format("{} has {} flat facets where exact faces cannot represent the surface, and CAD "
                             "systems become slow above {:.0f} faces: set stock.length = {:.2g} to shrink it",
                             name, summary->facets, kMostCadFaces,
                             0.9 * simulation.scene().stock.length * kMostCadFaces / summary->faces));
  }
}

}  // namespace

void warn_of_crossings(Json& report, const std::string& name, size_t triangles) {
  if (triangles == 0) return;
  warn(report, fmt::format("{} is closed, but {} of its facets cross others, which some programs refuse",
                           name, triangles));
}

void check_step_size(Simulation& simulation) {
  if (cells_on_stock(simulation) > kMostFaces)
    throw InputError("a STEP file would have " + size_advice(simulation));
}

void write_stl_solid(RunOutput& run) {
  const auto triangles = static_cast<double>(run.simulation.solid().triangles.size());
  if (triangles > kMostCadTriangles) {
    warn(run.results.document,
         fmt::format(
             "workpiece.stl will have {:.1f} million triangles, too many for mechanical CAD. To shrink it, "
             "set stock.length = {:.2g} or raise mesh.tolerance from {:.2g}; or use --write step",
             triangles / 1e6, 0.9 * run.simulation.scene().stock.length * kMostCadTriangles / triangles,
             run.simulation.mesh_tolerance()));
  }
  warn_of_crossings(run.results.document, "workpiece.stl", run.simulation.crossed_triangles());
  write_stl(run.simulation.solid(), run.results.folder.aside("workpiece.stl"));
}

void write_stl_chips(RunOutput& run) {
  int tooth = 0;
  for (const SolidMesh& chip : run.simulation.uncrossed_chips()) {
    const std::string name = fmt::format("chips/tooth-{}.stl", ++tooth);
    warn_of_crossings(run.results.document, name, chip.crossed_triangles);
    if (!chip.mesh.triangles.empty()) write_stl(chip.mesh, run.results.folder.aside(name));
  }
}

void write_step_solid(RunOutput& run) {
  Simulation& simulation = run.simulation;
  const bool is_block = !simulation.scene().stock_file;
  if (!is_block)
    warn(run.results.document,
         "workpiece.step is a sheet of the cut surface alone, because the stock comes from a file; "
         "workpiece.stl has the whole part");
  write_cad(run, "step", "workpiece.step", is_block ? Patchwork::of_solid : Patchwork::of_sheet);
}

void write_probe_sheet(RunOutput& run, const std::string& name, Json& owner) {
  Simulation& simulation = run.simulation;
  const Job& job = simulation.job();
  if (static_cast<double>(simulation.surface().cells.size()) > kMostCadFaces)
    warn(run.results.document, fmt::format("{} will have over {:.0f} faces, and CAD systems become slow "
                                           "above that: give the probe a smaller size",
                                           name, kMostCadFaces));
  const CarvedWindow carved = carve_window(job, job.surface, job.surface.whole);
  write_shells(run, name, owner, "sheet",
               [&](double tolerance) { return Patchwork::of_sheet(job, carved.stock, tolerance); });
}

void write_step_sheet(RunOutput& run) { write_cad(run, "sheet", "surface.step", Patchwork::of_sheet); }

}  // namespace millscape
