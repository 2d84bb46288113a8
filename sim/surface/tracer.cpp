#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "sim/mesh/strips.h"
#include "sim/surface/depth_finder.h"

namespace millscape {
namespace {

constexpr double kShortestStep = 2e-7;
// Beside a crease, a bent row's slopes are only rough. So a step counts as smooth if it is this short, and
// bows this little.
constexpr double kShortBentStep = 4e-4;
constexpr double kSlightBow = 1e-6;
constexpr double kShallowestMark = 1e-10;
constexpr float kMostTurnRad = 0.05F;

class Tracer {
 public:
  Tracer(const Stock& stock, const Chart& chart, double v, const Interval& along, double chord_tolerance)
      : passes_(stock.passes()),
        has_one_track_(!passes_.empty() && &passes_.front().track() == &passes_.back().track()),
        finder_(stock, chart, v, along),
        direction_(chart.ray_at(v).direction.cast<float>()),
        is_bent_(chart.bend != nullptr),
        chord_tolerance_(chord_tolerance),
        solid_precision_(stock.blank().solid ? stock.blank().solid->precision : kShallowestMark) {}

  std::vector<Sample> trace(const Interval& along, double step) {
    const auto steps = static_cast<int>(std::ceil(length_of(along) / step - 1e-9));
    samples_.reserve(4 * steps + 4);
    samples_.push_back(finder_.deepest(along[0], nullptr));
    for (int i = 1; i <= steps; ++i)
      extend_to(deepest(std::lerp(along[0], along[1], static_cast<double>(i) / steps)));
    return std::move(samples_);
  }

 private:
  Sample deepest(double x) { return finder_.deepest(x, &samples_.back()); }

  bool is_smooth(const Sample& from, const Sample& to) {
    const double length = to.x - from.x;
    const double rise = to.t - from.t;
    const double start_bow = from.slope * length - rise;
    const double end_bow = rise - to.slope * length;
    const double squareness = std::max(from.normal.dot(direction_), to.normal.dot(direction_));
    if (is_bent_ && !from.face.is_void()) {
      const double bow = std::max(std::abs(start_bow), std::abs(end_bow));
      if (length < kShortBentStep && bow < kSlightBow) return true;
      // Over a crease a mark has two valleys, which its ends may show as one that is deeper.
      if (length > kShortBentStep && length * finder_.crease_between({from.x, to.x}) > kSlightBow + bow / 50)
        return false;
    }
    // A file's surface is only as smooth as its facets or its voxels.
    if (from.face == Face{Face::kUncut, Face::kOfSolid})
      return length < kShortestStep ||
             std::max(std::abs(start_bow), std::abs(end_bow)) < solid_precision_ + 0.01 * std::abs(rise);
    return length < kShortestStep ||
           ((from.normal - to.normal).norm() < kMostTurnRad &&
            std::abs(start_bow - end_bow) <
                0.2 * std::abs(start_bow + end_bow) + 0.01 * std::abs(rise) + 1e-8 &&
            squareness * std::max(std::abs(start_bow), std::abs(end_bow)) / 4 < chord_tolerance_);
  }

  /// Beside a fold a mark is far from a cubic, so the bottom of its valley gets a sample of its own.
  std::optional<Sample> valley_between(const Sample& from, const Sample& to) {
    constexpr double kNearEnd = 0.05;
    if (!(from.slope > 0 && to.slope < 0) || from.face.is_flat() || !finder_.is_near_fold(from))
      return std::nullopt;
    const double fraction = Arc(from, to).extreme_fraction(1);
    if (std::min(fraction, 1 - fraction) < kNearEnd) return std::nullopt;
    return deepest(std::lerp(from.x, to.x, fraction));
  }

  [[nodiscard]] bool has_rim(int pass) const { return is_bent_ || passes_[pass].edge().is_dished(); }

  /// The mark of a dished or a ramping pass is deepest just where its face ends. If that lies between a
  /// sample of the surface, under which the pass has its `own`, and another place, this is the surface there.
  std::optional<Sample> rim_between(const Sample& own, const Sample& surface, double other_x) {
    if (own.t - surface.t + (own.slope - surface.slope) * (other_x - own.x) < kShallowestMark)
      return std::nullopt;
    double within = own.x;
    for (double beyond = other_x; std::abs(beyond - within) > kShortestStep / 2;) {
      const double middle = (within + beyond) / 2;
      const auto there = finder_.left_by(own.pass, middle, own.t);
      (there && there->face == own.face ? within : beyond) = middle;
    }
    const bool is_between = std::min(std::abs(within - own.x), std::abs(within - other_x)) > kShortestStep;
    return is_between ? std::optional(deepest(within)) : std::nullopt;
  }

