#include <fmt/core.h>

#include <memory>

#include "api/files/result_folder.h"
#include "cli/measured_file.h"
#include "sim/base/progress.h"
#include "sim/report/comparison.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/photo.h"
#include "viz/web/texture_page.h"

namespace millscape::cli {
namespace {

struct CompareArguments {
  SceneArguments scene;
  MeasuredFile file;
  PageOutput output;
  std::optional<double> tolerance_percent;
  std::string photo;
  Length pixel_size;
};

void check(const CompareArguments& arguments) {
  if (!(arguments.tolerance_percent.value_or(0) >= 0))
    throw InputError("--tolerance: must be a percentage of 0 or more");
  if (arguments.file.path.empty() && (arguments.photo.empty() || arguments.tolerance_percent))
    throw InputError(
        "FILE is missing: give a scan or a table of cells to compare with, or --photo with no --tolerance");
  if (arguments.photo.empty() == (arguments.pixel_size.mm > 0))
    throw InputError("--photo and --pixel-size go together, as in --pixel-size 2.5um");
}

Outcome compare(const CompareArguments& arguments) {
  check(arguments);
  const Scene scene = arguments.scene.source().scene();
  const Progress progress("comparing");
  Outcome outcome{new_report(), {}};
  Json& document = outcome.document;
  const std::string measured = arguments.file.path.empty() ? arguments.photo : arguments.file.path;
  Page page(fmt::format("{} against {}", std::filesystem::path(arguments.scene.path).stem().string(),
                        std::filesystem::path(measured).filename().string()),
            describe(scene));
  bool has_pictures = !arguments.photo.empty();

  if (!arguments.file.path.empty()) {
    const auto data = arguments.file.cells_or_scan(scene, document);
    const auto* scan = std::get_if<HeightMap>(&data);
    const auto comparison = scan != nullptr ? std::optional(compare_scan(scene, *scan)) : std::nullopt;
    document.update(comparison ? scan_comparison_json(scene, *comparison)
                               : cell_comparison_json(scene, std::get<CellTable>(data)));
    outcome.summary = comparison_summary(document);
    if (const Json& worst = document["worst_error_percent"];
        arguments.tolerance_percent && (worst.is_null() || worst > *arguments.tolerance_percent)) {
      outcome.status = Status::not_met;
      outcome.summary.add(fmt::format("The tolerance of {:g}% is not met.", *arguments.tolerance_percent));
    }
    page.add(outcome.summary.add_notes(document));
    if (comparison) add_scan_comparison(page.section("The maps"), *comparison);
    if (!document["rows"].empty()) page.plots({size_plot(document["rows"])});
    has_pictures = has_pictures || comparison;
  }
  if (!arguments.photo.empty()) {
    const Vec2 size = add_photo_overlay(page.section("The photograph"), scene, arguments.photo,
                                        arguments.pixel_size.mm.value_or(0));
    document["photo"] = {{"width_mm", rounded(size.x())}, {"height_mm", rounded(size.y())}};
  }
  document["scene"] = scene_json(scene);
  if (!has_pictures && arguments.output.out.empty()) return outcome;
  page.section("The scene").listing(scene_toml(scene));
  return arguments.output.deliver(outcome, arguments.scene.path, "-compared", [&] {
    return PageOutput::Files{{"report.html", page.html()}};
  });
}

}  // namespace

Command compare_command() {
  const auto arguments = std::make_shared<CompareArguments>();
  return {"compare", "Compare a scene with a scan, measured cells or a photograph",
          "scenes/paper-0.6.toml scenes/paper-cells.csv --tolerance 10",
          arguments->scene.options(arguments->file.options(
              "A scan or a trace, as for measure, or a table of cells", false,
              arguments->output.options(
                  "out/ and the scene's name with -compared, and for a table of cells none",
                  {{"--tolerance", &arguments->tolerance_percent,
                    "Exit with status 3 if a cell size's error is over this percentage"},
                   {"--photo", &arguments->photo, "A photograph to lay the cell outlines over"},
                   {"--pixel-size", &arguments->pixel_size, "Of that photograph, such as 2.5um"}}))),
          [arguments] { return compare(*arguments); }};
}

}  // namespace millscape::cli
