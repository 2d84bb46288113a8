#include "sim/study/tolerance.h"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "api/studies/study_run.h"
#include "sim/base/error.h"
#include "viz/web/study_plots.h"

namespace millscape::cli {
namespace {

struct ToleranceArguments {
  SceneArguments scene;
  StudyRun study;
  std::vector<std::string> spreads;
  std::vector<std::string> limits;
  std::optional<int> samples;
  std::optional<int> seed;
};

Summary tolerance_summary(const Json& document) {
  Summary summary;
  if (document.contains("share_within")) {
    const auto percent = [](const Json& share) {
      return value_text(share.is_null() ? share : Json(100 * share.get<double>()), "{:.1f}");
    };
    summary.add(Summary::Figures{
        {"within the limits", percent(document["share_within"]), "%",
         fmt::format("{} to {}% at 95% confidence; {}", percent(document["share_within_interval"][0]),
                     percent(document["share_within_interval"][1]),
                     fmt::join(document["limits"].get<std::vector<std::string>>(), ", "))}});
  }
  Json rows = Json::array();
  Summary::Notes notes;
  for (const auto& [key, percentiles] : document["percentiles"].items()) {
    rows.emplace_back(percentiles)["figure"] = key;
    const Json& influence = document["influence"][key];
    std::vector<std::string> shares;
    for (const auto& [name, share] : influence["variance_share"].items())
      shares.push_back(fmt::format("{} {}", name, value_text(share)));
    if (shares.size() > 1 && !influence["most_important"].is_null())
      notes.push_back(fmt::format("{} matters most to {}. Shares of its variance, each alone: {}.",
                                  value_text(influence["most_important"]), key, fmt::join(shares, ", ")));
  }
  summary.add_table(rows, {{"figure", "figure"},
                           {"1%", "p1"},
                           {"5%", "p5"},
                           {"median", "p50"},
                           {"95%", "p95"},
                           {"99%", "p99"},
                           {"mean", "mean"}});
  notes.push_back(fmt::format("{} cutters were drawn, with the seed {}.", value_text(document["samples"]),
                              value_text(document["seed"])));
  if (const Json& needed = document["samples_needed_for_influence"];
      document["samples"].get<int>() - document["impossible"].get<int>() < needed)
    notes.push_back(fmt::format(
        "That is too few to tell which input matters most: give --samples {} or more.", value_text(needed)));
  if (document["impossible"] > 0) {
    const Json& first = *std::find_if(document["rows"].begin(), document["rows"].end(),
                                      [](const Json& row) { return row.contains("error"); });
    notes.push_back(fmt::format(
        "{} of them are impossible: they have no figures, and count as outside any limit. The first: {}",
        value_text(document["impossible"]), value_text(first["error"])));
  }
  return summary.add(notes);
}

Outcome tolerance(const ToleranceArguments& arguments) {
  const int samples = arguments.samples.value_or(500);
  if (samples < 1 || std::cmp_greater(samples, kMostCases))
    throw InputError(fmt::format("--samples: must be from 1 to {}", kMostCases));
  const SceneSource source = arguments.scene.source();
  const Scene scene = source.scene();
  const Scatter scatter(scene, arguments.spreads, arguments.seed.value_or(1));
  std::vector<Limit> limits;
  std::vector<std::string> limited;
  limited.reserve(arguments.limits.size());
  for (const std::string& text : arguments.limits) limited.push_back(limits.emplace_back(scene, text).key);
  const Study study{static_cast<size_t>(samples), [&](size_t index) { return scatter.case_at(index); },
                    arguments.study.figure_keys(scene, limited)};
  Json rows;
  const auto summarise = [&](Json& document) {
    rows = document["rows"];
    document["seed"] = arguments.seed.value_or(1);
    document.update(scatter.statistics(rows, study.figures, limits));
    if (!rows.empty() && document["impossible"] == rows.size())
      throw InputError("every cutter that was drawn is impossible. The first: " +
                       value_text(rows[0]["error"]));
    return tolerance_summary(document);
  };
  return arguments.study.run(
      source, scene, study,
      {"tolerance", summarise, [&](const StudyRows&) { return histograms(rows, study.figures, limits); },
       [](Page& page, const Summary& summary, const std::vector<Plot>& plots, const StudyRows&) {
         page.add(summary).plots(plots);
       }});
}

}  // namespace

Command tolerance_command() {
  const auto arguments = std::make_shared<ToleranceArguments>();
  return {"tolerance", "Draw cutters with random errors, and give the spread of their figures",
          "scenes/nr.toml --spread cutter.runout=5um --spread cutter.eccentricity=3um --limit h_max=80 "
          "--samples 200",
          arguments->scene.options(arguments->study.options(
              "tolerance",
              {{"--spread", &arguments->spreads,
                "KEY=SIGMA, or KEY=uniform:HALF_WIDTH, round the scene's value; may be repeated", true},
               {"--limit", &arguments->limits,
                "FIGURE=VALUE, or FIGURE>=VALUE: gives the share of cutters within all such"},
               {"--samples", &arguments->samples, "How many cutters; by default 500"},
               {"--seed", &arguments->seed, "By default 1"}})),
          [arguments] { return tolerance(*arguments); }};
}

}  // namespace millscape::cli
