#include "api/files/part_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/files/cad_files.h"
#include "api/files/map_files.h"
#include "api/files/run_files.h"
#include "sim/base/text.h"
#include "sim/files/input.h"
#include "sim/report/part_report.h"
#include "sim/report/run_summary.h"
#include "viz/export/mesh_files.h"
#include "viz/plugins.h"
#include "viz/render/display.h"
#include "viz/web/part_page.h"

namespace millscape {
namespace {

const std::set<std::string> kPartWords{"png", "vector", "plots", "html", "stl", "vdb", "step", "sheet"};

/// Its surface, as a sheet in the workpiece's frame.
Mesh probe_mesh(Simulation& probe) {
  const Probe& surface = probe.job().surface;
  const CarvedWindow carved = carve_window(probe.job(), surface, surface.whole);
  return relief_mesh(surface, carved.stock, surface.whole, probe.mesh_tolerance(), ReliefFrame::workpiece)
      .mesh;
}

class PartWriter {
 public:
  PartWriter(Part& part, std::string title, const std::filesystem::path& folder, const RunOptions& options)
      : part_(part),
        title_(std::move(title)),
        options_(options),
        words_(wanted_kinds(options)),
        results_(folder) {}

  /// The document is then complete but for its list of files.
  Verdict write() {
    // Asked for first, the summits are found as the surface is measured.
    for (size_t index = 0; index < part_.scene().probes.size(); ++index) {
      if (auto& probe = part_.probe(index).simulation) probe->surface(probe->job().surface, Summits::found);
    }
    const bool is_shown = wants("png") || wants("vector") || wants("html") || wants("plots");
    Json& report = results_.document = part_report(part_, is_shown);
    warn_of_unwritten();
    if (report.contains("finish")) results_.folder.write("finish.csv", finish_csv(part_));
    if (report.contains("loads")) results_.folder.write("loads.csv", path_loads_csv(part_));
    if (wants("stl")) write_solid();
    if (wants("vdb")) part_.stock().level_set().write(results_.folder.aside("workpiece.vdb"));
    for (size_t index = 0; index < part_.scene().probes.size(); ++index) {
      results_.check_way();
      if (auto& probe = part_.probe(index).simulation; probe && !report["probes"][index]["cells"].empty())
        part_.timed("write_probes", [&] { write_probe(*probe, index); });
    }
    if (is_shown) part_.timed("write_pictures", [&] { show(part_view(part_)); });
    return verdict_;
  }

  ResultFolder& results() { return results_; }

 private:
  [[nodiscard]] bool wants(const char* word) const { return words_.contains(word); }

  /// Only of what was asked for by name.
  void warn_of_unwritten() {
    if (options_.write == RunOptions().write) return;
    for (const std::string& given : options_.write) {
      const std::string word = lower_case(given);
      const bool is_of_probes =
          word == "step" || word == "sheet" || std::ranges::find(kMapWords, word) != kMapWords.end();
      if (words_.contains(word) && !is_of_probes && !kPartWords.contains(word))
        warn(results_.document, fmt::format("--write {} writes nothing for a program", word));
      if (is_of_probes && part_.scene().probes.empty())
        warn(results_.document,
             fmt::format("--write {} is for a program's probes, and the scene has no [[probe]]", word));
    }
  }

  void write_solid() {
    const SolidMesh& solid = part_.solid();
    if (solid.mesh.triangles.empty())
      return warn(results_.document, "workpiece.stl was not written: the program leaves no material");
    warn_of_crossings(results_.document, "workpiece.stl", solid.crossed_triangles);
    write_stl(solid.mesh, results_.folder.aside("workpiece.stl"));
  }

  void write_probe(Simulation& probe, size_t index) {
    RunOutput run{probe, results_, title_, {}, options_.step_mm};
    const std::string stem = "probes/" + file_name_for(probe.job().surface.name);
    write_cell_tables(run);
    for (const char* word : kMapWords) {
      if (wants(word)) write_height_maps(run, word);
    }
    if (wants("stl")) write_stl(probe_mesh(probe), results_.folder.aside(stem + ".stl"));
    if (wants("step") || wants("sheet")) {
      Json described;
      write_probe_sheet(run, stem + ".step", described);
      if (!described.is_null()) results_.document["probes"][index].update(described);
    }
    if (run.verdict != Verdict::done) verdict_ = run.verdict;
  }

  void show(const PartView& view) {
    OutputFolder& folder = results_.folder;
    OutputFolder scratch(folder.aside());
    std::vector<std::string> stills;
    try {
      if (wants("png") || wants("vector"))
        vtk_plugin().write_part_pictures(part_, view, folder.aside(),
                                         {.first_as_png = wants("png"), .all_as_svg = wants("vector")});
      if (wants("html") && !wants("png")) vtk_plugin().write_part_pictures(part_, view, scratch.aside(), {});
      for (size_t index = 0; index < view.colourings.size() && wants("html"); ++index)
        stills.push_back(
            read_bytes((wants("png") ? folder : scratch).aside(view.colourings[index].file + ".png")));
    } catch (const NoDisplay& error) {
      if (wants("png") || wants("vector"))
        warn(results_.document, fmt::format("no pictures were written: {}", error.what()));
    }
    if (!wants("html") && !wants("plots")) return;
    const Page page = part_page(title_, part_, results_.document, view, stills);
    if (wants("html")) folder.write("report.html", page.html());
    for (const auto& [name, bytes] : wants("plots") ? plot_files(page) : Files()) folder.write(name, bytes);
  }

  Part& part_;
  std::string title_;
  const RunOptions& options_;
  std::set<std::string> words_;
  ResultFolder results_;
  Verdict verdict_ = Verdict::done;
};

Summary summarised_part(const Part& part, Json& report, bool with_timings) {
  for (const std::string& warning : part_warnings(part, report)) warn(report, warning);
  Summary summary;
  summary.add(part_headline(report)).add(part_summary(report));
  for (const Json& probe : report["probes"]) summary.add(probe_summary(probe));
  summary.add_notes(report);
  if (with_timings) add_timings(part.timings_s(), report, summary);
  return summary;
}

}  // namespace

Outcome part_outcome(Part& part, const std::string& scene_name, const std::filesystem::path& folder,
                     const RunOptions& options) {
  if (wanted_kinds(options).empty()) {
    Json report = part_report(part);
    const Summary summary = summarised_part(part, report, options.timings);
    return {report, summary};
  }
  PartWriter writer(part, scene_name, folder, options);
  const Verdict verdict = writer.write();
  ResultFolder& results = writer.results();
  Summary summary = summarised_part(part, results.document, options.timings);
  summary.add(results.commit());
  return {results.document, summary, verdict};
}

std::string live_part_page(Part& part, const std::string& scene_name) {
  return part_page(scene_name, part, part_report(part, true), part_view(part)).body();
}

}  // namespace millscape
