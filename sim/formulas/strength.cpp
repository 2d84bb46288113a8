#include "sim/formulas/strength.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace millscape {

using std::numbers::pi;

LoadFactors load_factors(int teeth, double immersion, double mc) {
  constexpr int kPositions = 3600;
  const double exit = std::acos(1 - 2 * immersion);
  LoadFactors greatest;
  for (int position = 0; position < kPositions; ++position) {
    double sum = 0;
    Vec2 resultant = Vec2::Zero();
    for (int tooth = 0; tooth < teeth; ++tooth) {
      const double angle = exit - 2 * pi * (tooth + static_cast<double>(position) / kPositions) / teeth;
      const double share = angle > 0 ? std::pow(std::sin(angle), 1 - mc) : 0;
      sum += share;
      resultant += share * Vec2(std::cos(angle), std::sin(angle));
    }
    greatest = {std::max(greatest.bending, resultant.norm()), std::max(greatest.twisting, sum)};
  }
  // The radial force is 0.6 of the tangential. For a contour the paper rounds their resultant up.
  greatest.bending *= immersion < 1 ? 1.2 : std::hypot(1, 0.6);
  return greatest;
}

double strength_coefficient(const LoadFactors& factors, double core_ratio) {
  return 32 * std::hypot(factors.bending, 0.6 * factors.twisting / 2) / (pi * std::pow(core_ratio, 3));
}

double StrengthCase::least_diameter(double feed_per_tooth) const {
  return std::cbrt(coefficient * kc11 * std::pow(feed_per_tooth, 1 - mc) * axial_depth * overhang /
                   stress_mpa);
}

double StrengthCase::greatest_feed_per_tooth(double diameter) const {
  return std::pow(diameter / least_diameter(1), 3 / (1 - mc));
}

double rigidity_of(const Shank& shank, double diameter) {
  return 1000 * shank.youngs_modulus_gpa.value_or(kAssumedModulusGpa) * pi *
         std::pow(shank.core_ratio * diameter, 4) / 64;
}

ShankResponse shank_response(const Shank& shank, double diameter, const Loads& loads) {
  const double core = shank.core_ratio * diameter;
  const double second_moment = pi * std::pow(core, 4) / 64;
  const double moment =
      std::sqrt((loads.bending.colwise().squaredNorm() + (1000 * loads.torque).cwiseAbs2()).maxCoeff());
  return {moment * core / 2 / second_moment,
          loads.flexure.colwise().norm().maxCoeff() / rigidity_of(shank, diameter)};
}

}  // namespace millscape
