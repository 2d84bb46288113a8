#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "cli/command.h"
#include "sim/compare/cell_table.h"
#include "sim/io/progress.h"
#include "sim/io/text.h"
#include "sim/report/notes.h"
#include "sim/scene/scene_file.h"

namespace millscape::cli {
namespace {

struct CompareArguments {
  SceneArguments scene;
  std::string file;
  std::string unit;
  std::optional<double> tolerance_percent;
};

std::optional<double> unit_in(const std::string& word) {
  const auto unit = mm_per_unit(word);
  if (!unit && !word.empty())
    throw InputError(fmt::format("--unit: '{}' is not one of nm, um, mm, cm, m, in", word));
  return unit;
}

Json comparison_json(const Scene& scene, const CellTable& table) {
  Json document{{"format", 1}, {"rows", Json::array()}, {"worst_error_percent", 0.0}};
  std::vector<std::string> notes{
      "Matching widths leave the heights unchecked: they fix only the product of the crest radius and the "
      "runout, and cutters with very different h_max give the same cells.",
      kGeometricNote};
  bool out_of_scale = false;
  for (const SizeComparison& row : compare_cells(scene, table.cells)) {
    const double error = rounded(row.error_percent());
    document["rows"].push_back({{"feed_per_rev_mm", row.feed_per_rev},
                                {"tooth", row.tooth + 1},
                                {"quantity", kCellSizes[row.size]},
                                {"measured", rounded(row.measured, 12)},
                                {"simulated", row.simulated ? Json(rounded(*row.simulated)) : Json()},
                                {"error_percent", error}});
    document["worst_error_percent"] =
        std::max(document["worst_error_percent"].get<double>(), std::abs(error));
    out_of_scale = out_of_scale || (row.simulated > 0 && row.measured > 100 * row.simulated.value_or(0));
    const std::string unmarked = fmt::format(
        "Tooth {} leaves no mark in the simulation, which counts as an error of 100%.", row.tooth + 1);
    if (!row.simulated && std::ranges::find(notes, unmarked) == notes.end()) notes.push_back(unmarked);
  }
  if (out_of_scale)
    notes.emplace_back(
        "Some measured sizes are over 100 times the simulated: are they in µm, under a heading in mm?");
  if (scene.last_cut().crest_radius_assumed) {
    notes.push_back(
        fmt::format("The crest radius is assumed: {:.4g} mm.", scene.last_cut().cutter.profile.crest_radius));
  }
  if (!table.cells.front().tooth)
    notes.emplace_back("The table names no teeth: its cells were matched by their order of width.");
  if (!table.unused_headings.empty())
    notes.push_back(fmt::format("Columns not compared: {}.", fmt::join(table.unused_headings, ", ")));
  document["notes"] = notes;
  return document;
}

Outcome compare(const CompareArguments& arguments) {
  if (!(arguments.tolerance_percent.value_or(0) >= 0))
    throw InputError("--tolerance: must be a percentage of 0 or more");
  const Scene scene = load_scene(arguments.scene.path, arguments.scene.overrides);
  const Progress progress("comparing");
  const Json document =
      comparison_json(scene, read_cell_table(Table(arguments.file), scene, unit_in(arguments.unit)));
  const double worst = document["worst_error_percent"];
  const bool met = worst <= arguments.tolerance_percent.value_or(worst);
  Summary summary;
  summary.add_table(document["rows"], {{"feed mm/rev", "feed_per_rev_mm"},
                                       {"tooth", "tooth"},
                                       {"quantity", "quantity"},
                                       {"measured", "measured", "{:.3f}"},
                                       {"simulated", "simulated", "{:.3f}"},
                                       {"error %", "error_percent", "{:+.1f}"}});
  summary.add(fmt::format("Worst error: {:.1f}%{}", worst, met ? "" : ", which is past the tolerance"));
  return {document, summary.add_notes(document), met ? Status::done : Status::not_met};
}

}  // namespace

Command compare_command() {
  const auto arguments = std::make_shared<CompareArguments>();
  return {"compare", "Compare a scene with measured cells",
          "scenes/paper-0.6.toml scenes/paper-cells.csv --tolerance 10",
          arguments->scene.options({
              {"FILE", &arguments->file, "A table of measured cells", true},
              {"--unit", &arguments->unit, "The unit of lengths in a file that states none, such as um"},
              {"--tolerance", &arguments->tolerance_percent,
               "Exit with status 3 if an error is over this percentage"},
          }),
          [arguments] { return compare(*arguments); }};
}

}  // namespace millscape::cli
