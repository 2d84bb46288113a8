#include <memory>

#include "api/studies/study_run.h"
#include "viz/web/study_plots.h"

namespace millscape::cli {
namespace {

struct SweepArguments {
  SceneArguments scene;
  StudyRun study;
  std::vector<std::string> variations;
};

Outcome sweep(const SweepArguments& arguments) {
  constexpr size_t kMostOnSheet = 12;
  const SceneSource source = arguments.scene.source();
  const SweepGrid sweep(source, arguments.variations);
  const Study study{sweep.count(), [&](size_t index) { return sweep.case_at(index); },
                    arguments.study.figure_keys(sweep.first_scene()), sweep.corners()};
  return arguments.study.run(
      source, sweep.first_scene(), study,
      {"sweep", [](Json& document) { return rows_summary(document["rows"], 60); },
       [&](const StudyRows& rows) { return sweep_plots(sweep, rows, study.figures); },
       [&](Page& page, const Summary& table, const std::vector<Plot>& plots, const StudyRows& rows) {
         page.plots(plots);
         if (sweep.count() <= kMostOnSheet)
           page.section("The surfaces, each from its lowest point, on one scale")
               .plots(contact_sheet(source, sweep, rows));
         page.section("The rows").add(table);
       }});
}

}  // namespace

Command sweep_command() {
  const auto arguments = std::make_shared<SweepArguments>();
  return {"sweep", "Vary keys of a scene, and tabulate and plot its figures",
          "scenes/nr.toml --vary cut.feed_per_rev=0.2:1.2:11 --figure h_max,Ra",
          arguments->scene.options(arguments->study.options(
              "sweep",
              {{"--vary", &arguments->variations,
                "KEY=FROM:TO:COUNT or KEY=A,B,C; repeat it for every combination of several keys", true}})),
          [arguments] { return sweep(*arguments); }};
}

}  // namespace millscape::cli
