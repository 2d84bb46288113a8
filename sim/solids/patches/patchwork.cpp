#include "sim/solids/patches/patchwork.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace millscape {
namespace {

// Rows and their points come this close where a face begins or ends.
constexpr double kRowGap = 2e-6;
// Of the tolerance: for each surface and each curve, and for a second try.
constexpr double kSplineShare = 0.005;
constexpr double kFinerShare = 0.4;
// After this many bands that did not serve, all is faceted.
constexpr int kMostMendings = 6;

/// The index of the row that runs nearest to a point, and how near.
std::pair<size_t, double> nearest_row(const std::vector<Polyline>& rows, const Vec3& point) {
  std::pair nearest{size_t{0}, std::numeric_limits<double>::infinity()};
  const auto try_row = [&](size_t index) {
    const Polyline& row = rows[index];
    const Vec3 offset = point - row.ray.origin;
    const double aside = std::abs(offset.cross(row.ray.direction).x());
    if (aside >= nearest.second) return;
    // Its depth only tells a row from one that faces it, so it counts for little.
    const double depth =
        row.points[std::ranges::lower_bound(row.xs.begin(), row.xs.end() - 1, point.x()) - row.xs.begin()].t;
    const double distance = aside + 1e-3 * std::abs(offset.dot(row.ray.direction) - depth);
    if (distance < nearest.second) nearest = {index, distance};
  };
  // A first look at a few rows lets most be ruled out at once.
  for (const size_t stride : {size_t{64}, size_t{1}}) {
    for (size_t index = 0; index < rows.size(); index += stride) try_row(index);
  }
  return nearest;
}

/// The same for a bent chart, whose rays all differ.
size_t nearest_bent_row(const std::vector<Polyline>& rows, const Chart& chart, const Vec3& point) {
  Vec2 place((rows.front().xs.front() + rows.front().xs.back()) / 2, (rows.front().v + rows.back().v) / 2);
  for (int step = 0; step < 20; ++step) {
    const Bend::Place near = chart.bend->at(place.x(), place.y());
    const Vec3 along = near.along.normalized();
    const Vec3 apart = point - near.point;
    place += Vec2(apart.dot(along), chart.bend->feed_sign * apart.dot(near.normal.cross(along)));
    place = {std::clamp(place.x(), rows.front().xs.front(), rows.front().xs.back()),
             std::clamp(place.y(), rows.front().v, rows.back().v)};
  }
  return std::ranges::lower_bound(rows.begin(), rows.end() - 1, place.y(), {}, &Polyline::v) - rows.begin();
}

/// A link that is straight in the flat frame is a curve on the workpiece, so it gets points between its ends.
void bend_regions(const Chart& chart, Regions& regions) {
  for (Vec3& corner : regions.corners) corner = chart.on_workpiece(corner);
  const double longest = chart.bend->smooth_steps.minCoeff();
  for (Regions::Chain& chain : regions.chains) {
    std::vector<Vec3> points{chart.on_workpiece(chain.points.front())};
    const auto is_facet = [&](int region) {
      return region != Regions::kOutside && regions.faces[region].is_facet();
    };
    for (size_t i = 1; i < chain.points.size(); ++i) {
      const Vec3 link = chain.points[i] - chain.points[i - 1];
      const int parts =
          is_facet(chain.left) || is_facet(chain.right) ? 1 : 1 + static_cast<int>(link.norm() / longest);
      for (int part = parts - 1; part >= 0; --part)
        points.push_back(chart.on_workpiece(chain.points[i] - link * part / parts));
    }
    chain.points = std::move(points);
  }
}

}  // namespace

Patchwork Patchwork::of_solid(const Job& job, const Stock& block, double tolerance) {
  return {block, job.outlines, {block.box().min().x(), block.box().max().x()}, tolerance};
}

Patchwork Patchwork::of_sheet(const Job& job, const Stock& block, double tolerance) {
  Chart chart = job.surface.chart(job.surface.whole.across);
  if (job.blank.solid && !chart.bend) chart.mask = job.blank;
  return {block, {{chart, {}}}, job.surface.whole.along, tolerance};
}

Patchwork::Patchwork(const Stock& block, const std::vector<Outline>& outlines, const Interval& along,
                     double tolerance)
    : block_(&block), along_(along), tolerance_(tolerance), patch_tolerance_(tolerance) {
  for (const Outline& outline : outlines) parts_.push_back({outline});
  trace();
}

