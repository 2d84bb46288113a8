#include "sim/formulas/contact_time.h"

#include <cmath>
#include <numbers>

#include "sim/base/geometry.h"

namespace millscape {
namespace {

/// Where the last pass's arc meets the uncut surface, from the corner's centre: along the radius and the
/// axis.
Vec2 contact_start(const WallFinishing& cut) {
  const Vec2 on_wall(cut.corner_radius - cut.depth, cut.half_width() - cut.stepover);
  return Eigen::Rotation2Dd(radians(cut.wall_angle_deg)) * on_wall;
}

double edge_offset(const WallFinishing& cut) {
  return std::sqrt(std::pow(cut.corner_radius, 2) - std::pow(contact_start(cut).y(), 2));
}

}  // namespace

double WallFinishing::half_width() const { return std::sqrt(depth * (2 * corner_radius - depth)); }

double WallFinishing::working_diameter() const {
  return diameter - 2 * corner_radius + 2 * edge_offset(*this);
}

double WallFinishing::contact_turn_rad() const {
  const double radius = working_diameter() / 2;
  const double radial_depth = edge_offset(*this) - contact_start(*this).x();
  const double axial_depth = stepover / 2 + half_width();
  return std::acos(1 - radial_depth / radius) +
         (axial_depth * std::tan(radians(helix_deg)) + feed_per_tooth / 2) / radius;
}

Json regime_json(double contact_turn_rad, int teeth, double spindle_speed_rpm, double natural_period_s) {
  constexpr double kEndOfChatter = 7;
  const double revolution_s = 60 / spindle_speed_rpm;
  const double time_s = revolution_s * contact_turn_rad / (2 * std::numbers::pi);
  const double ratio = rounded(time_s / natural_period_s);
  return {{"time_s", rounded(time_s)},
          {"ratio", ratio},
          {"regime", ratio >= kEndOfChatter ? "forced and free vibration"
                     : ratio >= 1           ? "chatter"
                                            : "below the chatter band, not classified by the source"},
          {"chatter_from_rpm", rounded(spindle_speed_rpm * ratio / kEndOfChatter)},
          {"chatter_to_rpm", rounded(spindle_speed_rpm * ratio)},
          {"idle_time_s", rounded(std::max(0.0, revolution_s / teeth - time_s))}};
}

}  // namespace millscape
