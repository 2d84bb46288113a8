#include "sim/part/swept_surface.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>

namespace millscape {
namespace {

constexpr double kFieldTolerance = 1e-12;
constexpr double kOnSurface = 1e-9;
// Moves whose surfaces are this close leave the same one.
constexpr double kSameSurface = 1e-6;

/// The finished part's field, which is negative in the material, and there is the true distance.
class PartField {
 public:
  explicit PartField(const Swaths& swaths) : swaths_(swaths), blank_(swaths.job().blank) {}

  struct Value : SurfaceDistance {
    const Swath* swath = nullptr;
    double share = 0;
  };

  /// Once it is known to be above `enough`, that is all that is told.
  [[nodiscard]] Value at(const Vec3& point, double enough) const {
    Value value{blank_.distance(point, blank_.box.sizes().norm())};
    if (value.distance > enough) return value;
    std::ignore = swaths_.any_near(
        grown(Box(point), std::max(-value.distance, 0.0) + kSameSurface), swaths_.size(), [&](int index) {
          const Nearness found =
              swaths_[index].nearest(point, kFieldTolerance, kSameSurface - value.distance);
          const bool displaces_rapid =
              value.swath != nullptr && value.swath->stroke->is_rapid && !swaths_[index].stroke->is_rapid;
          if (-found.distance > value.distance + (displaces_rapid ? -kSameSurface : kSameSurface))
            value = {{-found.distance / std::max(found.gradient.norm(), 0.1), -found.gradient.normalized()},
                     &swaths_[index],
                     found.share};
          return value.distance > enough;
        });
    return value;
  }

  /// Nothing unless that ends beside some material.
  [[nodiscard]] std::optional<Touch> settled(Vec3 point) const {
    constexpr double kBeside = 1e-4;
    Touch touch;
    for (int step = 0; step < 8; ++step) {
      const Value value = at(point, 1e300);
      const bool is_on = std::abs(value.distance) < 2 * kSameSurface;
      point -= value.distance * value.normal;
      if (step == 0 || !is_on) touch = {point, value.normal, value.swath, value.share};
      if (is_on)
        return at(touch.point - kBeside * touch.normal, 0).distance < 0 ? std::optional(touch) : std::nullopt;
    }
    return std::nullopt;
  }