  /// Where to look for a pass's mark that begins and ends between two samples of another face.
  std::optional<Sample> dimple_of(int pass, const Sample& from, const Sample& to) {
    const auto left = finder_.left_by(pass, from.x, from.t);
    const bool may_end = has_rim(pass);
    const auto right =
        (left ? left->slope > from.slope : may_end) ? finder_.left_by(pass, to.x, to.t) : std::nullopt;
    // Past a corner, a serrated edge's tangent says nothing of what lies before it.
    if (may_end && (!left || !right || (left->face != right->face && !passes_[pass].edge().is_convex()))) {
      if (auto rim = left && left->slope > from.slope ? rim_between(*left, from, to.x) : std::nullopt)
        return rim;
      if (auto rim = right ? rim_between(*right, to, from.x) : std::nullopt) return rim;
    }
    if (!left || !right || right->slope >= to.slope) return std::nullopt;
    // The mark's lead over the face stays below its tangents at the two ends.
    const double length = to.x - from.x;
    const double gaining = left->slope - from.slope;
    const double losing = to.slope - right->slope;
    const double run = (right->t - to.t + losing * length - left->t + from.t) / (gaining + losing);
    if (!(run > 0 && run < length) || left->t - from.t + gaining * run < kShallowestMark) return std::nullopt;
    return deepest(from.x + std::clamp(run, length / 8, length * 7 / 8));
  }

  /// The same for any pass. Where one track's marks are promised to cross only once, only another track's can
  /// hide.
  std::optional<Sample> dimple_between(const Sample& from, const Sample& to) {
    const double length = to.x - from.x;
    const auto may_hide = [&](int pass) {
      const Track& track = passes_[pass].track();
      return from.pass == Face::kUncut || &track != &passes_[from.pass].track() ||
             (!track.promises.marks_cross_once && pass != from.pass);
    };
    if (has_one_track_ && from.pass != Face::kUncut && passes_.front().track().promises.marks_cross_once)
      return std::nullopt;
    // A smooth face rises above its chord by less than half of what either tangent does.
    const double rise = to.t - from.t;
    const double bulge = std::max({0.0, rise - from.slope * length, to.slope * length - rise}) / 2;
    for (const int pass : finder_.passes_beyond({from.x, to.x}, {from.t - bulge, to.t - bulge}, may_hide)) {
      if (auto dimple = dimple_of(pass, from, to)) return dimple;
    }
    return std::nullopt;
  }

  /// What lies where the floor of one pass ends, between two samples of a level floor: a wall's cusp may.
  std::optional<Sample> floor_end_between(const Sample& from, const Sample& to) {
    const auto reaches = [&](double x) {
      const auto sample = finder_.left_by(from.pass, x, from.t);
      return sample && sample->face == from.face;
    };
    if (reaches(to.x)) return std::nullopt;
    Interval end{from.x, to.x};
    while (end[1] - end[0] > kShortestStep) {
      const double middle = (end[0] + end[1]) / 2;
      end[reaches(middle) ? 0 : 1] = middle;
    }
    return end[1] < to.x ? std::optional(deepest(end[1])) : std::nullopt;
  }

  /// What two samples of one face give no sign of: another face, or the true bottom of their own.
  std::optional<Sample> hidden_between(const Sample& from, const Sample& to) {
    if (to.x - from.x <= kShortestStep || from.face.is_void()) return std::nullopt;
    if (auto valley = valley_between(from, to)) return valley;
    return from.face.pass == Face::kLevel ? floor_end_between(from, to) : dimple_between(from, to);
  }

  /// Where two passes' surfaces cross, by Newton's method, unless something else gets in the way.
  std::optional<std::array<Sample, 2>> solve_ridge(const Sample& from, const Sample& to) {
    if (from.pass == to.pass) return std::nullopt;
    double low = from.x;
    double high = to.x;
    double x = from.x + (to.t - from.t - to.slope * (to.x - from.x)) / (from.slope - to.slope);
    for (int step = 0; step < 12; ++step) {
      if (!(x >= low - 1e-9 && x <= high + 1e-9)) x = (low + high) / 2;
      x = std::clamp(x, low, high);
      const auto left = finder_.left_by(from.pass, x, from.t);
      const auto right = finder_.left_by(to.pass, x, to.t);
      if (!left || !right) break;
      const double gap = left->t - right->t;
      const double move = gap / (right->slope - left->slope);
      if (std::abs(gap) <= 2 * kSameDepth || (std::abs(move) < 1e-8 && std::abs(gap) < 1e-10)) {
        if (left->face != from.face || right->face != to.face) break;
        return std::array{*left, *right};
      }
      (gap > 0 ? low : high) = x;
      x += move;
    }
    return std::nullopt;
  }

