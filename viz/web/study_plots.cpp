#include "viz/web/study_plots.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/base/round_step.h"
#include "sim/simulation.h"
#include "sim/study/tolerance.h"
#include "sim/surface/relief.h"
#include "viz/captions.h"
#include "viz/relief_view.h"
#include "viz/web/key_labels.h"

namespace millscape {

std::vector<Plot> contact_sheet(const SceneSource& source, const SweepGrid& sweep, const StudyRows& rows) {
  std::vector<std::pair<std::string, Scene>> scenes;
  for (const auto& [index, row] : rows) {
    const StudyCase one = sweep.case_at(index);
    if (!row.contains("error")) scenes.emplace_back(label_of(one.inputs), source.with(one.settings));
  }
  return contact_sheet(scenes);
}

std::vector<Plot> contact_sheet(const std::vector<std::pair<std::string, Scene>>& scenes) {
  double side = 0;
  for (const auto& [label, scene] : scenes) {
    const Cut& cut = scene.last_cut();
    side = std::max(
        {side, 4 * cut.feed_per_rev, 2 * cut.cutter.pitch(), 4 * cut.raster.value_or(Raster{}).stepover});
  }
  std::vector<Plot> plots;
  double highest = 0;
  for (const auto& [label, scene] : scenes) {
    const Simulation simulation(scene);
    if (runs_away(simulation.motions())) continue;
    const Job& job = simulation.job();
    // A surface that does not run on is shown about its middle.
    const Interval& span = job.surface.shown.across;
    const double foot = job.surface.runs_on[1] || scene.stock_file ? span[0] : (span[0] + span[1] - side) / 2;
    MarkedMap marked = Relief(job, {{0, side}, {foot, foot + side}}).marked_map(320, 320);
    marked.map.heights -= range_of(marked.map.heights)[0];
    highest = std::max(highest, range_of(marked.map.heights)[1]);
    plots.push_back(height_plot(
        fmt::format("{}: h_max {} µm", capitalised(label), microns_text(measure_surface(job).h_max())),
        marked, scene, job.surface));
  }
  for (Plot& plot : plots) {
    PictureStyle style = scenes.back().second.pictures;
    style.range = {0, highest};
    plot.map->colours = ColourScale::for_heights(style, {0, 1000 * highest});
  }
  return plots;
}

std::vector<Plot> solution_plots(const std::string& name, const Solution& solution,
                                 const std::vector<Limit>& limits) {
  std::vector<Plot> plots;
  for (const Limit& limit : limits) {
    std::vector<Vec2> points;
    for (const auto& [value, row] : solution.rows) {
      if (row[limit.key].is_number()) points.emplace_back(value, row[limit.key]);
    }
    if (points.empty()) continue;
    const KeyLabel label = KeyLabel::of_figure(limit.key);
    Plot& plot = plots.emplace_back(Plot{label.title(), {KeyLabel::of_input(name).axis()}, {label.axis()}});
    plot.add("", points).add_level("limit", 1, limit.value);
    if (const auto value = solution.value)
      plot.add("answer", {{*value, solution.rows.at(*value)[limit.key]}}, Plot::Style::dots);
  }
  return plots;
}

std::vector<Plot> histograms(const Json& rows, const std::vector<std::string>& figures,
                             const std::vector<Limit>& limits) {
  std::vector<Plot> plots;
  for (const std::string& figure : figures) {
    const std::vector<double> values = numbers_in(rows, figure);
    if (values.empty()) continue;
    const auto [least, most] = std::ranges::minmax(values);
    const double width = round_step_below(std::max(
        2 * (most - least) / std::clamp(std::sqrt(values.size()), 5.0, 40.0), 1e-9 + 1e-5 * std::abs(most)));
    const double first = std::floor(least / width);
    std::vector<Vec2> bars(std::lround(std::floor(most / width) - first) + 1);
    for (size_t bar = 0; bar < bars.size(); ++bar)
      bars[bar] = {(first + static_cast<double>(bar) + 0.5) * width, 0};
    for (const double value : values) ++bars[std::lround(std::floor(value / width) - first)].y();
    const KeyLabel label = KeyLabel::of_figure(figure);
    Plot& plot = plots.emplace_back(Plot{label.title(), {label.axis()}, {"Number of cutters"}});
    plot.add("", bars, Plot::Style::bars);
    const double tallest = std::ranges::max(bars, {}, [](const Vec2& bar) { return bar.y(); }).y();
    for (const Limit& limit : limits) {
      if (limit.key == figure)
        plot.add("limit", {{limit.value, 0}, {limit.value, tallest}}, Plot::Style::dashed);
    }
  }
  return plots;
}

}  // namespace millscape
