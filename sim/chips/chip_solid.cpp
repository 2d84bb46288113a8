#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <optional>
#include <utility>

#include "sim/chips/chip_rows.h"
#include "sim/chips/chips.h"
#include "sim/mesh/decimate.h"
#include "sim/mesh/degenerate_points.h"
#include "sim/mesh/strips.h"
#include "sim/mesh/triangulate.h"
#include "sim/mesh/untangle.h"

namespace millscape {
namespace {

// Of a stretch's deepest bite.
constexpr double kIdleBow = 1e-3;
// All teeth's chips together are made smaller above this.
constexpr size_t kMostTriangles = 160'000;

/// A piece's stretches in one row, as consecutive points of its sheet.
struct SheetRow {
  size_t row = 0;
  int first_point = 0;
  std::vector<double> azimuths;
  std::vector<std::pair<int, int>> stretches;  ///< The first and last of `azimuths` in each.
};

/// A piece as one sheet of triangles over its bites.
struct Sheet {
  std::vector<const Bite*> points;
  std::vector<Triangle> triangles;

  /// With other triangles, and only the points that those have.
  [[nodiscard]] Sheet with(std::vector<Triangle> others) const {
    std::vector<const Bite*> kept = keep_used(points, others);
    return {std::move(kept), std::move(others)};
  }

  /// 1 if most triangles turn anticlockwise about the inward direction, and else −1.
  [[nodiscard]] double facing() const {
    double sum = 0;
    for (const auto& [a, b, c] : triangles) {
      const Bite& corner = *points[a];
      sum += (points[b]->outer - corner.outer).cross(points[c]->outer - corner.outer).dot(corner.inwards);
    }
    return std::copysign(1, sum);
  }
};

Vec3 inner_end(const Bite& bite, double gap) { return bite.outer + std::max(bite.depth, gap) * bite.inwards; }

/// So that neither side of the solid crosses itself, once its points are rounded to single precision.
Sheet untangled(const Sheet& sheet, double gap) {
  const auto rounded = [](const Vec3& point) -> Vec3 { return point.cast<float>().cast<double>(); };
  std::array<std::vector<Vec3>, 2> sides;
  for (const Bite* bite : sheet.points) {
    sides[0].push_back(rounded(bite->outer));
    sides[1].push_back(rounded(inner_end(*bite, gap)));
  }
  const double facing = sheet.facing();
  return sheet.with(millscape::untangled(sides[0], sheet.triangles, [&](const Triangle& corners) {
    return std::ranges::any_of(sides, [&](const std::vector<Vec3>& side) {
      const Vec3 normal = (side[corners[1]] - side[corners[0]]).cross(side[corners[2]] - side[corners[0]]);
      return std::ranges::any_of(
          corners, [&](int corner) { return facing * normal.dot(sides[1][corner] - sides[0][corner]) <= 0; });
    });
  }));
}

void add_stretch(const Stretch& stretch, double gap, SheetRow& row, Sheet& sheet) {
  std::vector<const Bite*> kept;
  const auto is_apart = [&](const Bite* other, const Bite& bite) {
    return (bite.outer - other->outer).norm() > 2 * gap;
  };
  const double deepest = std::ranges::max(stretch.bites, {}, &Bite::depth).depth;
  for (size_t i = 0; i < stretch.bites.size(); ++i) {
    const Bite& bite = stretch.bites[i];
    // Every other bite lies midway between two, and mostly showed only that their step was short enough.
    if (i % 2 == 1 && ThreeValues{stretch.bites[i - 1].depth, bite.depth, stretch.bites[i + 1].depth}.bow() <
                          kIdleBow * deepest)
      continue;
    const Bite* last = !kept.empty() ? kept.back() : !row.azimuths.empty() ? sheet.points.back() : nullptr;
    if (last == nullptr || is_apart(last, bite)) kept.push_back(&bite);
  }
  if (kept.size() < 2) return;
  const auto first = static_cast<int>(row.azimuths.size());
  row.stretches.emplace_back(first, first + static_cast<int>(kept.size()) - 1);
  for (const Bite* bite : kept) row.azimuths.push_back(bite->azimuth);
  sheet.points.insert(sheet.points.end(), kept.begin(), kept.end());
}

/// Joins each group of stretches that overlap from one row to the next, bridging the gaps within a group.
void add_strip(const SheetRow& low, const SheetRow& high, Sheet& sheet) {
  const auto from = [](const SheetRow& row, size_t i) { return row.azimuths[row.stretches[i].first]; };
  const auto to = [](const SheetRow& row, size_t i) { return row.azimuths[row.stretches[i].second]; };
  for (size_t i = 0, j = 0; i < low.stretches.size() && j < high.stretches.size();) {
    if (to(low, i) < from(high, j) || to(high, j) < from(low, i)) {
      ++(to(low, i) < from(high, j) ? i : j);
      continue;
    }
    std::vector<Rung> ladder{{low.stretches[i].first, high.stretches[j].first}};
    for (bool grew = true; grew;) {
      const bool low_grows = i + 1 < low.stretches.size() && from(low, i + 1) <= to(high, j);
      const bool high_grows = j + 1 < high.stretches.size() && from(high, j + 1) <= to(low, i);
      i += low_grows ? 1 : 0;
      j += high_grows ? 1 : 0;
      grew = low_grows || high_grows;
    }
    // Rungs keep to like azimuths: one that slanted would cut across the curve of the rows.
    extend_ladder(ladder, {low.stretches[i++].second, high.stretches[j++].second}, [&](Rung rung) {
      return low.azimuths[rung.low] + low.azimuths[rung.low + 1] <=
             high.azimuths[rung.high] + high.azimuths[rung.high + 1];
    });
    for (size_t k = 1; k < ladder.size(); ++k) {
      sheet.triangles.push_back(
          triangle_between(ladder[k - 1], ladder[k], low.first_point, high.first_point));
    }
  }
}

Sheet sheet_of(const std::vector<RowItem>& piece, const std::vector<ChipRow>& rows, double gap) {
  Sheet sheet;
  std::vector<SheetRow> sheet_rows;
  for (const auto& [row, index] : piece) {
    if (sheet_rows.empty() || sheet_rows.back().row != row) {
      sheet_rows.push_back({row, static_cast<int>(sheet.points.size()), {}, {}});
    }
    add_stretch(rows[row].stretches[index], gap, sheet_rows.back(), sheet);
  }
  for (size_t i = 1; i < sheet_rows.size(); ++i) add_strip(sheet_rows[i - 1], sheet_rows[i], sheet);
  return sheet;
}

/// With fewer triangles: its shape is kept to a tolerance, and its depth to a share of the deepest.
Sheet coarser(const Sheet& sheet, double tolerance, double depth_share, double gap, const Watcher& watcher) {
  if (sheet.triangles.empty()) return sheet;
  const double deepest = std::ranges::max(sheet.points, {}, &Bite::depth)->depth;
  const double facing = sheet.facing();
  std::vector<SheetPoint> points;
  points.reserve(sheet.points.size());
  for (const Bite* bite : sheet.points)
    points.push_back(
        {bite->outer, facing * bite->inwards, bite->depth * tolerance / (depth_share * deepest)});
  return untangled(sheet.with(decimated(points, sheet.triangles, tolerance, gap, watcher)), gap);
}

/// The sheet at the bites' outer ends, again at their inner ends, and a rim between the two. Where the
/// chip tapers to nothing the rim is `gap` wide, which keeps the two sides distinct in single precision.
Mesh thickened(const Sheet& sheet, double gap) {
  Mesh mesh;
  for (const Bite* bite : sheet.points) {
    mesh.add(bite->outer);
    mesh.add(inner_end(*bite, gap));
  }
  std::vector<boost::container::small_vector<int, 8>> ends(sheet.points.size());
  for (const auto& [a, b, c] : sheet.triangles) {
    mesh.triangles.push_back({2 * a, 2 * b, 2 * c});
    mesh.triangles.push_back({2 * a + 1, 2 * c + 1, 2 * b + 1});
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)})
      ends[from].push_back(to);
  }
  for (int from = 0; from < std::ssize(ends); ++from) {
    for (const int to : ends[from]) {
      if (std::ranges::count(ends[to], from) > 0) continue;
      mesh.triangles.push_back({2 * to, 2 * from, 2 * from + 1});
      mesh.triangles.push_back({2 * to, 2 * from + 1, 2 * to + 1});
    }
  }
  mesh.face_outwards();
  return mesh;
}

