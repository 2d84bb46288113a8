#include <fmt/core.h>

#include <numbers>

#include "sim/scene/scene_file.h"
#include "tests/support/blocky_solid.h"
#include "tests/support/curved_path.h"
#include "tests/support/files.h"
#include "tests/support/programs.h"
#include "tests/support/random_scene.h"
#include "tests/support/scans.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

using std::numbers::pi;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* kPlate =
    "cutter = {diameter = 6, teeth = 2}\nstock = {from = [0, 0, -10], to = [30, 20, 0]}\n";
constexpr const char* kAcross = "G21 S5000 M3\nG0 Z5\nX-5 Y10\nZ-2\nG1 X35 F500\nG0 Z5\n";

double removed_by(const std::string& gcode, const std::vector<std::string>& settings = {}) {
  return program_report(gcode, kPlate, settings)["program"]["removed_mm3"];
}

/// The lines and the kinds.
std::vector<std::string> collisions_of(const std::string& gcode,
                                       const std::vector<std::string>& settings = {}) {
  const Json report = program_report(gcode, kPlate, settings);
  std::vector<std::string> found;
  for (const Json& hit : report["program"]["collisions"])
    found.push_back(fmt::format("{} {}", hit["line"].get<int>(), hit["kind"].get<std::string>()));
  return found;
}

TEST(Part, RemovesTheVolumesOfClosedForms) {
  EXPECT_THAT(removed_by(kAcross), is_about(30 * 6 * 2, 0.001));
  const double segment = 9 * std::acos(1.0 / 3) - std::sqrt(8);
  EXPECT_THAT(removed_by(kAcross, {"cutter.corner_radius=3"}), is_about(30 * segment, 0.003));
  EXPECT_THAT(removed_by(kAcross, {"cutter.corner_chamfer=3"}), is_about(30 * 4, 0.003));
  EXPECT_THAT(removed_by(kAcross, {"cutter.taper=-20"}),
              is_about(30 * (12 - 4 * std::tan(radians(20))), 0.003));
  // Two holes, of which one goes through.
  EXPECT_THAT(removed_by("G21 S900 M3\nG0 Z5\nG81 X8 Y10 Z-4 R1 F90\nX20 Z-12\nG80"),
              is_about(9 * pi * 14, 0.003));
  // Half a torus, by Pappus's rule.
  EXPECT_THAT(removed_by("G21 S900 M3\nG0 Z5\nX21 Y10\nG1 Z-3 F90\nG2 I-6", {"cutter.corner_radius=3"}),
              is_about(4.5 * pi * 12 * pi, 0.003));
}

class CarvedPart : public testing::TestWithParam<int> {};

// The floor is the lowest that the tool's end comes over each point of a fine grid.
TEST_P(CarvedPart, IsAClosedSolidWithTheVolumeOfAHeightMap) {
  Dice dice(GetParam());
  const double radius = dice.between(1.5, 3);
  const double corner = radius * dice.one_of({0.0, 0.4, 1.0});
  const CurvedPath path = random_path(dice, radius, dice.between(1, 3), 0.2, true);
  Part part(program_scene(
      path.gcode(), fmt::format("cutter = {{diameter = {}, teeth = 2, corner_radius = {}}}\n"
                                "stock = {{from = [-10, -10, -4], to = [10, 10, 0]}}\ngrid.voxel = 0.15",
                                2 * radius, corner)));
  constexpr int kPoints = 400;
  Eigen::ArrayXXd floor = Eigen::ArrayXXd::Zero(kPoints, kPoints);
  const Eigen::ArrayXd places = Eigen::ArrayXd::LinSpaced(kPoints, -9.975, 9.975);
  for (const CurvedPath::Leg& leg : path.legs) {
    for (int step = 0; step <= 150; ++step) {
      const Vec3 tip = leg.at(step / 150.0);
      for (int y = 0; y < kPoints; ++y) {
        if (std::abs(places[y] - tip.y()) > radius) continue;
        const Eigen::ArrayXd beyond =
            (((places - tip.x()).square() + std::pow(places[y] - tip.y(), 2)).sqrt() - radius + corner)
                .max(0);
        floor.col(y) =
            (beyond <= corner)
                .select(floor.col(y).min(tip.z() + corner - (corner * corner - beyond.square()).abs().sqrt()),
                        floor.col(y));
      }
    }
  }
  const double removed = -400 * floor.max(-4).mean();
  EXPECT_THAT(part.stock_volume() - part.volume(), is_about(removed, 0.005));
  EXPECT_THAT(part.solid().mesh.volume(), is_about(1600 - removed, 0.001));
  EXPECT_TRUE(is_sound_solid(part.solid().mesh));
}

INSTANTIATE_TEST_SUITE_P(Seeds, CarvedPart, testing::ValuesIn(seeds(6, 0)));

