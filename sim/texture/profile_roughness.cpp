#include "sim/texture/profile_roughness.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "sim/texture/filters.h"

namespace millscape {
namespace {

/// The mean length of the profile's elements. Hills and dales count if they reach a tenth of Rp and of Rv.
double mean_spacing(const Eigen::ArrayXd& heights, double least_hill, double least_dale, double step) {
  std::vector<double> starts;
  double crossing = 0;
  int side = 0;
  for (Eigen::Index i = 1, last = 0; i < heights.size(); ++i) {
    if (std::isnan(heights[i])) continue;
    if (heights[i] > 0 && heights[last] <= 0)
      crossing = std::lerp(static_cast<double>(last), static_cast<double>(i),
                           heights[last] / (heights[last] - heights[i]));
    if (heights[i] > least_hill && side < 0) starts.push_back(crossing);
    side = heights[i] > least_hill ? 1 : heights[i] < -least_dale ? -1 : side;
    last = i;
  }
  return starts.size() < 2 ? kUndefined
                           : step * (starts.back() - starts.front()) / static_cast<double>(starts.size() - 1);
}

TraceRoughness trace_roughness(const Eigen::ArrayXd& heights, int sections, double step) {
  Eigen::ArrayXXd extremes(sections, 2);
  for (int section = 0; section < sections; ++section) {
    const Eigen::Index from = section * heights.size() / sections;
    const auto part = heights.segment(from, (section + 1) * heights.size() / sections - from);
    extremes.row(section) << part.maxCoeff<Eigen::PropagateNumbers>(),
        -part.minCoeff<Eigen::PropagateNumbers>();
  }
  const double rp = valid_mean(extremes.col(0));
  const double rv = valid_mean(extremes.col(1));
  const Distribution all(heights);
  return {0,
          all.mean_distance(),
          all.rms(),
          rp + rv,
          all.highest() - all.lowest(),
          all.skewness(),
          all.kurtosis(),
          all.rms() > kFlatRms ? mean_spacing(heights, rp / 10, rv / 10, step) : kUndefined,
          all.core()};
}

}  // namespace

ProfileRoughness profile_roughness(const HeightMap& traces, const std::vector<double>& places,
                                   const Cutoff& cutoff, const Filtering& filtering) {
  const double step = traces.step.x();
  const double cutoff_steps = cutoff.length / step;
  const double wanted_short = filtering.short_cutoff.value_or(short_cutoff_for(cutoff.length));
  const auto fitting =
      static_cast<int>(std::min((static_cast<double>(traces.nx()) + 0.5) / cutoff_steps - 1, 1e6));
  // Points further apart than a third of λs have filtered more than it would.
  ProfileRoughness result{cutoff,
                          wanted_short >= 3 * step ? wanted_short : 0,
                          filtering.stylus_radius.value_or(0),
                          step,
                          std::clamp(fitting, 1, filtering.sections.value_or(kStandardSections)),
                          {},
                          0,
                          {}};

  const HeightMap primary =
      low_pass({detrended(under_stylus(traces.heights, step, result.stylus_radius), 1), traces.step},
               {result.short_cutoff, 0});
  const Eigen::Index count = std::min<Eigen::Index>(std::lround(result.sections * cutoff_steps), traces.nx());
  const Eigen::Index first = (traces.nx() - count) / 2;
  const Eigen::ArrayXXd roughness =
      (primary.heights - low_pass(primary, {cutoff.length, 0}).heights).middleRows(first, count);

  std::vector<Eigen::Index> kept;
  for (Eigen::Index trace = 0; trace < roughness.cols(); ++trace) {
    if (2 * roughness.col(trace).isNaN().count() <= count) kept.push_back(trace);
  }
  result.traces.resize(kept.size());
  tbb::parallel_for(size_t{0}, kept.size(), [&](size_t i) {
    result.traces[i] = trace_roughness(roughness.col(kept[i]), result.sections, step);
    result.traces[i].place = places[kept[i]];
  });
  if (kept.empty()) return result;
  const Eigen::Index worst =
      kept[std::ranges::max_element(result.traces, {}, &TraceRoughness::ra) - result.traces.begin()];
  for (Eigen::Index i = 0; i < count; ++i)
    result.worst_profile.emplace_back(traces.place(first + i, 0).x(), roughness(i, worst));
  return result;
}

std::optional<ProfileRoughness> roughness_of_rows(const HeightMap& map, const Filtering& filtering) {
  constexpr Eigen::Index kMostTraces = 256;
  constexpr double kLeastSteps = 8;
  const Eigen::Index stride = (map.ny() + kMostTraces - 1) / kMostTraces;
  const HeightMap traces{map.heights(Eigen::all, Eigen::seq(stride / 2, Eigen::last, stride)), map.step,
                         map.origin};
  std::vector<double> places;
  for (Eigen::Index trace = 0; trace < traces.ny(); ++trace)
    places.push_back(map.place(0, stride / 2 + trace * stride).y());

  const double length = map.bounds().sizes().x();
  Cutoff cutoff = filtering.cutoff ? Cutoff{*filtering.cutoff, "as given"} : choose_cutoff(traces);
  if (!filtering.cutoff && trace_length(cutoff.length, 1) > length * (1 + 1e-9)) {
    cutoff.reason =
        fmt::format("the longest that fits; the standard asks for {:g} mm {}", cutoff.length, cutoff.reason);
    cutoff.length = cutoff_within(length / 2).value_or(length);
  }
  if (trace_length(cutoff.length, 1) > length + map.step.x() || cutoff.length < kLeastSteps * map.step.x())
    return std::nullopt;
  ProfileRoughness roughness = profile_roughness(traces, places, cutoff, filtering);
  return roughness.traces.empty() ? std::nullopt : std::optional(std::move(roughness));
}

}  // namespace millscape
