#include "tests/support/brute_force.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace millscape::test {
namespace {

using std::numbers::pi;

/// Where a function changes its sign between two places.
template <class Function>
double root_between(double low, double high, const Function& function) {
  const bool low_is_positive = function(low) > 0;
  for (int step = 0; step < 48; ++step) {
    const double middle = (low + high) / 2;
    ((function(middle) > 0) == low_is_positive ? low : high) = middle;
  }
  return (low + high) / 2;
}

double trailing_angle(const Cutter& cutter, int tooth, double height) {
  double angle = height * std::tan(radians(cutter.each[tooth].helix_deg)) / cutter.radius();
  for (int before = 0; before < tooth; ++before) angle += radians(cutter.tooth_angles_deg[before]);
  return angle;
}

/// An edge point in the spindle's frame, in which tooth 1's tip points along x.
Vec3 mounted(const Cutter& cutter, int tooth, double radius, double height) {
  const auto direction = [](double angle) { return Vec3(std::cos(angle), std::sin(angle), 0); };
  const Runout& runout = cutter.runout;
  const Vec3 point = radius * direction(trailing_angle(cutter, tooth, height)) + height * Vec3::UnitZ();
  const Vec3 hinge = Vec3::UnitZ().cross(direction(radians(runout.axis_tilt_angle_deg)));
  return Eigen::AngleAxisd(radians(runout.axis_tilt_deg), hinge) * point +
         runout.eccentricity * direction(radians(runout.eccentricity_angle_deg));
}

/// Where the given vibrations have moved the cutter, a turn of the spindle after their time zero.
Vec3 shake_at(const Scene& scene, double turn) {
  Vec3 moved = Vec3::Zero();
  if (!scene.dynamics) return moved;
  for (const Vibration& vibration : scene.dynamics->vibrations) {
    const double seconds = turn / (2 * pi) * 60 / *scene.last_cut().spindle_speed_rpm;
    moved[vibration.axis] += vibration.amplitude * std::sin(2 * pi * vibration.frequency_hz * seconds +
                                                            radians(vibration.phase_deg));
  }
  return moved;
}

/// Newton's method takes a place on the edge and a turn to where `point_at` them lies over a target. Returns
/// its Z.
double height_over(const Vec2& target, Vec2 place, const auto& point_at) {
  for (int step = 0; step < 30; ++step) {
    const Vec3 point = point_at(place);
    const Vec2 miss = target - point.head<2>();
    if (miss.norm() < 1e-11) return point.z();
    Eigen::Matrix2d slopes;
    for (const int axis : {0, 1})
      slopes.col(axis) = Vec3(point_at(place + 1e-7 * Vec2::Unit(axis)) - point).head<2>() / 1e-7;
    const Vec2 change = slopes.inverse() * miss;
    if (!change.allFinite()) break;
    place += change / std::max(1.0, 20 * change.norm());
  }
  return 1e9;
}

/// One of a raster's tracks: a point of the cutter is at `start` + the feed + its turned offset.
struct RasterTrack {
  Vec3 start;
  Vec3 axis;
  double feed_per_rad;
  double turn_at_time_zero = 0;
};

/// The lowest that one tooth of a track comes over (x, y). Each edge point reaches y twice a revolution at
/// most, so the edge leaves two curves in that plane, which repeat with the feed.
double lowest_over(const Scene& scene, int tooth, const RasterTrack& track, double x, double y) {
  const Cutter& cutter = scene.last_cut().cutter;
  const Vec3 front = (Vec3::UnitX() - track.axis.x() * track.axis).normalized();
  const Vec3 left = track.axis.cross(front);
  struct Arrival {
    double overreach;  // Negative if the point never reaches y.
    double revolutions_short;
    double z;
    double turn;
  };
  const auto arrival = [&](double u, double branch) {
    const Vec2 edge = end_point(cutter, tooth, u);
    const Vec3 point = mounted(cutter, tooth, edge.x(), edge.y());
    const Vec3 centre = track.start + point.z() * track.axis;
    const Vec3 cosine = point.x() * front + point.y() * left;
    const Vec3 sine = point.y() * front - point.x() * left;
    const double swing = std::hypot(cosine.y(), sine.y());
    const double near = trailing_angle(cutter, tooth, edge.y()) + std::atan2(-left.y(), front.y());
    const double furthest = near + std::remainder(std::atan2(sine.y(), cosine.y()) - near, 2 * pi);
    const double turn =
        furthest + branch * std::acos(std::clamp((y - centre.y()) / std::max(swing, 1e-300), -1.0, 1.0));
    const Vec3 place = centre + std::cos(turn) * cosine + std::sin(turn) * sine;
    return Arrival{swing - std::abs(y - centre.y()),
                   (x - place.x() - track.feed_per_rad * turn) / (2 * pi * track.feed_per_rad), place.z(),
                   turn};
  };
  const auto shaken_point = [&](const Vec2& place) -> Vec3 {
    const Vec2 edge = end_point(cutter, tooth, place.x());
    const Vec3 point =
        Eigen::AngleAxisd(-place.y(), Vec3::UnitZ()) * mounted(cutter, tooth, edge.x(), edge.y());
    return track.start + point.x() * front + point.y() * left + point.z() * track.axis +
           track.feed_per_rad * place.y() * Vec3::UnitX() +
           shake_at(scene, place.y() - track.turn_at_time_zero);
  };
  const auto height_from = [&](double u, const Arrival& rigid) {
    const double turn = rigid.turn + 2 * pi * std::round(rigid.revolutions_short);
    return scene.dynamics ? height_over({x, y}, {u, turn}, shaken_point) : rigid.z;
  };

  constexpr int kSteps = 3000;
  double lowest = 1e9;
  for (const double branch : {-1.0, 1.0}) {
    Arrival previous = arrival(-1, branch);
    for (int step = 1; step <= kSteps; ++step) {
      Interval u{3.0 * (step - 1) / kSteps - 1, 3.0 * step / kSteps - 1};
      std::array ends{previous, arrival(u[1], branch)};
      previous = ends[1];
      if (ends[0].overreach < 0 && ends[1].overreach < 0) continue;
      for (const int end : {0, 1}) {
        if (ends[end].overreach >= 0) continue;
        u[end] = root_between(u[0], u[1], [&](double at) { return arrival(at, branch).overreach; });
        ends[end] = arrival(u[end], branch);
      }
      const auto [fewest, most] = std::minmax(ends[0].revolutions_short, ends[1].revolutions_short);
      for (auto whole = static_cast<int>(std::ceil(fewest)); whole <= most; ++whole) {
        const auto short_by = [&](double at) { return arrival(at, branch).revolutions_short - whole; };
        const double found = root_between(u[0], u[1], short_by);
        if (std::abs(short_by(found)) < 1e-4)
          lowest = std::min(lowest, height_from(found, arrival(found, branch)));
      }
    }
  }
  return lowest;
}

/// Undoes `mounted`.
Vec3 unmounted(const Cutter& cutter, const Vec3& point) {
  const Vec3 tip = mounted(cutter, 0, 0, 0);
  const Vec3 axis = mounted(cutter, 0, 0, 1) - tip;
  return Eigen::Quaterniond::FromTwoVectors(axis, Vec3::UnitZ()) * (point - tip);
}

/// Over a short span of shares of a leg. `seen_at` gives the point in the cutter's own frame.
bool is_met_between(const Cutter& cutter, const Interval& shares, const auto& seen_at) {
  for (int tooth = 0; tooth < cutter.teeth; ++tooth) {
    const auto aside = [&](double share) {
      const Vec3 seen = seen_at(share);
      return std::sin(std::atan2(seen.y(), seen.x()) - trailing_angle(cutter, tooth, seen.z()));
    };
    if (aside(shares[0]) * aside(shares[1]) > 0) continue;
    const Vec3 seen = seen_at(root_between(shares[0], shares[1], aside));
    const double radius = seen.head<2>().norm();
    if (std::cos(std::atan2(seen.y(), seen.x()) - trailing_angle(cutter, tooth, seen.z())) > 0 &&
        radius < flute_radius(cutter, tooth, seen.z()) && seen.z() > end_height(cutter, tooth, radius))
      return true;
  }
  return false;
}

}  // namespace

