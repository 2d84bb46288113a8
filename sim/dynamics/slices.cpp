#include "sim/dynamics/slices.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/base/memory.h"
#include "sim/mesh/strips.h"

namespace millscape {
namespace {

constexpr double kMostSliceTurnRad = 0.08;
// It is no whole number, so that the slices fall differently on each pitch and their errors cancel.
constexpr double kSlicesPerFeature = 22.618;
constexpr double kShapedSlices = 20;
constexpr double kMostHelixSlices = 200;
constexpr int kEndRings = 24;

/// Below the edge, it is zero.
double radius_at(const Edge& edge, double height) {
  const auto exit = height >= edge.lowest_height() ? edge.exit({0, height}, Vec2::UnitX()) : std::nullopt;
  return exit ? std::max(exit->t, 0.0) : 0;
}

/// From the spindle's axis, so with the cutter's eccentricity and lean.
double mounted_radius(const Track& track, int tooth, double height) {
  const MountedCutter& cutter = *track.cutter;
  const Edge& edge = cutter.edges[tooth];
  const double radius = radius_at(edge, height);
  if (cutter.concentric) return radius;
  const Vec2 radial = heading(cutter.trail_rad(tooth, height));
  const double own_height = height - radius * cutter.lean.row(2).head<2>().dot(radial);
  const double own = radius_at(edge, own_height);
  const Vec3 point = cutter.offset + cutter.lean * Vec3(own * radial.x(), own * radial.y(), own_height);
  return own > 0 ? point.head<2>().norm() : 0;
}

std::vector<double> slice_borders(const FlexibleCut& cut, const Structure& structure, double sway) {
  const Track& track = cut.track();
  const MountedCutter& cutter = *track.cutter;
  const bool is_upright = track.frame(2, 2) == 1;
  double bottom = cutter.lowest_height();
  if (is_upright) bottom = std::max(bottom, cut.stock.min().z() - track.origin.z());

  std::vector<double> heights;
  heights.reserve(cutter.edges.size());
  for (const Edge& edge : cutter.edges) heights.push_back(edge.lowest_height());
  for (const Segment& segment : std::span(cut.contour.segments()).subspan(cut.contour.flank_start())) {
    const int parts =
        1 + static_cast<int>(std::abs(segment.curvature) * segment.length() / kMostSliceTurnRad);
    for (int part = 0; part < parts; ++part) heights.push_back(segment.point_at(1.0 * part / parts).y());
  }

  const double length = cut.top - bottom;
  const bool is_even = is_upright && structure.powers() == 1 && cutter.lean_rad == 0;
  // A spring would follow each slice's entry, where a mode's mass does not.
  const double lag_steps = structure.compliances.size() > 0 ? 1 : 2;
  const double widest =
      std::min({is_even ? 2 * length : length / kShapedSlices, cut.finest_feature / kSlicesPerFeature,
                std::max(lag_steps * structure.step_rad() / cutter.greatest_lag_rad_per_mm,
                         length / kMostHelixSlices)});
  check_demand({"steps of its edges' pieces in a revolution",
                length / widest * track.teeth() * static_cast<double>(structure.steps_per_rev), 5e7, 40},
               "raise cut.spindle_speed, lower cut.axial_depth, or leave out the highest mode");
  // Counted from the bottom, the borders stay where they are as a cut gets deeper.
  for (double height = bottom + widest; height < cut.top; height += widest) heights.push_back(height);
  heights = tidy_seeds(heights, bottom, cut.top, 1e-4 * cut.top);
  if (!is_upright || structure.moves_axially()) heights.push_back(cut.top + 2 * sway);
  return heights;
}

Slice flank_slice(const FlexibleCut& cut, const Interval& heights) {
  const Track& track = cut.track();
  const double width = length_of(heights);
  const double middle = heights[0] + width / 2;
  // Its borders may lie on a step of the edge.
  const double half = 0.499 * width;
  const auto contour_at = [&](double height) { return radius_at(cut.contour, std::max(height, 1e-9)); };
  const double rise = track.frame(0, 2) * track.feed_per_rev() / track.teeth();
  Slice slice{Vec2::UnitX(),
              width,
              {1, (contour_at(middle - half) - contour_at(middle + half)) / (2 * half)},
              (contour_at(middle) - contour_at(middle + rise)) * track.teeth() / (2 * std::numbers::pi),
              {}};
  for (int tooth = 0; tooth < track.teeth(); ++tooth) {
    const double low = mounted_radius(track, tooth, middle - half);
    const double high = mounted_radius(track, tooth, middle + half);
    const double radius = (low + 4 * mounted_radius(track, tooth, middle) + high) / 6;
    slice.teeth.push_back({radius, {radius, middle}, {high - low, width}});
  }
  return slice;
}

Slice end_ring(const FlexibleCut& cut, const Interval& radii) {
  const Track& track = cut.track();
  const auto height_at = [](const Edge& edge, double radius) {
    const auto exit = edge.exit({radius, 0}, -Vec2::UnitY());
    return exit ? -exit->t : edge.foot().y();
  };
  const double width = length_of(radii);
  const double middle = radii[0] + width / 2;
  const Vec2 chord(width, height_at(cut.contour, radii[1]) - height_at(cut.contour, radii[0]));
  Slice ring{-Vec2::UnitY(), width, {chord.y() / width, -1}, -track.frame(0, 2) * track.feed_per_rad, {}};
  for (const Edge& edge : track.cutter->edges)
    ring.teeth.push_back({-height_at(edge, middle), {middle, height_at(edge, middle)}, chord});
  return ring;
}

}  // namespace

std::vector<Slice> slices_of(const FlexibleCut& cut, const Structure& structure, double sway) {
  std::vector<Slice> slices;
  // The end edges take a chip only where the feed drives them into the stock.
  if (const double foot = cut.contour.foot().x();
      cut.track().frame(0, 2) * cut.track().feed_per_rad < 0 && foot > 0) {
    for (int ring = 0; ring < kEndRings; ++ring)
      slices.push_back(end_ring(cut, {foot * ring / kEndRings, foot * (ring + 1) / kEndRings}));
  }
  const std::vector<double> borders = slice_borders(cut, structure, sway);
  for (size_t i = 1; i < borders.size(); ++i)
    slices.push_back(flank_slice(cut, {borders[i - 1], borders[i]}));
  for (Slice& slice : slices) {
    const double furthest = std::ranges::max(slice.teeth, {}, &Slice::Piece::reach).reach;
    for (Slice::Piece& piece : slice.teeth) piece.reach -= furthest;
  }
  return slices;
}

int teeth_per_period(const MountedCutter& cutter, const std::vector<Slice>& slices) {
  const auto teeth = static_cast<int>(cutter.edges.size());
  const auto repeats_after = [&](int count) {
    for (int tooth = count; tooth < teeth; ++tooth) {
      const double turn = cutter.trails_rad[tooth] - cutter.trails_rad[tooth - count];
      const auto is_alike = [&](const Slice& slice) {
        return std::abs(slice.teeth[tooth].reach - slice.teeth[tooth - count].reach) < 1e-9;
      };
      if (std::abs(turn - 2 * std::numbers::pi * count / teeth) > 1e-7 ||
          cutter.lags_rad_per_mm[tooth] != cutter.lags_rad_per_mm[tooth - count] ||
          !std::ranges::all_of(slices, is_alike))
        return false;
    }
    return true;
  };
  for (int count = 1; count < teeth && cutter.concentric; ++count) {
    if (teeth % count == 0 && repeats_after(count)) return count;
  }
  return teeth;
}

}  // namespace millscape
