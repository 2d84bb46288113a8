#include "sim/study/solve.h"

#include <fmt/core.h>

#include <memory>

#include "api/files/result_folder.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/metrology/texture/distribution.h"
#include "sim/scene/scene_json.h"
#include "sim/study/variable.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/study_plots.h"

namespace millscape::cli {
namespace {

struct SolveArguments {
  SceneArguments scene;
  PageOutput output;
  std::string key;
  std::vector<std::string> limits;
  std::string range;
};

std::optional<Interval> range_in(const std::string& text) {
  if (text.empty()) return std::nullopt;
  const std::vector<std::string_view> ends = split(text, ':');
  const Interval range{number_for("--range", ends.front()), number_for("--range", ends.back())};
  if (ends.size() != 2 || range[0] >= range[1])
    throw InputError("--range: must be FROM:TO, with FROM below TO");
  return range;
}

std::string verdict(const std::string& key, const Solution& solution, bool best_serves) {
  const double least = solution.rows.begin()->first;
  if (!solution.value) {
    return best_serves ? fmt::format(
                             "No value serves with all below it: the least that was tried, {:g}, breaks a "
                             "limit. But {:g} meets them; give a --range that starts among such values.",
                             least, solution.best)
                       : fmt::format(
                             "No value of {} from {:g} to {:g} meets the limits. The best that can be had is "
                             "at {:g}, where {} is furthest out:",
                             key, least, solution.rows.rbegin()->first, solution.best, solution.binding);
  }
  const std::string stop =
      solution.binding == "range" ? "No limit binds within the range"
      : solution.binding == "scene"
          ? fmt::format("No limit binds, but a larger value is impossible ({})",
                        value_text(solution.rows.upper_bound(*solution.value)->second["error"]))
          : fmt::format("The limit on {} binds", solution.binding);
  return fmt::format(
      "{}. Every value that was tried from {:g} up to this meets the limits, in steps of at most {:.2g}.",
      stop, least, solution.widest_step);
}

Outcome solve_for(const SolveArguments& arguments) {
  const SceneSource source = arguments.scene.source();
  const Scene scene = source.scene();
  std::vector<Limit> limits;
  limits.reserve(arguments.limits.size());
  for (const std::string& text : arguments.limits) limits.emplace_back(scene, text);
  const Solution solution = solve(source, arguments.key, limits, range_in(arguments.range));

  const Json& row = solution.rows.at(solution.value.value_or(solution.best));
  Json document = new_report({{"key", arguments.key},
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
  document["notes"] = {verdict(arguments.key, solution, serves)};
  solution.held.add_to(document);
  for (const auto& [value, tried] : solution.rows) document["rows"].push_back(tried);
  document["scene"] = scene_json(scene);

  Summary summary;
  if (solution.value)
    summary.add(Summary::Figures{
        {"largest " + arguments.key, value_text(document["value"], "{:.5g}"), "", "in the scene's units"}});
  summary.add(document["notes"][0].get<std::string>()).add(table);
  if (document["notes"].size() > 1)
    summary.add(Summary::Notes(document["notes"].begin() + 1, document["notes"].end()));
  return arguments.output.deliver(
      {document, summary, solution.value ? Status::done : Status::not_met}, source.path(), "-solve", [&] {
        const std::vector<Plot> plots = solution_plots(arguments.key, solution, limits);
        Page page(source.path().stem().string() + ": solve", describe(scene));
        return page_files(page.add(summary)
                              .plots(plots)
                              .section("The scene, before its key is varied")
                              .listing(scene_toml(scene)),
                          plots);
      });
}

}  // namespace

Command solve_command() {
  const auto arguments = std::make_shared<SolveArguments>();
  return {"solve", "Find the largest value of a key that keeps figures within limits",
          "scenes/nf.toml --for cut.feed_per_rev --limit Rz=12.5",
          arguments->scene.options(arguments->output.options(
              "out/ and the scene's name with -solve",
              {{"--for", &arguments->key, "The key, such as cut.feed_per_rev or cutter.runout.2", true},
               {"--limit", &arguments->limits,
                "FIGURE=VALUE for at most, or FIGURE>=VALUE for at least; may be repeated", true},
               {"--range", &arguments->range, "FROM:TO; by default from about zero, as far as need be"}})),
          [arguments] { return solve_for(*arguments); }};
}

}  // namespace millscape::cli
