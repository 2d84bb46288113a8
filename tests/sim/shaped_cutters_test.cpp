#include <fmt/core.h>

#include <numbers>

#include "sim/base/text.h"
#include "sim/forces/catalogue.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/solids/cutter_solid.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

constexpr const char* kPlainWall = R"(cutter = {diameter = 10, teeth = 2}
cut = {feed_per_tooth = 0.2, radial_depth = 2, axial_depth = 4, path = "circle"})";
constexpr const char* kBallRaster = R"(cutter = {diameter = 10, teeth = 2, corner_radius = 5}
cut = {operation = "raster", feed_per_tooth = 0.03, depth = 0.2, spindle_speed = 10000})";

double h_max_um(const Scene& scene) { return 1000 * Simulation(scene).surface().h_max(); }

Json raster_of(const std::vector<std::string>& settings) {
  Simulation simulation(parse_scene(kBallRaster, settings));
  return report_json(simulation);
}

TEST(Barrel, OfEachFormLeavesItsCuspInARaster) {
  for (const std::vector<std::string>& settings :
       {std::vector<std::string>{},
        {"cutter.taper=10", "cutter.barrel_radius=200", "cut.slope=80", "cut.depth=0.05"},
        {"cutter.barrel_height=12", "cut.slope=85"}}) {
    Simulation simulation(load_scene(source("scenes/barrel.toml"), settings));
    const Json surface = surface_json(simulation, simulation.job().surface);
    const double expected = cusp_um(simulation.scene().last_cut().cutter.barrel_radius, 2);
    // The feed marks add to it.
    EXPECT_THAT(surface["h_max_um"], is_about(expected + cusp_um(4, 0.06), 0.01));
    Simulation fine(parse_scene(scene_toml(simulation.scene()), {"cut.feed_per_tooth=0.01"}));
    const Json formula = surface_json(fine, fine.job().surface);
    EXPECT_THAT(formula["h_max_um"], is_about(expected, 0.01));
    EXPECT_THAT(formula["h_max_formula_um"], is_about(expected, 1e-5));
  }
}

TEST(Barrel, SteppingDownAWallLeavesTheSameCusp) {
  std::string text = "cutter = {diameter = 12, teeth = 4, barrel_radius = 50, barrel_height = 4}\n";
  for (const int depth : {5, 7, 9})
    text += fmt::format("[[cuts]]\nfeed_per_tooth = 0.03\nradial_depth = 0.3\naxial_depth = {}\n", depth);
  EXPECT_THAT(h_max_um(parse_scene(text)), is_about(cusp_um(50, 2), 0.01));
}

TEST(Taper, HeightsCountFromTheConeAlongItsNormal) {
  Simulation simulation(parse_scene(kPlainWall, {"cutter.taper=30", "window.z=[2, 3]"}));
  // The smallest circle in the window leaves the highest cusps.
  EXPECT_THAT(1000 * simulation.surface().h_max(),
              is_about(cusp_um(5 + 2 * std::tan(radians(30)), 0.2) * std::cos(radians(30)), 2e-3));
  EXPECT_NEAR(length_of(simulation.surface().window.across), 1 / std::cos(radians(30)), 1e-6);
  EXPECT_THAT(2 * simulation.chips(0)[0].volume, is_about(0.4 * (2 * 4 + 8 * std::tan(radians(30))), 2e-3));
}

TEST(Teeth, EachTakesItsOwnShiftAndProfile) {
  const std::string wave = "{type='NR', pitch=1, depth=0.2, crest_radius=0.4}";
  const double usual = h_max_um(parse_scene(kPlainWall, {"cutter.profile=" + wave}));
  EXPECT_EQ(h_max_um(parse_scene(kPlainWall,
                                 {fmt::format("cutter.tooth=[{{profile={0}}}, {{profile={0}}}]", wave)})),
            usual);
  EXPECT_EQ(
      h_max_um(parse_scene(kPlainWall, {"cutter.profile=" + wave, "cutter.tooth=[{shift=0}, {shift=1.5}]"})),
      usual);
  // In step, the two teeth leave the whole serration on the wall.
  EXPECT_NEAR(h_max_um(parse_scene(kPlainWall, {"cutter.profile=" + wave, "cutter.tooth=[{}, {shift=0}]"})),
              201, 0.1);
}

