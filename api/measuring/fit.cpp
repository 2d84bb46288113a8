#include "sim/metrology/fit/fit.h"

#include <fmt/format.h>

#include <memory>

#include "api/files/result_folder.h"
#include "cli/measured_file.h"
#include "sim/base/progress.h"
#include "sim/base/text.h"
#include "sim/plan/plan.h"
#include "sim/report/comparison.h"
#include "sim/scene/scene_json.h"
#include "sim/surface/figures.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/texture_page.h"

namespace millscape::cli {
namespace {

struct FitArguments {
  SceneArguments scene;
  MeasuredFile file;
  PageOutput output;
  std::vector<std::string> free;
  std::string only;
  Length rz;
};

CellTable with_only(CellTable table, const std::string& size) {
  if (size.empty()) return table;
  bool any = false;
  for (MeasuredCell& cell : table.cells) {
    for (size_t i = 0; i < kCellSizes.size(); ++i) {
      if (kCellSizes[i] != size + "_mm" && (cell.tooth || i != 1)) cell.sizes[i].reset();
      any = any || cell.sizes[i];
    }
  }
  if (!any) throw InputError(fmt::format("--only: the table has no {}", size));
  return table;
}

Summary fit_summary(const Json& document) {
  Summary::Rows rows{{"key", "fitted", "± (1σ)"}};
  const Json values = flattened(document["fitted"]);
  const Json deviations = flattened(document["uncertainty"]);
  for (const auto& [key, value] : values.items())
    rows.push_back(
        {key, value_text(value, "{:.5g}"),
         deviations.value(key, Json()).is_null() ? "not determined" : value_text(deviations[key], "{:.2g}")});
  Summary summary;
  summary.add(rows).add(
      fmt::format("Lengths are mm and angles degrees. The fitted scene's h_max is {} µm. These are fitted "
                  "figures, not predictions:",
                  value_text(document["h_max_um"])));
  return summary.add(comparison_summary(document)).add_notes(document);
}

Outcome fit(const FitArguments& arguments) {
  const SceneSource source = arguments.scene.source();
  const std::vector<std::string> names = items_of(arguments.free);
  const Progress progress("fitting");
  Json about_file = Json::object();
  const auto data = arguments.file.cells_or_scan(source.scene(), about_file);
  std::optional<ScanComparison> comparison;
  Fit fit;
  Json compared;
  if (const auto* scan = std::get_if<HeightMap>(&data)) {
    if (arguments.rz.mm || !arguments.only.empty())
      throw InputError("--rz and --only are for a table of cells; a scan holds its own heights");
    Placement placement;
    std::tie(fit, placement) = fit_scan(source, names, *scan);
    compared = scan_comparison_json(
        fit.scene, comparison.emplace(compare_placed_scan(fit.scene, *scan, placement)), fit.scale);
  } else {
    if (arguments.rz.mm && !(arguments.rz.mm > 0 && arguments.rz.mm < 5))
      throw InputError("--rz: must be above 0 and below 5 mm; for micrometres write 240um");
    const CellTable table = with_only(std::get<CellTable>(data), arguments.only);
    fit = fit_cells(source, names, table.cells, arguments.rz.mm);
    compared = cell_comparison_json(fit.scene, table, fit.scale);
  }
  Json document = new_report({{"fitted", fit.values},
                              {"uncertainty", fit.deviations},
                              {"h_max_um", microns(measure_surface(plan(fit.scene)).h_max())}});
  document.update(compared);
  document.update(about_file);
  Json notes = fit.notes;
  notes.insert(notes.end(), compared["notes"].begin(), compared["notes"].end());
  document["notes"] = notes;
  document["scene"] = scene_json(fit.scene);

  const bool failed = comparison && !(comparison->correlation > kLeastCorrelation);
  if (failed) {
    document["uncertainty"] = Json::object();
    warn(document,
         "no fit was found: the best is little like the scan, and its values mean nothing. Start nearer, or "
         "free other keys");
  }

  const Summary summary = fit_summary(document);
  return arguments.output.deliver(
      {document, summary, failed ? Status::not_met : Status::done}, arguments.scene.path, "-fitted", [&] {
        Page page(fmt::format("{} fitted to {}", source.path().stem().string(),
                              std::filesystem::path(arguments.file.path).filename().string()),
                  describe(fit.scene));
        page.add(summary);
        if (comparison) add_scan_comparison(page.section("The maps"), *comparison);
        if (!document["rows"].empty()) page.plots({size_plot(document["rows"])});
        const std::string scene = fmt::format("# Fitted to a measurement: {}.\n\n{}", fmt::join(names, ", "),
                                              scene_toml(fit.scene));
        return PageOutput::Files{{"fitted.toml", scene},
                                 {"report.html", page.section("The fitted scene").listing(scene).html()}};
      });
}

}  // namespace

Command fit_command() {
  const auto arguments = std::make_shared<FitArguments>();
  return {"fit", "Find the keys of a scene that best explain a scan or measured cells",
          "scenes/paper-0.6.toml scenes/paper-cells.csv --free pitch,crest_radius --only width",
          arguments->scene.options(arguments->file.options(
              "A scan or a trace, as for measure, or a table of cells", true,
              arguments->output.options(
                  "out/ and the scene's name with -fitted",
                  {{"--free", &arguments->free,
                    "The keys to fit, with commas between, such as cutter.runout; and scale, for the "
                    "measurement's",
                    true},
                   {"--only",
                    &arguments->only,
                    "Fit just this size of a table's cells",
                    false,
                    {"length", "width", "shift"}},
                   {"--rz", &arguments->rz,
                    "A measured Rz across the feed, such as 240um, to fit beside a table's cells"}}))),
          [arguments] { return fit(*arguments); }};
}

}  // namespace millscape::cli
