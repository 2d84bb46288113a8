#include "sim/texture/cutoff.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/texture/distribution.h"
#include "sim/texture/filters.h"
#include "sim/texture/fourier.h"

namespace millscape {
namespace {

struct SettingClass {
  double cutoff;
  double most_spacing;
  double most_ra;
};

constexpr std::array<SettingClass, 7> kClasses{{{0.025, 0.013, 0},
                                                {0.08, 0.04, 2e-5},
                                                {0.25, 0.13, 1e-4},
                                                {0.8, 0.4, 2e-3},
                                                {2.5, 1.3, 1e-2},
                                                {8, 4, 1e9},
                                                {25, 13, 1e9}}};

/// For each lag in steps, the correlation of the profiles with themselves where they overlap.
Eigen::ArrayXd correlations(const Eigen::ArrayXXd& profiles) {
  const Eigen::Index count = profiles.rows();
  const Eigen::ArrayXXd heights = profiles.isNaN().select(0, profiles);
  Eigen::ArrayXXcd spectra = Eigen::ArrayXXcd::Zero(fast_size(2 * count), profiles.cols());
  spectra.topRows(count) = heights;
  transform_columns(spectra);
  Eigen::ArrayXXcd products = spectra.abs2().rowwise().sum();
  transform_columns(products, true);

  const Eigen::ArrayXd energies = heights.square().rowwise().sum();
  Eigen::ArrayXd values(count * 2 / 3);
  double early = energies.sum();
  double late = early;
  for (Eigen::Index lag = 0; lag < values.size(); ++lag) {
    values[lag] = products(lag, 0).real() / std::sqrt(early * late);
    early -= energies[count - 1 - lag];
    late -= energies[lag];
  }
  return values;
}

double ra_with(const HeightMap& profiles, double cutoff) {
  const Eigen::ArrayXXd roughness = profiles.heights - low_pass(profiles, {cutoff, 0}).heights;
  return valid_mean(roughness.abs());
}

}  // namespace

std::optional<double> mark_spacing(const HeightMap& profiles) {
  constexpr double kLeastLikeness = 0.5;
  const Eigen::ArrayXXd heights = detrended(profiles.heights, 2);
  if (profiles.nx() < 16 || !(valid_mean(heights.square()) > kFlatRms * kFlatRms)) return std::nullopt;
  const Eigen::ArrayXd values = correlations(heights);
  // The top of each hill after the first.
  std::vector<Eigen::Index> tops;
  for (Eigen::Index lag = 1; lag < values.size(); ++lag) {
    if (values[lag] > 0 && values[lag - 1] <= 0) tops.push_back(lag);
    if (!tops.empty() && values[lag] > values[tops.back()]) tops.back() = lag;
  }
  std::erase(tops, values.size() - 1);

  const auto first =
      std::ranges::find_if(tops, [&](Eigen::Index top) { return values[top] >= kLeastLikeness; });
  if (first == tops.end()) return std::nullopt;
  return static_cast<double>(*first) * profiles.step.x();
}

Cutoff choose_cutoff(const HeightMap& profiles) {
  if (const auto spacing = mark_spacing(profiles); spacing && *spacing <= kClasses.back().most_spacing) {
    // A spacing on a class's border, as round feeds give, is known only to a step.
    const double least = *spacing - 0.6 * profiles.step.x();
    return {std::ranges::lower_bound(kClasses, least, {}, &SettingClass::most_spacing)->cutoff,
            fmt::format("for marks {:.2g} mm apart", *spacing), spacing};
  }
  const HeightMap level{detrended(profiles.heights, 1), profiles.step};
  double cutoff = 0.8;
  for (int round = 0; round < 3; ++round) {
    const double ra = ra_with(level, cutoff);
    if (!(ra > kFlatRms)) return {cutoff, "by default, as the profiles are flat"};
    cutoff = std::ranges::lower_bound(kClasses, std::min(ra, 1.0), {}, &SettingClass::most_ra)->cutoff;
  }
  return {cutoff, "for its Ra, as no marks repeat"};
}

std::optional<double> cutoff_within(double length) {
  const auto* const longer =
      std::ranges::upper_bound(kClasses, length * (1 + 1e-9), {}, &SettingClass::cutoff);
  return longer == kClasses.begin() ? std::nullopt : std::optional(longer[-1].cutoff);
}

double short_cutoff_for(double cutoff) {
  return cutoff > 8 ? 0.08 : cutoff > 2.5 ? 0.025 : cutoff > 0.8 ? 0.008 : std::min(0.0025, cutoff / 30);
}

}  // namespace millscape
