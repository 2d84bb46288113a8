#include "sim/dynamics/structure.h"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/base/error.h"

namespace millscape {
namespace {

constexpr double kStepsPerWave = 40;
constexpr double kLeastStepsPerWave = 20;
constexpr double kStepsPerContact = 32;
constexpr double kMostSteps = 16384;
constexpr Eigen::Index kShapePowers = 6;

/// Even at resonance, such a mode moves by under a thousandth of the feed. It is taken as a spring.
bool is_too_stiff_to_ring(const Freedom& mode, const FlexibleCut& cut) {
  const double feed = cut.feed_per_tooth();
  const double greatest_force =
      cut.track().teeth() * cut.law.parts_on(cut.top + cut.radius(), cut.top * feed, feed, 0).norm();
  return greatest_force / (2 * mode.damping * mode.stiffness_n_per_mm) < 1e-3 * feed;
}

Eigen::Index steps_for_waves(const FlexibleCut& cut, double frequency_hz) {
  constexpr double kWhole = 2 * std::numbers::pi;
  double waves = kWhole * frequency_hz / cut.spin_rad_per_s;
  for (const Shake::Wave& vibration : cut.vibrations) waves = std::max(waves, vibration.per_rad);
  if (waves * kLeastStepsPerWave > kMostSteps)
    throw InputError(
        fmt::format("at this spindle speed the cutter would vibrate {:.0f} times in a revolution, "
                    "but at most {:.0f} can be followed: raise the speed, or leave out the highest "
                    "frequency",
                    waves, kMostSteps / kLeastStepsPerWave),
        {"cut.spindle_speed", "", 0});
  const std::vector<double>& trails = cut.track().cutter->trails_rad;
  double least_gap = kWhole - trails.back();
  for (size_t tooth = 1; tooth < trails.size(); ++tooth)
    least_gap = std::min(least_gap, trails[tooth] - trails[tooth - 1]);
  const double steps = std::max({180.0, std::min(kStepsPerWave * waves, kMostSteps), 8 * kWhole / least_gap,
                                 std::min(kStepsPerContact * kWhole / cut.contact_rad, 3600.0)});
  return cut.track().teeth() * std::lround(std::ceil(steps / cut.track().teeth()));
}

/// By least squares, which is exact for a cantilever's springs.
Eigen::VectorXd polynomial_of(const Freedom& freedom, Eigen::Index powers, double top) {
  constexpr int kHeights = 33;
  if (!freedom.shape) return Eigen::VectorXd::Unit(powers, 0);
  const Eigen::ArrayXd shares = Eigen::ArrayXd::LinSpaced(kHeights, 0, 1);
  Eigen::MatrixXd basis = Eigen::MatrixXd::Ones(kHeights, powers);
  for (Eigen::Index power = 1; power < powers; ++power)
    basis.col(power) = basis.col(power - 1).array() * shares;
  const Eigen::VectorXd values = shares.unaryExpr([&](double share) { return freedom.shape(share * top); });
  return Eigen::MatrixXd(basis.transpose() * basis).llt().solve(basis.transpose() * values);
}

}  // namespace

Structure::Structure(const FlexibleCut& cut) {
  std::vector<Freedom> freedoms = cut.freedoms;
  const auto springs = std::ranges::stable_partition(freedoms, [&](const Freedom& freedom) {
    return freedom.frequency_hz > 0 && !is_too_stiff_to_ring(freedom, cut);
  });
  const std::span ringing(freedoms.begin(), springs.begin());
  steps_per_rev = steps_for_waves(
      cut, ringing.empty() ? 0 : std::ranges::max(ringing, {}, &Freedom::frequency_hz).frequency_hz);

  const double step_s = step_rad() / cut.spin_rad_per_s;
  for (const Freedom& mode : ringing) {
    const double rate = 2 * std::numbers::pi * mode.frequency_hz;
    const double damped = std::sqrt(1 - mode.damping * mode.damping);
    modes.push_back({std::exp(rate * step_s * std::complex(-mode.damping, damped)),
                     rate * step_s / (damped * mode.stiffness_n_per_mm)});
  }
  compliances = Eigen::VectorXd::NullaryExpr(
      std::ssize(springs), [&](Eigen::Index index) { return 1 / springs[index].stiffness_n_per_mm; });

  const bool is_shaped =
      std::ranges::any_of(freedoms, [](const Freedom& own) { return own.shape != nullptr; });
  shapes.resize(3 * (is_shaped ? kShapePowers : 1), std::ssize(freedoms));
  for (Eigen::Index index = 0; index < shapes.cols(); ++index) {
    const Vec3 direction = cut.track().frame.transpose() * freedoms[index].direction;
    const Eigen::VectorXd polynomial = polynomial_of(freedoms[index], powers(), cut.top);
    for (Eigen::Index power = 0; power < powers(); ++power)
      shapes.block<3, 1>(3 * power, index) = polynomial[power] * direction;
  }
}

Eigen::MatrixXd Structure::mean_shapes() const {
  Eigen::MatrixXd mean = Eigen::MatrixXd::Zero(3, coordinates());
  for (Eigen::Index power = 0; power < powers(); ++power)
    mean += shapes.middleRows<3>(3 * power) / static_cast<double>(power + 1);
  return mean;
}

bool Structure::moves_axially() const {
  return !shapes(Eigen::seq(2, Eigen::last, 3), Eigen::all).isZero(1e-12);
}

}  // namespace millscape
