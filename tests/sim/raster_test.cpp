#include <gtest/gtest.h>

#include "sim/scene/scene_file.h"
#include "sim/simulation.h"
#include "tests/support/brute_force.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

TEST(Raster, ABallLeavesItsCuspAtASmallFeed) {
  for (const char* lean : {"cut.tilt=0", "cut.tilt=20", "cut.lead=-15", "cut.tilt=-80"}) {
    const Scene scene = load_scene(source("scenes/ball.toml"),
                                   {"cut.tilt=0", lean, "cut.feed_per_tooth=0.01", "stock.thickness=1"});
    EXPECT_THAT(1000 * measure_surface(plan(scene)).h_max(), is_about(cusp_um(6, 0.5), 0.01)) << lean;
  }
}

TEST(Raster, ABullNoseTiltedAcrossTheFeedLeavesItsCornersCusp) {
  const Scene scene = load_scene(source("scenes/bull-nose.toml"), {"cut.lead=0", "cut.feed_per_tooth=0.02"});
  EXPECT_THAT(1000 * measure_surface(plan(scene)).h_max(), is_about(cusp_um(2, 0.25), 0.01));
}

TEST(Raster, TheDeadCentreAgreesWithBruteForce) {
  for (const char* runout :
       {"cutter.runout=[0,0]", "cutter.eccentricity=0.01", "cutter.runout=[0.004,-0.006]"}) {
    const Scene scene =
        load_scene(source("scenes/ball-upright.toml"), {runout, "stock.length=0.6", "stock.thickness=0.4"});
    Simulation simulation(scene);
    const Chart chart = simulation.job().surface.chart(finished_span(scene));
    double highest = 0;
    for (int i = 0; i < 40; ++i) {
      const double x = 0.013 + 0.0137 * i;
      const double y = 0.1401 + 0.0029 * i;
      const double height =
          chart.origin_height - trace_row(simulation.workpiece(), chart, y, {0, 0.6}).t_at(x);
      EXPECT_NEAR(height, raster_height(scene, x, y), 1e-5) << runout << " " << x << " " << y;
      highest = std::max(highest, height);
    }
    // A ball that only slid along would leave 0.6 µm here.
    EXPECT_GT(highest, 0.003);
  }
}

TEST(Raster, ChipsSumToWhatIsRemovedWhenTheTipIsInTheStock) {
  for (const char* lean :
       {"cut.tilt=2", "cut.tilt=5", "cut.tilt=15", "cut.tilt=-10", "cut.lead=-8", "cut.lead=4"}) {
    Simulation simulation(load_scene(source("scenes/ball-upright.toml"), {lean, "stock.thickness=0.4"}));
    const double removed = 0.3 * 0.4 * (0.2 - simulation.surface().mean_height);
    EXPECT_NEAR(simulation.chips(0)[0].volume + simulation.chips(0)[1].volume, removed, 0.005 * removed)
        << lean;
    EXPECT_LT(simulation.chips(0)[0].greatest_thickness, 0.15) << lean;
    EXPECT_EQ(simulation.chips(0)[0].pieces, 1) << lean;
  }
}

TEST(Raster, ThePhaseDecidesTheCellsShape) {
  const auto width_with = [](const std::vector<std::string>& phase) {
    std::vector<std::string> keys{"cut.tilt=40", "cut.feed_per_tooth=0.4", "cutter.helix=0"};
    keys.insert(keys.end(), phase.begin(), phase.end());
    return measure_surface(plan(load_scene(source("scenes/ball.toml"), keys)))
        .marks[0][0]
        .width.value_or(Spread{});
  };
  // Cells are those of the nearest bowl: rectangles in line, and hexagons when half a tooth apart.
  EXPECT_NEAR(width_with({}).median, 0.5, 0.02);
  EXPECT_NEAR(width_with({"cut.phase_step=45"}).median, 0.5 + 0.4 * 0.4 / (4 * 0.5), 0.02);

  const Spread random = width_with({"cut.phase=random", "cut.seed=3"});
  EXPECT_GT(random.most, random.least + 0.005);
  EXPECT_EQ(width_with({"cut.phase=random", "cut.seed=3"}).median, random.median);
  EXPECT_NE(width_with({"cut.phase=random", "cut.seed=4"}).median, random.median);
}

TEST(Raster, AnUprightFlatEndLeavesAPlane) {
  Simulation simulation(
      load_scene(source("scenes/ball-upright.toml"),
                 {"cutter.corner_radius=0", "cut.stepover=2", "stock.thickness=4", "stock.length=1"}));
  EXPECT_LT(simulation.surface().h_max(), 1e-10);
  EXPECT_NEAR(simulation.volume(), 4 * 0.5, 1e-6);
  EXPECT_LT(simulation.solid().triangles.size(), 400);
  EXPECT_NEAR(simulation.chips(0)[0].volume, 0.15 * 2 * 0.2, 3e-4);
}

}  // namespace
}  // namespace millscape::test
