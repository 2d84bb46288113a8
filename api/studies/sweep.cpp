#include "api/studies/study_run.h"
#include "viz/web/study_plots.h"

namespace millscape {

Report sweep(const SceneData& scene, const std::vector<std::string>& variations, const StudyOptions& study,
             const Monitor& monitor) {
  constexpr size_t kMostOnSheet = 12;
  if (variations.empty()) throw InputError("--vary: give at least one key to vary");
  return reported(monitor, scene, [&](const SceneSource& source) {
    const SweepGrid grid(source, variations);
    const std::vector<std::string> figures = figure_keys(grid.first_scene(), study.figures);
    const Presenter presenter{
        "sweep", [](Json& document) { return rows_summary(document["rows"], 60); },
        [=](const Json&, const StudyRows& rows) { return sweep_plots(grid, rows, figures); },
        [=](Page& page, const Summary& table, const std::vector<Plot>& plots, const StudyRows& rows) {
          page.plots(plots);
          if (grid.count() <= kMostOnSheet)
            page.section("The surfaces, each from its lowest point, on one scale")
                .plots(contact_sheet(source, grid, rows));
          page.section("The rows").add(table);
        }};
    const Study cases{grid.count(), [&](size_t index) { return grid.case_at(index); }, figures,
                      grid.corners()};
    return study_outcome(source, grid.first_scene(), cases, presenter, study, monitor);
  });
}

}  // namespace millscape
