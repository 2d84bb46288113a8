#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numbers>

#include "sim/formulas/closed_forms.h"
#include "sim/plan/plan.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "tests/support/brute_force.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

std::vector<std::string> notes_of(const Scene& scene) {
  Simulation simulation(scene);
  return report_json(simulation)["notes"];
}

TEST(Wall, WithholdingAPassChangesTheFiguresAndTheSolid) {
  for (int seed = 0; seed < 12; ++seed) {
    const Scene scene = random_wall(seed);
    const Job job = plan(scene);
    const Window& window = job.surface.whole;
    const Chart chart = job.surface.chart(window.across);
    std::vector<Pass> passes = job.toolpath.passes_through(stock_box(scene));
    Stock whole(job.blank, scene.voxel);
    whole.carve(passes);
    const SurfaceFigures before = measure_surface(job, whole, chart, window);

    const Row row = trace_row(whole, chart, before.lowest_place.y(), window.along);
    passes.erase(passes.begin() + std::ranges::max(row.samples, {}, &Sample::t).pass);
    Stock short_of_one(job.blank, scene.voxel);
    short_of_one.carve(passes);

    const double tolerance = default_mesh_tolerance(job, before) / 4;
    EXPECT_GT(measure_surface(job, short_of_one, chart, window).mean_height,
              before.mean_height + 1e-5 * before.h_max())
        << seed;
    EXPECT_GT(solid_mesh(job, short_of_one, tolerance).mesh.volume(),
              solid_mesh(job, whole, tolerance).mesh.volume())
        << seed;
  }
}

TEST(Wall, BothWallsAndTheFloorOfASlotAgreeWithBruteForce) {
  for (const char* direction : {"up", "down"}) {
    const Scene scene = example_scene(
        "sine", {std::string("cut.direction=") + direction, "stock.length=1", "grid.voxel=0.03"});
    Simulation simulation(scene);
    const Box stock = stock_box(scene);
    const double diameter = scene.last_cut().cutter.diameter;
    std::array<int, 3> checked{};
    const auto& points = simulation.solid().points;
    for (size_t i = 0; i < points.size(); i += 3) {
      const Vec3 point = points[i].cast<double>();
      const double height = -wall_side(scene) * point.y();
      if (std::min(point.y() - stock.min().y(), stock.max().y() - point.y()) < 1e-5) continue;
      const bool far = height > diameter / 2;
      if (point.z() > 1e-3) {
        ASSERT_NEAR(far ? diameter - height : height, wall_height(scene, point.x(), point.z(), far), 2e-5)
            << point.transpose();
        ++checked[far ? 1 : 0];
      } else if (height > 0.4 && height < diameter - 0.4) {
        ASSERT_NEAR(point.z(), 0, 1e-7);
        ++checked[2];
      }
    }
    EXPECT_THAT(checked, testing::Each(testing::Gt(0)));
  }
}

TEST(Wall, AShoulderWithAFilletHasItsVolume) {
  Simulation simulation(example_scene(
      "smooth", {"cutter.corner_radius=0.4", "stock.height=5", "cut.feed_per_tooth=0.02", "stock.length=1"}));
  const double removed = 0.5 * 4 - 0.4 * 0.4 * (1 - std::numbers::pi / 4);
  EXPECT_NEAR(simulation.volume(), 1.0 * 5 - removed, 1e-4);
  EXPECT_DOUBLE_EQ(simulation.surface().window.across[0], 0.4);
}

TEST(Wall, ASlotThroughTheStockLeavesTwoSolids) {
  Simulation simulation(
      example_scene("smooth", {"cut.radial_depth=20", "stock.length=1.2", "grid.voxel=0.05"}));
  EXPECT_EQ(shell_count(simulation.solid()), 2);
  EXPECT_NEAR(simulation.volume(), 2 * 0.5 * 4 * 1.2, 0.003);
}

