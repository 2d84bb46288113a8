#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/studies/ranking.h"
#include "sim/scene/scene_json.h"
#include "sim/study/optimisation.h"
#include "sim/study/tolerance.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/study_plots.h"

namespace millscape {
namespace {

constexpr int kRunsForEachKey = 100;
// Cutters that the search has not seen, which show how well the best design really bears a spread.
constexpr size_t kFreshCutters = 200;

/// A limit binds if the best design is within 1% of it, or if a better design breaks no other.
std::vector<std::string> binding_figures(const Criteria& criteria, const std::vector<Score>& scores,
                                         const Score& best) {
  std::vector<std::string> keys;
  for (size_t i = 0; i < criteria.limits.size(); ++i) {
    const auto is_kept_out = [&](Score score) {
      const double excess = std::exchange(score.excesses[i], 0);
      return excess > 0 && score.passes() &&
             std::ranges::equal(score.objectives, best.objectives, std::less());
    };
    if (best.excesses[i] > -0.01 || std::ranges::any_of(scores, is_kept_out))
      keys.push_back(criteria.limits[i].key);
  }
  return keys;
}

/// What else keeps the best design from going further: the ends of its ranges, and what no cutter can have.
void add_borders(const Optimisation& task, const Design& best, Json& document) {
  const std::vector<Dimension> dimensions = task.space.dimensions();
  std::vector<std::string> at_ends;
  std::optional<std::string> obstacle;
  for (size_t i = 0; i < best.size(); ++i) {
    const auto [levels, is_ordered] = dimensions[i];
    if (!is_ordered || levels == 1) continue;
    const int near = levels / 200;
    if (best[i] <= near || best[i] >= levels - 1 - near) at_ends.push_back(task.space.names()[i]);
    for (const int way : {-1, 1}) {
      Design beside = best;
      beside[i] = std::clamp(best[i] + way * std::max(near, 1), 0, levels - 1);
      if (!obstacle) obstacle = task.obstacle_to(beside);
    }
  }
  document["at_end_of_range"] = at_ends;
  if (!at_ends.empty())
    document["notes"].push_back(
        fmt::format("The best design has the least or the greatest of the values that were given for {}, so "
                    "one beyond those may be better.",
                    fmt::join(at_ends, " and ")));
  if (obstacle)
    document["notes"].push_back(
        fmt::format("The best design is close to one that is impossible ({}).", *obstacle));
}

/// A search that had little to choose from must not look like a thorough one.
void add_impossible_share(const Optimisation& task, Json& document) {
  constexpr size_t kLookedAt = 200;
  const std::vector<Design> designs =
      spread_designs({task.space.dimensions(), [](const Design&) { return true; }, {}}, kLookedAt, task.seed);
  std::vector<std::string> obstacles;
  for (const Design& design : designs) {
    if (const auto obstacle = task.obstacle_to(design)) obstacles.push_back(*obstacle);
  }
  if (2 * obstacles.size() >= designs.size())
    warn(document,
         fmt::format("{} of {} designs spread over the ranges are impossible. The first has this error: {}",
                     obstacles.size(), designs.size(), obstacles.front()));
}

void add_fresh_check(const Optimisation& task, const Design& best, const HeldCutoffs& held, Json& document) {
  const Progress progress("checking the spread");
  const StudyCase design = task.space.case_at(best);
  const Json shares =
      Scatter(task.source.with(design.settings), task.spreads, task.seed)
          .statistics(task.drawn_rows(design, task.samples, kFreshCutters, held), {}, task.criteria.limits);
  document["spread"].update({{"fresh_samples", kFreshCutters},
                             {"share_within", shares["share_within"]},
                             {"share_within_interval", shares["share_within_interval"]}});
  const auto percent = [](const Json& share) { return 100 * share.get<double>(); };
  document["notes"].push_back(
      fmt::format("Each design had to meet the limits as {} cutters with the spread {}; the figures that "
                  "start with 'most' or 'least' are the worst of those. Of {} further cutters of the best "
                  "design, {:.1f}% meet the limits ({:.1f} to {:.1f}% at 95% confidence). More --samples "
                  "raise that share.",
                  task.samples, fmt::join(task.spreads, ", "), kFreshCutters, percent(shares["share_within"]),
                  percent(shares["share_within_interval"][0]), percent(shares["share_within_interval"][1])));
}

/// Adds what is said of the best design, and returns its scene.
Scene describe_best(const Optimisation& task, const Optimisation::Result& result, size_t best,
                    Json& document) {
  const std::vector<Score> scores = task.row_criteria().scores_of(result.rows);
  const std::vector<std::string> binding = binding_figures(task.criteria, scores, scores[best]);
  document["binding"] = binding;
  if (!task.criteria.limits.empty())
    document["notes"].push_back(
        binding.empty()
            ? "No limit binds."
            : fmt::format("The limit on {} binds.", fmt::join(binding, " binds, and the limit on ")));
  add_borders(task, result.designs[best], document);
  if (!task.spreads.empty() && result.is_complete)
    add_fresh_check(task, result.designs[best], result.held, document);

  Scene scene = task.source.with(task.space.case_at(result.designs[best]).settings);
  result.held.apply_to(scene.roughness);
  if (const auto caution = caution_on(scene)) document["notes"].push_back(*caution);
  return scene;
}

/// Of the designs that have all their figures, the one that is least far outside its worst limit.
Json nearest_row(const Criteria& criteria, const Json& rows) {
  const std::vector<Score> scores = criteria.scores_of(rows);
  const auto nearest = std::ranges::min_element(scores, {}, &Score::worst_excess);
  return nearest != scores.end() && std::isfinite(nearest->worst_excess()) ? rows[nearest - scores.begin()]
                                                                           : Json();
}

Summary optimum_summary(const Criteria& criteria, const Json& document) {
  const auto runs = document["runs"].get<size_t>();
  Summary summary;
  if (document["best"].is_null()) {
    summary.add(fmt::format("None of the {} designs that were tried meets the limits.", runs));
    if (!document["nearest"].is_null())
      summary.add(side_by_side({{"start", document["start"]}, {"nearest", document["nearest"]}}));
    return summary.add(impossible_notes(document["rows"])).add_notes(document);
  }
  summary.add(fmt::format("The search tried {} designs, for {}. It cannot prove that there is no better one.",
                          runs, goal_text(criteria)));
  if (document.contains("front")) {
    constexpr size_t kMostShown = 15;
    const Json& front = document["front"];
    Json shown = Json::array();
    for (size_t i = 0, count = std::min(front.size(), kMostShown); i < count; ++i) {
      shown.push_back(front[i * (front.size() - 1) / std::max<size_t>(count - 1, 1)]);
      shown.back().erase("passes");
    }
    summary.add(rows_table(shown))
        .add(fmt::format(
            "The front has {} designs in all. This compromise is the nearest to the best of both figures:",
            front.size()));
  }
  return summary.add(side_by_side({{"start", document["start"]}, {"best", document["best"]}}))
      .add_notes(document);
}

Files optimum_files(const std::string& name, const Scene& start, const std::optional<Scene>& best,
                    const std::vector<std::string>& inputs, const Criteria& criteria, const Json& document,
                    const Summary& summary) {
  Page page(name + ": optimize", "Starting from: " + describe(start));
  PageCases cases{inputs, {}, held_keys(document)};
  for (const size_t index : best_first(criteria, "", document["rows"]))
    cases.rows.emplace_back(index + 1, document["rows"][index]);
  page.add(Summary().add_warnings(document))
      .cases(cases)
      .plots(search_plots(criteria, document))
      .add(summary);
  page.section("The designs, from the best").case_table(Summary().add("The file optimize.csv lists them."));
  if (best)
    page.section("The surfaces, each from its lowest point, on one scale")
        .plots(contact_sheet({{"the start", start}, {"the best", *best}}))
        .section("The best scene")
        .listing(scene_toml(*best));
  Files files = page_files(page);
  files.emplace_back("optimize.csv", rows_csv(document["rows"]));
  if (best) files.emplace_back("best.toml", scene_toml(*best));
  if (best && document.contains("front")) files.emplace_back("front.csv", rows_csv(document["front"]));
  return files;
}

Optimisation optimisation_for(const SceneSource& source, const Scene& scene, const OptimizeOptions& options) {
  const Goal& goal = options.goal;
  if (options.variations.empty()) throw InputError("--vary: give at least one key to vary");
  if (goal.minimize.empty() && goal.maximize.empty())
    throw InputError("name a figure with --minimize or --maximize, as in --minimize peak_force");
  if (!options.spreads.empty() && goal.limits.empty())
    throw InputError("--spread: it is the limits that are held over a spread, so give a --limit too");
  static_cast<void>(Scatter(scene, options.spreads, options.seed));
  const DesignSpace space(source, options.variations);
  const Criteria criteria(scene, goal.minimize, goal.maximize, goal.limits, space.names());
  const auto usual =
      static_cast<int>(kRunsForEachKey * options.variations.size() * criteria.objectives.size());
  return {
      source,
      space,
      criteria,
      options.figures.empty() ? criteria.figures() : figure_keys(scene, options.figures, criteria.figures()),
      options.spreads,
      static_cast<size_t>(within("--samples", options.samples, 1, 1e4)),
      static_cast<std::uint64_t>(options.seed),
      static_cast<size_t>(within("--runs", options.runs.value_or(usual), 2, 1e5))};
}

std::pair<std::optional<Scene>, Outcome> optimum_outcome(const SceneSource& source,
                                                         const OptimizeOptions& options,
                                                         const Monitor& monitor) {
  const Scene start = source.scene();
  const Optimisation task = optimisation_for(source, start, options);
  // It makes the folder, or refuses it before any work is done.
  if (options.folder) static_cast<void>(ResultFolder(*options.folder));
  const Optimisation::Result result = task.run(options.folder, Internals::winds_up(monitor));
  Internals::winds_up(monitor) = false;

  const Criteria criteria = task.row_criteria();
  Json document = new_report({{"runs", result.rows.size() + 1},
                              {"complete", result.is_complete},
                              {"seed", options.seed},
                              {"start", result.start},
                              {"rows", result.rows},
                              {"binding", Json::array()},
                              {"notes", Json::array()}});
  document["start"]["passes"] = criteria.score_of(result.start).passes();
  if (!options.spreads.empty())
    document["spread"] = {{"spreads", Scatter(start, options.spreads, 0).spreads_json()},
                          {"samples", options.samples}};
  std::optional<Scene> best;
  if (const auto index = add_ranking(criteria, document)) {
    best = describe_best(task, result, *index, document);
  } else {
    document["nearest"] = nearest_row(criteria, document["rows"]);
  }
  add_impossible_share(task, document);
  result.held.add_to(document);
  add_assumption_note(best.value_or(start), document);
  document["scene"] = scene_json(best.value_or(start));
  if (!result.is_complete)
    warn(document,
         fmt::format("interrupted after {} designs; run the same command again to continue from there",
                     result.rows.size() + 1));

  const Summary summary = optimum_summary(criteria, document);
  Outcome outcome{document, summary,
                  !result.is_complete ? Verdict::incomplete
                  : best              ? Verdict::done
                                      : Verdict::not_met,
                  [=, name = source.path().stem().string(), inputs = task.space.names()] {
                    return optimum_files(name, start, best, inputs, criteria, document, summary);
                  }};
  if (!options.folder) return {best, outcome};
  outcome = written(std::move(outcome), *options.folder);
  if (result.is_complete) task.forget(*options.folder, result.held);
  return {best, outcome};
}

}  // namespace

Optimum optimize(const SceneData& scene, const OptimizeOptions& options, const Monitor& monitor) {
  const auto [best, outcome] = watched(
      monitor, scene, [&](const SceneSource& source) { return optimum_outcome(source, options, monitor); });
  return {best ? std::optional(SceneData::from_toml(scene_toml(*best))) : std::nullopt,
          Internals::report_of(outcome, monitor)};
}

}  // namespace millscape
