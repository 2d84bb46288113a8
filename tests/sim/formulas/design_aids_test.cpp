#include <cmath>

#include "sim/base/text.h"
#include "sim/formulas/saw.h"
#include "sim/formulas/strength.h"
#include "sim/plan/plan.h"
#include "sim/report/loads.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/source.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

using testing::HasSubstr;

Ran run_words(const std::string& line) {
  const std::vector<std::string_view> words = words_of(line);
  return millscape({words.begin(), words.end()});
}

Ran strength_of(const std::string& more) {
  return run_words("strength --json --kc11 1990 --mc 0.26 --stress 2120 --overhang 50 " + more);
}

TEST(Strength, ReproducesBothWorkedExamples) {
  EXPECT_NEAR(strength_of("--operation slot --axial-depth 10 --diameter 20").json()["max_feed_per_tooth_mm"],
              0.034, 0.0005);
  const Ran pocket =
      strength_of("--operation contour --axial-depth 20 --feed-per-tooth 0.05 --pocket-radius 10");
  EXPECT_NEAR(pocket.json()["min_diameter_mm"], 23.1, 0.05);
  EXPECT_EQ(pocket.status, 3);
  EXPECT_NEAR(pocket.json()["max_feed_per_tooth_in_pocket_mm"], 0.0277, 0.00005);
}

TEST(Strength, RecomputesItsCoefficientForTheTeeth) {
  for (const auto& [teeth, coefficient] : {std::pair(2, 144), {3, 146}, {4, 162}, {5, 204}, {6, 236}}) {
    const Ran ran =
        strength_of("--operation slot --axial-depth 10 --diameter 20 --teeth " + std::to_string(teeth));
    EXPECT_NEAR(ran.json()["coefficient"], coefficient, 0.5);
    EXPECT_EQ(ran.err.find("unsafe") != std::string::npos, teeth == 6);
  }
  EXPECT_NEAR(
      strength_of("--operation contour --axial-depth 10 --diameter 20 --teeth 4").json()["coefficient"],
      101.3, 0.05);
  EXPECT_NEAR(load_factors(8, 1, 0.26).twisting, 2.8687, 1e-4);
  EXPECT_NEAR(load_factors(7, 1, 0.26).bending, 2.1914, 1e-4);
}

TEST(Strength, NamesWhatIsOutsideTheModel) {
  EXPECT_THAT(strength_of("--operation slot --axial-depth 10 --diameter 40").err, HasSubstr("--overhang"));
  const Ran ran = strength_of("--operation slot --axial-depth 60 --diameter 20");
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("--axial-depth"));
}

Ran contact_at(const std::string& more) {
  return run_words(
      "contact --json --diameter 12 --teeth 4 --helix 40 --wall-angle 10 --depth 0.5 --feed-per-tooth 0.05 "
      "--natural-period 0.0023 " +
      more);
}

TEST(ContactTime, ReproducesThePapersTimesAndRegimes) {
  for (const auto& [speed, stepover, time_s, ratio] : std::vector<std::array<double, 4>>{
           {355, 0.5, 0.019, 8.3}, {560, 0.5, 0.012, 5.2}, {900, 1, 0.0085, 3.7}, {1800, 1, 0.0043, 1.9}}) {
    const Json found = contact_at("--corner-radius 6 --spindle-speed " + std::to_string(speed) +
                                  " --stepover " + std::to_string(stepover))
                           .json();
    EXPECT_THAT(found["time_s"], is_about(time_s, 0.01));
    EXPECT_NEAR(found["ratio"], ratio, 0.06);
    EXPECT_EQ(found["regime"] == "chatter", ratio < 7);
  }
  EXPECT_THAT(contact_at("--corner-radius 2 --spindle-speed 355 --stepover 0.5").json()["time_s"],
              is_about(0.0159092, 1e-5));
}