bool teeth_cut(const Cutter& cutter, const CurvedPath& path, double start_turn, const Vec3& point) {
  for (const CurvedPath::Leg& leg : path.legs) {
    const auto seen_at = [&](double share) {
      const Vec3 apart = (point - leg.at(std::min(share, 1.0))).cwiseProduct(Vec3(1, path.spin, 1));
      return unmounted(cutter,
                       Eigen::AngleAxisd(start_turn + share * leg.spindle_turn_rad(), Vec3::UnitZ()) * apart);
    };
    const double steps = std::ceil(leg.spindle_turn_rad() / 0.5);
    // At its end the tool turns on where it stands.
    for (int step = 0; step < steps + (&leg == &path.legs.back() ? 30 : 0); ++step) {
      const Vec3 apart = point - leg.at(std::min(step / steps, 1.0));
      const double reach = flute_radius(cutter, 0, apart.z() + 1) + 1;
      if (apart.z() > -0.5 && apart.head<2>().norm() < reach &&
          is_met_between(cutter, {step / steps, (step + 1) / steps}, seen_at))
        return true;
    }
    start_turn += leg.spindle_turn_rad();
  }
  return false;
}

double wall_height(const Scene& scene, double x, double z, bool far) {
  const Cut& cut = scene.last_cut();
  const Cutter& cutter = cut.cutter;
  const double feed_per_rad = cut.feed_per_rev / (2 * pi);
  // The spindle turns clockwise, so on its +Y side a tooth moves with the feed.
  const double side = (cut.direction == Direction::up) != far ? 1 : -1;
  const double far_turn = !far ? 0 : cut.direction == Direction::up ? pi : -pi;

  // A shaken pass may show far from where it faces the wall.
  const int others = 2 + (scene.dynamics ? static_cast<int>(cutter.radius() / 3 / cut.feed_per_rev) : 0);
  double reach = cutter.radius() - cut.depth;
  for (int tooth = 0; tooth < cutter.teeth; ++tooth) {
    const auto point_at = [&](double height) {
      return mounted(cutter, tooth, flute_radius(cutter, tooth, height), height);
    };
    const double height = root_between(z - 0.1, z + 0.1, [&](double at) { return point_at(at).z() - z; });
    const Vec3 point = point_at(height);
    const double trailing = trailing_angle(cutter, tooth, height);
    const auto nearest =
        static_cast<int>(std::round(x / cut.feed_per_rev - (trailing + far_turn) / (2 * pi)));
    for (int revolution = nearest - others; revolution <= nearest + others; ++revolution) {
      // With no turn, tooth 1's tip faces the reported wall, at X = 0.
      const double contact = 2 * pi * revolution + trailing;
      const auto place_at = [&](double turn) -> Vec3 {
        const double wall_angle = cut.direction == Direction::up ? pi / 2 : -pi / 2;
        return Eigen::AngleAxisd(wall_angle - turn, Vec3::UnitZ()) * point +
               Vec3::UnitX() * feed_per_rad * (cut.path == Path::circle ? contact : turn) +
               shake_at(scene, turn);
      };
      const auto past = [&](double turn) { return place_at(turn).x() - x; };
      const double first = contact + far_turn - 1.2;
      const double last = contact + far_turn + 1.2;
      if (past(first) * past(last) < 0)
        reach = std::max(reach, side * place_at(root_between(first, last, past)).y());
    }
  }
  return cutter.radius() - reach;
}

