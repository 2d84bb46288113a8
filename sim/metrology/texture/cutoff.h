#pragma once

#include <optional>
#include <string>

#include "sim/metrology/texture/filtering.h"
#include "sim/metrology/texture/height_map.h"
#include "sim/metrology/texture/marks.h"

namespace millscape {

struct Cutoff {
  double length = 0;  ///< Zero for none.
  std::string reason;
};

/// The one that is given, or that of the setting class which a limit asks for. Nothing if the profiles must
/// choose it.
std::optional<Cutoff> prescribed_cutoff(const Filtering& filtering);

/// By the tables of ISO 4288: from the spacing of the marks, or where there are none from Ra. The tables are
/// carried on by one step at either end.
Cutoff choose_cutoff(const HeightMap& profiles, const Marks& marks);

/// The first of those tables alone, for a spacing that is known to within a step.
double cutoff_for_marks(double spacing, double step);

/// The greatest of the standard cut-offs that is at most this long, if any is.
std::optional<double> cutoff_within(double length);

/// The λs that ISO 3274 and ISO 21920-3 pair with a λc.
double short_cutoff_for(double cutoff);

/// The name of the class of ISO 21920-3 that has this cut-off, if any has.
std::optional<std::string> setting_class_of(double cutoff);

}  // namespace millscape