TEST(Wall, ClosedFormsAgreeWithinTheirRange) {
  Dice dice(7);
  std::map<std::string, int> met;
  for (int i = 0; i < 60; ++i) {
    const int teeth = 3 + dice.below(4);
    const double pitch = dice.between(1, 4);
    const double depth = pitch * dice.between(0.1, 0.3);
    std::vector<std::string> keys{
        fmt::format("cutter.teeth={}", teeth),
        "cutter.runout=[" + fmt::format("{}", fmt::join(std::vector(teeth, 0), ",")) + "]",
        fmt::format("cutter.diameter={}", dice.between(8, 25)),
        fmt::format("cutter.profile.pitch={}", pitch),
        fmt::format("cutter.profile.depth={}", depth),
        fmt::format("cut.feed_per_tooth={}", dice.between(0.05, 0.4)),
        fmt::format("cut.axial_depth={}", pitch)};
    if (i % 4 < 2) keys.emplace_back("cutter.profile.type=smooth");
    if (i % 4 == 1)
      keys.insert(keys.end(),
                  {"cut.path=trochoid", dice.one_in(2) ? "cut.direction=up" : "cut.direction=down"});
    if (i % 4 == 2)
      keys.insert(keys.end(), {"cutter.profile.type=chipbreaker",
                               fmt::format("cutter.profile.groove_width={}", 0.7 * pitch / teeth)});
    const Scene scene = example_scene("paper-0.6", keys);
    const auto form = closed_form(scene);
    if (!form) continue;
    ++met[form->name];
    const std::array<double, 4> shares{2e-4, 5e-3, 2e-4, 1e-2};
    EXPECT_NEAR(measure_surface(plan(scene)).h_max(), form->h_max, shares[i % 4] * form->h_max) << i;
  }
  EXPECT_THAT(met,
              testing::AllOf(testing::SizeIs(4), testing::Each(testing::Pair(testing::_, testing::Ge(8)))));
}

TEST(Wall, NoClosedFormIsGivenOutsideItsConditions) {
  const std::string running_true = "cutter.runout=[0,0,0]";
  EXPECT_NEAR(closed_form(example_scene("paper-0.6", {running_true})).value_or(ClosedForm{}).h_max, 0.106894,
              1e-6);
  EXPECT_FALSE(closed_form(example_scene("paper-0.6")));
  for (const char* change :
       {"cutter.helix=30", "cut.path=trochoid", "cutter.profile.shift=0.7", "cut.feed_per_rev=7",
        "cut.radial_depth=0.05", "cutter.tooth_angles=[110,120,130]", "cutter.profile.crest_radius=0.3"}) {
    EXPECT_FALSE(closed_form(example_scene("paper-0.6", {running_true, change}))) << change;
  }
}

TEST(Wall, CellsHaveTheFeedsLengthAndShift) {
  // A helix delays the row above by its lag, and uneven teeth by their angles.
  const SurfaceFigures figures = measure_surface(plan(example_scene(
      "paper-1.0", {"cutter.helix=30", "cutter.tooth_angles=[100,120,140]", "cut.path=trochoid"})));
  const double lag_turns = std::tan(radians(30)) / 10 / (2 * std::numbers::pi);
  const std::array<double, 3> angles_before{140, 100, 120};
  for (int tooth = 0; tooth < 3; ++tooth) {
    const ToothMarks& marks = figures.marks[0][tooth];
    EXPECT_NEAR(marks.length.value_or(Spread{}).median, 1.0, 1e-6);
    EXPECT_NEAR(marks.shift.value_or(Spread{}).median, angles_before[tooth] / 360 + lag_turns, 2e-4);
    EXPECT_TRUE(marks.from_whole_cells);
  }
}

TEST(Wall, NoiseOnAMeasuredEdgeLeavesItsCellsAlone) {
  Scene scene =
      example_scene("nr", {"cutter.eccentricity=0", "cutter.profile.type=sine", "cut.axial_depth=4"});
  const SurfaceFigures clean = measure_surface(plan(scene));
  Profile& profile = scene.cuts[0].cutter.profile;
  Dice dice(2);
  for (int i = 0; i < 2000; ++i)
    profile.points.push_back({i / 1000.0, drop_at(profile, i / 1000.0) + dice.between(0, 0.0015)});
  profile.type = ProfileType::points;
  const SurfaceFigures noisy = measure_surface(plan(scene));
  for (const ToothMarks& marks : noisy.marks[0]) {
    EXPECT_NEAR(marks.width.value().median, clean.marks[0][0].width.value().median, 0.01);
  }
}

