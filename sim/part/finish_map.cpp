#include "sim/part/finish_map.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "sim/surface/row.h"

namespace millscape {
namespace {

struct MachinedFacet {
  int triangle;
  Vec3 centre;
  double area;
  /// Facets that share this have a like finish, if they lie close together: their tool, their feed, the way
  /// that they face, and how the path bends.
  std::array<int, 6> kind;
};

struct FinishPatch {
  std::vector<const MachinedFacet*> facets;
  double area = 0;
  Vec3 moment = Vec3::Zero();
};

std::vector<MachinedFacet> machined_facets(const Scene& scene, const PartSurface& surface) {
  std::vector<MachinedFacet> facets;
  for (int index = 0; index < std::ssize(surface.strokes); ++index) {
    const Stroke* stroke = surface.strokes[index];
    if (stroke == nullptr) continue;
    const auto corner = [&](int which) -> Vec3 {
      return surface.mesh.points[surface.mesh.triangles[index][which]].cast<double>();
    };
    const Vec3 twice_area = (corner(1) - corner(0)).cross(corner(2) - corner(0));
    const Vec3 centre = (corner(0) + corner(1) + corner(2)) / 3;
    const Vec3 normal = twice_area.normalized();
    const Eigen::Array3i facing = (1.3 * normal).array().round().cast<int>();
    const bool is_in_bend = stroke->arc && stroke->arc->axis == 2 && is_wall_face(normal);
    const double bend = is_in_bend ? (centre.head<2>() - stroke->arc->centre).norm() /
                                         scene.cuts[stroke->tool].cutter.diameter
                                   : 1e9;
    facets.push_back(
        {index,
         centre,
         twice_area.norm() / 2,
         {stroke->tool,
          stroke->has_marks() ? static_cast<int>(std::lround(8 * std::log(stroke->feed_per_rev))) : 1000,
          facing.x(), facing.y(), normal.z() > 0.995 ? 2 : facing.z(), bend < 2 ? 1 : 0}});
  }
  return facets;
}

/// Those of one kind within each cube of a lattice, from the largest down.
std::vector<FinishPatch> patches_of(const std::vector<MachinedFacet>& facets, const Vec3& corner,
                                    double cube) {
  std::map<std::pair<std::array<int, 3>, std::array<int, 6>>, FinishPatch> found;
  for (const MachinedFacet& facet : facets) {
    const Eigen::Array3i place = ((facet.centre - corner) / cube).array().floor().cast<int>();
    FinishPatch& patch = found[{{place.x(), place.y(), place.z()}, facet.kind}];
    patch.facets.push_back(&facet);
    patch.area += facet.area;
    patch.moment += facet.area * facet.centre;
  }
  std::vector<FinishPatch> patches;
  patches.reserve(found.size());
  for (auto& [key, patch] : found) patches.push_back(std::move(patch));
  std::ranges::stable_sort(patches, {}, [](const FinishPatch& patch) { return -patch.area; });
  return patches;
}

/// The greatest and the negated least depth of a row's marks. A small probe may wrap round a step, so those
/// on a face that looks another way do not count.
Interval reach_of(const Row& row, const Bend& bend, const Vec3& normal) {
  constexpr double kLeastCosine = 0.75;
  Interval reach;
  reach.fill(-std::numeric_limits<double>::infinity());
  for (const std::span<const Sample> run : runs_of(row)) {
    if (bend.at((run.front().x + run.back().x) / 2, row.v).normal.dot(normal) < kLeastCosine) continue;
    reach = {std::max(reach[0], extreme_of(run, 1).y()), std::max(reach[1], -extreme_of(run, -1).y())};
  }
  return reach;
}

/// From its chart's rows, and a few more about the highest and the lowest. NaN if it is all void.
double sampled_h_max(const Job& job, const Vec3& normal) {
  constexpr int kHalvings = 4;
  const Window& window = job.surface.measured;
  const CarvedWindow carved = carve_window(job, job.surface, window);
  std::map<double, Interval> rows;
  const auto add = [&](double v) {
    rows[v] = reach_of(trace_row(carved.stock, carved.chart, v, window.along), *job.surface.bend, normal);
  };
  for (const double seed : carved.chart.seeds) add(seed);
  double h_max = 0;
  for (const int side : {0, 1}) {
    const auto extreme = [&] {
      return std::ranges::max_element(rows, {}, [&](const auto& row) { return row.second[side]; });
    };
    for (int round = 0; round < kHalvings; ++round) {
      const auto best = extreme();
      if (best != rows.begin()) add((std::prev(best)->first + best->first) / 2);
      if (std::next(best) != rows.end()) add((std::next(best)->first + best->first) / 2);
    }
    h_max += extreme()->second[side];
  }
  return std::isfinite(h_max) ? h_max : std::nan("");
}

FinishMap::Sample sample_of(const Scene& scene, const Swaths& swaths, const PartSurface& surface,
                            const FinishPatch& patch) {
  const MachinedFacet& middle = **std::ranges::min_element(patch.facets, {}, [&](const MachinedFacet* facet) {
    return (facet->centre - patch.moment / patch.area).norm();
  });
  FinishMap::Sample sample{middle.centre, surface.strokes[middle.triangle], patch.area};
  const auto touch = sample.stroke->has_marks() ? nearest_on_part(swaths, middle.centre) : std::nullopt;
  if (!touch || touch->swath == nullptr || !touch->swath->stroke->has_marks()) return sample;
  const PathProbe probe =
      place_path_probe(scene, swaths, "sample", *touch, least_probe_size(scene, *touch), 8);
  return {touch->point, probe.stroke, patch.area,
          probe.simulation ? sampled_h_max(probe.simulation->job(), touch->normal) : std::nan(""),
          probe.cusp};
}

}  // namespace

FinishMap map_finish(const Scene& scene, const Swaths& swaths, const PartSurface& surface) {
  const std::vector<MachinedFacet> facets = machined_facets(scene, surface);
  const Box& stock = swaths.job().blank.box;
  const auto wanted = static_cast<size_t>(scene.program->finish_samples);
  // A patch of a few voxels is only a sliver along an edge.
  const double least_area = 6 * scene.voxel * scene.voxel;
  std::vector<FinishPatch> patches;
  for (int round = 0; round < 40 && patches.size() < wanted; ++round) {
    const double cube = 1.1 * stock.sizes().maxCoeff() * std::pow(0.85, round);
    // The lattice keeps clear of the round numbers at which faces lie.
    patches = patches_of(facets, stock.min().array() - 0.0371 * cube, cube);
    std::erase_if(patches, [&](const FinishPatch& patch) { return patch.area < least_area; });
    if (cube < 8 * scene.voxel) break;
  }
  patches.resize(std::min(patches.size(), 2 * wanted));

  std::vector<std::pair<FinishMap::Sample, const FinishPatch*>> sampled(patches.size());
  Progress progress("mapping the finish", static_cast<double>(patches.size()), swaths.job().watcher);
  tbb::parallel_for(size_t{0}, patches.size(), [&](size_t index) {
    sampled[index] = {sample_of(scene, swaths, surface, patches[index]), &patches[index]};
    progress.advance(1);
  });
  std::ranges::stable_sort(
      sampled, {}, [](const auto& one) { return std::isnan(one.first.h_max) ? 1 : -one.first.height(); });

  FinishMap map{{}, std::vector(surface.strokes.size(), -1)};
  for (const MachinedFacet& facet : facets) map.unsampled_area += facet.area;
  for (const auto& [sample, patch] : sampled) {
    for (const MachinedFacet* facet : patch->facets)
      map.patches[facet->triangle] = static_cast<int>(map.samples.size());
    map.samples.push_back(sample);
    map.unsampled_area = std::max(map.unsampled_area - patch->area, 0.0);
  }
  return map;
}

}  // namespace millscape
