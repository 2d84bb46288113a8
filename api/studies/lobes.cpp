#include "sim/study/lobes.h"

#include <fmt/core.h>

#include <algorithm>

#include "api/files/result_folder.h"
#include "api/studies/study_run.h"
#include "sim/metrology/texture/distribution.h"
#include "sim/report/dynamics.h"
#include "sim/scene/keys.h"
#include "sim/scene/scene_json.h"
#include "sim/study/variable.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/motion_plots.h"

namespace millscape {
namespace {

constexpr size_t kMostBestSpeeds = 5;
// The terminal shows every speed of a list that is no longer than this.
constexpr size_t kMostListedSpeeds = 24;

std::vector<double> speeds_for(const Scene& scene, const std::string& text) {
  const double own = *scene.last_cut().spindle_speed_rpm;
  const Range& range = find_key("cut.spindle_speed")->range;
  std::vector<double> speeds;
  for (const Json& value :
       values_in("--speeds", text.empty() ? fmt::format("{}:{}:121", own / 2, 2 * own) : text)) {
    if (!value.is_number() || value < range.least || value > range.most)
      throw InputError(
          fmt::format("--speeds: '{}' is not a speed from {:g} to {:g} rpm; write FROM:TO:COUNT or A,B,C",
                      value_text(value), range.least, range.most));
    speeds.push_back(value);
  }
  return speeds;
}

double depth_for(const Scene& scene, std::optional<double> asked) {
  const double greatest = greatest_chart_depth(scene);
  if (!asked) return std::min(3 * chart_depth(scene.last_cut()), greatest);
  if (*asked > greatest + 1e-6)
    throw InputError(
        fmt::format("--max-depth: must be at most {:.4g} mm, which is all that the cutter's flutes, its "
                    "overhang and the modes' shapes allow",
                    greatest));
  return within("--max-depth", asked, 1e-3, 1000);
}

Json limit_json(const SpeedLimit& limit, double most_depth) {
  Json islands = Json::array();
  for (const Interval& span : limit.unstable) {
    if (span[1] < most_depth) islands.push_back({rounded(span[0], 4), rounded(span[1], 4)});
  }
  return {{"spindle_speed_rpm", limit.speed_rpm},
          {"limit_mm", figure(limit.limit().value_or(kUndefined), 4)},
          {"chatter_frequency_Hz", figure(limit.past_limit.frequency_hz.value_or(kUndefined), 4)},
          {"beyond", limit.limit() ? Json(verdict_word(limit.past_limit)) : Json()},
          {"islands_mm", islands}};
}

std::string lobes_csv(Json rows) {
  for (Json& row : rows) {
    if (row["islands_mm"].empty()) row["islands_mm"] = nullptr;
  }
  return rows_csv(rows);
}

Summary lobes_summary(const Json& document) {
  const Json& own = document["cut"];
  const auto limit_text = [&](const Json& limit) {
    return limit.is_null() ? "over " + value_text(document["max_depth_mm"]) : value_text(limit, "{:.3g}");
  };
  Summary::Figures figures{{"the scene's cut", own["stable"] == true ? "stable" : "CHATTER", "",
                            fmt::format("{} mm deep at {} rpm", value_text(own["depth_mm"]),
                                        value_text(own["spindle_speed_rpm"], "{:.6g}"))},
                           {"limit at that speed", limit_text(own["limit_mm"]), "mm"}};
  const bool has_plain = own.contains("plain_limit_mm");
  if (has_plain) figures.push_back({"with smooth, even teeth", limit_text(own["plain_limit_mm"]), "mm"});

  const auto table_of = [&](const Json& rows) {
    Summary::Rows table{{"rpm", "limit mm", "chatter Hz", "beyond the limit"}};
    if (has_plain) table.back().emplace_back("smooth, even mm");
    for (const Json& row : rows) {
      table.push_back({value_text(row["spindle_speed_rpm"], "{:.0f}"), limit_text(row["limit_mm"]),
                       value_text(row["chatter_frequency_Hz"]),
                       value_text(row["beyond"]) + (row["islands_mm"].empty() ? "" : ", an island")});
      if (has_plain) table.back().push_back(limit_text(row["plain_limit_mm"]));
    }
    return table;
  };
  Summary summary;
  summary.add(figures);
  if (document["rows"].size() <= kMostListedSpeeds) summary.add(table_of(document["rows"]));
  summary.add(Summary::Heading{"The best speeds, by the volume that they can remove"})
      .add(table_of(document["best"]));
  return summary.add_notes(document);
}

/// The cut at each speed that is just within the limit.
PageCases chart_cases(const Cut& cut, Json rows, double most_depth) {
  const std::string depth_key = cut.is_plane() ? "depth" : "axial_depth";
  std::stable_sort(rows.begin(), rows.end(), [](const Json& one, const Json& other) {
    return one["spindle_speed_rpm"] < other["spindle_speed_rpm"];
  });
  PageCases cases{{"spindle_speed", depth_key}, {}, {{"feed_per_tooth", rounded(cut.feed_per_tooth(), 12)}}};
  for (const Json& row : rows) {
    const double depth =
        row["limit_mm"].is_null() ? most_depth : rounded(0.95 * row["limit_mm"].get<double>(), 3);
    cases.rows.emplace_back(cases.rows.size() + 1,
                            Json{{"spindle_speed", row["spindle_speed_rpm"]}, {depth_key, depth}});
  }
  return cases;
}

Outcome lobes_outcome(const SceneSource& source, const LobesOptions& options) {
  const Scene scene = source.scene();
  if (!scene.dynamics || scene.dynamics->modes.empty())
    throw InputError("the scene has no [[dynamics.mode]], and without one no cut can chatter",
                     {"dynamics.mode", "", 0});
  if (scene.cuts.size() > 1)
    throw InputError("a stability chart is of one cut, but the scene has several", {"cuts", "", 0});
  const Cut& cut = scene.last_cut();
  const double most_depth = depth_for(scene, options.max_depth);
  // The scene's own speed comes last.
  std::vector<double> speeds = speeds_for(scene, options.speeds);
  speeds.push_back(*cut.spindle_speed_rpm);
  std::vector<SpeedLimit> limits = speed_limits(scene, speeds, most_depth);
  const auto plain_scene = with_plain_teeth(scene);
  std::vector<SpeedLimit> plain =
      plain_scene ? speed_limits(*plain_scene, speeds, most_depth) : std::vector<SpeedLimit>();

  Json rows = Json::array();
  for (size_t index = 0; index < limits.size(); ++index) {
    rows.push_back(limit_json(limits[index], most_depth));
    if (plain_scene) rows.back()["plain_limit_mm"] = limit_json(plain[index], most_depth)["limit_mm"];
  }
  Json own = rows.back();
  own.update({{"depth_mm", chart_depth(cut)}, {"stable", stability_of(scene).is_stable}});
  rows.erase(rows.size() - 1);
  limits.pop_back();
  if (plain_scene) plain.pop_back();

  Json document = new_report(
      {{"max_depth_mm", most_depth}, {"cut", own}, {"rows", rows}, {"modes", modes_json(scene, 0)}});
  for (const size_t index : best_speeds(limits, most_depth)) {
    if (document["best"].size() < kMostBestSpeeds) document["best"].push_back(rows[index]);
  }
  document["notes"] = mode_notes(scene);
  document["notes"].push_back(
      fmt::format("The limit is the least axial depth that is not stable, at {:g} mm per tooth. "
                  "An island is a span of depths that chatter, with stable ones above it.",
                  cut.feed_per_tooth()));
  document["notes"].push_back(kNoProcessDamping);
  document["scene"] = scene_json(scene);

  const Summary summary = lobes_summary(document);
  return {document, summary, Verdict::done, [=] {
            Page page(source.path().stem().string() + ": stability lobes", describe(scene));
            page.cases(chart_cases(cut, rows, most_depth))
                .plots(lobe_plots(cut, limits, plain, most_depth))
                .add(summary)
                .section("The scene")
                .listing(scene_toml(scene));
            Files files = page_files(page);
            files.emplace_back("lobes.csv", lobes_csv(rows));
            return files;
          }};
}

}  // namespace

Report lobes(const SceneData& scene, const LobesOptions& options, const Monitor& monitor) {
  return reported(monitor, scene, [&](const SceneSource& source) { return lobes_outcome(source, options); });
}

}  // namespace millscape