TEST(Wall, EqualTeethHaveEqualShiftsWhenTheirLandsTie) {
  const SurfaceFigures figures = measure_surface(
      plan(example_scene("chipbreaker", {"cutter.profile.shift=0", "cutter.helix=-30", "stock.height=9"})));
  for (const ToothMarks& marks : figures.marks[0])
    EXPECT_NEAR(marks.shift.value_or(Spread{}).median, 0.3, 1e-4);
}

TEST(Wall, TheHighestPointLiesWhereItIsReported) {
  const Scene scene = example_scene("nr");
  const SurfaceFigures figures = measure_surface(plan(scene));
  EXPECT_NEAR(wall_height(scene, figures.highest_place.x(), figures.highest_place.y()),
              figures.highest_height, 1e-6);
  EXPECT_NEAR(wall_height(scene, figures.lowest_place.x(), figures.lowest_place.y()), figures.lowest_height,
              1e-6);
}

TEST(Wall, AWindowLimitsTheFigures) {
  // Only the middle of one of tooth 3's cells.
  const SurfaceFigures figures =
      measure_surface(plan(example_scene("paper-0.6", {"window.z=[1.9,2.1]", "window.x=[0.3,0.5]"})));
  EXPECT_NEAR(figures.marks[0][2].area_share, 1, 1e-9);
  EXPECT_NEAR(figures.h_max(), 0.1 * 0.1 / (2 * 1.25) + 0.1 * 0.1 / (2 * 10.176), 2e-5);
}

TEST(Chips, AThinChipIsOnePieceThatReachesItsTips) {
  Simulation simulation(load_scene(source("tests/reference/smooth-thin-chip.toml")));
  const double sine = std::sqrt(1 - std::pow(5.5 / 6, 2));
  Box bounds;
  for (const Eigen::Vector3f& point : simulation.chip_solids()[0].points) bounds.extend(point.cast<double>());
  EXPECT_EQ(simulation.chips(0)[0].pieces, 1);
  EXPECT_NEAR(simulation.chips(0)[0].greatest_thickness, 0.02 * sine, 0.01 * 0.02 * sine);
  EXPECT_NEAR(bounds.min().y(), 0, 1e-5);
  EXPECT_NEAR(bounds.max().y(), 0.5, 1e-4);
}

TEST(Chips, TheThickestPlaceIsWhereTheLastPassLeftTheStock) {
  const Scene scene = example_scene(
      "smooth", {"cut.path=circle", "cutter.helix=0", "cut.feed_per_tooth=0.5", "cut.radial_depth=2"});
  // That place is 6 mm ahead of the last centre and 8 mm to its side.
  EXPECT_NEAR(measure_chips(plan(scene), 0).teeth[0].greatest_thickness, 10 - std::hypot(6 - 0.5, 8), 3e-4);
}

TEST(Report, SaysWhenAToothLeavesNoMarkOrCutsNothing) {
  const auto notes = notes_of(example_scene("smooth", {"cutter.runout=[0, -0.01, -0.5]"}));
  EXPECT_THAT(notes, Contains("Tooth 2 cuts, but leaves no mark on the surface."));
  EXPECT_THAT(notes, Contains("Tooth 3 cuts nothing, and leaves no mark."));
  EXPECT_THAT(notes, Contains(HasSubstr("geometric")));
}

TEST(Report, CallsACrestRadiusAssumedOnlyWhenItWasNotGiven) {
  EXPECT_THAT(notes_of(example_scene("paper-0.6")), Contains(HasSubstr("crest radius is assumed")));
  EXPECT_THAT(notes_of(example_scene("nr")), testing::Not(Contains(HasSubstr("assumed"))));
}

TEST(Report, SaysWhenTheStocksFaceIsLeft) {
  const Scene scene =
      example_scene("smooth", {"cut.path=circle", "cut.feed_per_tooth=2", "cut.radial_depth=0.002"});
  EXPECT_NEAR(measure_surface(plan(scene)).uncut_share, 1 - std::sqrt(100 - 9.998 * 9.998), 1e-6);
  EXPECT_THAT(notes_of(scene), Contains(HasSubstr("uncut stock")));
}

}  // namespace
}  // namespace millscape::test