double raster_height(const Scene& scene, double x, double y) {
  const Cut& cut = scene.last_cut();
  const Cutter& cutter = cut.cutter;
  const Vec3 axis = Vec3(std::tan(radians(cut.lead_deg)), std::tan(radians(cut.tilt_deg)), 1).normalized();
  const Vec3 downhill = axis.cross(axis.cross(Vec3::UnitZ())).normalized();
  const Vec2 on_edge = lowest_point(cutter, std::acos(axis.z()));
  const Vec3 deepest = on_edge.y() * axis + on_edge.x() * downhill;
  const auto lowest_on = [&](const RasterTrack& track) {
    double lowest = cut.depth;
    for (int tooth = 0; tooth < cutter.teeth; ++tooth)
      lowest = std::min(lowest, lowest_over(scene, tooth, track, x, y));
    return lowest;
  };
  const double feed_per_rad = cut.feed_per_rev / (2 * pi);
  if (!cut.raster)
    return lowest_on({{0, scene.stock.thickness / 2 + cut.offset, -deepest.z()}, axis, feed_per_rad});

  const Raster& raster = *cut.raster;
  double lowest = cut.depth;
  const auto nearest = static_cast<int>(std::floor(y / raster.stepover));
  // Under a dish, every track that passes over the place may have been the deepest.
  const int reach = cutter.dish_deg > 0 ? 1 + static_cast<int>(cutter.diameter / raster.stepover) : 6;
  for (int number = nearest - reach; number <= nearest + reach; ++number) {
    const double feed = raster.pattern == Pattern::zigzag && number % 2 != 0 ? -feed_per_rad : feed_per_rad;
    const double phase = radians(raster.phase_step_deg) * (cut.direction == Direction::up ? number : -number);
    lowest = std::min(
        lowest, lowest_on({Vec3(-feed * phase, (number + 0.5) * raster.stepover, 0) - deepest, axis, feed}));
  }
  return lowest;
}

double floor_height(const Scene& scene, double x, double y) {
  const Cut& cut = scene.last_cut();
  const double side = cut.direction == Direction::up ? 1 : -1;
  const double feed_per_rad = cut.feed_per_rev / (2 * pi);
  const RasterTrack track{{side * feed_per_rad * pi / 2, -side * cut.cutter.radius(), 0},
                          Vec3::UnitZ(),
                          feed_per_rad,
                          -side * pi / 2};
  double lowest = cut.axial_depth;
  for (int tooth = 0; tooth < cut.cutter.teeth; ++tooth)
    lowest = std::min(lowest, lowest_over(scene, tooth, track, x, y));
  return lowest;
}

}  // namespace millscape::test