TEST(Samples, ProgramsLeaveTheirKnownVolumes) {
  if (sample("").empty()) GTEST_SKIP() << "MILLSCAPE_SAMPLES is not set";
  for (const auto& [name, volume] : {std::pair("pocket.toml", 138750), {"finish.toml", 14140}}) {
    Part part(load_scene(sample("../programs") / name));
    EXPECT_THAT(part.solid().mesh.volume(), is_about(volume, 0.002)) << name;
    EXPECT_TRUE(is_sound_solid(part.solid().mesh)) << name;
  }
}

TEST(Part, CutsAFilesSolidInItsOwnCoordinates) {
  const Scratch scratch;
  // A plate with a groove along Y, which the cut crosses.
  const BlockySolid grooved{{{{0, 10, 14, 30}, {0, 20}, {-10, -5, 0}}},
                            [](const Vec3& at) { return at.z() < -5 || std::abs(at.x() - 12) > 2; }};
  const Json report =
      program_report(std::string(kAcross) + "X12 Y-5\nZ-4\nY25\n",
                     fmt::format("cutter = {{diameter = 3, teeth = 2}}\nstock.file = '{}'\n"
                                 "probe = [{{name = 'p', at = [20, 11.5, -1], size = [2, 1]}}]",
                                 scratch.write("grooved.stl", text_stl(grooved.facets())).string()));
  EXPECT_THAT(report["workpiece"]["stock_volume_mm3"], is_about(6000 - 400, 0.001));
  EXPECT_THAT(report["program"]["removed_mm3"], is_about(26 * 3 * 2, 0.003));
  EXPECT_THAT(report["program"]["collisions"], IsEmpty());
  // Martellotti's height, in up milling.
  EXPECT_THAT(report["probes"][0]["surface"]["h_max_um"],
              is_about(1000 * 0.05 * 0.05 / (8 * 1.5 * std::pow(1 + 0.1 / (2 * pi * 1.5), 2)), 0.002));
}

TEST(Part, NamesTheRapidsThatHit) {
  EXPECT_THAT(collisions_of(kAcross), IsEmpty());
  // Back through the slot, along the top, and down to the slot's floor: all of them only touch.
  EXPECT_THAT(collisions_of(std::string(kAcross) + "Z-2\nX-5\nZ0\nX15 Y3\nY10\nZ-2\nZ5"), IsEmpty());
  EXPECT_THAT(collisions_of(std::string(kAcross) + "X15\nZ-2.05\nZ5\nX-5 Y10.05\nZ-1\nX35"),
              ElementsAre("8 rapid", "12 rapid"));
  // What a later move clears is still there.
  EXPECT_THAT(collisions_of("G21 S900 M3\nG0 Z5\nX15 Y10\nZ-1\nG1 Z-3 F90"), ElementsAre("4 rapid"));
  // A slanting move clips the corner.
  EXPECT_THAT(collisions_of("G21\nG0 Z5\nX-8 Y4\nZ-1\nX4 Y-8\nG1 X5 F90"), ElementsAre("5 rapid"));
  EXPECT_THAT(collisions_of("G21\nG0 Z5\nX-8 Y3.7\nZ-1\nX3.7 Y-8\nG1 X5 F90"), IsEmpty());
}

TEST(Part, NamesTheShanksAndHoldersThatHit) {
  EXPECT_THAT(collisions_of(kAcross, {"cutter.flute_length=2"}), IsEmpty());
  EXPECT_THAT(collisions_of(kAcross, {"cutter.flute_length=1.9"}), ElementsAre("5 shank"));
  // Short flutes reach the same depth in two steps, and drill any depth.
  EXPECT_THAT(collisions_of("G21 S900 M3\nG0 Z5\nX-5 Y10\nZ-1\nG1 X35 F90\nZ-2\nX15\nZ-9",
                            {"cutter.flute_length=1.5"}),
              IsEmpty());
  const auto mounted = [](const std::string& keys, double overhang) {
    return collisions_of(kAcross,
                         {fmt::format("program.tool=[{{{}, cutter={{diameter=6, teeth=2, flute_length=1.5, "
                                      "overhang={}, core_ratio=0.7}}}}]",
                                      keys, overhang)});
  };
  EXPECT_THAT(mounted("shank_diameter=0.01, holder_diameter=9", 1.8), ElementsAre("5 shank", "5 holder"));
  EXPECT_THAT(mounted("shank_diameter=0.01, holder_diameter=9", 2.1), ElementsAre("5 shank"));
}

