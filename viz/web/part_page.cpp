#include "viz/web/part_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/report/part_report.h"
#include "sim/report/run_summary.h"
#include "sim/scene/scene_json.h"
#include "viz/captions.h"
#include "viz/web/model_view.h"
#include "viz/web/run_page.h"

namespace millscape {
namespace {

const Vec2 kBreak = Vec2::Constant(std::nan(""));

/// For each tool. Of many places it keeps the greatest and the least in each short stretch, so that no peak
/// is lost.
Plot load_plot(Part& part, std::string title, std::string label, double PathLoad::*value, double scale) {
  constexpr size_t kMostStretches = 1200;
  const std::vector<PathLoad>& loads = part.loads();
  Plot plot{std::move(title), {"Distance along the feed moves (mm)"}, {std::move(label)}};
  for (const Cut& cut : part.scene().cuts) plot.add(cut.tool_name, {}, Plot::Style::thin);
  const size_t stretch = loads.size() / kMostStretches + 1;
  for (size_t first = 0, end = 0; first < loads.size(); first = end) {
    const int tool = loads[first].stroke->tool;
    for (end = first; end < std::min(first + stretch, loads.size()) && loads[end].stroke->tool == tool;)
      ++end;
    const auto [least, most] =
        std::ranges::minmax_element(std::span(loads).subspan(first, end - first), {}, value);
    std::vector<Vec2>& points = plot.series[tool].points;
    for (const auto& load : {std::min(least, most), std::max(least, most)}) {
      if (points.empty() || points.back().x() != load->distance)
        points.emplace_back(load->distance, scale * ((*load).*value));
    }
    if (end < loads.size() && loads[end].stroke->tool != tool) points.push_back(kBreak);
  }
  std::erase_if(plot.series, [](const Plot::Series& series) {
    return std::ranges::none_of(series.points, [](const Vec2& point) { return point.allFinite(); });
  });
  return plot;
}

std::vector<Plot> load_plots(Part& part, const Json& worst) {
  std::vector plots{load_plot(part, "Engagement", "Angle in the material (°)", &PathLoad::engagement_deg, 1),
                    load_plot(part, "Depth of cut", "Along the axis (mm)", &PathLoad::depth, 1),
                    load_plot(part, "Peak force", "Force (N)", &PathLoad::peak_force_n, 1),
                    load_plot(part, "Static deflection", "At the tip (µm)", &PathLoad::deflection, 1000)};
  if (!worst.empty())
    plots[2].series.push_back(
        {fmt::format("line {}", worst[0]["line"].get<int>()),
         {{worst[0]["distance_mm"].get<double>(), worst[0]["peak_force_N"].get<double>()}},
         kInk,
         Plot::Style::rings});
  std::erase_if(plots, [](const Plot& plot) { return plot.series.empty(); });
  return plots;
}

void add_texture(Page& page, PathProbe& probe, const Json& json) {
  page.add(probe_summary(json));
  if (!probe.simulation || json["cells"].empty() || json["surface"]["h_max_um"] < 1e-6) return;
  Simulation& simulation = *probe.simulation;
  const Probe& surface = simulation.job().surface;
  std::vector<Plot> plots = profile_plots(simulation.job(), simulation.surface(), surface.shown);
  plots.insert(plots.begin(), probe_plot(simulation, surface));
  page.plots(plots);
}

}  // namespace

Plot part_plan(Part& part) {
  constexpr size_t kMostPoints = 20'000;
  Plot plot{"The feed moves from above", {"X (mm)"}, {"Y (mm)"}, {}, {}, true};
  for (const Cut& cut : part.scene().cuts) plot.add(cut.tool_name, {}, Plot::Style::thin);
  // Of a long program, points that lie close together are left out.
  const double least_gap = part.job().strokes.empty() ? 0 : part.job().strokes.back().distance / kMostPoints;
  for (const Stroke& stroke : part.job().strokes) {
    std::vector<Vec2>& points = plot.series[stroke.tool].points;
    if (stroke.is_rapid) {
      if (!points.empty() && points.back().allFinite()) points.push_back(kBreak);
      continue;
    }
    const Curve curve(stroke);
    const int parts = 1 + static_cast<int>(curve.turn_rad() / 0.2);
    for (int end = 0; end <= parts; ++end) {
      const Vec2 point = curve.at(static_cast<double>(end) / parts).place.head<2>();
      if (points.empty() || !((point - points.back()).norm() <= least_gap)) points.push_back(point);
    }
  }
  return plot;
}

Page part_page(const std::string& title, Part& part, const Json& report, const PartView& view,
               const std::vector<std::string>& stills) {
  Page page(title, describe_program(part.scene()));
  page.with_models()
      .markup(R"(<div class="headline">)")
      .add(Summary().add(part_headline(report)))
      .markup("</div>");
  Summary::Notes warnings;
  for (const std::string& warning : part_warnings(part, report))
    warnings.push_back(capitalised(warning) + '.');
  if (!warnings.empty()) page.add(Summary().add(warnings));
  page.markup(part_model_view(view, stills)).markup(R"(<div class="texture"></div>)");
  page.section("The program").add(part_summary(report)).plots({part_plan(part)});
  if (report.contains("loads"))
    page.section("Loads along the program").plots(load_plots(part, report["loads"]["worst"]));
  for (size_t index = 0; index < part.scene().probes.size(); ++index)
    add_texture(page, part.probe(index), report["probes"][index]);
  page.section("Notes").add(Summary().add_notes(report));
  page.section("The scene").listing(scene_toml(part.scene()));
  return page;
}

Page texture_page(const Part& part, PathProbe& probe) {
  const Json json = path_probe_json(part, probe);
  Page page("The texture there", "");
  add_texture(page, probe, json);
  std::vector<std::string> notes;
  add_path_probe_notes(part, probe, json, notes);
  if (!notes.empty()) page.add(Summary().add(notes));
  if (!probe.placed.probe) return page;
  const Window& window = probe.placed.probe->shown;
  page.paragraph("To keep this probe, and to get its files, add this to the scene:")
      .listing(toml_of({{"probe", Json::array({{{"name", "place"},
                                                {"at", json["at_mm"]},
                                                {"size",
                                                 {rounded(length_of(window.along), 3),
                                                  rounded(length_of(window.across), 3)}}}})}}));
  return page;
}

}  // namespace millscape
