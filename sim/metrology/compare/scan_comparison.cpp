#include "sim/metrology/compare/scan_comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/metrology/compare/basins.h"
#include "sim/metrology/compare/scale.h"
#include "sim/metrology/texture/filters.h"
#include "sim/surface/figures.h"

namespace millscape {
namespace {

/// Single missing points would part cells: they take their neighbours' height.
HeightMap patched(HeightMap map) {
  const Eigen::ArrayXXd is_valid = map.heights.isFinite().cast<double>();
  const Vec2 reach = 6 * map.step;
  const Eigen::ArrayXXd weights = low_pass({is_valid, map.step}, reach).heights;
  const Eigen::ArrayXXd sums =
      low_pass({map.heights.isNaN().select(0, map.heights), map.step}, reach).heights;
  map.heights = (map.heights.isNaN() && weights > 0.5).select(sums / weights, map.heights);
  return map;
}

/// A scan turned on to the simulation's axes, counting from its own middle, with steps of a share of its own.
HeightMap turned(const HeightMap& scan, const Placement& placement, double step_share) {
  constexpr double kMostPoints = 3e6;
  if (scan.is_profile()) return {scan.heights, scan.step, scan.origin - scan.bounds().center()};
  const Eigen::Matrix2d rotation = placement.rotation();
  const Vec2 size = rotation.cwiseAbs() * (scan.bounds().sizes() - scan.step);
  Vec2 step = step_share * (rotation.cwiseAbs2() * scan.step);
  step *= std::max(1.0, std::sqrt(size.prod() / step.prod() / kMostPoints));
  const Vec2 counts = size.cwiseQuotient(step).array().round() + 1;
  HeightMap map{Eigen::ArrayXXd(std::lround(counts.x()), std::lround(counts.y())), step,
                -(counts.array() - 1) * step.array() / 2};
  for (Eigen::Index y = 0; y < map.ny(); ++y) {
    for (Eigen::Index x = 0; x < map.nx(); ++x)
      map.heights(x, y) =
          scan.height_between(scan.bounds().center() + rotation.transpose() * map.place(x, y));
  }
  return map;
}

/// The model on a scan's own points.
HeightMap model_on(HeightMap scan, const ModelHeights& model, const Placement& placement) {
  const Eigen::Affine2d motion = placement.motion() * Eigen::Translation2d(-scan.bounds().center());
  for (Eigen::Index y = 0; y < scan.ny(); ++y) {
    for (Eigen::Index x = 0; x < scan.nx(); ++x)
      scan.heights(x, y) = 0 * scan.heights(x, y) + model.at(motion * scan.place(x, y));
  }
  return scan;
}

using BasinsByTooth = std::map<int, std::vector<Basin>>;

/// Each basin goes to the tooth whose simulated mark lies under its lowest point.
BasinsByTooth basins_by_tooth(const Scene& scene, const HeightMap& scan, const ModelHeights& model,
                              const ScanComparison& comparison) {
  const Cut& cut = scene.last_cut();
  const Placement& placement = comparison.placement;
  const Vec2 marks = comparison.trace_axis == 1 ? Vec2(model.mark_size().y() / 10, 0) : model.mark_size();
  const double cusp = std::pow(cut.feed_per_tooth(), 2) / (8 * cut.cutter.radius());
  constexpr double kStepShare = 0.5;
  BasinsByTooth by_tooth;
  // Points between the measured ones average no noise away.
  const double noise = comparison.noise / (scan.is_profile() ? 1 : kStepShare);
  for (const Basin& basin :
       find_basins(turned(patched(scan), placement, kStepShare), marks, cusp / 8, noise)) {
    const Vec2 on_scan =
        scan.is_profile() ? basin.lowest : Vec2(placement.rotation().transpose() * basin.lowest);
    if (const auto tooth = model.tooth_at(placement.motion() * on_scan)) by_tooth[*tooth].push_back(basin);
  }
  return by_tooth;
}

template <class Size>
std::optional<double> median_size(const std::vector<Basin>& basins, const Size& size_of) {
  const bool any_whole = std::ranges::any_of(
      basins, [](const Basin& basin) { return basin.whole_along_x && basin.whole_along_y; });
  std::vector<double> sizes;
  for (const Basin& basin : basins) {
    const std::optional<double> size =
        basin.whole_along_x && basin.whole_along_y == any_whole ? size_of(basin) : std::nullopt;
    if (size) sizes.push_back(*size);
  }
  const auto spread = spread_of(sizes);
  return spread ? std::optional(spread->median) : std::nullopt;
}

/// E, from the nearest whole basin of the tooth before: of two rows that are equally near, the lower.
std::optional<double> shift_of(const Basin& basin, const std::vector<Basin>& earlier, double feed) {
  const Basin& nearest = *std::ranges::min_element(earlier, {}, [&](const Basin& other) {
    const Vec2 apart = other.lowest - basin.lowest;
    return basin.whole_along_y ? std::abs(apart.y()) + 0.1 * apart.y() + 0.1 * std::abs(apart.x())
                               : std::abs(apart.x());
  });
  if (!nearest.whole_along_x || nearest.whole_along_y != basin.whole_along_y) return std::nullopt;
  const double turns = (basin.lowest.x() - nearest.lowest.x()) / feed;
  return (turns - std::floor(turns)) * std::abs(feed);
}

std::vector<SizeComparison> compare_map_cells(const Scene& scene, const BasinsByTooth& found, double feed) {
  std::vector<MeasuredCell> cells;
  for (auto own = found.begin(); own != found.end(); ++own) {
    const std::vector<Basin>& earlier = std::prev(own == found.begin() ? found.end() : own)->second;
    const auto length = [](const Basin& basin) { return std::optional(basin.length); };
    const auto width = [](const Basin& basin) {
      return basin.whole_along_y ? std::optional(basin.width) : std::nullopt;
    };
    const auto shift = [&](const Basin& basin) {
      return found.size() > 1 ? shift_of(basin, earlier, feed) : std::nullopt;
    };
    cells.push_back({own->first,
                     {},
                     {},
                     {median_size(own->second, length), median_size(own->second, width),
                      median_size(own->second, shift)}});
  }
  return compare_cells(scene, cells);
}

/// A trace shows only the chords that it crosses, so the simulation's are taken from the same trace.
std::vector<SizeComparison> compare_trace_cells(const Scene& scene, const BasinsByTooth& found,
                                                BasinsByTooth simulated, const ScanComparison& comparison) {
  const auto chord = [](const Basin& basin) { return std::optional(basin.length); };
  std::vector<SizeComparison> rows;
  for (const auto& [tooth, basins] : found) {
    const auto measured = median_size(basins, chord);
    auto own = median_size(simulated[tooth], chord);
    if (own) *own /= comparison.placement.scale[comparison.trace_axis];
    if (measured)
      rows.push_back(
          {tooth, static_cast<size_t>(comparison.trace_axis), scene.last_cut().feed_per_rev, *measured, own});
  }
  return rows;
}

/// Whether the fit would be clearly worse if a scale were 2% off.
bool shows_scale(const ScanPoints& points, const ModelHeights& model, const Placement& placement, int axis) {
  const double misfit = points.rms_misfit(model, placement);
  return std::ranges::all_of(std::array{0.98, 1.02}, [&](double factor) {
    Placement stretched = placement;
    stretched.scale[axis] *= factor;
    const double gain = std::pow(points.rms_misfit(model, stretched), 2) - misfit * misfit;
    return gain > 8 * misfit * misfit / static_cast<double>(points.heights().size()) + 1e-20;
  });
}

/// By the scan's own periods. Where it shows none, by the placement's scale, but only if the model explains
/// the scan: one with the wrong runout is stretched to fit as best it can.
ScanScales scales_of(const Scene& scene, const HeightMap& scan, const ModelHeights& model,
                     const Placement& placement) {
  const ScanPoints points(scan, 100'000);
  if (!(points.correlation(model, placement) > kLeastCorrelation)) return {};
  const double rms = points.rms();
  const bool is_explained = points.rms_misfit(model, placement) < 1.3 * noise_of(scan) + 0.01 * rms;
  const HeightMap whole = patched(scan);
  ScanScales scales;
  // A smooth edge's marks have no spacing across the feed: they only slant.
  for (int axis = 0; axis < (scene.last_cut().row_pitch() > 0 ? 2 : 1); ++axis) {
    scales[axis] = is_explained && shows_scale(points, model, placement, axis)
                       ? placement.scale[axis]
                       : scale_by_period(scene, whole, placement, axis);
  }
  return scales;
}

ScanComparison comparison_with(const Scene& scene, const HeightMap& scan, const ModelHeights& model,
                               const Placement& placement, const ScanScales& scales) {
  ScanComparison comparison;
  comparison.scales = scales;
  comparison.placement = placement;
  comparison.noise = noise_of(scan);
  if (scan.is_profile()) comparison.trace_axis = std::abs(std::sin(placement.turn_rad)) > 0.5 ? 1 : 0;
  const HeightMap simulated = model_on(scan, model, placement);
  const HeightMap difference = levelled({scan.heights - simulated.heights, scan.step, scan.origin});
  const HeightMap measured{simulated.heights + difference.heights, scan.step, scan.origin};
  comparison.measured = turned(measured, placement, 1);
  comparison.simulated = turned(simulated, placement, 1);
  comparison.rms_difference = std::sqrt(valid_mean(difference.heights.square()));

  comparison.correlation = ScanPoints(scan, 100'000).correlation(model, placement);

  const BasinsByTooth found = basins_by_tooth(scene, measured, model, comparison);
  for (const auto& [tooth, basins] : found) comparison.cells_found += static_cast<int>(basins.size());
  const double feed = model.feed_sign() * scene.last_cut().feed_per_rev * scales[0].value_or(1);
  comparison.sizes = scan.is_profile()
                         ? compare_trace_cells(
                               scene, found, basins_by_tooth(scene, simulated, model, comparison), comparison)
                         : compare_map_cells(scene, found, feed);
  return comparison;
}

}  // namespace

void check_can_place(const Scene& scene, const HeightMap& scan) {
  if (scene.stock_file)
    throw InputError(
        "a scan can be laid only on the surface of a block: remove stock.file, and scan where the cut is "
        "whole",
        {"stock.file", "", 0});
  if (scan.heights.size() - scan.missing() < 50 || (!scan.is_profile() && std::min(scan.nx(), scan.ny()) < 4))
    throw InputError("the scan has too few points to be laid on the simulation");
  const double size = scan.bounds().sizes().maxCoeff();
  const double feed = scene.last_cut().feed_per_tooth();
  if (size < feed || size > 1000) {
    throw InputError(fmt::format(
        "the scan is {:.3g} mm long, but the scene's marks are {:.3g} mm apart: is its unit right?", size,
        feed));
  }
}

ScanComparison compare_placed_scan(const Scene& scene, const HeightMap& scan, const Placement& placement) {
  const ModelHeights model(scene, ScanPoints(scan, 3).extent());
  return comparison_with(scene, scan, model, placement, scales_of(scene, scan, model, placement));
}

ScanComparison compare_scan(const Scene& scene, const HeightMap& scan, Scaling scaling) {
  check_can_place(scene, scan);
  const ScanPoints points(scan, 8000);
  const ModelHeights model(scene, points.extent());
  const Placement likeliest = likely_placements(scan, points, model, scaling).front();
  const ScanPoints many(scan, 30'000);
  Placement placement = settled(likeliest, many, model, scaling);
  const ScanScales scales = scales_of(scene, scan, model, placement);
  if (const Vec2 shown(scales[0].value_or(1), scales[1].value_or(1));
      scaling != Scaling::none && shown != placement.scale) {
    placement.scale = shown;
    placement = settled(placement, many, model, Scaling::none);
  }
  return comparison_with(scene, scan, model, placement, scales);
}

}  // namespace millscape