TEST(Teeth, OneOfThemCanBeSetWhereTheSceneGivesOneValueOrNone) {
  const Cutter cutter =
      parse_scene(kPlainWall, {"cutter.helix=30", "cutter.helix.2=35", "cutter.axial_runout.1=2um"})
          .last_cut()
          .cutter;
  EXPECT_EQ(cutter.each[0].helix_deg, 30);
  EXPECT_EQ(cutter.each[1].helix_deg, 35);
  EXPECT_EQ(cutter.each[0].axial_runout, 0.002);
}

TEST(Shapes, ASceneThatIsWrittenOutGivesTheSameCutter) {
  for (const int seed : seeds(0, 0, 14, 5, 7)) {
    const Scene scene = random_scene(seed);
    const Json given = flattened(scene_json(scene));
    const Json again = flattened(scene_json(parse_scene(scene_toml(scene))));
    ASSERT_EQ(again.size(), given.size()) << seed;
    for (const auto& [key, value] : given.items()) {
      EXPECT_TRUE(value.is_number() ? std::abs(value.get<double>() - again[key].get<double>()) < 1e-12
                                    : value == again[key])
          << seed << key;
    }
  }
}

TEST(Shapes, ASerratedCuttersSolidDoesNotCrossItself) {
  int checked = 0;
  for (const int seed : seeds(60, 0, 60)) {
    const Scene scene = random_scene(seed);
    const Cut& cut = scene.last_cut();
    if (cut.cutter.pitch() == 0) continue;
    const Mesh solid = cutter_solid(cut.cutter, cut.axial_depth).mesh;
    // The few larger ones would take minutes to check.
    if (solid.triangles.size() > 60'000) continue;
    EXPECT_TRUE(is_sound_solid(solid)) << seed;
    ++checked;
  }
  EXPECT_GT(checked, 0);
}

TEST(Shapes, WhatCannotBeIsRefusedByItsKey) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"cutter.flute_length=3.9"}, "cut.axial_depth: needs 4 mm of flute"},
      {{"cutter.helix=[75, -75]"}, "cutter.helix: makes two teeth cross 2.1"},
      {{"cutter.helix=[30, 30, 30]"}, "cutter.helix: has 3 values, but needs 2"},
      {{"cutter.tooth=[{}]"}, "cutter.tooth: has 1 of these tables"},
      {{"cutter.wiper=1"}, "it belongs under [[cutter.tooth]]"},
      {{"cutter.chamfer=1"}, "did you mean 'corner_chamfer'"},
      {{"cutter.tooth=[{wiper=1}, {}]"}, "cutter.tooth.1.wiper: needs cutter.dish"},
      {{"cutter.dish=2", "cutter.tooth=[{wiper=6}, {}]"}, "wiper: is too long"},
      {{"cutter.corner_radius=1", "cutter.corner_chamfer=0.2"}, "corner_chamfer: cannot be given together"},
      {{"cutter.corner_radius=3.5", "cutter.dish=45"}, "cutter.dish: is too great"},
      {{"cutter.barrel_radius=4"}, "cutter.barrel_radius: must be more than half the diameter"},
      {{"cutter.barrel_radius=50", "cutter.profile={type='sine', pitch=1, depth=0.1}"},
       "must be smooth on a barrel"},
      {{"cutter.outline_points=[[0, 0], [4, 0], [4, 9]]"}, "reaches a radius of 4 mm"},
      {{"cutter.outline_points=[[0, 0], [5, 0], [5, 3]]"}, "flutes are 3 mm long"},
      {{"cutter.outline_points=[[0, 0], [3, 0], [4, 2], [5, 1], [5, 9]]"}, "then only upwards"},
      {{"cutter.profile={type='trapezoid', pitch=1, depth=0.3, land=0.6, flank_angle=45}"},
       "more than the pitch"},
      {{"cutter.profile={type='trapezoid', pitch=2, depth=0.3, land=0.2, flank_angle=45, crest_radius=0.5}"},
       "crest_radius: is too large"}};
  for (const auto& one : cases)
    EXPECT_THAT([&] { parse_scene(kPlainWall, one.first); }, is_refused_with(one.second));
}

