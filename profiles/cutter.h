#pragma once

#include <numbers>
#include <vector>

#include "profiles/edge.h"
#include "profiles/profile.h"

namespace millscape {

constexpr double radians(double angle_deg) { return angle_deg * std::numbers::pi / 180; }
constexpr double degrees(double angle_rad) { return angle_rad * 180 / std::numbers::pi; }

/// How the teeth miss their nominal circle. Angles run from tooth 1's tip towards tooth 2.
struct Runout {
  std::vector<double> per_tooth;  ///< Added to each tooth's radius.
  double eccentricity = 0;        ///< How far the cutter's axis lies off the spindle's, at the tip.
  double eccentricity_angle_deg = 0;
  double axis_tilt_deg = 0;        ///< The cutter's axis leans about its tip ...
  double axis_tilt_angle_deg = 0;  ///< ... with its shank towards this angle.

  [[nodiscard]] bool is_concentric() const { return eccentricity == 0 && axis_tilt_deg == 0; }
};

/// An end mill. Teeth are indexed from 0 here, and numbered from 1 wherever users see them.
struct Cutter {
  double diameter = 0;
  int teeth = 0;
  double helix_deg = 0;
  double corner_radius = 0;
  std::vector<double> tooth_angles_deg;  ///< From each tooth to the next.
  Runout runout;
  Profile profile;

  [[nodiscard]] double radius() const { return diameter / 2; }
  /// How far a tooth's tip trails the first tooth's.
  [[nodiscard]] double trail_rad(int tooth) const;
  /// How much further an edge trails for each mm above the tip.
  [[nodiscard]] double lag_rad_per_mm() const;
  /// The most that runout can add to the radius, up to a height above the tip.
  [[nodiscard]] double greatest_runout(double height) const;
  [[nodiscard]] bool runs_true() const;
  [[nodiscard]] bool evenly_spaced() const;
};

/// What bounds a tooth below its corner.
enum class ToothEnd {
  end_edge,
  /// The edge runs on downwards. For a tip that is level with the stock's bottom, where an end edge would
  /// leave a floor of no thickness.
  open,
};

/// A tooth's edge, serrated up to `flute_length` and straight above. The corner is ground over the serration.
Edge tooth_edge(const Cutter& cutter, int tooth, double flute_length, ToothEnd end);

}  // namespace millscape