/// Nothing if it misses the chip's volume and a finer detail is left to try.
std::optional<Mesh> solid_at(const Engagement& engagement, Detail detail) {
  const std::vector<ChipRow> rows = trace_chip(engagement, detail);
  Box bounds(Vec3::Zero());
  for (const ChipRow& row : rows) {
    for (const Stretch& stretch : row.stretches) {
      for (const Bite& bite : stretch.bites) bounds.extend(bite.outer);
    }
  }
  const double gap = least_mesh_gap(bounds);
  std::vector<Sheet> sheets;
  const ChipPieces found = pieces_of(rows, engagement.lines());
  sheets.reserve(found.pieces.size());
  for (const auto& piece : found.pieces) sheets.push_back(untangled(sheet_of(piece, rows, gap), gap));
  const auto solid_of = [&](const auto& changed) {
    Mesh solid;
    for (const Sheet& sheet : sheets) solid.append(thickened(changed(sheet), gap));
    part_degenerate_points(solid, gap);
    return solid;
  };

  Mesh solid = solid_of(std::identity());
  const double volume =
      integrate_strips(rows, [](const ChipRow& row) { return row.volume_rate; }) - found.scraped_volume;
  const auto keeps_volume = [&](const Mesh& mesh) {
    return std::abs(mesh.volume() - volume) <= 0.005 * volume;
  };
  if (detail == Detail::solid && !keeps_volume(solid)) return std::nullopt;
  if (solid.triangles.size() * engagement.pass().track().teeth() <= kMostTriangles) return solid;
  // Chords cut the top off a chip's depth, so the coarsest that keeps its volume is taken.
  for (const double depth_share : {0.005, 0.0015}) {
    Mesh smaller = solid_of([&](const Sheet& sheet) {
      return coarser(sheet, engagement.radius() / 2000, depth_share, gap, engagement.watcher());
    });
    if (keeps_volume(smaller)) return smaller;
  }
  return solid;
}

}  // namespace

Mesh chip_solid(const Engagement& engagement) {
  std::optional<Mesh> solid = solid_at(engagement, Detail::solid);
  if (!solid) solid = solid_at(engagement, Detail::fine_solid);
  return std::move(solid).value_or(Mesh());
}

std::vector<float> chip_thicknesses(const Mesh& chips) {
  std::vector<float> thicknesses(chips.points.size());
  for (size_t i = 0; i < thicknesses.size(); ++i)
    thicknesses[i] = (chips.points[i] - chips.points[i ^ 1U]).norm();
  return thicknesses;
}

}  // namespace millscape
