#include "sim/part/swaths.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sim/base/memory.h"

namespace millscape {
namespace {

// Over this much of an arc, the distance from a point has one least value at most.
constexpr double kMostSwathRad = 0.4;
// Below this tolerance the gradient must be exact too.
constexpr double kExact = 1e-9;

/// The distance from the tool at one place on its way, and how that changes on the way.
struct Sounding : Nearness {
  double slope = 0;
};

Sounding sound(const Swath& swath, const Vec3& point, double share) {
  const Curve::Point tip = swath.curve.at(share);
  const auto [distance, normal] = swath.envelope->distance(
      point.x() - tip.place.x(), point.y() - tip.place.y(), point.z() - tip.place.z());
  return {{distance, normal, share},
          -(normal.x() * tip.by_share.x() + normal.y() * tip.by_share.y() + normal.z() * tip.by_share.z())};
}

/// On a level line the tool is nearest where its axis is. So is a ball whose centre passes below the point,
/// and otherwise it is nearest where its centre is.
Nearness nearest_on_line(const Swath& swath, const Vec3& point) {
  const Vec3& step = swath.curve.step();
  const double x = point.x() - swath.curve.from().x();
  const double y = point.y() - swath.curve.from().y();
  const double z = point.z() - swath.curve.from().z();
  const double ahead = x * step.x() + y * step.y();
  const double level_square = step.x() * step.x() + step.y() * step.y();
  const double above = z - swath.envelope->corner_radius();
  double share = std::clamp((ahead + above * step.z()) / (level_square + step.z() * step.z()), 0.0, 1.0);
  if (step.z() != 0 && above > share * step.z() && level_square > 0)
    share = std::clamp(ahead / level_square, 0.0, 1.0);
  const auto [distance, normal] =
      swath.envelope->distance(x - share * step.x(), y - share * step.y(), z - share * step.z());
  return {distance, normal, share};
}

/// Where the tangents at a falling and a rising place cross. A convex function stays above that.
Vec2 tangents_meet(const Sounding& low, const Sounding& high) {
  const double run =
      (high.distance - low.distance - high.slope * (high.share - low.share)) / (low.slope - high.slope);
  return {low.share + run, low.distance + low.slope * run};
}

// At the least, the field's gradient is square to the way. That mixture of the two sides' gradients holds
// both where the distance is smooth, and where it has a kink because the tool's rim is what cuts.
Nearness least_between(const Swath& swath, const Vec3& point, Sounding low, Sounding high, double tolerance,
                       double most_wanted) {
  constexpr int kMostRounds = 60;
  const auto low_weight = [&] { return high.slope / (high.slope - low.slope); };
  Vec2 meeting = tangents_meet(low, high);
  for (int round = 0; round < kMostRounds && meeting.y() < most_wanted &&
                      std::abs(std::min(low.distance, high.distance) - meeting.y()) > tolerance;
       ++round) {
    double share = round % 2 == 0 ? meeting.x() : std::lerp(high.share, low.share, low_weight());
    if (!(share > low.share && share < high.share)) share = (low.share + high.share) / 2;
    const Sounding middle = sound(swath, point, share);
    (middle.slope < 0 ? low : high) = middle;
    meeting = tangents_meet(low, high);
  }
  if (tolerance < kExact && meeting.y() < most_wanted && low_weight() * (1 - low_weight()) > 1e-7) {
    const double nudge = 1e-7 / swath.curve.at(0).by_share.norm();
    const Sounding before = sound(swath, point, meeting.x() - nudge);
    const Sounding after = sound(swath, point, meeting.x() + nudge);
    if (before.slope < 0 && after.slope >= 0) std::tie(low, high) = std::pair(before, after);
  }
  const Sounding& best = low.distance < high.distance ? low : high;
  return {best.distance, low_weight() * low.gradient + (1 - low_weight()) * high.gradient, best.share};
}

double swath_count(const Stroke& stroke, const Envelope& envelope, double chord_tolerance) {
  const Curve curve(stroke);
  double count = std::max(1.0, curve.turn_rad() / kMostSwathRad);
  if (chord_tolerance > 0) count = std::max(count, std::sqrt(curve.bending() / (8 * chord_tolerance)));
  // A hollow outline may come nearest twice as it slopes past a point.
  if (!envelope.is_convex())
    count = std::max(count, 8 * stroke.bounds().sizes().z() / envelope.least_radius());
  return std::ceil(count);
}

}  // namespace

Nearness Swath::nearest(const Vec3& point, double tolerance, double most_wanted) const {
  if (curve.is_line() && (curve.step().z() == 0 || envelope->is_ball())) return nearest_on_line(*this, point);
  Sounding low = sound(*this, point, 0);
  if (low.slope >= 0 && curve.is_line() && envelope->is_convex()) return low;
  const Sounding high = sound(*this, point, 1);
  if (low.slope >= 0 || high.slope < 0) return low.distance < high.distance ? low : high;
  return least_between(*this, point, low, high, tolerance, most_wanted);
}

Swaths::Swaths(const PartJob& job, double chord_tolerance) : job_(job) {
  const Box near = grown(job.blank.box, 3 + 300 * chord_tolerance);
  const auto reach_of = [&](Box tips, const Envelope& envelope) {
    const Vec3 aside(envelope.radius(), envelope.radius(), 0);
    tips.max().z() = std::max(tips.max().z(), near.max().z());
    return Box(tips.min() - aside, tips.max() + aside);
  };
  double count = 0;
  for (const Stroke& stroke : job.strokes)
    count += swath_count(stroke, job.tools[stroke.tool].envelope, chord_tolerance);
  check_demand({"short moves", count, 3e7, 400}, "raise grid.voxel, or split the program");

  std::vector<Box> own;
  for (const Stroke& stroke : job.strokes) {
    const Envelope& envelope = job.tools[stroke.tool].envelope;
    const Curve whole(stroke);
    const auto parts = static_cast<int>(swath_count(stroke, envelope, chord_tolerance));
    for (int part = 0; part < parts; ++part) {
      const Interval shares{static_cast<double>(part) / parts, (part + 1.0) / parts};
      const Curve exact = whole.part(shares[0], shares[1]);
      const Vec3 from = exact.at(0).place;
      const Vec3 to = exact.at(1).place;
      const Box box = reach_of(grown(Box(from).extend(to), exact.bending() / 8), envelope);
      if (!box.intersects(near) || from == to) continue;
      swaths_.push_back({chord_tolerance > 0 ? Curve(from, to) : exact, &envelope, &stroke, shares});
      own.push_back(box);
    }
  }
  leaves_ = static_cast<int>(std::bit_ceil(own.size()));
  boxes_.resize(2 * static_cast<size_t>(leaves_));
  std::ranges::copy(own, boxes_.begin() + leaves_);
  for (size_t node = leaves_ - 1; node > 0; --node)
    boxes_[node] = boxes_[2 * node].merged(boxes_[2 * node + 1]);
}

bool Swaths::is_material(const Vec3& point, int before, int& hint) const {
  constexpr double kTolerance = 1e-6;
  const auto cuts = [&](int index) {
    const bool is_cut = swaths_[index].nearest(point, kTolerance, 0).distance < 0;
    if (is_cut) hint = index;
    return is_cut;
  };
  const Blank& blank = job_.blank;
  return blank.box.contains(point) && !(hint < before && cuts(hint)) && !any_near(Box(point), before, cuts) &&
         (!blank.solid || blank.distance(point, blank.solid->blur).distance < 0);
}

}  // namespace millscape