TEST(Slope, AcrossTheFeedStretchesTheStepoverAndMovesTheContactUpTheBall) {
  const Json report = raster_of({"cut.slope=40", "cut.plan_stepover=0.5"});
  const double stepover = 0.5 / std::cos(radians(40));
  EXPECT_THAT(report["surface"]["h_max_um"], is_about(cusp_um(5, stepover), 0.01));
  const Json& raster = report["raster"];
  EXPECT_THAT(raster["stepover_mm"], is_about(stepover, 1e-5));
  EXPECT_THAT(raster["finishing_diameter_mm"], is_about(10 * std::sin(radians(40)), 1e-3));
  EXPECT_THAT(raster["finishing_speed_m_per_min"],
              is_about(100 * std::numbers::pi * std::sin(radians(40)), 3e-3));
  // Stepping over uphill, the ball cuts up to where it meets the uncut face.
  EXPECT_THAT(
      raster_of({"cut.slope=40", "cut.stepover=0.5", "cut.direction=up"})["raster"]["effective_diameter_mm"],
      is_about(10 * std::sin(radians(40) + std::acos(1 - 0.2 / 5)), 0.005));
  EXPECT_EQ(raster["dead_centre_cuts"], false);
}

TEST(Slope, InAnyDirectionKeepsTheSpindleUprightAndTheTracksTheirDistanceInPlan) {
  Dice dice(8);
  for (int i = 0; i < 20; ++i) {
    const double slope = dice.between(0, 70);
    const double uphill = dice.between(0, 360);
    const Cut cut =
        parse_scene(kBallRaster, {fmt::format("cut.slope={}", slope),
                                  fmt::format("cut.slope_direction={}", uphill), "cut.plan_stepover=0.5"})
            .last_cut();
    // In the workpiece's frame, the machine's axes are the spindle's and the feed's shadow under it.
    const Vec3 up = cut.axis();
    const Vec3 along = (Vec3::UnitX() - up.x() * up).normalized();
    const Vec3 aside = up.cross(along);
    EXPECT_NEAR(up.z(), std::cos(radians(slope)), 1e-12);
    EXPECT_NEAR(std::remainder(degrees(std::atan2(-aside.z(), -along.z())) - uphill, 360), 0, 1e-9);
    EXPECT_NEAR(cut.row_pitch() * aside.y(), 0.5, 1e-12);
  }
}

TEST(Slope, TheDeadCentreIsWarnedOfWhereItCuts) {
  const Scratch scratch;
  const auto warnings = [&](const char* slope, const char* direction) {
    const Ran ran = millscape({"run", scratch.write("ball.toml", kBallRaster), "--set", "cut.stepover=0.3",
                               "--set", slope, "--set", direction, "--write", "none"});
    EXPECT_EQ(ran.status, 0) << ran.err;
    return ran.err;
  };
  // Downhill, the tip leads. It is under the last track's surface until the slope is
  // asin(stepover/radius), 3.4°.
  EXPECT_THAT(warnings("cut.slope=3", "cut.slope_direction=180"), testing::HasSubstr("dead centre cuts"));
  EXPECT_EQ(warnings("cut.slope=4", "cut.slope_direction=180"), "");
  EXPECT_EQ(warnings("cut.slope=3", "cut.slope_direction=0"), "");
}

TEST(Materials, EveryGroupAndEveryNameOfAGradeIsFound) {
  const auto material = [](const std::string& name) {
    return parse_scene(kPlainWall, {"material.name=" + name}).material.value();
  };
  ASSERT_EQ(material_groups().size(), 41);
  for (int number = 1; number <= 41; ++number) {
    const MaterialGroup& group = material_groups()[number - 1];
    ASSERT_EQ(group.number, number);
    EXPECT_EQ(find_group(group.name), &group);
    if (number == 30) continue;
    EXPECT_EQ(material(std::to_string(number))["kc11"], group.kc11);
  }
  for (const Grade& grade : grades()) {
    for (const std::string_view name : split(grade.names, ','))
      EXPECT_EQ(material(std::string(name)).name, grade.name());
  }
  for (const auto& [name, kc11] :
       {std::pair("42CrMo4", 1775), {"1.4301", 2150}, {"AISI 304", 2150}, {"6061", 800}, {"ti 6al 4v", 1245}})
    EXPECT_EQ(material(name)["kc11"], kc11);
  EXPECT_THAT([&] { material("30"); }, is_refused_with("no constants for hard rubber"));
  EXPECT_THAT([&] { material("42CrMo5"); }, is_refused_with(R"(did you mean "42CrMo4"?)"));
  EXPECT_THAT([&] { material("7075-T651"); }, is_refused_with(R"(did you mean "7075-T6"?)"));
}

}  // namespace
}  // namespace millscape::test
