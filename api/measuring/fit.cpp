#include "sim/metrology/fit/fit.h"

#include <fmt/format.h>

#include "api/files/result_folder.h"
#include "api/measuring/measured.h"
#include "sim/base/progress.h"
#include "sim/plan/plan.h"
#include "sim/report/comparison.h"
#include "sim/scene/scene_json.h"
#include "sim/surface/figures.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/texture_page.h"

namespace millscape {
namespace {

CellTable with_only(CellTable table, const std::string& size) {
  if (size.empty()) return table;
  if (std::ranges::find(kCellSizes, size + "_mm") == kCellSizes.end())
    throw InputError("--only: must be length, width or shift");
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

/// With the fitted scene's text.
std::pair<std::string, Outcome> fit_outcome(const SceneSource& source, const Measured& measured,
                                            const FitOptions& options) {
  const std::vector<std::string>& names = options.free;
  if (names.empty()) throw InputError("--free: name the keys to fit");
  const Progress progress("fitting");
  Json about_file = Json::object();
  const auto data = announced_cells_or_scan(measured, source.scene(), about_file);
  std::optional<ScanComparison> comparison;
  Fit fit;
  Json compared;
  if (const auto* scan = std::get_if<HeightMap>(&data)) {
    if (options.rz_mm || !options.only.empty())
      throw InputError("--rz and --only are for a table of cells; a scan already contains the heights");
    Placement placement;
    std::tie(fit, placement) = fit_scan(source, names, *scan);
    compared = scan_comparison_json(
        fit.scene, comparison.emplace(compare_placed_scan(fit.scene, *scan, placement)), fit.scale);
  } else {
    if (options.rz_mm && !(options.rz_mm > 0 && options.rz_mm < 5))
      throw InputError("--rz: must be above 0 and below 5 mm; for micrometres write 240um");
    const CellTable table = with_only(std::get<CellTable>(data), options.only);
    fit = fit_cells(source, names, table.cells, options.rz_mm);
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
         "no fit was found: even the best attempt matches the scan poorly, so its values mean nothing. Start "
         "from values nearer the true ones, or name other keys in --free");
  }

  const Summary summary = fit_summary(document);
  const std::string toml =
      fmt::format("# Fitted to a measurement: {}.\n\n{}", fmt::join(names, ", "), scene_toml(fit.scene));
  Page head(fmt::format("{} fitted to {}", source.path().stem().string(), name_of(measured)),
            describe(fit.scene));
  const auto files = [=, head = head.add(Summary().add_warnings(document)).add(summary),
                      comparison = std::move(comparison)] {
    Page page = head;
    if (comparison) add_scan_comparison(page.section("The maps"), *comparison);
    if (!document["rows"].empty()) page.plots({size_plot(document["rows"])});
    Files made = page_files(page.section("The fitted scene").listing(toml));
    made.emplace_back("fitted.toml", toml);
    return made;
  };
  return {toml, {document, summary, failed ? Verdict::not_met : Verdict::done, files}};
}

FittedScene fitted(const SceneData& scene, const Measured& measured, const FitOptions& options,
                   const Monitor& monitor) {
  const auto [toml, outcome] = watched(
      monitor, scene, [&](const SceneSource& source) { return fit_outcome(source, measured, options); });
  return {SceneData::from_toml(toml), Internals::report_of(outcome, monitor)};
}

}  // namespace

FittedScene fit(const SceneData& scene, const std::filesystem::path& file, const MeasuredFileHints& hints,
                const FitOptions& options, const Monitor& monitor) {
  return fitted(scene, MeasuredFile{file, hints}, options, monitor);
}

FittedScene fit_heights(const SceneData& scene, const Heights& measured, const FitOptions& options,
                        const Monitor& monitor) {
  return fitted(scene, measured, options, monitor);
}

}  // namespace millscape
