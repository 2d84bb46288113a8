#include "sim/roughness/simulated.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "sim/surface/relief.h"

namespace millscape {
namespace {

constexpr int kTracesAlong = 36;
constexpr int kTracesAcross = 7;
constexpr double kMostTracePoints = 1e5;

double longest_feed(const Scene& scene) {
  return std::ranges::max(scene.cuts, {}, &Cut::feed_per_rev).feed_per_rev;
}

double longest_pitch(const Scene& scene) {
  return std::ranges::max(scene.cuts, {}, &Cut::row_pitch).row_pitch();
}

/// Gives traces of at least a length, with points at most a step apart.
using Sampler = std::function<HeightMap(double length, double step)>;

/// A first look, over a few of the longest marks that there can be, finds the cut-off.
ProfileRoughness roughness_from(const Sampler& sample, const std::vector<double>& places, double longest_mark,
                                double finest_mark, const Filtering& filtering) {
  const Cutoff cutoff =
      filtering.cutoff
          ? Cutoff{*filtering.cutoff, "as given"}
          : choose_cutoff(sample(6 * longest_mark, std::max(finest_mark / 24, longest_mark / 400)));
  const double length = trace_length(cutoff.length, filtering.sections.value_or(kStandardSections));
  double step = short_cutoff_for(cutoff.length) / 5;
  for (const double finest : {filtering.short_cutoff.value_or(0), filtering.stylus_radius.value_or(0)})
    step = finest > 0 ? std::min(step, finest / 5) : step;
  return profile_roughness(sample(length, std::max(step, length / kMostTracePoints)), places, cutoff,
                           filtering);
}

Eigen::Index points_over(double length, double step) { return std::lround(std::ceil(length / step - 1e-6)); }

}  // namespace

ProfileRoughness roughness_along_feed(const Scene& scene, const SurfaceFigures& figures) {
  const Window window = shown_window(scene);
  const double period = repeat_across(scene, window.across).period;
  const double width = period > 0 ? std::min(period, length_of(window.across)) : length_of(window.across);
  // Without a period, steps of the golden ratio keep the traces from falling in with the marks.
  std::vector<double> places;
  for (int trace = 0; trace < kTracesAlong; ++trace) {
    const double share =
        period > 0 ? (trace + 0.5) / kTracesAlong : std::fmod((trace + 0.5) * std::numbers::phi, 1);
    places.push_back(window.across[0] + share * width);
  }
  places.insert(places.end(), {figures.highest_place.y(), figures.lowest_place.y()});

  const auto sample = [&](double length, double step) {
    const Relief relief(scene, {window.along[0], window.along[0] + length + step}, window.across);
    HeightMap traces{
        Eigen::ArrayXXd(points_over(length, step), places.size()), {step, 1}, {window.along[0], 0}};
    tbb::parallel_for(Eigen::Index{0}, traces.ny(), [&](Eigen::Index trace) {
      const Relief::Trace row = relief.trace(places[trace]);
      for (Eigen::Index i = 0; i < traces.nx(); ++i)
        traces.heights(i, trace) = row.height_at(traces.place(i, 0).x());
    });
    return traces;
  };
  ProfileRoughness roughness =
      roughness_from(sample, places, longest_feed(scene), scene.last_cut().feed_per_tooth(), scene.roughness);
  roughness.extra_traces = 2;
  return roughness;
}

ProfileRoughness roughness_across_feed(const Scene& scene) {
  const Window window = shown_window(scene);
  const Interval along{window.along[0], window.along[0] + longest_feed(scene)};
  const Repeat repeat = repeat_across(scene, window.across);
  // The count is prime to most numbers of teeth, so that the traces meet the marks in different phases.
  std::vector<double> places(kTracesAcross);
  for (int trace = 0; trace < kTracesAcross; ++trace)
    places[trace] = std::lerp(along[0], along[1], static_cast<double>(trace) / kTracesAcross);

  const auto sample = [&](double length, double most_step) {
    const double traced = repeat.period > 0 ? std::min(repeat.period, length) : length;
    const Eigen::Index rows = points_over(traced, most_step);
    const double step = traced / static_cast<double>(rows);
    const Relief relief(scene, along, {window.across[0], window.across[0] + traced});
    HeightMap traces{Eigen::ArrayXXd(points_over(length, step), places.size()),
                     {step, 1},
                     {window.across[0] + step / 2, 0}};
    tbb::parallel_for(Eigen::Index{0}, rows, [&](Eigen::Index first) {
      const Relief::Trace row = relief.trace(traces.place(first, 0).x());
      for (Eigen::Index i = first, periods = 0; i < traces.nx(); i += rows, ++periods) {
        for (int trace = 0; trace < kTracesAcross; ++trace)
          traces.heights(i, trace) =
              row.height_at(places[trace] - static_cast<double>(periods) * repeat.shift);
      }
    });
    return traces;
  };
  // A smooth edge's marks run along its helix, and are far apart along the axis if at all.
  const double pitch = longest_pitch(scene) > 0 ? longest_pitch(scene) : 4;
  return roughness_from(sample, places, pitch,
                        scene.is_raster() ? pitch : pitch / scene.last_cut().cutter.teeth, scene.roughness);
}

HeightMap areal_sample(const Scene& scene) {
  constexpr Eigen::Index kSide = 384;
  const Window window = shown_window(scene);
  const double revolutions = std::max(2, 12 / scene.last_cut().cutter.teeth);
  const double length = scene.window_along ? length_of(window.along) : revolutions * longest_feed(scene);
  const double period = repeat_across(scene, window.across).period;
  const double span = length_of(window.across);
  const double width = longest_pitch(scene) > 0 && period > 0 ? std::min(span, 3 * period) : span;

  // A filter needs the surface beyond the sample too, which a surface that repeats can give.
  const double margin = feed_period(scene) > 0 ? scene.roughness.cutoff.value_or(0) / 2 : 0;
  const Eigen::Index extra = std::min<Eigen::Index>(std::lround(margin / length * kSide), 8 * kSide);
  const double beyond = static_cast<double>(extra) * length / kSide;
  const Relief relief(scene, {window.along[0] - beyond, window.along[0] + length + beyond},
                      {window.across[0], window.across[0] + width});
  const HeightMap map = scale_limited(relief.height_map(kSide + 2 * extra, kSide), scene.roughness);
  return {map.heights.middleRows(extra, kSide), map.step, map.place(extra, 0)};
}

}  // namespace millscape
