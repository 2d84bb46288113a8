#include "sim/passes/pass.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "sim/passes/facing.h"

namespace millscape {
namespace {

using std::numbers::pi;

constexpr int kMostSteps = 24;
// Newton's method squares its error, so after a step this small it is exact to about 1e-13 of the radius.
constexpr double kSettledRad = 3e-7;
constexpr double kRoughRad = 1e-4;
constexpr int kAzimuthSteps = 32;
constexpr int kUnfoldedSteps = 6;

bool within_pass(const ToothPlace& sweep) { return sweep.x() >= -1e-9 && std::abs(sweep.z()) <= pi + 1e-9; }

Vec3 turned(const Vec3& vector, const Vec2& turn) {
  return {turn.x() * vector.x() - turn.y() * vector.y(), turn.y() * vector.x() + turn.x() * vector.y(),
          vector.z()};
}

/// How a point that turns with the spindle moves, per radian.
Vec3 spin(const Vec3& vector) { return {vector.y(), -vector.x(), 0}; }

double azimuth_at(double step, int steps = kAzimuthSteps) { return pi * (2 * step / steps - 1); }

using Gaps = boost::container::small_vector<double, kAzimuthSteps + 1>;
using Steps = Eigen::Array<double, kAzimuthSteps + 1, 1>;
const Steps kStepAzimuths =
    Steps::NullaryExpr([](Eigen::Index step) { return azimuth_at(static_cast<double>(step)); });
const Steps kStepSines = kStepAzimuths.sin();
const Steps kStepCosines = kStepAzimuths.cos();

double within_or_middle(double guess, const Interval& bracket) {
  return guess >= bracket[0] && guess <= bracket[1] ? guess : (bracket[0] + bracket[1]) / 2;
}

/// Calls `solve(bracket, first_gap, last_gap)` wherever a gap changes its sign, given its values at equal
/// steps over a pass.
void bracket_zeros(const Gaps& gaps, const auto& gap_at, const auto& solve) {
  const int steps = static_cast<int>(gaps.size()) - 1;
  for (int step = 1; step <= steps; ++step) {
    const bool ahead = gaps[step - 1] > 0;
    if ((gaps[step] > 0) != ahead) {
      solve({azimuth_at(step - 1, steps), azimuth_at(step, steps)}, gaps[step - 1], gaps[step]);
    } else if (step < steps && (gaps[step + 1] > 0) == ahead &&
               std::abs(gaps[step]) < std::min(std::abs(gaps[step - 1]), std::abs(gaps[step + 1]))) {
      // At a fold two crossings lie closer than a step: look where the gap turns.
      const double vertex =
          (gaps[step - 1] - gaps[step + 1]) / (gaps[step - 1] - 2 * gaps[step] + gaps[step + 1]);
      const double turn = azimuth_at(step, steps) + vertex * pi / steps;
      const double at_turn = gap_at(turn);
      if ((at_turn > 0) == ahead) continue;
      solve({azimuth_at(step - 1, steps), turn}, gaps[step - 1], at_turn);
      solve({turn, azimuth_at(step + 1, steps)}, at_turn, gaps[step + 1]);
    }
  }
}

}  // namespace

Pass::Pass(const Track& track, int tooth, int revolution)
    : track_(&track),
      tooth_(tooth),
      revolution_(revolution),
      lag_rad_per_mm_(track.cutter->lags_rad_per_mm[tooth]),
      anchor_(track.offset ? track.offset->anchor(turn_at(0, 0)) : Vec3::Zero()),
      origin_(track.origin + anchor_ +
              Vec3::UnitX() * track.feed_per_rad * (2 * pi * revolution + track.cutter->trails_rad[tooth])) {}

double Pass::turn_at(double height, double azimuth) const {
  return 2 * pi * (revolution_ + track_->offset_revolutions) + track_->cutter->trail_rad(tooth_, height) +
         azimuth;
}

/// The spindle's advance for each unit of height, while the helix brings that height round.
Vec3 Pass::shear() const { return track_->frame.row(0) * track_->feed_per_rad * lag_rad_per_mm_; }

/// A vector of the part, in the spindle's axes and without that shear.
inline Vec3 Pass::in_spindle(const Vec3& vector) const {
  const Vec3 sheared = track_->frame.transpose() * vector;
  const Vec3 per_height = shear();
  const double height = sheared.z() / (1 + per_height.z());
  return {sheared.x() - per_height.x() * height, sheared.y() - per_height.y() * height, height};
}

SweptPoint Pass::point_at(const ToothPlace& sweep) const {
  const MountedCutter& cutter = *track_->cutter;
  const double radius = sweep.x();
  const double height = sweep.y();
  const double lag = lag_rad_per_mm_;
  const Vec2 outwards = facing(sweep.z());

  Vec3 by_radius(outwards.x(), outwards.y(), 0);
  Vec3 by_height = Vec3::UnitZ();
  Vec3 point = radius * by_radius + height * by_height;
  if (!cutter.concentric) {
    // The mounting turns with the spindle, which is ahead of this part of the tooth by its trailing angle.
    const Vec2 trailing = facing(-(cutter.trails_rad[tooth_] + lag * height));
    const Vec2 turn(outwards.dot(trailing), trailing.x() * outwards.y() - trailing.y() * outwards.x());
    const Vec3 radial(trailing.x(), trailing.y(), 0);
    const Vec3 axis = turned(cutter.lean.col(2), turn);
    by_radius = turned(cutter.lean * radial, turn);
    point = turned(cutter.offset, turn) + radius * by_radius + height * axis;
    by_height = axis + lag * (spin(point) - radius * turned(cutter.lean * spin(radial), turn));
  }

  const Eigen::Matrix3d& frame = track_->frame;
  SweptPoint swept;
  swept.position = origin_ + frame * point;
  swept.jacobian << frame * by_radius, frame * by_height, frame * spin(point);
  swept.position.x() += feed_per_azimuth() * sweep.z() + track_->feed_per_rad * lag * height;
  swept.jacobian(0, 1) += track_->feed_per_rad * lag;
  swept.jacobian(0, 2) += feed_per_azimuth();
  if (track_->offset) {
    const Offset::Value moved = offset_at(height, sweep.z());
    swept.position += moved.offset;
    swept.jacobian.col(1) += moved.by_height + lag * moved.by_turn;
    swept.jacobian.col(2) += moved.by_turn;
  }
  return swept;
}

Vec2 Pass::offset_beyond_plane(const ToothPlace& sweep, const Vec3& extent) const {
  if (!track_->offset) return Vec2::Zero();
  return track_->offset->beyond_plane(turn_at(sweep.y(), sweep.z()),
                                      extent.z() + std::abs(lag_rad_per_mm_) * extent.y(), extent.y());
}

Eigen::Isometry3d Pass::spindle_pose(double height, double azimuth) const {
  const MountedCutter& cutter = *track_->cutter;
  const double lag = lag_rad_per_mm_ * height;
  const double advance = feed_per_azimuth() * azimuth + track_->feed_per_rad * lag;
  const Eigen::AngleAxisd turn(-(azimuth + cutter.trails_rad[tooth_] + lag), Vec3::UnitZ());
  const Vec3 moved = track_->offset ? offset_at(height, azimuth).offset : Vec3::Zero();
  return Eigen::Translation3d(origin_ + advance * Vec3::UnitX() + moved) * Eigen::Quaterniond(track_->frame) *
         turn;
}

Vec3 Pass::local(const Vec3& point) const { return in_spindle(point - origin_); }

Interval Pass::revolutions_to_foot(const Vec3& point) const {
  const Vec2 seen = local(point).head<2>();
  const Vec2 feed = in_spindle(Vec3::UnitX()).head<2>() * track_->feed_per_rev();
  const double abreast = seen.dot(feed) / feed.squaredNorm();
  const double square = std::pow(edge().foot().x(), 2) - (seen - abreast * feed).squaredNorm();
  const double half_chord = std::sqrt(std::max(square, 0.0) / feed.squaredNorm());
  return {abreast - half_chord, abreast + half_chord};
}

double Pass::drift(double height) const {
  return pi * std::abs(feed_per_azimuth()) + track_->cutter->wobble(height) + track_->sway().x();
}

double Pass::fold_radius(double height) const {
  // The sweep also folds where the offset moves as fast as the edge does.
  return 2 * drift(height) + 2 * track_->cutter->wobble(height) +
         (track_->offset ? 1.25 * track_->offset->speed().x() : 0);
}

Vec2 Pass::tipping(double height) const {
  const MountedCutter& cutter = *track_->cutter;
  if (cutter.lean_rad == 0) return Vec2::Zero();
  const Vec2 radial = facing(-(cutter.trails_rad[tooth_] + lag_rad_per_mm_ * height));
  const Vec2 uphill = cutter.lean.row(2).head<2>() / (1 + shear().z());
  return {uphill.dot(radial), -lag_rad_per_mm_ * uphill.dot(outward_of(radial))};
}

// The tipping was taken at a radius that is out by its error, and at a height that is out by the rise itself.
// The rise also moves the point through the shear, and the lean shortens both lengths by its cosine. The
// factor covers the higher terms.
Vec2 Pass::tipping_errors(const Vec2& place, const Vec2& errors) const {
  const MountedCutter& cutter = *track_->cutter;
  if (cutter.lean_rad == 0) return errors;
  const double lean = 1.5 * cutter.lean_rad;
  const double radius = place.x() + errors.x();
  const double rise = lean * radius;
  const double radius_error = errors.x() + rise * (shear().norm() + lean);
  return {radius_error,
          errors.y() + lean * (radius_error + radius * std::abs(lag_rad_per_mm_) * (rise + errors.y()) +
                               lean * std::abs(place.y()))};
}

Pass::ToothPlaces Pass::crossings_near_axis(const Vec3& local) const {
  const MountedCutter& cutter = *track_->cutter;
  const Vec3 feed = in_spindle(Vec3::UnitX()) * feed_per_azimuth();
  const Vec2 trailing = facing(-(cutter.trails_rad[tooth_] + lag_rad_per_mm_ * local.z()));
  const Vec2 mounting = (cutter.offset + local.z() * cutter.lean.col(2)).head<2>();
  const double mounted_aside = mounting.dot(outward_of(trailing));
  // The point as the moving axis sees it, and how fast that axis moves.
  const auto seen_moving = [&](double azimuth) -> std::pair<Vec3, Vec3> {
    const Vec3 rigid = local - azimuth * feed;
    const Offset::Value moved = offset_at(rigid.z(), azimuth);
    return {rigid - in_spindle(moved.offset), feed + in_spindle(moved.by_turn)};
  };
  const std::pair middle = track_->offset ? seen_moving(0) : std::pair(local, feed);
  const double swerve = offset_beyond_plane({0, local.z(), 0}, {0, pi * std::abs(feed.z()), pi}).x();
  const bool is_straight = swerve < 1e-12;
  const auto seen_at = [&](double azimuth) -> std::pair<Vec3, Vec3> {
    return is_straight ? std::pair<Vec3, Vec3>(middle.first - azimuth * middle.second, middle.second)
                       : seen_moving(azimuth);
  };
  // How far the point lies in front of the tooth's plane.
  const auto gap_at = [&](double azimuth) {
    return seen_at(azimuth).first.head<2>().dot(outward_of(facing(azimuth))) - mounted_aside;
  };

  ToothPlaces found;
  // Newton's method, within a bracket.
  const auto solve = [&](Interval bracket, double first_gap, double last_gap) {
    double azimuth = std::lerp(bracket[0], bracket[1], first_gap / (first_gap - last_gap));
    for (int step = 0; step < 14; ++step) {
      const Vec2 outwards = facing(azimuth);
      const auto [seen, speed] = seen_at(azimuth);
      const double reach = seen.head<2>().dot(outwards);
      // The other half of the tooth's plane has no edge, and no step can turn the point into this half.
      if (reach < -2 * (speed.norm() + mounting.norm() + std::min(swerve, track_->sway().x()))) return;
      const double here = seen.head<2>().dot(outward_of(outwards)) - mounted_aside;
      bracket[(here > 0) == (first_gap > 0) ? 0 : 1] = azimuth;
      const double newton = azimuth + here / (reach + speed.head<2>().dot(outward_of(outwards)));
      const double next = within_or_middle(newton, bracket);
      if (std::abs(std::exchange(azimuth, next) - next) < kRoughRad) break;
    }
    const Vec3 seen = seen_at(azimuth).first;
    const double radius = seen.head<2>().dot(facing(azimuth)) - mounting.dot(trailing);
    if (radius > -1e-5) found.emplace_back(radius, seen.z(), azimuth);
  };

  Gaps gaps(kAzimuthSteps + 1, boost::container::default_init);
  const Vec2 start = middle.first.head<2>();
  const Vec2 way = middle.second.head<2>();
  if (is_straight) {
    Steps::Map(gaps.data()) = (kStepAzimuths * way.x() - start.x()) * kStepSines +
                              (kStepAzimuths * way.y() - start.y()) * kStepCosines - mounted_aside;
  } else {
    // Seen from an axis that stays twice its speed away, the point turns at most half as fast as the tooth.
    // So the tooth's plane meets it at most once in a third of a turn.
    const double nearest =
        (start - std::clamp(start.dot(way) / (way.squaredNorm() + 1e-300), -pi, pi) * way).norm();
    const int steps =
        nearest - swerve > 2 * (feed.norm() + track_->offset->speed().x() + mounting.norm())
            ? kUnfoldedSteps
            : std::clamp(static_cast<int>(2 * pi / track_->offset->wave_rad()), kAzimuthSteps, 1024);
    gaps.resize(steps + 1);
    for (int step = 0; step <= steps; ++step) gaps[step] = gap_at(azimuth_at(step, steps));
  }
  bracket_zeros(gaps, gap_at, solve);
  return found;
}

inline Pass::Starts Pass::rigid_starts(const Vec3& local, double distance) const {
  const double feed_rate = std::abs(feed_per_azimuth());
  const double plunge = feed_rate * std::abs(track_->frame(0, 2));
  const Vec3 feed = in_spindle(Vec3::UnitX()) * feed_per_azimuth();
  const auto advanced = [&](double azimuth) {
    const Vec3 seen = local - azimuth * feed;
    const double radius = seen.head<2>().norm();
    return ToothPlace(radius, seen.z() - radius * tipping(seen.z()).x(),
                      azimuth + seen.head<2>().dot(outward_of(local.head<2>())) / (radius * distance));
  };
  // The axis's drift turns the point by less than this, and the spindle advances meanwhile.
  const double turn = 2 * drift(local.z()) / distance;
  const Vec2 errors(feed_rate * turn + track_->cutter->wobble(local.z()), plunge * turn);
  Starts starts{{}, tipping_errors({distance + pi * feed_rate, local.z()}, errors + track_->sway())};
  const double azimuth = std::atan2(-local.y(), local.x());
  starts.places.push_back(advanced(azimuth));
  // Near the seam a point can be reached at the start of the pass and again at its end.
  if (pi - std::abs(azimuth) < turn)
    starts.places.push_back(advanced(azimuth - std::copysign(2 * pi, azimuth)));
  return starts;
}

// Newton's method. After a short step, the error is what the plane left out over that step.
std::optional<Vec2> Pass::follow_offset(const Vec3& point, ToothPlace& start, const Vec3& step) const {
  constexpr double kSafety = 2;
  const double wave = track_->offset->wave_rad();
  for (int round = 0; round < kMostSteps; ++round) {
    const SweptPoint swept = point_at(start);
    const Eigen::Matrix3d inverse = swept.jacobian.inverse();
    const Vec3 change = inverse * (point - swept.position);
    if (!(std::abs(change.z()) < 1)) break;
    if (std::abs(change.z()) < wave / 20) {
      const Vec3 spread = (inverse * step).cwiseAbs();
      const Vec2 left_out = beyond_plane(start, change.cwiseAbs() + spread);
      start += change;
      return spread.head<2>() + kSafety * (inverse.topRows<2>() * track_->frame).cwiseAbs() *
                                    Vec3(left_out.x(), left_out.x(), left_out.y());
    }
    start += change * std::min(1.0, wave / (round < 3 ? 1 : 3) / std::abs(change.z()));
  }
  return std::nullopt;
}

Pass::Starts Pass::starts_at(const Vec3& point) const {
  const Vec3 place = local(point);
  const double distance = place.head<2>().norm();
  // Near the axis the azimuth is solved for, but a fold makes much of what that leaves out.
  if (distance <= fold_radius(place.z())) {
    const double tipped = track_->cutter->lean_rad * (distance + 1);
    const double plunge = std::abs(feed_per_azimuth() * track_->frame(0, 2)) + track_->sway().y();
    return {crossings_near_axis(place), {drift(place.z()) / 100, tipped + plunge / 10}};
  }
  Starts starts = rigid_starts(place, distance);
  if (!track_->offset) return starts;
  Starts followed{starts.places, Vec2::Zero()};
  for (ToothPlace& start : followed.places) {
    const auto errors = follow_offset(point, start, Vec3::Zero());
    if (!errors) return starts;
    followed.errors = followed.errors.cwiseMax(*errors);
  }
  return followed;
}

Pass::ToothPlaces Pass::rough_crossings(const Vec3& point) const { return starts_at(point).places; }

std::optional<ToothPlace> Pass::crossing_near(const Vec3& point, ToothPlace start) const {
  for (int step = 0; step < kMostSteps; ++step) {
    const SweptPoint swept = point_at(start);
    const Vec3 change = swept.jacobian.inverse() * (point - swept.position);
    if (!(std::abs(change.z()) < 1)) break;
    start += change;
    if (std::abs(change.z()) < kSettledRad && change.head<2>().norm() < 1e-5) return start;
  }
  return std::nullopt;
}

Pass::ToothPlaces Pass::crossings(const Vec3& point) const {
  ToothPlaces found;
  for (const ToothPlace& start : rough_crossings(point)) {
    // Newton's method fails only on a fold, where the start is already bracketed closely.
    const ToothPlace sweep = crossing_near(point, start).value_or(start);
    if (within_pass(sweep)) found.push_back(sweep);
  }
  return found;
}

double Pass::field(const Vec3& point) const {
  double least = std::numeric_limits<double>::infinity();
  for (const ToothPlace& sweep : crossings(point))
    least = std::min(least, edge().clearance(sweep.head<2>()).distance);
  return least;
}

std::optional<ToothPlace> Pass::only_start(const Vec3& point, double within) const {
  const Vec3 place = local(point);
  const double distance = place.head<2>().norm();
  if (distance - 8 * within <= fold_radius(place.z())) return std::nullopt;
  ToothPlace start = rigid_starts(place, distance).places.front();
  if (pi - std::abs(start.z()) < 3 * (drift(place.z()) + within) / distance) return std::nullopt;
  return start;
}

// The sweep's second derivatives move the edge across the axis and, if it leans, along it: see "Bounds on a
// field" in docs/algorithms.md.
inline Vec2 Pass::beyond_plane(const ToothPlace& start, const Vec3& extent) const {
  const MountedCutter& cutter = *track_->cutter;
  const double lag = std::abs(lag_rad_per_mm_) * extent.y();
  const double across =
      extent.z() * (extent.x() + start.x() * extent.z() / 2) +
      (cutter.wobble(start.y()) * lag + 2 * cutter.lean_rad * extent.y()) * (lag + extent.z());
  const double along = cutter.lean_rad * (lag * (start.x() * lag + extent.x()) + across) +
                       std::abs(feed_per_azimuth() * track_->frame(0, 2)) * across / start.x();
  return Vec2(across, along) + offset_beyond_plane(start, extent);
}

// The factor covers the higher terms.
double Pass::most_beyond_line(const ToothPlace& start, const Vec3& change, const Vec3& normal,
                              const Ray& ray) const {
  constexpr double kSafety = 3;
  const Vec3 size = change.cwiseAbs();
  const double squareness = normal.dot(ray.direction);
  if (size.z() > 0.3 || size.x() > start.x() / 4 || start.x() < 2 * fold_radius(start.y()) ||
      squareness < 0.05)
    return kNever;
  const Vec2 left_out = beyond_plane(start, size);
  // Only the part along its normal moves a convex edge's tangent.
  const double share = edge().is_convex() ? normal.cross(track_->frame.col(2)).norm() : 1;
  return kSafety * (share * left_out.x() + left_out.y()) / squareness;
}

std::optional<PassExit> Pass::exit_near(const Ray& ray, ToothPlace start, double least_t) const {
  // Seen from the tooth's plane the ray is nearly straight: cross that line with the edge, and look again.
  for (int step = 0; step < kMostSteps; ++step) {
    const SweptPoint swept = point_at(start);
    const Eigen::Matrix3d inverse = swept.jacobian.inverse();
    const ToothPlace origin = start + inverse * (ray.origin - swept.position);
    const Vec3 direction = inverse * ray.direction;
    const auto crossing = edge().exit(origin.head<2>(), direction.head<2>());
    if (!crossing) break;

    ToothPlace sweep = origin + crossing->t * direction;
    const Vec3 change = sweep - start;
    const double reach = track_->cutter->concentric && !track_->offset ? 0 : change.y() * lag_rad_per_mm_;
    const bool is_settled = std::abs(change.z()) + std::abs(reach) < kSettledRad &&
                            std::abs(change.x() * change.z()) < 1e-13 &&
                            std::abs(change.x()) < 1e-6 * sweep.x() + 1e-9;
    if (is_settled && sweep.x() < -1e-9) break;
    if (is_settled || crossing->t < least_t) {
      const Vec3 normal = (inverse.topRows<2>().transpose() * crossing->normal).normalized();
      if (is_settled || crossing->t + most_beyond_line(start, change, normal, ray) < least_t)
        return PassExit{crossing->t, normal, crossing->piece, sweep};
    }
    // Long steps could swing to and fro over an offset's wave.
    const double longest = track_->offset && step > 2 ? track_->offset->wave_rad() / 2 : 0.5;
    sweep.z() = start.z() + std::clamp(change.z(), -longest, longest);
    start = sweep;
  }
  return std::nullopt;
}

std::optional<PassExit> Pass::last_exit(const Ray& ray, double t_guess, double before_azimuth,
                                        double least_t) const {
  std::optional<PassExit> last;
  const auto look_at = [&](double t) {
    const Starts starts = starts_at(ray.at(t));
    for (const ToothPlace& start : starts.places) {
      if (start.z() > before_azimuth + 0.5) continue;
      if (t == least_t && least_clearance(start.head<2>(), starts.errors) > kTouching) continue;
      const auto found = exit_near(ray, start, last ? last->t : least_t);
      if (found && within_pass(found->sweep) && found->sweep.z() < before_azimuth &&
          found->t > (last ? last->t : least_t))
        last = found;
    }
  };
  look_at(t_guess);
  // Which folds a ray meets depends on the depth at which it is looked at.
  if (last && last->sweep.x() < 2 * fold_radius(last->sweep.y()) && std::abs(last->t - t_guess) > 1e-5)
    look_at(last->t);
  return last;
}

std::optional<PassExit> Pass::exit(const Ray& ray, double t_guess, double before_azimuth) const {
  return before_azimuth < -pi ? std::nullopt : last_exit(ray, t_guess, before_azimuth, -kNever);
}

std::optional<PassExit> Pass::exit_beyond(const Ray& ray, double least_t, double before_azimuth) const {
  if (before_azimuth < -pi || !may_cut(ray.at(least_t))) return std::nullopt;
  return last_exit(ray, least_t, before_azimuth, least_t);
}

}  // namespace millscape