TEST(ContactTime, LeavesTheChatterBandAtTheSpeedsThatItGivesAndCallsNothingStable) {
  const auto at = [](double speed) {
    return contact_at("--corner-radius 6 --stepover 0.5 --spindle-speed " + std::to_string(speed)).json();
  };
  const Json within = at(560);
  EXPECT_EQ(at(0.999 * within["chatter_from_rpm"].get<double>())["regime"], "forced and free vibration");
  const Json fast = at(1.001 * within["chatter_to_rpm"].get<double>());
  EXPECT_THAT(fast["regime"].get<std::string>(), HasSubstr("not classified"));
  EXPECT_THAT(fast.dump(), testing::Not(HasSubstr("stable")));
  EXPECT_THAT(contact_at("--corner-radius 6 --spindle-speed 560 --stepover 3").err, HasSubstr("--stepover"));
}

TEST(ContactTime, OfASideCutIsItsArcAndItsHelixsLag) {
  const Scene scene = load_scene(source("scenes/slot.toml"), {"cut.radial_depth=4"});
  EXPECT_THAT(measure_chips(plan(scene), 0).contact_turn_rad(),
              is_about(std::acos(1 - 4 / 12.5) + (3 + 0.075 / 2) / 12.5, 0.003));
}

TEST(ContactTime, OfTheSimulatedBallIsNearThePapersMeasurements) {
  for (const auto& [speed, stepover, time_s] :
       std::vector<std::array<double, 3>>{{355, 0.5, 0.017}, {1800, 1, 0.00395}}) {
    Simulation simulation(load_scene(source("scenes/ball.toml"), {setting("cut.spindle_speed", speed),
                                                                  setting("cut.stepover", stepover)}));
    EXPECT_THAT(contact_json(simulation, 0)["time_s"], is_about(time_s, 0.2));
  }
}

TEST(Saw, ClosedFormsMatchTheVectorModel) {
  Dice dice(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const SawTooth tooth{dice.between(-30, 30), dice.between(0.5, 30), dice.between(-60, 60)};
    const double angle = radians(dice.between(-90, 90));
    const Vec3 rake_face = Vec3(1, -std::tan(radians(tooth.rake_deg)), 0).normalized();
    const Vec3 flank =
        Vec3(-std::tan(radians(tooth.clearance_deg)), 1, std::tan(radians(tooth.bevel_deg))).normalized();
    const Vec3 edge = rake_face.cross(flank).normalized();
    const Vec3 normal = edge.cross(Vec3::UnitX()).normalized();
    ASSERT_NEAR(tooth.inclination_deg(), degrees(std::asin(-edge.x())), 1e-9);
    ASSERT_NEAR(tooth.normal_rake_deg(), degrees(std::asin(-rake_face.dot(normal))), 1e-9);
    ASSERT_NEAR(tooth.normal_clearance_deg(),
                degrees(std::atan2(-flank.dot(normal.cross(edge)), flank.dot(normal))), 1e-9);
    ASSERT_NEAR(tooth.plan_angle_deg(), degrees(std::acos(normal.z())), 1e-9);
    ASSERT_NEAR(tooth.wedge_deg(), degrees(std::acos(-rake_face.dot(flank))), 1e-9);
    ASSERT_NEAR(tooth.chip_thickness(0.1, degrees(angle)),
                0.1 * normal.dot(Vec3(-std::sin(angle), std::cos(angle), 0)), 1e-12);
  }
}

TEST(Saw, GivesBothHandsAndADrawing) {
  const Scratch scratch;
  const Json found = millscape({"saw", "--rake", "-10", "--clearance", "8", "--bevel", "20",
                                "--feed-per-tooth", "0.1", "--angle", "20", "--out", scratch / "", "--json"})
                         .json();
  EXPECT_NEAR(found["normal_rake_deg"], -9.417880, 1e-6);
  EXPECT_NEAR(found["chip_thickness_mm"], 0.08855003, 1e-8);
  EXPECT_NEAR(found["other_hand"]["inclination_deg"], 3.377346, 1e-6);
  EXPECT_THAT(contents(scratch / "plot-1.svg"), HasSubstr("rake -10°"));
  EXPECT_THAT(run_words("saw --rake 50 --clearance 45 --bevel 0 --feed-per-tooth 0.1").err,
              HasSubstr("--clearance"));
}

}  // namespace
}  // namespace millscape::test
