#include "viz/relief_view.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>

#include "sim/base/round_step.h"
#include "sim/files/json.h"
#include "viz/captions.h"
#include "viz/palette.h"

namespace millscape {
namespace {

// The rms slope at which lighting shows a relief best.
constexpr double kLegibleSlope = 0.6;
// More than a picture can show, and about 3.5 MB of a page.
constexpr size_t kMostPoints = 90'000;

/// A stretch of this length within `span`, as nearly centred on `centre` as fits.
Interval around(double centre, double length, const Interval& span) {
  if (length > 0.85 * length_of(span)) return span;
  const double from = std::clamp(centre - length / 2, span[0], span[1] - length);
  return {from, from + length};
}

/// What a part lacks may be anywhere, and a user's probe is as large as they want to see.
bool is_shown_whole(const Job& job, const Probe& probe, const SurfaceFigures& figures) {
  constexpr size_t kMostLegibleCells = 1500;
  return (job.blank.solid || !probe.name.empty()) && !probe.varies_across &&
         figures.cells.size() < kMostLegibleCells &&
         length_of(probe.shown.along) < 60 * job.cuts.back().feed_per_rev;
}

double legible_exaggeration(const ReliefMesh& relief) {
  double area = 0;
  double squares = 0;
  for (const auto& [a, b, c] : relief.mesh.triangles) {
    const auto& points = relief.mesh.points;
    const Vec3 normal = (points[b] - points[a]).cross(points[c] - points[a]).cast<double>();
    area += normal.z();
    squares += std::min(normal.head<2>().squaredNorm() / std::max(normal.z(), 1e-30), normal.z());
  }
  return squares > 0 ? std::max(1.0, round_step_below(kLegibleSlope / std::sqrt(squares / area))) : 1;
}

/// Where the surface repeats, how far to move a place to bring it nearest to `x`.
double repeat_towards(double x, double place, const Window& measured) {
  return measured.periodic ? std::round((x - place) / measured.along[1]) * measured.along[1] : 0;
}

/// The most central of the large cells, moved into the view.
std::optional<SurfaceCell> cell_to_dimension(const SurfaceFigures& figures, const Window& shown) {
  const Vec2 centre((shown.along[0] + shown.along[1]) / 2, (shown.across[0] + shown.across[1]) / 2);
  const double size = length_of(shown.across);
  std::optional<SurfaceCell> best;
  double best_score = 0;
  for (const SurfaceCell& measured : figures.cells) {
    const SurfaceCell cell = recurring_near(measured, centre.x(), figures);
    if (cell.chord_start.x() < shown.along[0] || cell.chord_start.x() + cell.length > shown.along[1])
      continue;
    const bool within = cell.across[0] >= shown.across[0] && cell.across[1] <= shown.across[1];
    if (!within && cell.whole) continue;
    const double score = cell.length * std::min(cell.width, size) * (cell.whole ? 1 : 0.01) /
                         (size + 2 * (cell.lowest - centre).norm());
    if (score > best_score) {
      best_score = score;
      best = cell;
    }
  }
  return best;
}

/// Each once, in the view's frame.
std::vector<Summit> summits_within(const SurfaceFigures& figures, const Window& shown, double feed_sign) {
  const double period = figures.window.periodic ? figures.window.along[1] : 1e9;
  std::map<std::pair<double, double>, Summit> by_place;
  for (const SurfaceCell& cell : figures.cells) {
    for (const auto& [place, height] : cell.summits) {
      if (place.y() < shown.across[0] || place.y() > shown.across[1]) continue;
      for (double turn = std::ceil((shown.along[0] - place.x()) / period);
           place.x() + turn * period <= shown.along[1]; ++turn) {
        const Vec2 seen(feed_sign * (place.x() + turn * period), place.y());
        by_place[{on_surface(seen.x()), on_surface(seen.y())}] = {seen, height};
      }
    }
  }
  const auto summits = std::views::values(by_place);
  return {summits.begin(), summits.end()};
}

}  // namespace

Window legible_window(const Job& job, const Probe& probe, const SurfaceFigures& figures) {
  if (is_shown_whole(job, probe, figures)) return probe.shown;
  double feed = 0;
  for (const SurfaceCell& cell : figures.cells) feed = std::max(feed, job.cuts[cell.cut].feed_per_rev);
  double cell_width = 0;
  for (const SurfaceCell& cell : figures.cells)
    cell_width = std::max(cell_width, cell.whole ? cell.width : 0);

  const Interval span = probe.shown.across;
  // An arc's cell may run right across the floor.
  const double wanted = probe.varies_across ? std::min(10 * feed, 1.5 * length_of(probe.shown.along))
                                            : std::max(10 * feed, 3.2 * cell_width);
  const double height = feed > 0 ? std::min(length_of(span), wanted) : length_of(span);
  const double length = std::max({std::min(8 * feed, 2 * height), height, 3 * feed});
  return {around(figures.highest_place.x(), length, probe.shown.along),
          around(figures.highest_place.y(), height, span)};
}

SurfaceCell recurring_near(SurfaceCell cell, double x, const SurfaceFigures& figures) {
  const double moved = repeat_towards(x, cell.lowest.x(), figures.window);
  for (Vec2* place : {&cell.lowest, &cell.chord_start, &cell.previous_lowest}) place->x() += moved;
  for (Summit& summit : cell.summits) summit.place.x() += moved;
  for (double& end : cell.along) end += moved;
  return cell;
}

Box ReliefView::exaggerated_bounds() const {
  const Vec3 scale(1, 1, exaggeration);
  return {bounds.min().cwiseProduct(scale), bounds.max().cwiseProduct(scale)};
}

void ReliefView::dimension(SurfaceCell chosen) {
  if (feed_sign < 0) chosen.chord_start.x() += chosen.length;
  for (Vec2* place : {&chosen.lowest, &chosen.chord_start, &chosen.previous_lowest}) place->x() *= feed_sign;
  for (Summit& summit : chosen.summits) summit.place.x() *= feed_sign;
  cell = chosen;
}

ReliefView relief_view(Simulation& simulation, const Probe& probe, const std::optional<Window>& window) {
  const Job& job = simulation.job();
  const PictureStyle& style = simulation.scene().pictures;
  const SurfaceFigures& figures =
      simulation.surface(probe, style.summits ? Summits::found : Summits::left_out);
  // A deep hole must not hide the marks round it.
  const double relief = job.blank.solid
                            ? std::min(figures.h_max(), simulation.on_block().surface().h_max() + 1e-5)
                            : figures.h_max();
  const double tolerance = std::max(relief / 40, 1e-9);
  const auto mesh_over = [&](const Window& part) {
    return relief_mesh(probe, carve_window(job, probe, part).stock, part, tolerance, ReliefFrame::map);
  };
  Window shown = window ? *window : legible_window(job, probe, figures);
  ReliefView view;
  view.relief = mesh_over(shown);
  while (!window && !is_shown_whole(job, probe, figures) && view.relief.mesh.points.size() > kMostPoints) {
    const double share = 0.84 * std::sqrt(static_cast<double>(kMostPoints) /
                                          static_cast<double>(view.relief.mesh.points.size()));
    shown = {around(figures.highest_place.x(), share * length_of(shown.along), shown.along),
             around(figures.highest_place.y(), share * length_of(shown.across), shown.across)};
    view.relief = mesh_over(shown);
  }
  view.name = probe.name;
  view.window = shown;
  view.along_axis = probe.bend ? "Along" : "X";
  view.across_axis = probe.bend ? "Across" : std::string(1, "XYZ"[probe.across_axis]);
  view.across_label = across_label(probe);
  view.is_whole_surface = shown.along == probe.whole.along && shown.across == probe.whole.across;
  view.feed_sign = probe.nominal.feed_sign();
  view.bounds = view.relief.mesh.bounds();
  view.exaggeration = style.exaggeration.value_or(legible_exaggeration(view.relief));

  if (const auto cell = cell_to_dimension(figures, shown)) view.dimension(*cell);
  const Vec2& summit = figures.highest_place;
  const double x =
      summit.x() + repeat_towards(std::lerp(shown.along[0], shown.along[1], 0.2), summit.x(), figures.window);
  if (x >= shown.along[0] && x <= shown.along[1] && summit.y() >= shown.across[0] &&
      summit.y() <= shown.across[1] && figures.h_max() > 1e-9)
    view.highest = Vec2(view.feed_sign * x, summit.y());
  if (style.summits) view.summits = summits_within(figures, shown, view.feed_sign);
  return view;
}

ReliefView pictured_view(Simulation& simulation, const Probe& probe) {
  if (simulation.scene().pictures.view != PictureView::cell) return relief_view(simulation, probe);
  const SurfaceFigures& figures = simulation.surface(probe, Summits::found);
  const auto cell = cell_to_dimension(figures, legible_window(simulation.job(), probe, figures));
  if (!cell) return relief_view(simulation, probe);
  const Vec2 size(length_of(cell->along), cell->width);
  const Vec2 margin = (0.25 * size).cwiseMax(0.2 * size.maxCoeff());
  const auto widened = [](const Interval& span, double by, const Interval& most) {
    return Interval{std::max(span[0] - by, most[0]), std::min(span[1] + by, most[1])};
  };
  ReliefView view = relief_view(simulation, probe,
                                Window{widened(cell->along, margin.x(), probe.shown.along),
                                       widened(cell->across, margin.y(), probe.shown.across)});
  view.dimension(*cell);
  return view;
}

ColourScale height_scale(const Scene& scene, const ReliefView& view) {
  return ColourScale::for_heights(scene.pictures, view.heights_um());
}

}  // namespace millscape
