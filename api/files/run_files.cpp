#include "api/files/run_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "api/files/cad_files.h"
#include "api/files/map_files.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/files/input.h"
#include "sim/report/csv_files.h"
#include "sim/report/dynamics.h"
#include "sim/report/planes.h"
#include "sim/report/report.h"
#include "sim/report/run_summary.h"
#include "sim/solids/patches/cell_outlines.h"
#include "viz/captions.h"
#include "viz/export/gltf.h"
#include "viz/export/mesh_files.h"
#include "viz/plugins.h"
#include "viz/render/display.h"
#include "viz/web/markup.h"
#include "viz/web/run_page.h"

namespace millscape {
namespace {

/// A kind of file, and what writes it.
struct OutputKind {
  std::string word;
  std::function<void(RunOutput&)> write;
  bool in_all = true;
};

const ReliefView& view_of(RunOutput& run) {
  if (!run.view) run.view = pictured_view(run.simulation, run.simulation.job().surface);
  return *run.view;
}

/// All that are wanted at once, since it takes long to start drawing.
void write_stills(RunOutput& run) {
  if (std::exchange(run.has_drawn, true)) return;
  try {
    vtk_plugin().write_pictures(run.simulation, view_of(run), run.results.folder.aside(), run.pictures);
  } catch (const NoDisplay& error) {
    run.can_draw = false;
    warn(run.results.document, fmt::format("no pictures were written: {}", error.what()));
  }
}

void write_outlines(RunOutput& run) {
  const Scene& scene = run.simulation.scene();
  const Window& window = run.simulation.job().surface.shown;
  Eigen::AlignedBox2d bounds(Vec2(feed_sign(scene) * window.along[0], window.across[0]));
  bounds.extend(Vec2(feed_sign(scene) * window.along[1], window.across[1]));
  run.results.folder.write("cells.svg", true_scale_svg(cell_outlines(run.simulation.job(), window,
                                                                     run.simulation.surface().h_max()),
                                                       bounds, describe(scene)));
}

/// The pictures that were written, or else ones that are drawn for the page alone.
std::vector<std::string> stills_of(RunOutput& run) {
  if (!run.can_draw) return {};
  OutputFolder& folder = run.results.folder;
  OutputFolder scratch(folder.aside());
  const bool drawn = std::filesystem::exists(folder.aside("chips.png"));
  const std::filesystem::path place = drawn ? folder.aside() : scratch.aside();
  try {
    if (!drawn) vtk_plugin().write_pictures(run.simulation, view_of(run), place, {});
  } catch (const NoDisplay&) {
    return {};
  }
  return {read_bytes(place / "surface.png"), read_bytes(place / "chips.png")};
}

void write_plots(RunOutput& run) {
  Page page(run.title, "");
  add_run_plots(page, run.simulation, run.results.document, view_of(run).window);
  for (const auto& [name, bytes] : plot_files(page)) run.results.folder.write(name, bytes);
}

void write_page(RunOutput& run) {
  const Page page = run_page(run.title, run.simulation, run.results.document, view_of(run), {stills_of(run)});
  run.results.folder.write("report.html", page.html());
}

/// A kind of one file, which `write(simulation, path)` makes.
template <class Write>
OutputKind one_file(const char* word, const char* name, Write write) {
  return {word, [=](RunOutput& run) { write(run.simulation, run.results.folder.aside(name)); }};
}

OutputKind height_maps(const char* word) {
  return {word, [=](RunOutput& run) { write_height_maps(run, word); }};
}

std::vector<OutputKind> all_kinds() {
  using Path = const std::filesystem::path&;
  return {
      {"step", write_step_solid},
      {"sheet", write_step_sheet},
      {"png", write_stills},
      {"tool", write_stills},
      {"metal", write_stills},
      {"vector", write_stills},
      {"plots", write_plots},
      {"stl", write_stl_solid},
      one_file("vtp", "surface.vtp",
               [](Simulation& run, Path path) { vtk_plugin().write_relief_vtp(run.relief(), path); }),
      one_file("ply", "surface.ply",
               [](Simulation& run, Path path) { write_ply(run.scene(), run.relief(), path); }),
      one_file("gltf", "surface.glb",
               [](Simulation& run, Path path) { write_file(path, relief_glb(run.scene(), run.relief())); }),
      height_maps("vti"),
      height_maps("x3p"),
      height_maps("sdf"),
      height_maps("tiff"),
      height_maps("npy"),
      {"svg", write_outlines},
      {"chips", write_stl_chips},
      one_file(
          "cutter", "cutter.stl",
          [](Simulation& run, Path path) { write_stl(run.cutter(run.scene().last_index()).mesh, path); }),
      one_file("vdb", "workpiece.vdb",
               [](Simulation& run, Path path) { run.exact_workpiece().level_set().write(path); }),
      {"series", [](RunOutput& run) { vtk_plugin().write_series(run.simulation, run.results.folder); },
       false},
      {"html", write_page},
  };
}

/// In the order in which they must be written.
std::vector<OutputKind> kinds_named(const std::vector<std::string>& names) {
  std::vector<OutputKind> kinds = all_kinds();
  std::set<std::string> words;
  for (const std::string& name : names) words.insert(lower_case(name));
  if (words == std::set<std::string>{"none"}) return {};
  for (const std::string& word : words) {
    if (word != "all" && std::ranges::find(kinds, word, &OutputKind::word) == kinds.end()) {
      throw InputError(fmt::format("--write: '{}' cannot be in the list; give any of {}, or all or none",
                                   word, fmt::join(run_file_kinds(), ", ")));
    }
  }
  std::erase_if(kinds, [&](const OutputKind& kind) {
    return !words.contains(kind.word) && !(kind.in_all && words.contains("all"));
  });
  return kinds;
}

Files motion_files(const Simulation& simulation) {
  if (simulation.motions().back().least_stable().history.displacement.size() == 0) return {};
  return {{"motion.csv", motion_csv(simulation)}, {"spectrum.csv", spectrum_csv(simulation)}};
}

/// With no surface, there is only the motion to show.
Outcome runaway_outcome(Simulation& simulation, const std::string& scene_name) {
  Json report = report_json(simulation);
  warn(report, runaway_text(simulation.motions()));
  const Summary summary =
      dynamics_summary(report).add(runaway_text(simulation.motions()) + '.').add_notes(report);
  const Page page = runaway_page(scene_name, simulation, summary);
  return {report, summary, Verdict::done, [page, files = motion_files(simulation)] {
            Files all = page_files(page);
            all.insert(all.end(), files.begin(), files.end());
            return all;
          }};
}

Outcome summarised(Json report, const Simulation& simulation, bool with_timings) {
  for (const std::string& warning : dead_centre_warnings(report)) warn(report, warning);
  Summary summary = run_summary(report);
  if (with_timings) add_timings(simulation.timings_s(), report, summary);
  return {report, summary};
}

}  // namespace

std::vector<std::string> run_file_kinds() {
  std::vector<std::string> words;
  for (const OutputKind& kind : all_kinds()) words.push_back(kind.word);
  return words;
}

std::set<std::string> wanted_kinds(const RunOptions& options) {
  std::set<std::string> words;
  for (const OutputKind& kind : kinds_named(options.write)) words.insert(kind.word);
  if (options.step_mm &&
      std::ranges::none_of(kMapWords, [&](const char* word) { return words.contains(word); }))
    throw InputError(
        fmt::format("--step: is for height maps, so add one of {} to --write", fmt::join(kMapWords, ", ")));
  return words;
}

void add_timings(const std::map<std::string, double>& timings_s, Json& report, Summary& summary) {
  Summary::Figures timings;
  for (const auto& [stage, seconds] : timings_s) {
    report["timing_s"][stage] = rounded(seconds, 4);
    timings.push_back({stage, fmt::format("{:.3f}", seconds), "s"});
  }
  summary.add(timings);
}

std::string live_page(Simulation& simulation, const std::string& scene_name, bool with_chips) {
  if (runs_away(simulation.motions()))
    return runaway_page(scene_name, simulation, runaway_outcome(simulation, scene_name).summary).body();
  // The areal texture would take a third of the time.
  const Json report = report_json(simulation, "areal");
  const Progress progress("drawing");
  return run_page(scene_name, simulation, report, relief_view(simulation),
                  {.has_chips = with_chips, .map_points = 6e4})
      .body();
}

Outcome run_outcome(Simulation& simulation, const std::string& scene_name,
                    const std::filesystem::path& folder, const RunOptions& options) {
  const std::vector<OutputKind> kinds = kinds_named(options.write);
  const auto wants = [words = wanted_kinds(options)](const char* word) { return words.contains(word); };
  if (runs_away(simulation.motions())) {
    const Outcome outcome = runaway_outcome(simulation, scene_name);
    return kinds.empty() ? outcome : written(outcome, folder);
  }
  if (kinds.empty()) return summarised(report_json(simulation), simulation, options.timings);

  // Asked for first, the summits are found as the surface is measured.
  simulation.surface(simulation.job().surface, Summits::found);
  for (const PlacedProbe& placed : simulation.job().probes) {
    if (placed.probe) simulation.surface(*placed.probe, Summits::found);
  }
  // Then, whatever may refuse the scene.
  if (options.step_mm) MapGrid::of_step(simulation.job().surface.shown, *options.step_mm);
  if (wants("step") || wants("sheet")) check_step_size(simulation);
  if (wants("vdb")) simulation.exact_workpiece();
  simulation.workpiece();
  ResultFolder results(folder);
  results.document = report_json(simulation);
  workpiece_part().add(simulation, results.document);
  if (simulation.scene().material) results.folder.write("forces.csv", forces_csv(simulation));
  if (simulation.scene().dynamics) {
    results.folder.write("form.csv", form_csv(simulation));
    for (const auto& [name, text] : motion_files(simulation)) results.folder.write(name, text);
  }
  RunOutput output{simulation,
                   results,
                   scene_name,
                   {wants("png"), wants("tool"), wants("metal"), wants("vector")},
                   options.step_mm};
  write_cell_tables(output);
  for (const OutputKind& kind : kinds) {
    results.check_way();
    simulation.timed("write_" + kind.word, [&] { kind.write(output); });
  }

  Outcome outcome = summarised(results.document, simulation, options.timings);
  results.document = outcome.document;
  outcome.summary.add(results.commit());
  return {results.document, outcome.summary, output.verdict};
}

}  // namespace millscape
