#include "viz/web/load_plots.h"

#include <fmt/core.h>

#include <cmath>

#include "sim/base/text.h"

namespace millscape {
namespace {

constexpr std::array kAxisNames{"X, the feed", "Y", "Z"};

std::string named(const char* what, int axis) { return fmt::format("{}, {}", what, "XYZ"[axis]); }

std::vector<Vec2> over_a_turn(const Eigen::RowVectorXd& values) {
  std::vector<Vec2> points;
  for (Eigen::Index step = 0; step <= values.size(); ++step)
    points.emplace_back(360 * static_cast<double>(step) / static_cast<double>(values.size()),
                        values[step % values.size()]);
  return points;
}

Plot turn_plot(std::string title, std::string label) {
  return {std::move(title), {"Spindle angle (°)"}, {std::move(label)}};
}

/// The least and the most of each stretch of samples, so that a long record keeps its outline.
std::vector<Vec2> outline_of(const Eigen::VectorXd& places, const Eigen::RowVectorXd& values,
                             Eigen::Index first, Eigen::Index count) {
  const Eigen::Index stride = 1 + values.size() / 800;
  std::vector<Vec2> points;
  for (Eigen::Index start = first; start < first + count; start += stride) {
    const auto part = values.segment(start, std::min(stride, first + count - start));
    points.emplace_back(places[start], part.minCoeff());
    if (stride > 1) points.emplace_back(places[start], part.maxCoeff());
  }
  return points;
}

Plot record_plot(const ForceRecord& record, const CalibratedCut& cut, const std::array<Colour, 3>& colours) {
  const SteadyCut& steady = cut.steady;
  const Eigen::Index count = record.force.cols();
  const Eigen::Index last = steady.first + steady.count - 1;
  const bool is_timed = record.time_s.size() > 0;
  const Eigen::VectorXd places =
      is_timed ? record.time_s : Eigen::VectorXd::LinSpaced(count, 1, static_cast<double>(count));
  Plot plot{shortened(record.name, 30) + ": used part, means and zeros",
            {is_timed ? "Time (s)" : "Sample"},
            {"Force (N)"}};
  for (int axis = 0; axis < 3; ++axis)
    plot.series.push_back({named("whole record", axis), outline_of(places, record.force.row(axis), 0, count),
                           Colour::Constant(0.75), Plot::Style::thin, false});
  for (int axis = 0; axis < 3; ++axis)
    plot.series.push_back({kAxisNames[axis],
                           outline_of(places, record.force.row(axis), steady.first, steady.count),
                           colours[axis], Plot::Style::thin});
  for (int axis = 0; axis < 3; ++axis) {
    const auto at = [&](Eigen::Index sample, double force) {
      return Vec2(places[sample], steady.zero(axis, sample) + force);
    };
    plot.series.push_back({named("mean", axis),
                           {at(steady.first, cut.measured_mean[axis]), at(last, cut.measured_mean[axis])},
                           kInk,
                           Plot::Style::line,
                           false});
    if (steady.air_samples > 0)
      plot.series.push_back(
          {named("zero", axis), {at(0, 0), at(count - 1, 0)}, kInk, Plot::Style::dashed, false});
  }
  return plot;
}

}  // namespace

std::vector<Vec2> resultant_over_a_turn(Simulation& simulation) {
  return over_a_turn(
      simulation.forces(simulation.scene().last_index()).hardest_revolution().total.force.colwise().norm());
}

std::vector<Plot> force_plots(Simulation& simulation) {
  const Scene& scene = simulation.scene();
  const CuttingForces forces = simulation.forces(scene.last_index()).hardest_revolution();
  Plot components = turn_plot("Force on the cutter", "Force (N)");
  for (int axis = 0; axis < 3; ++axis)
    components.add(kAxisNames[axis], over_a_turn(forces.total.force.row(axis)));
  Plot resultant = turn_plot("Resultant force", "Force (N)");
  Plot torque = turn_plot("Torque", "Torque (N·m)");
  const auto add = [&](const std::string& name, const Loads& loads, const Colour& colour, Plot::Style style,
                       bool in_legend = true) {
    resultant.series.push_back({name, over_a_turn(loads.force.colwise().norm()), colour, style, in_legend});
    torque.series.push_back({name, over_a_turn(loads.torque), colour, style, in_legend});
  };
  add("all teeth", forces.total, kInk, Plot::Style::line);
  if (scene.last_cut().cutter.pitch() > 0)
    add(scene.dynamics ? "rigid, with a smooth edge" : "with a smooth edge",
        simulation.with_smooth_edge().forces(scene.last_index()).hardest_revolution().total,
        Colour::Constant(0.5), Plot::Style::dashed);
  for (size_t tooth = 0; tooth < forces.teeth.size(); ++tooth)
    add(fmt::format("tooth {}", tooth + 1), forces.teeth[tooth], series_colour(tooth), Plot::Style::thin,
        tooth < 12);
  std::vector<Plot> plots{components, resultant, torque};
  if (scene.last_cut().spindle_speed_rpm)
    plots.push_back(turn_plot("Power", "Power (W)")
                        .add("", over_a_turn(forces.total.torque * scene.last_cut().spin_rad_per_s())));
  return plots;
}

std::vector<Plot> calibration_plots(const Calibration& calibration, const std::vector<ForceRecord>& records) {
  std::vector<Plot> plots{
      {"Mean force: measured as dots, fitted as lines", {"Feed per tooth (mm)"}, {"Force (N)"}}};
  std::array<Colour, 3> colours;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<Vec2> measured;
    std::vector<Vec2> fitted;
    for (size_t i = 0; i < records.size(); ++i) {
      measured.emplace_back(records[i].feed_per_tooth, calibration.cuts[i].measured_mean[axis]);
      fitted.emplace_back(records[i].feed_per_tooth, calibration.cuts[i].simulated.force.row(axis).mean());
    }
    std::ranges::sort(fitted, {}, [](const Vec2& point) { return point.x(); });
    plots[0].add(kAxisNames[axis], fitted);
    colours[axis] = plots[0].series.back().colour;
    plots[0].series.push_back({named("measured", axis), measured, colours[axis], Plot::Style::dots, false});
  }
  for (size_t i = 0; i < records.size(); ++i) {
    const CalibratedCut& cut = calibration.cuts[i];
    if (cut.measured_revolution.size() == 0) continue;
    Plot& plot = plots.emplace_back(
        turn_plot(fmt::format("{:g} mm per tooth: measured thin, simulated thick", records[i].feed_per_tooth),
                  "Force (N)"));
    for (int axis = 0; axis < 3; ++axis) {
      plot.add(kAxisNames[axis], over_a_turn(cut.simulated_revolution.row(axis)));
      plot.series.push_back({named("measured", axis), over_a_turn(cut.measured_revolution.row(axis)),
                             plot.series.back().colour, Plot::Style::thin, false});
    }
  }
  for (size_t i = 0; i < records.size(); ++i)
    plots.push_back(record_plot(records[i], calibration.cuts[i], colours));
  return plots;
}

}  // namespace millscape