  void extend_through(const Sample& middle, const Sample& to) {
    extend_to(middle);
    extend_to(to);
  }

  void cross_ridge(const Sample& left, const Sample& right, const Sample& to) {
    extend_to(left);
    samples_.push_back(right);
    extend_to(to);
  }

  /// The two sides of a crease or a cliff, by bisection on the two samples' own passes, unless another is
  /// deeper.
  std::optional<std::array<Sample, 2>> halve_between_passes(const Sample& from, const Sample& to) {
    if (from.face.is_flat() || to.face.is_flat()) return std::nullopt;
    std::array sides{from, to};
    while (sides[1].x - sides[0].x > kShortestStep / 16) {
      const double x = (sides[0].x + sides[1].x) / 2;
      std::optional<Sample> middle = finder_.left_by(from.pass, x, sides[0].t);
      if (to.pass != from.pass) {
        const auto other = finder_.left_by(to.pass, x, sides[1].t);
        if (other && (!middle || other->t > middle->t)) middle = other;
      }
      if (!middle || (middle->face != from.face && middle->face != to.face)) return std::nullopt;
      sides[middle->face == from.face ? 0 : 1] = *middle;
    }
    for (const Sample& side : sides) {
      const Sample there = finder_.deepest(side.x, &side, {&side, 1});
      if (there.t > side.t + 2 * kSameDepth || there.face.is_void()) return std::nullopt;
    }
    sides[1].x = sides[0].x;
    return sides;
  }

  /// The same among all passes, or for an awkward ridge.
  void cross_by_halving(const Sample& from, const Sample& to) {
    Sample left = from;
    Sample right = to;
    while (right.x - left.x > kShortestStep / 16) {
      const Sample middle = deepest((left.x + right.x) / 2);
      if (middle.face != from.face && middle.face != to.face) return extend_through(middle, to);
      (middle.face == from.face ? left : right) = middle;
    }
    right.x = left.x;
    cross_ridge(left, right, to);
  }

  void extend_to(const Sample& to) {
    const Sample from = samples_.back();
    if (from.face == to.face) {
      if (!is_smooth(from, to)) return extend_through(deepest((from.x + to.x) / 2), to);
      if (const auto hidden = hidden_between(from, to)) return extend_through(*hidden, to);
      return samples_.push_back(to);
    }
    if (const auto ridge = solve_ridge(from, to)) {
      const auto& [left, right] = *ridge;
      const Sample there = finder_.deepest(left.x, &left, *ridge);
      if (there.t <= std::max(left.t, right.t) + 2 * kSameDepth && !there.face.is_void())
        return cross_ridge(left, right, to);
      if (left.x > from.x && left.x < to.x) return extend_through(there, to);
    }
    if (const auto sides = halve_between_passes(from, to))
      return cross_ridge(sides->front(), sides->back(), to);
    cross_by_halving(from, to);
  }

  const std::vector<Pass>& passes_;
  bool has_one_track_;
  DepthFinder finder_;
  Eigen::Vector3f direction_;
  bool is_bent_;
  double chord_tolerance_;
  double solid_precision_;
  std::vector<Sample> samples_;
};

bool is_covered(const Chart& chart, double v) {
  return std::ranges::any_of(chart.covered,
                             [&](const Interval& span) { return v >= span[0] && v <= span[1]; });
}

Sample void_at(double x) { return {x, 0, 0, Eigen::Vector3f::Zero(), {Face::kVoid}}; }

double nudged(const Chart& chart, double v) {
  return v + (v + 2 * kRowNudge < chart.seeds.back() ? kRowNudge : -kRowNudge);
}

}  // namespace

Row trace_row(const Stock& stock, const Chart& chart, double v, const Interval& along,
              double chord_tolerance) {
  stock.watcher().check();
  if (is_covered(chart, v)) return {v, chart.ray_at(v), {void_at(along[0]), void_at(along[1])}};
  return {v, chart.ray_at(v),
          Tracer(stock, chart, nudged(chart, v), along, chord_tolerance).trace(along, chart.step_at(v))};
}

Sample sample_at(const Stock& stock, const Chart& chart, double x, double v, const Sample* near) {
  stock.watcher().check();
  if (is_covered(chart, v)) return void_at(x);
  return DepthFinder(stock, chart, nudged(chart, v), {x, x}).deepest(x, near);
}

}  // namespace millscape
