#pragma once

#include <optional>

#include "millscape/monitor.h"
#include "millscape/report.h"

/// Published formulas, which need no scene. The manual's page on forces gives each one's source and range.
namespace millscape {

/// With either a diameter or a feed, to find the other.
struct StrengthOptions {
  bool is_slot = true;  ///< Or else a contour.
  double axial_depth_mm = 0;
  double overhang_mm = 0;
  double kc11_n_per_mm2 = 0;
  double mc = 0;
  double stress_mpa = 0;
  std::optional<double> diameter_mm;
  std::optional<double> feed_per_tooth_mm;
  std::optional<int> teeth;  ///< Recomputes the coefficient, in place of the printed one.
  std::optional<double> core_ratio;
  std::optional<double> immersion;         ///< A contour's radial depth over the diameter.
  std::optional<double> pocket_radius_mm;  ///< It is not met if the cutter does not fit such a corner.
};

/// The least diameter, or the greatest feed, that a cutter can bear.
Report strength(const StrengthOptions& options, const Monitor& monitor = {});

struct ContactOptions {
  double diameter_mm = 0;
  double corner_radius_mm = 0;
  int teeth = 0;
  double helix_deg = 0;
  double wall_angle_deg = 0;
  double depth_mm = 0;
  double stepover_mm = 0;
  double feed_per_tooth_mm = 0;
  double spindle_speed_rpm = 0;
  double natural_period_s = 0;
};

/// A tooth's time in the cut on a thin wall, and the vibration regime.
Report contact(const ContactOptions& options);

struct SawOptions {
  double rake_deg = 0;
  double clearance_deg = 0;
  double bevel_deg = 0;
  double feed_per_tooth_mm = 0;
  std::optional<double> angle_deg;    ///< From the feed; by default where the chip is thickest.
  std::optional<double> diameter_mm;  ///< With a depth, it sets the arc of contact.
  std::optional<double> depth_mm;
};

/// The working angles and the chip of a disk cutter with alternating bevelled teeth.
Report saw(const SawOptions& options, const Monitor& monitor = {});

}  // namespace millscape
