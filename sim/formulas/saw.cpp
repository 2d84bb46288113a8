#include "sim/formulas/saw.h"

#include <algorithm>
#include <cmath>

#include "profiles/segment.h"

namespace millscape {
namespace {

double tan_of(double angle_deg) { return std::tan(radians(angle_deg)); }
double sin_of(double angle_deg) { return std::sin(radians(angle_deg)); }
double cos_of(double angle_deg) { return std::cos(radians(angle_deg)); }

}  // namespace

double SawTooth::slope_deg() const {
  return degrees(std::atan2(tan_of(bevel_deg), 1 - tan_of(rake_deg) * tan_of(clearance_deg)));
}

double SawTooth::inclination_deg() const {
  return degrees(std::atan(tan_of(rake_deg) * sin_of(slope_deg())));
}

// Unlike the printed form, this keeps the sign of a negative rake.
double SawTooth::normal_rake_deg() const {
  return degrees(std::asin(sin_of(rake_deg) * cos_of(slope_deg())));
}

double SawTooth::normal_clearance_deg() const {
  const double apart_deg = slope_deg() - bevel_deg;
  return degrees(std::atan2(std::hypot(tan_of(clearance_deg) * cos_of(bevel_deg), sin_of(apart_deg)),
                            cos_of(apart_deg)));
}

double SawTooth::chip_thickness(double feed_per_tooth, double angle_deg) const {
  return feed_per_tooth * std::max(0.0, cos_of(angle_deg)) * cos_of(slope_deg());
}

}  // namespace millscape