TEST(Part, CutsMovesWithNoUsableFeedByTheEnvelopeAndSaysSo) {
  for (const auto& [start, reason] : {std::pair("M3 F500", "no spindle speed"),
                                      {"S900 M3", "no feed"},
                                      {"S900 M5 F500", "the spindle stopped"},
                                      {"S10 M3 F9000", "more than the tool's radius"}}) {
    const Json report =
        program_report(fmt::format("G21 {}\nG0 Z5\nX-5 Y10\nZ-2\nG1 X35", start), kPlate,
                       {"probe=[{name='p', at=[15, 13, -1], size=[2, 1]}]", "finish.limit=0.01"});
    EXPECT_THAT(report["program"]["removed_mm3"], is_about(360, 0.001));
    EXPECT_TRUE(report["probes"][0]["surface"]["h_max_um"].is_null());
    EXPECT_EQ(report["probes"][0]["line"], 5);
    EXPECT_TRUE(report["finish"]["passes"].is_null());
    EXPECT_THAT(report["notes"].dump(), HasSubstr(reason));
  }
}

TEST(Part, FindsGougesAndMaterialLeft) {
  const Scratch scratch;
  const auto against_slot = [&](double from_y, double to_y, double floor) {
    const BlockySolid design{{{{0, 30}, {0, from_y, to_y, 20}, {-10, floor, 0}}}, [&](const Vec3& at) {
                               return at.z() < floor || at.y() < from_y || at.y() > to_y;
                             }};
    return program_report(
        kAcross, kPlate,
        {fmt::format("design.file='{}'",
                     scratch.write("design.stl", binary_stl(design.facets())).string())})["design"];
  };
  const Json true_to_size = against_slot(7, 13, -2);
  EXPECT_THAT(true_to_size["gouges"], IsEmpty());
  EXPECT_THAT(true_to_size["left"], IsEmpty());

  const Json wrong = against_slot(7, 13.3, -1.95);
  EXPECT_NEAR(wrong["gouges"][0]["depth_mm"], 0.05, 1e-4);
  EXPECT_EQ(wrong["gouges"][0]["line"], 5);
  EXPECT_NEAR(wrong["left"][0]["thickness_mm"], 0.3, 1e-4);
  EXPECT_THAT(wrong["gouged_area_mm2"], is_about(30 * 6, 0.05));
  EXPECT_THAT(wrong["left_area_mm2"], is_about(30 * 2.3, 0.1));
}

TEST(FinishMap, FindsTheWallThatFails) {
  // Two sides of the plate, in climb milling, with 0.1 and 0.4 mm for each tooth.
  const Json finish = program_report("G21 S1000 M3\nG0 Z5\nX-5 Y22\nZ-11\nG1 X32 F200\nY-5 F800", kPlate,
                                     {"finish.limit='2 um'", "finish.samples=20"})["finish"];
  EXPECT_EQ(finish["passes"], false);
  EXPECT_EQ(finish["worst"][0]["line"], 6);
  EXPECT_THAT(finish["height_um"], is_about(1000 * 0.16 / (8 * 3 * std::pow(1 - 0.8 / (6 * pi), 2)), 0.005));
  EXPECT_THAT(finish["failing_area_mm2"], is_about(190, 0.03));
  EXPECT_THAT(finish["known_area_mm2"], is_about(190 + 290, 0.03));
}

TEST(FinishMap, GivesANarrowFloorNoneOfItsWallsMarks) {
  const Json worst =
      program_report("G21 S1000 M3 F1200\nG0 Z5\nX-10 Y-4.6\nZ-3\nG1 X25",
                     "cutter = {diameter = 10, teeth = 4}\nfinish.samples = 6\n"
                     "stock = {from = [0, 0, -5], to = [12, 4, 0]}\ngrid.voxel = 0.1")["finish"]["worst"];
  int floors = 0;
  for (const Json& sample : worst) {
    const bool is_floor = sample["at_mm"][2] == -3;
    floors += is_floor ? 1 : 0;
    const double cusp = cusp_um(5 * std::pow(1 + 1.2 / (10 * pi), 2), 0.3);
    EXPECT_NEAR(sample["h_max_um"], is_floor ? 0 : cusp, 0.01) << sample;
  }
  EXPECT_GT(floors, 0);
}

TEST(FinishMap, AddsTheCuspsBetweenABallsTracks) {
  const Json report = program_report(
      "G21 S10000 M3\nG0 Z5\nX-5 Y-1\nZ-0.5\nF400\nO1 repeat [22]\nG91 G1 X40\nY0.5\nX-40\nY0.5\nO1 "
      "endrepeat",
      kPlate,
      {"cutter.corner_radius=3", "finish.samples=4",
       "probe=[{name='p', at=[15, 10.1, -0.5], size=[0.3, 0.3]}]"});
  const double cusp_um = 1000 * (3 - std::sqrt(9 - 0.25 * 0.25));
  EXPECT_THAT(report["probes"][0]["cusp_um"], is_about(cusp_um, 0.005));
  EXPECT_THAT(report["finish"]["worst"][0]["cusp_um"], is_about(cusp_um, 0.005));
}

}  // namespace
}  // namespace millscape::test
