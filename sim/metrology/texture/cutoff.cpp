#include "sim/metrology/texture/cutoff.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/metrology/texture/distribution.h"
#include "sim/metrology/texture/filters.h"

namespace millscape {
namespace {

struct SettingClass {
  double cutoff;
  double most_spacing;  ///< By ISO 4288.
  double most_ra_um;    ///< By both standards.
  double most_rz_um;    ///< By ISO 21920-3, whose Sc1 to Sc5 are all but the first and the last.
};

constexpr std::array<SettingClass, 7> kClasses{{{0.025, 0.013, 0, 0},
                                                {0.08, 0.04, 0.02, 0.16},
                                                {0.25, 0.13, 0.1, 0.8},
                                                {0.8, 0.4, 2, 16},
                                                {2.5, 1.3, 10, 80},
                                                {8, 4, 1e9, 1e9},
                                                {25, 13, 1e9, 1e9}}};

double cutoff_for(const RoughnessLimit& limit) {
  return std::ranges::lower_bound(kClasses, std::min(limit.value_um * (1 - 1e-12), 1e3), {},
                                  limit.is_rz ? &SettingClass::most_rz_um : &SettingClass::most_ra_um)
      ->cutoff;
}

}  // namespace

std::optional<Cutoff> prescribed_cutoff(const Filtering& filtering) {
  if (filtering.cutoff) return Cutoff{*filtering.cutoff, "as given"};
  if (filtering.standard != Standard::iso_21920 || !filtering.limit) return std::nullopt;
  return Cutoff{cutoff_for(*filtering.limit),
                fmt::format("by ISO 21920-3 for a limit of {}", filtering.limit->text())};
}

double cutoff_for_marks(double spacing, double step) {
  // A spacing on a class's border, as round feeds give, belongs to the lower.
  const double least = std::min(spacing - 0.6 * step, kClasses.back().most_spacing);
  return std::ranges::lower_bound(kClasses, least, {}, &SettingClass::most_spacing)->cutoff;
}

Cutoff choose_cutoff(const HeightMap& profiles, const Marks& marks) {
  const std::string rule = "by the withdrawn ISO 4288 ";
  if (marks.spacing && *marks.spacing <= kClasses.back().most_spacing) {
    std::string reason = rule + fmt::format("for marks {:.2g} mm apart", *marks.spacing);
    if (marks.rival)
      reason += fmt::format("; a pattern that repeats every {:.2g} mm was taken for {}", *marks.rival,
                            marks.rival > marks.spacing ? "waviness" : "a ripple on them");
    return {cutoff_for_marks(*marks.spacing, profiles.step.x()), reason};
  }
  const HeightMap level{detrended(profiles.heights, 1), profiles.step};
  double cutoff = 0.8;
  for (int round = 0; round < 3; ++round) {
    const double ra = valid_mean(high_pass(level, cutoff).heights.abs());
    if (!(ra > kFlatRms)) return {cutoff, "by default, as the profiles are flat"};
    cutoff = cutoff_for({false, 1000 * ra});
  }
  return {cutoff, rule + "for its Ra, as no marks repeat"};
}

std::optional<double> cutoff_within(double length) {
  const auto* const longer =
      std::ranges::upper_bound(kClasses, length * (1 + 1e-9), {}, &SettingClass::cutoff);
  return longer == kClasses.begin() ? std::nullopt : std::optional(longer[-1].cutoff);
}

double short_cutoff_for(double cutoff) {
  return cutoff > 8 ? 0.08 : cutoff > 2.5 ? 0.025 : cutoff > 0.8 ? 0.008 : std::min(0.0025, cutoff / 30);
}

std::optional<std::string> setting_class_of(double cutoff) {
  const auto number = std::ranges::find(kClasses, cutoff, &SettingClass::cutoff) - kClasses.begin();
  return number >= 1 && number <= 5 ? std::optional(fmt::format("Sc{}", number)) : std::nullopt;
}

}  // namespace millscape
