#include <gtest/gtest.h>

#include "profiles/gauge.h"
#include "profiles/tooth_edge.h"
#include "tests/support/defined_edge.h"
#include "tests/support/random_scene.h"

namespace millscape::test {
namespace {

TEST(Edge, FollowsItsDefinition) {
  for (int seed = 0; seed < 36; ++seed) {
    Cutter cutter = random_wall(seed).last_cut().cutter;
    cutter.corner_radius = 0;
    const int tooth = seed % cutter.teeth;
    const Edge edge = tooth_edge(cutter, tooth, 5, ToothEnd::end_edge);
    Dice dice(seed);
    for (int i = 0; i < 200; ++i) {
      const double height = dice.between(0, 5);
      const double radius = cutter.radius() + cutter.runout.per_tooth[tooth] -
                            drop_at(cutter.profile, height - tooth * cutter.profile.shift);
      ASSERT_NEAR(edge.exit({0, height}, Vec2::UnitX()).value_or(EdgeExit{}).t, radius, 2e-7) << seed;
    }
  }
}

TEST(Edge, ClearanceIsTheDistanceToItsNearestPoint) {
  for (int seed = 0; seed < 24; ++seed) {
    const Cutter cutter = random_wall(seed).last_cut().cutter;
    const Edge edge = tooth_edge(cutter, 0, 3, ToothEnd::end_edge);
    Dice dice(seed);
    for (int i = 0; i < 20; ++i) {
      const Vec2 point(cutter.radius() + dice.between(-0.8, 0.3), dice.between(-0.3, 2));
      double nearest = 1e9;
      for (const Segment& segment : edge.segments()) {
        const int steps = std::min(static_cast<int>(segment.length() / 1e-3) + 1, 30000);
        for (int step = 0; step <= steps; ++step)
          nearest = std::min(nearest, (segment.point_at(1.0 * step / steps) - point).norm());
      }
      const bool inside =
          point.y() > 0 && point.x() < edge.exit({0, point.y()}, Vec2::UnitX()).value_or(EdgeExit{}).t;
      ASSERT_NEAR(edge.clearance(point).distance, inside ? -nearest : nearest, 6e-4) << seed;
    }
  }
}

// The corner and the dish are ground over the serration, so a tooth is what lies within all three.
TEST(Edge, OfAnyShapeBoundsWhatItsDefinitionDoes) {
  for (const int seed : seeds(0, 0, 42, 10, 28)) {
    const Cutter cutter = random_scene(seed).last_cut().cutter;
    const int tooth = 1;
    const Edge edge = tooth_edge(cutter, tooth, 5, ToothEnd::end_edge);
    Dice dice(seed);
    for (int i = 0; i < 400; ++i) {
      const double height = std::exp(dice.between(-7, 1)) - 0.006;
      const double radius = cutter.radius() + 1 - std::exp(dice.between(-1, std::log(cutter.radius())));
      const Clearance clearance = edge.clearance({radius, height});
      const bool is_on_end = radius < end_point(cutter, tooth, 0).x();
      const bool is_inside =
          height > (is_on_end ? end_height(cutter, tooth, radius) : end_point(cutter, tooth, 0).y()) &&
          (radius < flute_radius(cutter, tooth, height) ||
           (is_on_end && cutter.pitch() == 0 && height < 0.02));
      if (std::abs(clearance.distance) < 3e-7) continue;
      ASSERT_EQ(clearance.distance < 0, is_inside) << seed << ": " << radius << ' ' << height;
      const Vec2 nearest = Vec2(radius, height) - clearance.distance * clearance.normal;
      ASSERT_NEAR(edge.clearance(nearest).distance, 0, 1e-9) << seed;
    }
  }
}

std::vector<GaugeReadings> readings_of(const Cutter& cutter, const std::vector<double>& heights) {
  std::vector<GaugeReadings> gauges;
  for (const double height : heights) {
    GaugeReadings& gauge = gauges.emplace_back(GaugeReadings{height, {}});
    for (int tooth = 0; tooth < cutter.teeth; ++tooth) {
      const double angle = cutter.trail_rad(tooth) +
                           height * std::tan(radians(cutter.each[tooth].helix_deg)) / cutter.radius();
      const Runout& runout = cutter.runout;
      gauge.readings.push_back(0.3 * height + runout.per_tooth[tooth] +
                               runout.eccentricity *
                                   std::cos(angle - radians(runout.eccentricity_angle_deg)) +
                               height * std::tan(radians(runout.axis_tilt_deg)) *
                                   std::cos(angle - radians(runout.axis_tilt_angle_deg)));
    }
  }
  return gauges;
}

Cutter gauged(double diameter, double helix_deg, const std::vector<double>& angles_deg,
              const Runout& runout) {
  return {
      diameter, static_cast<int>(angles_deg.size()), angles_deg, {angles_deg.size(), {helix_deg}}, runout};
}

TEST(Gauge, ThreeHeightsOnAHelixTellAllKindsApart) {
  const Cutter cutter =
      gauged(12, 40, {85, 95, 85, 95}, {{0.003, -0.001, 0.002, -0.004}, 0.01, 70, 0.03, 200});
  const GaugeSplit split = split_gauge_readings(cutter, readings_of(cutter, {1, 8, 16}));
  EXPECT_NEAR(split.runout.eccentricity, 0.01, 1e-9);
  EXPECT_NEAR(split.runout.eccentricity_angle_deg, 70, 1e-6);
  EXPECT_NEAR(split.runout.axis_tilt_deg, 0.03, 1e-9);
  EXPECT_NEAR(split.runout.axis_tilt_angle_deg, 200, 1e-6);
  for (int tooth = 0; tooth < 4; ++tooth)
    EXPECT_NEAR(split.runout.per_tooth[tooth], cutter.runout.per_tooth[tooth], 1e-9);
}

TEST(Gauge, OneHeightGivesOnlyEachToothsRunout) {
  const Cutter cutter = gauged(20, 30, {120, 120, 120}, {});
  const GaugeSplit split = split_gauge_readings(cutter, {{2, {5.0, 5.09, 5.18}}});
  EXPECT_FALSE(split.shows_eccentricity || split.shows_tilt);
  EXPECT_NEAR(split.runout.per_tooth[0], -0.09, 1e-12);
  EXPECT_NEAR(split.runout.per_tooth[2], 0.09, 1e-12);
}

TEST(Gauge, StraightFlutesShowATiltButNoEccentricity) {
  const Cutter cutter = gauged(20, 0, {120, 120, 120}, {{0, 0, 0}, 0.01, 0, 0.02, 90});
  const GaugeSplit split = split_gauge_readings(cutter, readings_of(cutter, {2, 20}));
  EXPECT_FALSE(split.shows_eccentricity);
  EXPECT_NEAR(split.runout.axis_tilt_deg, 0.02, 1e-9);
  EXPECT_NEAR(split.runout.per_tooth[0], 0.01, 1e-9);
  EXPECT_LT(split.worst_residual, 1e-12);
}

}  // namespace
}  // namespace millscape::test
