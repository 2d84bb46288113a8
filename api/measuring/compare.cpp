#include "api/measuring/compare.h"
#include "api/files/result_folder.h"

#include <fmt/core.h>

#include "api/measuring/measured.h"
#include "sim/report/comparison.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/photo.h"
#include "viz/web/texture_page.h"

namespace millscape {
namespace {

void check(bool has_heights_or_cells, const CompareOptions& options) {
  if (!(options.tolerance_percent.value_or(0) >= 0))
    throw InputError("--tolerance: must be a percentage of 0 or more");
  if (!has_heights_or_cells && (options.photo.empty() || options.tolerance_percent))
    throw InputError(
        "FILE is missing: give a scan or a table of cells to compare with, or --photo with no --tolerance");
  if (options.photo.empty() == (options.pixel_size_mm > 0))
    throw InputError("--photo and --pixel-size go together, as in --pixel-size 2.5um");
}

/// With a tolerance, it also marks each of the document's rows with `passes`.
Summary::Finding judged(Json& document, std::optional<double> tolerance_percent) {
  const Json& worst = document["worst_error_percent"];
  const std::string sizes =
      worst.is_null() ? "No cell sizes could be compared."
                      : fmt::format("The worst cell size is off by {}%.", value_text(worst, "{:.1f}"));
  if (!tolerance_percent) return {sizes, std::nullopt};
  for (Json& row : document["rows"])
    row["passes"] = std::abs(row["error_percent"].get<double>()) <= *tolerance_percent;
  const bool is_met = !worst.is_null() && worst <= *tolerance_percent;
  return {fmt::format("The tolerance of {:g}% is {}met. {}", *tolerance_percent, is_met ? "" : "not ", sizes),
          is_met};
}

ComparisonResult typed_comparison(const Json& document, const std::optional<ScanComparison>& laid) {
  ComparisonResult result;
  for (const char* key : {"warnings", "notes"}) {
    for (const Json& note : document.value(key, Json::array())) result.notes.push_back(note);
  }
  for (const Json& row : document.value("rows", Json::array())) {
    result.sizes.push_back(
        {row["tooth"], row["quantity"], row["feed_per_rev_mm"], row["measured"],
         row["simulated"].is_null() ? std::nullopt : std::optional(row["simulated"].get<double>()),
         row["error_percent"]});
  }
  if (laid)
    result.scan = {heights_of(laid->measured), heights_of(laid->simulated), 1000 * laid->rms_difference,
                   laid->correlation};
  return result;
}

}  // namespace

ComparisonResult compare_scene(const Scene& scene, const std::string& scene_name, const Measured& measured,
                               const CompareOptions& options, const Monitor& monitor) {
  const auto* file = std::get_if<MeasuredFile>(&measured);
  const bool has_heights_or_cells = file == nullptr || !file->path.empty();
  check(has_heights_or_cells, options);
  const Progress progress("comparing");
  Outcome outcome{new_report(), {}};
  Json& document = outcome.document;
  Page page(fmt::format("{} against {}", scene_name,
                        has_heights_or_cells ? name_of(measured) : options.photo.filename().string()),
            describe(scene));

  std::optional<ScanComparison> comparison;
  if (has_heights_or_cells) {
    const auto data = announced_cells_or_scan(measured, scene, document);
    if (const auto* scan = std::get_if<HeightMap>(&data))
      comparison = compare_scan(scene, *scan, options.keeps_scale ? Scaling::none : Scaling::each);
    document.update(comparison ? scan_comparison_json(scene, *comparison)
                               : cell_comparison_json(scene, std::get<CellTable>(data)));
    if (comparison && !(comparison->correlation > kLeastCorrelation))
      warn(document, "the scan matches the simulation poorly: check its units, and the scene");
    const Summary::Finding finding = judged(document, options.tolerance_percent);
    if (finding.is_met == false) outcome.verdict = Verdict::not_met;
    outcome.summary.add(finding).add(comparison_summary(document));
    page.add(Summary().add_warnings(document)).add(outcome.summary.add_notes(document));
    if (comparison) add_scan_comparison(page.section("The maps"), *comparison);
    if (!document["rows"].empty()) page.plots({size_plot(document["rows"])});
  }
  if (!options.photo.empty()) {
    const Vec2 size = add_photo_overlay(page.section("The photograph"), scene, options.photo,
                                        options.pixel_size_mm.value_or(0));
    document["photo"] = {{"width_mm", rounded(size.x())}, {"height_mm", rounded(size.y())}};
  }
  document["scene"] = scene_json(scene);
  page.section("The scene").listing(scene_toml(scene));
  outcome.files = [page = std::move(page)] { return page_files(page); };

  ComparisonResult result = typed_comparison(document, comparison);
  result.report = Internals::report_of(std::move(outcome), monitor);
  return result;
}

}  // namespace millscape
