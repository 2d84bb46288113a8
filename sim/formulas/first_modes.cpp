#include "sim/formulas/first_modes.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/formulas/strength.h"

namespace millscape {
namespace {

// Euler and Bernoulli's beam, with its shape scaled to 1 at the free end. Its modal mass is then a quarter of
// its own.
CantileverShape beam_mode(double rigidity, double area, double length, double density_kg_per_m3) {
  constexpr double kRoot = 1.875104068711961;  // Of cos β · cosh β = −1.
  const double stiffness = std::pow(kRoot, 4) / 4 * rigidity / std::pow(length, 3);
  const double mass_kg = density_kg_per_m3 * 1e-9 * area * length / 4;
  return {stiffness, std::sqrt(1000 * stiffness / mass_kg) / (2 * std::numbers::pi), [=](double from_end) {
            const double angle = kRoot * std::max(1 - from_end / length, 0.0);
            const double ratio = (std::cosh(kRoot) + std::cos(kRoot)) / (std::sinh(kRoot) + std::sin(kRoot));
            return (std::cosh(angle) - std::cos(angle) - ratio * (std::sinh(angle) - std::sin(angle))) / 2;
          }};
}

}  // namespace

// Ritz's method. Each shape's curvature is a Legendre polynomial P_n(2s − 1), with s running from the holder
// to the tip. So no two share any strain energy, and the nth has the stiffness EI / ((2n + 1) L³). The first
// two are exact for a load at the tip.
std::vector<CantileverShape> bending_springs(const Shank& shank, double diameter) {
  // The coefficients of s² to s⁵.
  constexpr std::array<std::array<double, 4>, 4> kShapes{
      {{0.5, 0, 0, 0}, {-0.5, 1.0 / 3, 0, 0}, {0.5, -1, 0.5, 0}, {-0.5, 2, -2.5, 1}}};
  const double length = shank.overhang;
  std::vector<CantileverShape> springs;
  springs.reserve(kShapes.size());
  for (const std::array<double, 4>& terms : kShapes) {
    const auto order = static_cast<double>(springs.size());
    springs.push_back(
        {rigidity_of(shank, diameter) / ((2 * order + 1) * std::pow(length, 3)), 0, [=](double from_end) {
           const double s = 1 - from_end / length;
           return s * s * (terms[0] + s * (terms[1] + s * (terms[2] + s * terms[3])));
         }});
  }
  return springs;
}

CantileverShape first_mode(const Shank& shank, double diameter, double density_kg_per_m3) {
  const double area = std::numbers::pi / 4 * std::pow(shank.core_ratio * diameter, 2);
  return beam_mode(rigidity_of(shank, diameter), area, shank.overhang, density_kg_per_m3);
}

// Only the part of a long wall near the cutter gives way. Under a point load, Kirchhoff's plate yields at its
// top by P H²/6D, as a strip does that is twice as long as it is high.
CantileverShape first_mode(const ThinWall& wall, double density_kg_per_m3) {
  constexpr double kPoissonsRatio = 0.3;
  const double length = std::min(wall.length.value_or(2 * wall.height), 2 * wall.height);
  const double plate = 1000 * wall.youngs_modulus_gpa * std::pow(wall.thickness, 3) /
                       (12 * (1 - kPoissonsRatio * kPoissonsRatio));
  return beam_mode(plate * length, wall.thickness * length, wall.height, density_kg_per_m3);
}

}  // namespace millscape
