#pragma once

#include <optional>
#include <string>

#include "sim/texture/height_map.h"

namespace millscape {

struct Cutoff {
  double length = 0;
  std::string reason;
  std::optional<double> mark_spacing{};
};

/// The length with which profiles along x repeat, if they do so at least one and a half times.
std::optional<double> mark_spacing(const HeightMap& profiles);

/// By the tables of ISO 4288: from the spacing of the marks, or where there are none from Ra. The tables are
/// carried on by one step at either end.
Cutoff choose_cutoff(const HeightMap& profiles);

/// The greatest of the standard cut-offs that is at most this long, if any is.
std::optional<double> cutoff_within(double length);

/// The λs that ISO 3274 pairs with a λc.
double short_cutoff_for(double cutoff);

}  // namespace millscape
