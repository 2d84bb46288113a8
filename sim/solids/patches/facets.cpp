#include "sim/solids/patches/facets.h"

#include <algorithm>

#include "sim/mesh/decimate.h"
#include "sim/mesh/strips.h"

namespace millscape {
namespace {

// Shares of the tolerance: for the mesh that is traced, and for the lean of its cliffs. The rest is for
// thinning it.
constexpr double kTracedShare = 0.4;
constexpr double kLeanShare = 0.1;

// Of a surface's normal: from the spindle's axis, and from square to the feed.
constexpr double kNearlyLevelRad = 4e-3;
// Of a step from the rays. Seen along them, a sheerer one is too narrow to follow.
constexpr double kSheerRad = 0.08;

}  // namespace

bool needs_facets(const Polyline& row, const Stock& stock, const Chart& chart) {
  double nearly_level = 0;
  for (int point = 0; point + 1 < row.size(); ++point) {
    const Polyline::Side& side = row.points[point].after;
    if (side.face.is_flat()) continue;
    const Pass& pass = stock.passes()[side.face.pass];
    const Vec3 local = pass.local(chart.on_workpiece(row.place(point)));
    const double from_axis =
        std::hypot(std::max(std::abs(local.x()) - pass.drift(local.z()), 0.0), local.y());
    // A point of the edge stands still where its speed round the axis is the feed's, and bends sharply near
    // there.
    const Track& track = pass.track();
    const double speed = std::abs(track.feed_per_rad) + (track.offset ? track.offset->speed().x() : 0);
    if (from_axis < 1.35 * speed + 2 * (track.cutter->wobble(local.z()) + track.sway().x())) return true;
    const Vec3 normal = side.normal.cast<double>();
    if (std::abs(normal.dot(row.ray.direction)) < kSheerRad && std::abs(normal.x()) > 0.3) return true;
    if (track.cutter->lean_rad != 0 && normal.cross(track.frame.col(2)).norm() < kNearlyLevelRad &&
        std::abs(normal.x()) < kNearlyLevelRad)
      nearly_level += row.xs[point + 1] - row.xs[point];
  }
  return nearly_level > (row.xs.back() - row.xs.front()) / 2;
}

Facets facets_between(const Polyline& low, const Polyline& high, const Stock& stock, Chart chart,
                      double tolerance) {
  SheetDetail detail = SheetDetail::for_mesh(stock, kTracedShare * tolerance);
  detail.gap = kLeanShare * tolerance;
  // Facets need not end where a tooth's mark does, but they must end where the stock does.
  if (!chart.mask) detail.face_end_share = 1;
  chart.seeds = tidy_seeds(chart.seeds, low.v, high.v, 4 * detail.gap);
  if (chart.bend) follow_bend(chart, detail, kLeanShare * tolerance);
  std::vector<Polyline> rows = trace_sheet(stock, chart, {low.xs.front(), low.xs.back()}, detail);
  rows.front() = low;
  rows.back() = high;

  const double towards = runs_downwards(low, rows[1]) ? 1 : -1;
  Facets facets;
  std::vector<SheetPoint> points;
  for (size_t index = 0; index < rows.size(); ++index) {
    const Polyline& row = rows[index];
    const auto start = static_cast<int>(points.size());
    for (int point = 0; point < row.size(); ++point) {
      facets.points.push_back(row.place(point));
      const Vec3 ray = chart.bend ? Vec3(-chart.bend->at(row.xs[point], row.v).normal) : row.ray.direction;
      points.push_back(
          {chart.on_workpiece(row.place(point)), towards * ray, 0, index == 0 || index + 1 == rows.size()});
    }
    if (index == 0) continue;
    const Polyline& below = rows[index - 1];
    const std::vector<Rung> ladder = ladder_between(below, row);
    for (size_t rung = 1; rung < ladder.size(); ++rung) {
      const Rung from = ladder[rung - 1];
      const Face& face =
          (ladder[rung].low > from.low ? below.points[from.low] : row.points[from.high]).after.face;
      (face.is_void() ? facets.voids : facets.triangles)
          .push_back(triangle_between(from, ladder[rung], start - below.size(), start));
    }
  }
  for (const Triangle& triangle : facets.voids) {
    for (const int corner : triangle) points[corner].is_fixed = true;
  }
  facets.triangles = decimated(points, std::move(facets.triangles), (1 - kTracedShare) * tolerance,
                               detail.gap, stock.watcher());
  return facets;
}

}  // namespace millscape