 private:
  const Swaths& swaths_;
  const Blank& blank_;
};

/// From a point in the open, the nearest surface need not be that of the swath that it lies deepest in. So
/// boxes are searched for material, from the nearest outwards.
std::optional<Touch> searched(const PartField& field, const Box& stock, const Vec3& point) {
  const auto is_further = [&](const Box& one, const Box& other) {
    return one.exteriorDistance(point) + one.sizes().norm() / 8 >
           other.exteriorDistance(point) + other.sizes().norm() / 8;
  };
  std::priority_queue<Box, std::vector<Box>, decltype(is_further)> boxes(is_further);
  std::optional<Touch> best;
  double least = std::numeric_limits<double>::infinity();
  constexpr int kMostBoxes = 200'000;
  boxes.push(stock);
  for (int count = 0; !boxes.empty() && count < kMostBoxes; ++count) {
    const Box box = boxes.top();
    boxes.pop();
    const double reach = box.sizes().norm() / 2;
    if (box.exteriorDistance(point) > 0.98 * least) continue;
    const double value = field.at(box.center(), reach).distance;
    if (value > reach) continue;
    const auto touch = value < 0 ? field.settled(box.center()) : std::nullopt;
    if (touch && (touch->point - point).norm() < least) {
      least = (touch->point - point).norm();
      best = touch;
    }
    if (reach < std::max(2e-3, 0.01 * box.exteriorDistance(point))) continue;
    int axis = 0;
    box.sizes().maxCoeff(&axis);
    std::array halves{box, box};
    halves[0].max()[axis] = halves[1].min()[axis] = box.center()[axis];
    for (const Box& half : halves) boxes.push(half);
  }
  return best;
}

/// Whether the tool stands beside its first place, and not just further along the same track.
bool is_on_other_track(const Touch& first, const Touch& other) {
  const Vec3 way = first.tip().by_share.normalized();
  const Vec3 apart = other.tip().place - first.tip().place;
  return apart.cross(way).norm() > 2e-3 + 0.5 * std::abs(apart.dot(way));
}

bool is_on_corner(const Touch& touch) {
  const double height = touch.point.z() - touch.tip().place.z();
  return height > 1e-9 && height < touch.swath->envelope->corner_radius() - 1e-9;
}

/// Two tracks whose sections have a radius ρ, and meet at an angle α, leave a cusp of ρ(1 − cos α/2).
double cusp_towards(SwathSpan near, Touch within, Vec3 across) {
  constexpr int kStepsPerRadius = 16;
  const Envelope& envelope = *within.swath->envelope;
  const double step = envelope.corner_radius() / kStepsPerRadius;
  const auto steps = static_cast<int>(std::min(1000.0, envelope.radius() / step));
  for (int taken = 0; taken < steps; ++taken) {
    across = (across - across.dot(within.normal) * within.normal).normalized();
    Touch beyond = settled_on(near, within.point + step * across);
    if (!is_on_other_track(within, beyond)) {
      within = beyond;
      continue;
    }
    for (int round = 0; round < 12; ++round) {
      const Touch middle = settled_on(near, (within.point + beyond.point) / 2);
      (is_on_other_track(within, middle) ? beyond : within) = middle;
    }
    const double angle = std::acos(std::min(within.normal.dot(beyond.normal), 1.0));
    if (beyond.swath->envelope != &envelope || !is_on_corner(within) || !is_on_corner(beyond) || angle > 1.5)
      return 0;
    const Touch before = settled_on({&within.swath, 1}, within.point - step / 8 * across);
    const double radius =
        (before.point - within.point).norm() / std::max((before.normal - within.normal).norm(), 1e-12);
    const double apart = (beyond.tip().place - within.tip().place).norm();
    return std::min(radius * (1 - std::cos(angle / 2)), apart / 2 * std::tan(angle / 4));
  }
  return 0;
}

}  // namespace

SwathList swaths_near(const Swaths& swaths, const Vec3& point, double distance) {
  SwathList near;
  std::ignore = swaths.any_near(grown(Box(point), distance), swaths.size(), [&](int index) {
    if (swaths[index].nearest(point, distance / 1000, distance).distance < distance)
      near.push_back(&swaths[index]);
    return false;
  });
  std::ranges::reverse(near);
  return near;
}

std::pair<const Swath*, Nearness> deepest_of(SwathSpan swaths, const Vec3& point) {
  std::pair best(swaths.back(), swaths.back()->nearest(point, kFieldTolerance));
  for (size_t index = swaths.size() - 1; index-- > 0;) {
    const Nearness found = swaths[index]->nearest(point, kFieldTolerance, best.second.distance);
    if (found.distance < best.second.distance - 10 * kFieldTolerance) best = {swaths[index], found};
  }
  return best;
}

Touch settled_on(SwathSpan swaths, Vec3 point) {
  Touch touch;
  for (int step = 0; step < 8; ++step) {
    const auto [swath, found] = deepest_of(swaths, point);
    const bool is_on = std::abs(found.distance) < kOnSurface;
    point -= found.distance * found.gradient / std::max(found.gradient.squaredNorm(), 0.01);
    // On a rim, only the way that it came tells which face it is on.
    if (step == 0 || !is_on) touch = {point, -found.gradient.normalized(), swath, found.share};
    if (is_on) break;
  }
  return touch;
}

std::optional<Touch> nearest_on_part(const Swaths& swaths, const Vec3& point) {
  const PartField field(swaths);
  // No surface is nearer than the field says.
  const double least = std::abs(field.at(point, 1e300).distance);
  std::optional<Touch> direct = field.settled(point);
  if (direct && (direct->point - point).norm() < 1.02 * least + 1e-3) return direct;
  std::optional<Touch> found = searched(field, swaths.job().blank.box, point);
  for (int step = 0; found && step < 20; ++step) {
    const Vec3 apart = point - found->point;
    const Vec3 along = apart - apart.dot(found->normal) * found->normal;
    const auto next = field.settled(found->point + along / (1 << (step / 4)));
    if (next && (next->point - point).norm() < apart.norm()) found = next;
  }
  return found ? found : direct;
}

double cusp_beside(const Swaths& swaths, const Touch& touch) {
  const Envelope& envelope = *touch.swath->envelope;
  const Vec3 across = touch.normal.cross(touch.tip().by_share.normalized());
  if (envelope.corner_radius() == 0 || across.norm() < 0.1) return 0;
  const SwathList near = swaths_near(swaths, touch.point, 1.1 * envelope.radius());
  return std::max(cusp_towards(near, touch, across), cusp_towards(near, touch, -across));
}

}  // namespace millscape
