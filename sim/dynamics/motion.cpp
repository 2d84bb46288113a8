#include "sim/dynamics/motion.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <numbers>

#include "sim/base/error.h"
#include "sim/base/memory.h"
#include "sim/base/progress.h"

namespace millscape {
namespace {

constexpr double kRevolution = 2 * std::numbers::pi;
constexpr double kLeastSettlingRevolutions = 60;
constexpr double kMostSettlingRevolutions = 600;
constexpr int kFadingRevolutions = 2;
// Of the cutter's radius. No chatter that is so large could be carved.
constexpr double kRunawayShare = 0.25;

/// Enough for a sharp spectrum, in a file of a modest size.
Eigen::Index history_revolutions(Eigen::Index steps_per_rev) {
  return std::clamp<Eigen::Index>(32768 / steps_per_rev, 8, 64);
}

/// Whole periods of a march, from a whole revolution on.
struct Marched {
  March::Period steps;
  double first_rad = 0;
  bool runs_away = false;
};

March::Period joined(const std::deque<March::Period>& periods) {
  const Eigen::Index steps = periods.front().force.cols();
  March::Period all{Eigen::MatrixXd(periods.front().coordinates.rows(), steps * std::ssize(periods)),
                    Eigen::Matrix3Xd(3, steps * std::ssize(periods))};
  for (Eigen::Index index = 0; index < std::ssize(periods); ++index) {
    all.coordinates.middleCols(index * steps, steps) = periods[index].coordinates;
    all.force.middleCols(index * steps, steps) = periods[index].force;
    all.volume += periods[index].volume;
  }
  return all;
}

/// From a steady motion that is disturbed, until it has grown into chatter or the given vibrations have taken
/// hold. If it runs away instead, this is its growth up to then.
Marched march_on(March& march, const SteadyMotion& steady, const Interval& revolutions) {
  const FlexibleCut& cut = march.cut();
  const Structure& structure = march.structure();
  const Eigen::Index per_rev = structure.steps_per_rev / march.steps();
  const double settling =
      std::clamp(8 / std::abs(std::log(steady.stability.growth()) * static_cast<double>(per_rev)),
                 kLeastSettlingRevolutions, kMostSettlingRevolutions);
  const Eigen::Index shown = per_rev * history_revolutions(structure.steps_per_rev);
  const double count = std::ceil(length_of(revolutions)) + 2 * kFadingRevolutions + 1;
  check_demand({"steps of its motion", count * static_cast<double>(structure.steps_per_rev), 1e8,
                16.0 * static_cast<double>(3 + structure.coordinates() + structure.shapes.rows())},
               "raise the feed or the spindle speed, or lower stock.length");
  const Eigen::Index wanted = std::max(per_rev * std::lround(count), shown);
  const double first_rad = kRevolution * (std::floor(revolutions[0]) - kFadingRevolutions);

  March::State tapped = steady.state;
  if (!steady.stability.is_stable)
    tapped.head(std::ssize(structure.modes)).array() += cut.feed_per_tooth() / 4;
  march.start(tapped);
  std::deque<March::Period> periods;
  const Eigen::Index first = -per_rev * std::lround(settling);
  Progress progress("marching", static_cast<double>(wanted - first));
  for (Eigen::Index index = first; index < wanted; ++index) {
    periods.push_back(march.advance(first_rad + static_cast<double>(index) * march.period_rad()));
    if (std::ssize(periods) > wanted) periods.pop_front();
    if (!(march.amplitude() < kRunawayShare * cut.radius())) {
      periods.erase(periods.begin(), periods.end() - std::min(shown, std::ssize(periods)));
      return {joined(periods),
              first_rad + static_cast<double>(index + 1 - std::ssize(periods)) * march.period_rad(), true};
    }
    // The surface that was cut so far is lost with the old stations, so the march begins again.
    if (march.make_room()) return march_on(march, steady, revolutions);
    progress.advance(1);
  }
  return {joined(periods), first_rad};
}

History history_of(const FlexibleCut& cut, double first_rad, Eigen::Index steps_per_rev, Eigen::Index steps) {
  const double step_rad = kRevolution / static_cast<double>(steps_per_rev);
  History history{step_rad / cut.spin_rad_per_s, steps_per_rev, Eigen::Matrix3Xd::Zero(3, steps), {}};
  for (Eigen::Index step = 0; step < history.displacement.cols(); ++step) {
    for (const Shake::Wave& vibration : cut.vibrations)
      history.displacement.col(step) += vibration.at(first_rad + static_cast<double>(step) * step_rad);
  }
  return history;
}

History history_of(const March& march, const Marched& marched) {
  const Structure& structure = march.structure();
  const Eigen::Matrix3d& frame = march.cut().track().frame;
  const Eigen::MatrixXd shapes = frame * structure.mean_shapes();
  const Eigen::Index count = marched.steps.force.cols();
  const Eigen::Index shown =
      marched.runs_away ? count : structure.steps_per_rev * history_revolutions(structure.steps_per_rev);
  History history = history_of(march.cut(), marched.first_rad, structure.steps_per_rev, shown);
  history.force.resizeLike(history.displacement);
  for (Eigen::Index step = 0; step < history.force.cols(); ++step) {
    history.displacement.col(step) += shapes.lazyProduct(marched.steps.coordinates.col(step % count));
    history.force.col(step) = frame * marched.steps.force.col(step % count);
  }
  history.volume_per_rev =
      marched.steps.volume * static_cast<double>(structure.steps_per_rev) / static_cast<double>(count);
  return history;
}

/// A spring without mass jumps as a straight tooth enters the cut, which no real cutter does and no sweep can
/// follow. Such jumps are spread over as few steps as make them slow beside the edge.
void ease_springs(const March& march, Eigen::MatrixXd& coordinates) {
  const Structure& structure = march.structure();
  const Eigen::Index count = coordinates.cols();
  auto springs = coordinates.bottomRows(structure.compliances.size());
  const Eigen::MatrixXd tip = structure.shapes.topRightCorner(3, springs.rows());
  const auto later_by = [&](Eigen::Index steps) {
    Eigen::MatrixXd moved(springs.rows(), count);
    moved << springs.rightCols(count - steps), springs.leftCols(steps);
    return moved;
  };
  for (Eigen::Index stride = 1; springs.rows() > 0 && 4 * stride < march.steps(); stride *= 2) {
    const double jump = (tip * (later_by(1) - springs)).colwise().norm().maxCoeff();
    if (jump < structure.step_rad() * march.cut().radius() / 5) return;
    springs = Eigen::MatrixXd((later_by(stride) + 2 * springs + later_by(count - stride)) / 4);
  }
}

/// An offset starts again after its record's end, and a jump there would spoil all its bounds.
void fade_ends(Eigen::MatrixXd& coordinates, Eigen::Index steps) {
  for (Eigen::Index step = 0; step < steps; ++step) {
    const double share =
        (1 - std::cos(std::numbers::pi * static_cast<double>(step) / static_cast<double>(steps))) / 2;
    coordinates.col(step) *= share;
    coordinates.col(coordinates.cols() - 1 - step) *= share;
  }
}

Shake::Record record_of(const March& march, Marched marched, bool repeats) {
  const Structure& structure = march.structure();
  if (!repeats) fade_ends(marched.steps.coordinates, kFadingRevolutions * structure.steps_per_rev);
  ease_springs(march, marched.steps.coordinates);
  Eigen::MatrixXd shapes = structure.shapes;
  for (Eigen::Index row = 0; row < shapes.rows(); row += 3)
    shapes.middleRows<3>(row) = march.cut().track().frame * structure.shapes.middleRows<3>(row);
  return {shapes * marched.steps.coordinates, marched.first_rad, structure.step_rad(), march.cut().top};
}

/// Null if the flanks would lie within the fold of their own sweep.
std::shared_ptr<const Offset> offset_of(const FlexibleCut& cut, Shake::Record record) {
  auto offset = std::make_shared<const Shake>(cut.vibrations, std::move(record), cut.track().frame.col(2));
  return 2 * offset->most().x() + 1.25 * offset->speed().x() < 0.9 * cut.radius() ? offset : nullptr;
}

Motion given_motion(const FlexibleCut& cut) {
  const double waves = std::ranges::max(cut.vibrations, {}, &Shake::Wave::per_rad).per_rad;
  const Eigen::Index steps = std::lround(std::clamp(24 * waves, 90.0, 1e5));
  Motion motion;
  motion.repeats = false;
  motion.offset = offset_of(cut, {});
  motion.history = history_of(cut, cut.track().clock_azimuth, steps, steps * history_revolutions(steps));
  return motion;
}

Motion marched_motion(const FlexibleCut& cut, const Interval& revolutions) {
  March march(cut);
  SteadyMotion steady = steady_motion(march);
  if (!steady.stability.is_stable && march.structure().modes.empty())
    throw InputError(
        "the cutter is so flexible that no steady bend was found for it: check its overhang, its core_ratio "
        "and its youngs_modulus, or take a lighter cut",
        {"dynamics", "", 0});
  if (steady.stability.is_stable) polish(march, steady.state);
  Motion motion;
  motion.stability = steady.stability;
  motion.period_rad = march.period_rad();
  motion.repeats = cut.vibrations.empty() && steady.stability.is_stable;
  march.start(steady.state);
  Marched marched = motion.repeats ? Marched{march.advance()} : march_on(march, steady, revolutions);
  motion.history = history_of(march, marched);
  // A given vibration could drown the chatter, so the disturbance's own frequency serves then.
  if (!steady.stability.is_stable && (cut.vibrations.empty() || !steady.stability.frequency_hz))
    motion.stability.frequency_hz = strongest_stray_frequency_hz(motion.history, march.steps());
  if (!marched.runs_away)
    motion.offset = offset_of(cut, record_of(march, std::move(marched), motion.repeats));
  return motion;
}

}  // namespace

Motion motion_of(const FlexibleCut& cut, const Interval& revolutions) {
  if (cut.freedoms.empty() && cut.vibrations.empty()) return {};
  Motion motion = cut.freedoms.empty() ? given_motion(cut) : marched_motion(cut, revolutions);
  if (!motion.offset && motion.stability.is_stable)
    throw InputError(
        fmt::format("the cutter moves by {:.2g} mm, which is so far or so fast that its edges would all but "
                    "stop or run backwards. No surface can be given for that: check the amplitudes and "
                    "stiffnesses, and their units",
                    motion.history.displacement.colwise().norm().maxCoeff()),
        {"dynamics", "", 0});
  return motion;
}

}  // namespace millscape
