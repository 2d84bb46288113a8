#include "sim/passes/shake.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace millscape {
namespace {

constexpr Eigen::Index kBlockSteps = 8;
constexpr Eigen::Index kMostBlocks = 12;
// Of the length, by which the shapes go on at either end.
constexpr double kOverreach = 0.1;
// A shape is bounded at this many heights, and the factor covers what lies between them.
constexpr int kBoundedHeights = 13;
constexpr double kBetweenHeights = 1.05;
// Below this, a sharp bend is no wave that shapes the surface.
constexpr double kFaintWave = 1e-4;

using AtHeights = Eigen::Matrix<double, 3, Eigen::Dynamic, 0, 3, kBoundedHeights>;

Eigen::Index wrapped(Eigen::Index index, Eigen::Index count) {
  return index >= 0 && index < count ? index : (index % count + count) % count;
}

Vec2 sizes_of(const AtHeights& vectors, const Vec3& axis) {
  return {std::sqrt(vectors.colwise().squaredNorm().maxCoeff()),
          axis.transpose().lazyProduct(vectors).cwiseAbs().maxCoeff()};
}

/// A derivative of each power, with a column for each height that is bounded.
Eigen::MatrixXd derivatives_of(Eigen::Index powers, int order, double length) {
  return Eigen::MatrixXd::NullaryExpr(
      powers, powers > 1 ? kBoundedHeights : 1, [&](Eigen::Index power, Eigen::Index place) {
        const double share =
            std::lerp(-kOverreach, 1 + kOverreach, static_cast<double>(place) / (kBoundedHeights - 1));
        double factor = powers > 1 ? kBetweenHeights : 1;
        for (int taken = 0; taken < order; ++taken) factor *= static_cast<double>(power - taken) / length;
        return power < order ? 0 : factor * std::pow(share, power - order);
      });
}

}  // namespace

Shake::Shake(std::vector<Wave> waves, Record record, const Vec3& axis)
    : waves_(std::move(waves)), spline_(std::move(record)) {
  // A B-spline passes a sixth of the second difference inside its control points, which this gives back.
  const Eigen::MatrixXd samples = spline_.samples;
  const Eigen::Index count = samples.cols();
  for (Eigen::Index step = 0; step < count; ++step) {
    spline_.samples.col(step) -= (samples.col(wrapped(step - 1, count)) - 2 * samples.col(step) +
                                  samples.col(wrapped(step + 1, count))) /
                                 6;
  }
  if (count > 0) bound_record(axis);
  for (const Wave& wave : waves_) {
    const Vec2 size = sizes_of(wave.amplitude, axis);
    most_ += size;
    speed_ += size * wave.per_rad;
    waves_by_turns_ += size * wave.per_rad * wave.per_rad;
    wave_rad_ = std::min(wave_rad_, 1 / wave.per_rad);
  }
}

// A B-spline and its derivatives lie within the hulls of its control points and of their differences.
void Shake::bound_record(const Vec3& axis) {
  const Eigen::Index count = spline_.samples.cols();
  const Eigen::Index powers = spline_.samples.rows() / 3;
  const double step_rad = spline_.step_rad;
  const std::array bases{derivatives_of(powers, 0, spline_.length), derivatives_of(powers, 1, spline_.length),
                         derivatives_of(powers, 2, spline_.length)};
  const auto control = [&](Eigen::Index step, int order) -> AtHeights {
    return spline_.samples.col(wrapped(step, count)).reshaped(3, powers).lazyProduct(bases[order]);
  };
  const auto raise = [&](Vec2& bound, const AtHeights& vectors) {
    bound = bound.cwiseMax(sizes_of(vectors, axis));
  };

  blocks_by_turns_.assign((count - 1) / kBlockSteps + 1, Vec2::Zero());
  AtHeights before = control(-1, 0);
  AtHeights here = control(0, 0);
  for (Eigen::Index step = 0; step < count; ++step) {
    const AtHeights after = control(step + 1, 0);
    raise(most_, here);
    raise(speed_, (after - here) / step_rad);
    raise(blocks_by_turns_[step / kBlockSteps], (after - 2 * here + before) / (step_rad * step_rad));
    before = std::exchange(here, after);
    if (powers == 1) continue;
    raise(by_both_, (control(step + 1, 1) - control(step, 1)) / step_rad);
    raise(by_heights_, control(step, 2));
  }
  for (const Vec2& block : blocks_by_turns_) record_by_turns_ = record_by_turns_.cwiseMax(block);
  wave_rad_ = std::min(wave_rad_, std::sqrt((most_.x() + kFaintWave) / record_by_turns_.x()));
}

Offset::Value Shake::at(double turn, double height) const {
  Value value;
  for (const Wave& wave : waves_) {
    const double phase = wave.per_rad * turn + wave.phase_rad;
    value.offset += wave.amplitude * std::sin(phase);
    value.by_turn += wave.amplitude * (wave.per_rad * std::cos(phase));
  }
  const Eigen::Index count = spline_.samples.cols();
  if (count == 0) return value;

  const double steps = (turn - spline_.first_rad) / spline_.step_rad;
  const double whole = std::floor(steps);
  const double t = steps - whole;
  const double rest = 1 - t;
  const std::array weights{rest * rest * rest / 6, 2.0 / 3 - t * t * (1 - t / 2),
                           2.0 / 3 - rest * rest * (1 - rest / 2), t * t * t / 6};
  const std::array slopes{-rest * rest / 2, t * (1.5 * t - 2), rest * (2 - 1.5 * rest), t * t / 2};
  std::array<Eigen::Index, 4> columns{wrapped(static_cast<Eigen::Index>(whole) - 1, count)};
  for (size_t i = 1; i < 4; ++i) columns[i] = columns[i - 1] + 1 < count ? columns[i - 1] + 1 : 0;

  // Horner's rule, for the polynomial in the height and for its slope.
  const double share = std::clamp(height / spline_.length, -kOverreach, 1 + kOverreach);
  Value own;
  for (Eigen::Index row = spline_.samples.rows() - 3; row >= 0; row -= 3) {
    own = {share * own.offset, share * own.by_turn, share * own.by_height + own.offset};
    for (size_t i = 0; i < 4; ++i) {
      const Vec3 control = spline_.samples.block<3, 1>(row, columns[i]);
      own.offset += weights[i] * control;
      own.by_turn += slopes[i] * control;
    }
  }
  value.offset += own.offset;
  value.by_turn += own.by_turn / spline_.step_rad;
  if (share == height / spline_.length) value.by_height = own.by_height / spline_.length;
  return value;
}

Vec2 Shake::beyond_plane(double turn, double further_rad, double rise) const {
  Vec2 by_turns = record_by_turns_;
  const Eigen::Index count = spline_.samples.cols();
  const double steps = further_rad / spline_.step_rad + 1;
  if (count > 0 && 2 * steps < kMostBlocks * kBlockSteps) {
    const double middle = (turn - spline_.first_rad) / spline_.step_rad;
    const auto last = static_cast<Eigen::Index>(std::ceil(middle + steps));
    by_turns.setZero();
    for (auto step = static_cast<Eigen::Index>(std::floor(middle - steps)); step <= last;) {
      const Eigen::Index own = wrapped(step, count);
      by_turns = by_turns.cwiseMax(blocks_by_turns_[own / kBlockSteps]);
      step += std::min(kBlockSteps - own % kBlockSteps, count - own);
    }
  }
  return (by_turns + waves_by_turns_) * (further_rad * further_rad / 2) + by_both_ * (further_rad * rise) +
         by_heights_ * (rise * rise / 2);
}

}  // namespace millscape
