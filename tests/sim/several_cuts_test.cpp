#include <fmt/core.h>
#include <gtest/gtest.h>

#include "sim/plan/plan.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "tests/support/brute_force.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

Scene rough_then_finish(const std::vector<std::string>& overrides = {}) {
  return load_scene(source("scenes/rough-then-finish.toml"), overrides);
}

Finishing finishing_of(const Scene& scene) {
  const Job job = plan(scene);
  return assess_finishing(job, measure_surface(job), job.surface.measured);
}

TEST(SeveralCuts, TheWallIsTheDeeperOfEachCutsOwn) {
  const Scene scene = rough_then_finish();
  std::array alone{scene, scene};
  alone[0].cuts.pop_back();
  alone[1].cuts.erase(alone[1].cuts.begin());

  Simulation simulation(scene);
  const Chart chart = simulation.job().surface.chart(finished_span(scene));
  Dice dice(1);
  double rough_points = 0;
  constexpr int kPoints = 2000;
  for (int i = 0; i < kPoints; ++i) {
    const double x = dice.between(0, scene.stock.length);
    const double z = 6 * (i + 0.5) / kPoints;
    const double rough = wall_height(alone[0], x, z) + 0.01;
    const double finish = wall_height(alone[1], x, z);
    const double t = trace_row(simulation.workpiece(), chart, z, {x, x + 1e-6}).samples.front().t;
    ASSERT_NEAR(chart.origin_height - t, std::min(rough, finish), 1e-9);
    if (rough < finish) ++rough_points;
  }
  EXPECT_NEAR(finishing_of(scene).surviving_share, rough_points / kPoints, 0.01);
  EXPECT_TRUE(is_sound_solid(simulation.solid()));
}

TEST(SeveralCuts, TheLeastAllowanceJustClearsTheEarlierRelief) {
  const double least = finishing_of(rough_then_finish()).least_allowance;
  const auto share_at = [](double allowance) {
    return finishing_of(rough_then_finish({fmt::format("cuts.2.radial_depth={}", 1 + allowance)}))
        .surviving_share;
  };
  // The deepest tooth's runout, and the finisher's own cusp.
  EXPECT_NEAR(least, 0.045 + 0.25 * 0.25 / (8 * (6 - 0.5 / 3.14159)), 1e-5);
  EXPECT_EQ(share_at(least + 1e-5), 0);
  EXPECT_GT(share_at(least - 3e-4), 0);
}

TEST(SeveralCuts, TheFinishersChipsAreWhatTheRougherLeft) {
  const Scene scene =
      rough_then_finish({"cuts.2.radial_depth=1.1", "cuts.2.feed_per_rev=0.8", "cuts.2.direction=up"});
  Scene rough = scene;
  rough.cuts.pop_back();
  Simulation simulation(scene);
  const double layer = measure_surface(plan(rough)).mean_height + 0.1 - simulation.surface().mean_height;
  EXPECT_NEAR(simulation.chips(1)[0].volume + simulation.chips(1)[1].volume, layer * 6 * 0.8,
              0.005 * layer * 6 * 0.8);
}

TEST(SeveralCuts, StepDownsRepeatTheTipsMarksAndLeaveLedges) {
  const std::string cutter =
      "[cutter]\ndiameter = 12\nteeth = 3\n[cutter.profile]\ntype = 'NR'\npitch = 1.5\ndepth = 0.3\n";
  const auto step = [](double radial, double axial) {
    return fmt::format("[[cuts]]\nfeed_per_rev = 0.6\nradial_depth = {}\naxial_depth = {}\n", radial, axial);
  };
  // A step of whole pitches retraces the wall above it, which the first cut keeps.
  Simulation stepped(parse_scene(cutter + step(1, 3) + step(1, 6)));
  Simulation at_once(parse_scene(cutter + step(1, 6)));
  EXPECT_NEAR(stepped.surface().sa, at_once.surface().sa, 1e-3 * at_once.surface().sa);
  EXPECT_NEAR(report_json(stepped)["finishing"]["surviving_share"], 0.5, 1e-3);
  EXPECT_NEAR(stepped.chips(1)[1].volume, at_once.chips(0)[1].volume / 2, 0.005 * stepped.chips(1)[1].volume);

  Simulation stairs(
      parse_scene(cutter + step(2, 3) + step(1, 6) + "[stock]\nheight = 7\nlength = 1.2\nthickness = 3"));
  const double left = 3 * 7 - 3 * 2 - 3 * 1 + 6 * at_once.surface().mean_height;
  EXPECT_TRUE(is_sound_solid(stairs.solid()));
  EXPECT_NEAR(stairs.volume(), 1.2 * left, 1e-3 * left);
}

TEST(SeveralCuts, ASpringPassCutsNothing) {
  Scene scene = load_scene(source("scenes/nr.toml"), {"cut.axial_depth=2"});
  scene.cuts.push_back(scene.cuts.front());
  Simulation simulation(scene);
  for (const Chip& chip : simulation.chips(1)) EXPECT_EQ(chip.pieces, 0);
  EXPECT_NEAR(finishing_of(scene).surviving_share, 1, 1e-6);
}

TEST(SeveralCuts, ARasterCanFollowARaster) {
  Simulation simulation(parse_scene(R"(
    [cutter]
    diameter = 6
    teeth = 2
    corner_radius = 3
    [[cuts]]
    operation = "raster"
    feed_per_rev = 0.2
    tilt = 30
    depth = 0.3
    stepover = 0.9
    [[cuts]]
    operation = "raster"
    feed_per_rev = 0.2
    tilt = 30
    depth = 0.4
    stepover = 0.3)"));
  const Json report = report_json(simulation);
  EXPECT_EQ(report["finishing"]["surviving_share"], 0);
  EXPECT_NEAR(simulation.surface().h_max(), (0.3 * 0.3 + 0.1 * 0.1) / 24, 1e-4);
  EXPECT_TRUE(is_sound_solid(simulation.solid()));
}

}  // namespace
}  // namespace millscape::test