void Patchwork::trace() {
  for (Part& part : parts_) {
    const auto is_intricate = [&](const Polyline& row) {
      return needs_facets(row, *block_, part.outline.chart);
    };
    part = {part.outline, trace_sheet(*block_, part.outline.chart, along_, {patch_tolerance_ / 2, kRowGap, 0},
                                      is_intricate)};
    part.is_faceted.resize(part.rows.size() - 1);
    for (size_t row = 0; row < part.rows.size(); ++row) {
      if (is_intricate(part.rows[row])) facet_rows(part, row, row, least_size());
    }
  }
}

double Patchwork::least_size() const { return std::max(patch_tolerance_ / 4, 20 * kRowGap); }

Regions Patchwork::regions_of(Part& part) const {
  std::vector<Polyline> rows{part.rows.front()};
  FacetedStrips faceted;
  for (size_t high = 1; high < part.rows.size(); ++high) {
    if (const size_t low = high - 1; part.is_faceted[low]) {
      while (high < part.is_faceted.size() && part.is_faceted[high]) ++high;
      if (!part.bands.contains({low, high}))
        part.bands[{low, high}] =
            facets_between(part.rows[low], part.rows[high], *block_, part.outline.chart, tolerance_);
      faceted[static_cast<int>(rows.size()) - 1] = part.bands[{low, high}];
    }
    rows.push_back(part.rows[high]);
  }
  add_corner_rows(rows, part.outline);
  return find_regions(rows, static_cast<int>(part.outline.corners.size()), least_size(), faceted);
}

std::vector<PatchGraph> Patchwork::shells() {
  const Progress progress("finding faces", 0, block_->watcher());
  const double accuracy = std::max(kSplineShare * patch_tolerance_, 2e-7);
  std::vector<PatchGraph> shells;
  for (Part& part : parts_) {
    std::vector<Regions> pieces{regions_of(part)};
    if (part.outline.corners.empty()) pieces = parts_without_voids(pieces.front());
    for (Regions& regions : pieces) {
      if (part.outline.chart.bend) bend_regions(part.outline.chart, regions);
      shells.push_back(patch_graph(*block_, std::move(regions), accuracy, least_size()));
    }
  }
  if (shells.empty()) throw NoPatches("no tooth reaches the stock");
  return shells;
}

bool Patchwork::mend(const Misfit& misfit) {
  const bool is_exact = std::ranges::all_of(parts_, [](const Part& part) { return part.bands.empty(); });
  if (misfit.is_slight() && is_exact && patch_tolerance_ == tolerance_) {
    patch_tolerance_ *= kFinerShare;
    trace();
    return true;
  }
  if (mendings_ > kMostMendings) return false;
  if (mendings_ == kMostMendings || misfit.spots().empty()) {
    mendings_ = kMostMendings;
    for (Part& part : parts_) part.is_faceted.assign(part.is_faceted.size(), true);
  }
  for (const Misfit::Spot& spot : misfit.spots()) facet_over(spot);
  ++mendings_;
  return true;
}

bool Patchwork::is_calm(const Polyline& row, const Polyline& neighbour) const {
  const double room = 8 * least_size();
  const auto are_close = [&](double x, double next) { return next - x < room; };
  return std::abs(row.v - neighbour.v) > room && cross_the_same_faces(row, neighbour) &&
         std::ranges::adjacent_find(row.xs, are_close) == row.xs.end();
}

void Patchwork::facet_over(const Misfit::Spot& spot) {
  constexpr size_t kMostPoints = 16;
  Part& part = *std::ranges::min_element(
      parts_, {}, [&](const Part& one) { return nearest_row(one.rows, spot[0]).second; });
  const std::vector<Polyline>& rows = part.rows;
  const auto row_near = [&, &chart = part.outline.chart](const Vec3& point) {
    return chart.bend ? nearest_bent_row(rows, chart, point) : nearest_row(rows, point).first;
  };
  size_t low = row_near(spot.back());
  size_t high = low;
  for (size_t point = 0; point < spot.size(); point += spot.size() / kMostPoints + 1) {
    const size_t row = row_near(spot[point]);
    low = std::min(low, row);
    high = std::max(high, row);
  }
  // Each time, the band reaches further past the fault.
  facet_rows(part, low, high,
             (0.1 * (rows[high].v - rows[low].v) + 8 * least_size()) * std::pow(3, mendings_));
}

void Patchwork::facet_rows(Part& part, size_t low, size_t high, double margin) const {
  const std::vector<Polyline>& rows = part.rows;
  const Interval band{rows[low].v - margin, rows[high].v + margin};
  while (low > 0 && (rows[low].v > band[0] || !is_calm(rows[low], rows[low - 1]))) --low;
  while (high + 1 < rows.size() && (rows[high].v < band[1] || !is_calm(rows[high], rows[high + 1]))) ++high;
  for (size_t strip = low; strip < high; ++strip) part.is_faceted[strip] = true;
}

}  // namespace millscape
