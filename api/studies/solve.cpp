#include "sim/study/solve.h"

#include <fmt/core.h>

#include "api/studies/study_run.h"
#include "sim/base/error.h"
#include "sim/metrology/texture/distribution.h"
#include "sim/scene/scene_json.h"
#include "sim/study/variable.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/key_labels.h"
#include "viz/web/study_plots.h"

namespace millscape {
namespace {

std::string solution_text(const SolveOptions& options, const Solution& solution, bool best_serves) {
  const bool is_upwards = !options.smallest;
  const double least = solution.rows.begin()->first;
  const double greatest = solution.rows.rbegin()->first;
  const double first = is_upwards ? least : greatest;
  const char* further = is_upwards ? "larger" : "smaller";
  if (!solution.value) {
    return best_serves ? fmt::format(
                             "Even the {} value that was tried, {:g}, breaks a limit. A {} value, "
                             "{:g}, meets all the limits, so give a --range that {} at or near it.",
                             is_upwards ? "smallest" : "largest", first, further, solution.best,
                             is_upwards ? "starts" : "ends")
                       : fmt::format(
                             "No value of {} from {:g} to {:g} meets the limits. The value that comes "
                             "closest is {:g}, where {} is furthest outside its limit:",
                             options.key, least, greatest, solution.best, solution.binding);
  }
  std::string stop = fmt::format("The limit on {} sets this value", solution.binding);
  if (solution.binding == "range") stop = "No limit is reached within the range";
  if (solution.binding == "scene") {
    const Json& beyond = std::next(solution.rows.find(*solution.value), is_upwards ? 1 : -1)->second;
    stop = fmt::format("No limit is reached, but a {} value is impossible ({})", further,
                       value_text(beyond["error"]));
  }
  return fmt::format(
      "{}. Every value that was tried from {:g} {} to this meets the limits, in steps of at most {:.2g}.",
      stop, first, is_upwards ? "up" : "down", solution.widest_step);
}

Outcome solution_outcome(const SceneSource& source, const SolveOptions& options) {
  if (options.limits.empty()) throw InputError("--limit: give at least one, as in Rz=12.5");
  if (options.range && !((*options.range)[0] < (*options.range)[1]))
    throw InputError("--range: must be FROM:TO, with FROM below TO");
  const Scene scene = source.scene();
  const std::vector<Limit> limits = Criteria(scene, {}, {}, options.limits).limits;
  const Solution solution = solve(source, options.key, limits, options.range,
                                  options.smallest ? Sought::smallest : Sought::largest);

  const Json& row = solution.rows.at(solution.value.value_or(solution.best));
  Json document = new_report({{"key", options.key},
                              {"value", figure(solution.value.value_or(kUndefined), 12)},
                              {"binding", solution.binding}});
  document[solution.value ? "figures" : "best"] = row;
  Summary::Rows table{{"limit", "figure"}};
  bool serves = true;
  for (const Limit& limit : limits) {
    document["limits"].push_back(limit.text());
    table.push_back({limit.text(), value_text(row[limit.key])});
    serves = serves && limit.excess(row) <= 0;
  }
  document["notes"] = {solution_text(options, solution, serves)};
  if (solution.value) {
    if (const auto caution = caution_on(source.with(Variable(scene, options.key).settings(*solution.value))))
      document["notes"].push_back(*caution);
  }
  solution.held.add_to(document);
  add_assumption_note(scene, document);
  for (const auto& [value, tried] : solution.rows) document["rows"].push_back(tried);
  document["scene"] = scene_json(scene);

  Summary summary;
  if (solution.value)
    summary.add(
        Summary::Figures{{(options.smallest ? "smallest " : "largest ") + options.key,
                          value_text(document["value"], "{:.5g}"), KeyLabel::of_input(options.key).unit}});
  summary.add(document["notes"][0].get<std::string>()).add(table);
  if (document["notes"].size() > 1)
    summary.add(Summary::Notes(document["notes"].begin() + 1, document["notes"].end()));
  return {document, summary, solution.value ? Verdict::done : Verdict::not_met, [=] {
            const std::vector<Plot> plots = solution_plots(options.key, solution, limits);
            Page page(source.path().stem().string() + ": solve", describe(scene));
            page.add(summary)
                .plots(plots)
                .section("The scene, before its key is varied")
                .listing(scene_toml(scene));
            return page_files(page);
          }};
}

}  // namespace

Report solve(const SceneData& scene, const SolveOptions& options, const Monitor& monitor) {
  return reported(monitor, scene,
                  [&](const SceneSource& source) { return solution_outcome(source, options); });
}

}  // namespace millscape
