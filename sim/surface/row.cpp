#include "sim/surface/row.h"

#include <algorithm>
#include <cmath>

namespace millscape {

const Sample& Row::sample_after(double x) const {
  return *std::ranges::lower_bound(samples.begin() + 1, samples.end() - 1, x, {}, &Sample::x);
}

double Row::t_at(double x) const { return RowReader(*this).t_at(x); }

double RowReader::move_to(double x) {
  const Sample& to = row_.sample_after(x);
  const Sample& from = *(&to - 1);
  if (from.face.is_void()) return std::nan("");
  if (to.x <= from.x) return from.t;
  span_ = {from.x, to.x};
  arc_ = Arc(from, to);
  return arc_.t_at((x - from.x) / (to.x - from.x));
}

Arc::Arc(const Sample& from, const Sample& to) : start_(from.t), linear_(to.t - from.t) {
  const double length = to.x - from.x;
  if (length < 1e-6) return;  // Too short to bend, and at a cliff its slopes have no bound.
  const double rise = linear_;
  linear_ = from.slope * length;
  cubic_ = (from.slope + to.slope) * length - 2 * rise;
  square_ = rise - linear_ - cubic_;
}

double Arc::extreme_fraction(double sign) const {
  double best = sign * t_at(1) > sign * t_at(0) ? 1 : 0;
  const double discriminant = square_ * square_ - 3 * cubic_ * linear_;
  if (discriminant > 0) {
    const double turn = linear_ / (sign * std::sqrt(discriminant) - square_);
    if (turn > 0 && turn < 1 && sign * t_at(turn) > sign * t_at(best)) best = turn;
  }
  return best;
}

std::vector<std::span<const Sample>> runs_of(const Row& row) {
  std::vector<std::span<const Sample>> runs;
  runs.reserve(row.samples.size() / 2);
  for (auto first = row.samples.begin(); first != row.samples.end();) {
    const auto end = std::find_if(first, row.samples.end(),
                                  [&](const Sample& sample) { return sample.face != first->face; });
    runs.emplace_back(first, end);
    first = end;
  }
  return runs;
}

Vec2 extreme_of(std::span<const Sample> samples, double sign) {
  Vec2 best(samples.front().x, samples.front().face.is_void()
                                   ? -sign * std::numeric_limits<double>::infinity()
                                   : samples.front().t);
  for (size_t i = 1; i < samples.size(); ++i) {
    if (samples[i - 1].face.is_void() || samples[i].face.is_void()) continue;
    const Arc arc(samples[i - 1], samples[i]);
    const double fraction = arc.extreme_fraction(sign);
    const double t = arc.t_at(fraction);
    if (sign * t > sign * best.y()) best = {std::lerp(samples[i - 1].x, samples[i].x, fraction), t};
  }
  return best;
}

}  // namespace millscape
