#include "viz/web/run_page.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/report/planes.h"
#include "sim/report/run_summary.h"
#include "sim/scene/scene_json.h"
#include "sim/surface/relief.h"
#include "viz/captions.h"
#include "viz/web/load_plots.h"
#include "viz/web/model_view.h"
#include "viz/web/motion_plots.h"
#include "viz/web/texture_page.h"

namespace millscape {
namespace {

constexpr std::array kTerms{
    "h_max is the height from the surface's lowest point to its highest, with no filter. Sa and Sq are the "
    "mean and the root mean square of its distance from its mean height.",
    "Ra and Rz are what a stylus would measure along a trace, once waves longer than the cut-off λc are "
    "filtered out. Ra is the mean distance from the mean line, and Rz the mean height from valley to peak "
    "within each cut-off.",
    "A cell is the hollow that one tooth leaves in one revolution. A is its length along the feed, B its "
    "width across the feed, and E how far along the feed it lies from the previous tooth's cell."};

/// The lowest part of each tooth, which shapes the floor.
Plot end_edge_plot(const Scene& scene, const Track& track) {
  const Cut& cut = scene.last_cut();
  const double foot = contour_of(cut.cutter).foot().x();
  double inner = foot - 2 * cut.feed_per_rev;
  for (const Tooth& tooth : cut.cutter.each)
    inner = std::min(inner, foot - tooth.wiper.length - cut.feed_per_rev);
  Plot plot{"The end edges, overlaid", {"Radius (mm)"}, {"Height above the tip (µm)"}};
  for (int tooth = 0; tooth < track.teeth(); ++tooth) {
    std::vector<Vec2> points;
    for (int i = 0; i <= 400; ++i) {
      const double radius = std::lerp(inner, foot + cut.feed_per_rev, i / 400.0);
      const auto exit = track.cutter->edges[tooth].exit({radius, 0}, -Vec2::UnitY());
      if (exit && -exit->t < 1.5 * floor_relief(cut)) points.emplace_back(radius, -1000 * exit->t);
    }
    plot.series.push_back({fmt::format("tooth {}", tooth + 1), points,
                           tooth_colour(scene, scene.last_index() + 1, tooth + 1), Plot::Style::line,
                           tooth < 12});
  }
  return plot;
}

/// Each tooth's edge as it turns about the spindle, so with all kinds of runout.
Plot edge_plot(const Scene& scene, const Toolpath& toolpath, int index) {
  const Cut& cut = scene.cuts[index];
  const Cutter& cutter = cut.cutter;
  const double corner = contour_of(cutter).corner_top().y();
  const double length = std::max(engaged_length(cut), 1.2 * corner);
  const double shown =
      cutter.pitch() > 0 ? std::min(length, corner + cut.tip_offset + 3 * cutter.pitch()) : length;
  Plot plot{scene.cuts.size() > 1 ? fmt::format("The edges of cut {}", index + 1) : "The edges, overlaid",
            {"Height above the tip (mm)"},
            {"Deviation from the nominal radius (µm)"}};
  const Track& track = *std::ranges::find(toolpath.tracks(), index, &Track::cut);
  const int steps = std::clamp(18000 / cutter.teeth, 100, 900);
  for (int tooth = 0; tooth < cutter.teeth; ++tooth) {
    const Pass pass(track, tooth, 0);
    std::vector<Vec2> points;
    for (int i = 0; i <= steps; ++i) {
      const double height = std::lerp(cut.tip_offset + 1e-6, shown, static_cast<double>(i) / steps);
      const auto exit = pass.edge().exit({0, height}, Vec2::UnitX());
      if (!exit) continue;
      const Vec3 point =
          pass.spindle_pose(height, 0).inverse() * pass.point_at({exit->t, height, 0}).position;
      points.emplace_back(height, 1000 * (point.head<2>().norm() - cutter.radius()));
    }
    plot.series.push_back({fmt::format("tooth {}", tooth + 1), points,
                           tooth_colour(scene, index + 1, tooth + 1), Plot::Style::line, tooth < 12});
  }
  return plot;
}

/// From above, with one cell's sizes and the highest point marked.
Plot plan_plot(Simulation& simulation, const ReliefView& view, double points) {
  const Probe& probe = simulation.job().surface;
  const Vec2 size(length_of(view.window.along), length_of(view.window.across));
  const Vec2 counts = (size / std::sqrt(size.prod() / points)).array().round().max(60).min(700);
  const MapGrid grid{view.window, std::lround(counts.x()), std::lround(counts.y())};
  Plot plot = height_plot("The surface from above", simulated_marked_map(simulation.job(), probe, grid),
                          simulation.scene(), probe);
  if (!simulation.scene().pictures.marks) return plot;
  if (const auto& cell = view.cell) {
    const double middle = cell->chord_start.x() + cell->length / 2;
    plot.series.push_back({fmt::format("A {:.3f} mm", cell->length),
                           {cell->chord_start, cell->chord_start + Vec2(cell->length, 0)},
                           series_colour(6)});
    if (cell->whole)
      plot.series.push_back({fmt::format("B {:.3f} mm", cell->width),
                             {{middle, cell->across[0]}, {middle, cell->across[1]}},
                             series_colour(3)});
  }
  if (view.highest) plot.series.push_back({"highest", {*view.highest}, kInk, Plot::Style::rings});
  return plot;
}

}  // namespace

std::vector<Plot> profile_plots(const Job& job, const SurfaceFigures& figures, const Window& shown) {
  constexpr int kPoints = 1500;
  const Relief relief(job, job.surface.shown);
  const bool is_plane = job.surface.across_axis == 1;
  const char* across = job.surface.bend ? "across" : is_plane ? "Y" : "Z";
  const char* along = job.surface.bend ? "along" : "X";
  std::vector<Plot> plots{
      {"Along the feed",
       {job.surface.bend ? "Along the feed (mm)" : "X, along the feed (mm)"},
       {"Height above the trace's lowest point (µm)"}},
      {is_plane ? "Across the feed" : "Along the axis", {across_label(job.surface)}, {"Height (µm)"}}};
  const auto add = [&](int axis, const std::string& name, const Vec2& from, const Vec2& to) {
    std::vector<Vec2> points = in_microns(relief.section(from, to, kPoints));
    double lowest = std::nan("");
    for (const Vec2& point : points) lowest = std::fmin(lowest, point.y());
    for (Vec2& point : points) point += Vec2(from[axis], axis == 0 ? -lowest : 0);
    plots[axis].add(name, points);
  };
  for (const auto& [name, place] :
       {std::pair("highest", figures.highest_place), {"lowest", figures.lowest_place}}) {
    add(0, fmt::format("{} = {:.3f} ({} point)", across, place.y(), name), {shown.along[0], place.y()},
        {shown.along[1], place.y()});
    add(1, fmt::format("{} = {:.3f} ({} point)", along, place.x(), name), {place.x(), shown.across[0]},
        {place.x(), shown.across[1]});
  }
  return plots;
}

Plot probe_plot(Simulation& simulation, const Probe& probe) {
  return height_plot("Above the nominal surface",
                     simulated_marked_map(simulation.job(), probe, MapGrid::of_size(probe.shown, 3e5)),
                     simulation.scene(), probe);
}

void add_run_plots(Page& page, Simulation& simulation, const Json& report, const Window& shown) {
  const Scene& scene = simulation.scene();
  std::vector<Plot> plots = profile_plots(simulation.job(), simulation.surface(), shown);
  for (int cut = 0; cut <= scene.last_index(); ++cut)
    plots.push_back(edge_plot(scene, simulation.job().toolpath, cut));
  if (contour_of(scene.last_cut().cutter).dish_slope() > 0 && leaves_floor(scene, scene.last_cut()))
    plots.push_back(end_edge_plot(scene, simulation.job().toolpath.tracks().back()));
  page.section("Profiles and edges").plots(plots);

  if (scene.dynamics) page.section("Form error and motion").plots(motion_plots(simulation));
  if (scene.material) page.section("Forces over a revolution").plots(force_plots(simulation));

  const DirectionNames names = direction_names(report);
  page.section("Profile roughness");
  add_roughness(page, report["roughness"], names, {simulation.roughness(0), simulation.roughness(1)});
  page.section("Areal texture");
  if (report.contains("areal")) {
    add_areal(page, report["areal"], simulation.areal_sample().map, names);
  } else {
    page.paragraph("These parameters take longer, so they are only in the report that is written as a file.");
  }

  for (const PlacedProbe& placed : simulation.job().probes) {
    if (simulation.shown_part_of(placed) == nullptr) continue;
    page.section("Probe " + placed.name).plots({probe_plot(simulation, *placed.probe)});
  }
}

Page run_page(const std::string& title, Simulation& simulation, const Json& report, const ReliefView& view,
              const RunPageParts& parts) {
  const Scene& scene = simulation.scene();
  Page page(title, describe(scene));
  page.with_models()
      .markup(R"(<div class="headline">)")
      .add(Summary().add(headline_figures(report)))
      .markup("</div>");
  if (const std::string assumed = assumptions(scene); !assumed.empty()) page.paragraph(assumed);
  for (const std::string& warning : dead_centre_warnings(report)) page.paragraph(capitalised(warning) + '.');
  page.markup(R"(<div class="surface">)")
      .markup(model_view(scene, view, parts.has_chips ? &simulation.chip_solids() : nullptr, parts.stills))
      .plots({plan_plot(simulation, view, parts.map_points)})
      .markup("</div>");
  page.section("The figures").add(Summary().add(Summary::Notes(kTerms.begin(), kTerms.end())));
  page.add(run_summary(report)).add(earlier_cuts_summary(report));
  add_run_plots(page, simulation, report, view.window);
  page.section("The scene").listing(scene_toml(scene));
  return page;
}

Page runaway_page(const std::string& title, Simulation& simulation, const Summary& summary) {
  Page page(title, describe(simulation.scene()));
  page.add(summary)
      .plots(motion_plots(simulation))
      .section("The scene")
      .listing(scene_toml(simulation.scene()));
  return page;
}

}  // namespace millscape
