#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "sim/base/text.h"
#include "sim/report/csv_files.h"
#include "sim/scene/scene_file.h"
#include "tests/support/brute_force.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

std::vector<SurfaceCell> whole_cells(const Scene& scene) {
  Simulation simulation(scene);
  std::vector<SurfaceCell> cells = simulation.surface(simulation.job().surface, Summits::found).cells;
  std::erase_if(cells, [](const SurfaceCell& cell) { return !cell.whole; });
  EXPECT_FALSE(cells.empty());
  return cells;
}

/// The rows under a file's header.
std::vector<std::vector<double>> numbers_of_csv(const std::string& text) {
  std::vector<std::vector<double>> rows;
  for (const std::string_view line : split(trimmed(std::string_view(text).substr(text.find('\n'))), '\n')) {
    rows.emplace_back();
    for (const std::string_view cell : split(line, ',')) rows.back().push_back(std::stod(std::string(cell)));
  }
  return rows;
}

// On circles and with no helix, each pass is a torus. Two passes of one tooth meet midway between them, and
// there the neighbour's crest is an arc of the same radius, but a third of a pitch and a feed further on.
TEST(Summits, AreWhereThreeToriMeet) {
  const auto height = [](double x, double z) {
    const double crest = 10 - 1.25 + std::sqrt(1.25 * 1.25 - z * z);
    return 10 - std::sqrt(crest * crest - x * x);
  };
  Interval span{0.4, 0.6};
  while (length_of(span) > 1e-12) {
    const double z = (span[0] + span[1]) / 2;
    span[height(0.3, z) > height(0.1, 1 - z) ? 1 : 0] = z;
  }
  for (const SurfaceCell& cell : whole_cells(example_scene("paper-0.6", {"cutter.runout=[0, 0, 0]"}))) {
    ASSERT_EQ(cell.summits.size(), 6);
    for (const Summit& summit : cell.summits) {
      const Vec2 middle(0.2 * std::round(cell.lowest.x() / 0.2), std::round(cell.lowest.y()));
      const Vec2 apart = (summit.place - middle).cwiseAbs();
      const bool is_at_an_end = apart.x() > 0.2;
      EXPECT_NEAR(apart.x(), is_at_an_end ? 0.3 : 0.1, 1e-6);
      EXPECT_NEAR(apart.y(), is_at_an_end ? span[0] : 1 - span[0], 1e-4);
      EXPECT_NEAR(summit.height, height(0.3, span[0]), 1e-8);
    }
  }
}

TEST(Summits, AreSixToACellAndStandWhereBruteForceHasThem) {
  const std::vector<Scene> scenes{
      example_scene("paper-0.6"), example_scene("nr", {"cut.direction=up", "cutter.axis_tilt=0.05"}),
      example_scene("nf"), example_scene("sine"), example_scene("points"), example_scene("chipbreaker"),
      // These grooves have upright sides, and the second overlap from tooth to tooth.
      example_scene("chipbreaker", {"cutter.profile.depth=0.6", "cutter.helix=30"}),
      example_scene("chipbreaker", {"cutter.profile.depth=0.6", "cutter.profile.groove_width=1.1"}),
      example_scene("ball", {"cut.phase_step=50"})};
  for (const Scene& scene : scenes) {
    for (const SurfaceCell& cell : whole_cells(scene)) {
      EXPECT_EQ(cell.summits.size(), 6) << &scene - scenes.data();
      for (const auto& [place, height] : cell.summits) {
        const auto height_at = [&](double v) {
          return scene.is_plane() ? raster_height(scene, place.x(), v) : wall_height(scene, place.x(), v);
        };
        // A summit may stand on the edge of a cliff.
        EXPECT_NEAR(height, std::max(height_at(place.y() - 1e-8), height_at(place.y() + 1e-8)), 2e-7)
            << &scene - scenes.data();
      }
    }
  }
}

TEST(Summits, TheStripsOfASmoothEdgeHaveNone) {
  Simulation simulation(example_scene("smooth"));
  EXPECT_EQ(summits_csv(simulation, simulation.job().surface),
            "cell,cut,tooth,x_mm,z_mm,height_um,above_lowest_um\n");
}

TEST(Summits, AreListedUnderTheRowsOfTheirCells) {
  const Scratch scratch;
  const Ran ran =
      millscape({"run", source("scenes/paper-0.6.toml"), "--write", "vtp", "--out", scratch / ""});
  ASSERT_EQ(ran.status, 0) << ran.err;
  const auto cells = numbers_of_csv(contents(scratch / "cells.csv"));
  std::vector<int> counts(cells.size());
  for (const std::vector<double>& summit : numbers_of_csv(contents(scratch / "summits.csv"))) {
    const auto index = static_cast<size_t>(summit[0]) - 1;
    const std::vector<double>& cell = cells.at(index);
    ++counts[index];
    EXPECT_EQ(summit[2], cell[1]);
    EXPECT_LE(std::abs(summit[3] - cell[2]), 0.3 + 1e-5);
    // A clipped cell's lowest point is at one end, and its ends are found to 1.5 µm.
    EXPECT_LT(std::abs(summit[4] - cell[3]), cell[6] + (cell[8] == 1 ? 0 : 1.5e-3));
    EXPECT_NEAR(summit[5] - summit[6], cell[4], 2e-3);
  }
  for (size_t index = 0; index < cells.size(); ++index) EXPECT_EQ(counts[index] == 6, cells[index][8] == 1);
}

}  // namespace
}  // namespace millscape::test
