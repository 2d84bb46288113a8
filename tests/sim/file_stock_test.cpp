#include <fmt/core.h>
#include <openvdb/openvdb.h>

#include <numbers>
#include <numeric>

#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/solids/patches/patchwork.h"
#include "sim/surface/row.h"
#include "tests/support/blocky_solid.h"
#include "tests/support/brute_force.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"
#include "tests/support/solids.h"
#include "viz/export/cad/shell_check.h"

namespace millscape::test {
namespace {

double mean_torque(Simulation& simulation) {
  return simulation.forces(simulation.scene().last_index()).total.torque.mean();
}

Scene with_file(const Scene& scene, const std::filesystem::path& file,
                std::vector<std::string> settings = {}) {
  settings.push_back("stock.file=" + file.string());
  return parse_scene(scene_toml(scene), settings);
}

TEST(FileStock, AGrooveOfAThirdTakesAThirdOfTheChipsAndTheForces) {
  const Scratch scratch;
  const BlockySolid grooved{{{{0, 6}, {0, 0.3, 1.5}, {0, 3, 6, 9}}},
                            [](const Vec3& at) { return at.y() < 0.3 || std::abs(at.z() - 4.5) > 1.5; }};
  Simulation block(load_scene(source("tests/reference/benchmark.toml"), {"material.name=brass"}));
  Simulation part(with_file(block.scene(), scratch.write("groove.stl", binary_stl(grooved.facets())),
                            {"grid.voxel=0.04"}));

  for (int tooth = 0; tooth < 3; ++tooth)
    EXPECT_THAT(part.chips(0)[tooth].volume, is_about(block.chips(0)[tooth].volume * 2 / 3, 0.005));
  EXPECT_THAT(mean_torque(part), is_about(mean_torque(block) * 2 / 3, 0.01));
  EXPECT_NEAR(part.surface().uncut_share, 1.0 / 3, 1e-5);
  EXPECT_NEAR(part.surface().lowest_height, -0.2, 1e-6);
  // OpenCASCADE's booleans leave 31.8963 mm³ of the block.
  EXPECT_THAT(part.volume(), is_about(31.8963 * 2 / 3 + 6 * 3 * 0.3, 0.001));
  EXPECT_TRUE(is_sound_solid(part.solid()));
  EXPECT_LE(part.solid_tolerance(), 1.5 * part.mesh_tolerance());

  std::vector<PatchGraph> sheets =
      Patchwork::of_sheet(part.job(), block.workpiece(), part.mesh_tolerance()).shells();
  ASSERT_EQ(sheets.size(), 2);
  for (const PatchGraph& sheet : sheets) {
    for (const Vec3& corner : sheet.corners) EXPECT_GE(std::abs(corner.z() - 4.5), 1.5 - 1e-3);
  }
  EXPECT_GT(sheets[0].patches.size() + sheets[1].patches.size(), 60);
  EXPECT_LE(settle_and_check(sheets, part.mesh_tolerance()), part.mesh_tolerance());
}

TEST(FileStock, ABoxGivesTheFiguresOfTheBlock) {
  const Scratch scratch;
  for (const int seed : {1, 9, 1002}) {
    Simulation block(random_scene(seed));
    const auto [length, thickness, height, default_backing] = block.scene().stock;
    const BlockySolid box{{{{-3, length - 3}, {5, 5 + thickness}, {0, height}}}};
    Simulation part(
        with_file(block.scene(), scratch.write(fmt::format("{}.stl", seed), text_stl(box.facets()))));
    EXPECT_THAT(part.surface().h_max(), is_about(block.surface().h_max(), 0.002)) << seed;
    EXPECT_THAT(part.surface().sa, is_about(block.surface().sa, 0.005)) << seed;
    EXPECT_THAT(chip_sum(part), is_about(chip_sum(block), 0.005)) << seed;
    EXPECT_THAT(part.volume(), is_about(block.volume(), 0.002)) << seed;
  }
}

/// A random cutter on a stock with pockets, holes right through, and sloping faces.
class RandomStock : public testing::TestWithParam<int> {
 protected:
  BlockySolid random_solid(const Scene& wall) {
    const auto parted = [&](double size) {
      return std::vector{0.0, size * dice.between(0.2, 0.45), size * dice.between(0.55, 0.8), size};
    };
    const Vec3 size(wall.stock.length * 2, wall.stock.thickness, wall.stock.height);
    BlockySolid made{{parted(size.x()), parted(size.y()), parted(size.z())}};
    // The middle column is a hole, and one cell in four is missing of those beside it.
    std::vector<bool> kept(27);
    for (int cell = 0; cell < 27; ++cell)
      kept[cell] = cell % 9 != 4 && (cell % 9 % 2 == 0 || !dice.one_in(4));
    made.is_filled = [planes = made.planes, kept](const Vec3& at) {
      const auto index = [&](int axis) {
        return std::ranges::upper_bound(planes[axis], at[axis]) - planes[axis].begin() - 1;
      };
      return static_cast<bool>(kept[9 * index(1) + 3 * index(2) + index(0)]);
    };
    made.slopes = Vec2(dice.between(-1, 1) / size.x(), dice.between(-1, 1) / size.z()) *
                  std::min(wall.last_cut().depth, 0.3);
    return made;
  }

  Dice dice{GetParam()};
  Scratch scratch;
  Scene block = random_wall(GetParam());
  BlockySolid solid = random_solid(block);
  Simulation simulation{with_file(block, scratch.write("stock.stl", binary_stl(solid.facets())))};
  const Scene& scene = simulation.scene();
  const Job& job = simulation.job();
};

TEST_P(RandomStock, HeightsAgreeWithBruteForce) {
  const Window& window = job.surface.shown;
  const Relief relief(job, window);
  const SurfaceFigures& figures = simulation.surface();
  const double side = wall_side(scene);
  constexpr int kPoints = 600;
  int uncut = 0;
  for (int i = 0; i < kPoints; ++i) {
    const Vec2 place(std::lerp(window.along[0], window.along[1], std::fmod(0.3 + i * std::numbers::phi, 1)),
                     std::lerp(window.across[0], window.across[1], (i + 0.5) / kPoints));
    const double cut = wall_height(scene, place.x(), place.y());
    double expected = std::nan("");
    for (const Interval& span :
         solid.spans_at(place.x() - job.blank.offset.x(), place.y() - job.blank.offset.z())) {
      const auto [lowest, highest] =
          std::minmax({-side * (span[0] + job.blank.offset.y()), -side * (span[1] + job.blank.offset.y())});
      if (lowest < cut) expected = std::fmax(expected, std::min(cut, highest));
    }
    uncut += expected == cut && cut < scene.last_cut().depth ? 0 : 1;
    const double height = relief.trace(place.y()).height_at(place.x());
    ASSERT_EQ(std::isnan(height), std::isnan(expected)) << place.transpose();
    // The file holds single precision.
    if (!std::isnan(expected)) {
      ASSERT_NEAR(height, expected, 5e-6) << place.transpose();
    }
  }
  EXPECT_GT(figures.void_share, 0);
  EXPECT_NEAR(figures.uncut_share, static_cast<double>(uncut) / kPoints, 0.02);
}

TEST_P(RandomStock, ChipsSumToTheVolumeThatTheGridAndTheMeshLost) {
  Stock uncut(job.blank, scene.voxel / 2);
  uncut.carve({});
  Stock carved(job.blank, scene.voxel / 2);
  carved.carve(job.passes_shaping());
  const double chips = chip_sum(simulation) * scene.stock.length / scene.last_cut().feed_per_rev;
  // Summing voxels is itself out by part of a voxel along each edge.
  const double edge_error = scene.voxel * scene.voxel * job.blank.box.sizes().sum();
  EXPECT_NEAR(chips, uncut.level_set().volume() - carved.level_set().volume(), 0.005 * chips + edge_error);

  double whole = 0;
  for (const auto& [a, b, c] : solid.facets()) whole += a.dot(b.cross(c)) / 6;
  EXPECT_TRUE(is_sound_solid(simulation.solid()));
  EXPECT_NEAR(chips, whole - simulation.volume(), 0.005 * chips + 0.001 * whole);
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomStock, testing::ValuesIn(seeds(8, 0)),
                         testing::PrintToStringParamName());

TEST(FileStock, HollowingTheLevelSetChangesTheFiguresTheChipsTheForcesAndTheSolid) {
  const Scratch scratch;
  const Scene scene =
      load_scene(source("tests/reference/benchmark.toml"),
                 {"material.name=brass", "stock.length=1.8", "cut.axial_depth=3", "grid.voxel=0.02"});
  Stock uncut(plan(scene).blank, scene.voxel);
  uncut.carve({});
  uncut.level_set().write(scratch / "whole.vdb");

  // A closed cavity across the wall, from 0.2 mm behind it to 0.6 mm in front, with no band round it.
  openvdb::io::File file(scratch / "whole.vdb");
  file.open(false);
  const auto grid = openvdb::gridPtrCast<openvdb::FloatGrid>(file.readGrid("workpiece"));
  grid->fill({{20, -10, 50}, {69, 29, 99}}, grid->background(), false);
  openvdb::io::File(scratch / "hollow.vdb").write({grid});

  Simulation whole(with_file(scene, scratch / "whole.vdb"));
  Simulation hollow(with_file(scene, scratch / "hollow.vdb"));
  Simulation block(scene);
  EXPECT_THAT(whole.surface().h_max(), is_about(block.surface().h_max(), 1e-3));
  EXPECT_EQ(whole.surface().uncut_share, 0);
  EXPECT_NEAR(hollow.surface().uncut_share, 1 / 5.4, 0.005);
  EXPECT_NEAR(hollow.surface().lowest_height, -0.2, 0.002);

  const double behind =
      0.2 + measure_surface(plan(parse_scene(scene_toml(scene), {"window.x=[0.4, 1.4]", "window.z=[1, 2]"})))
                .mean_height;
  EXPECT_THAT(whole.volume() - hollow.volume(), is_about(behind, 0.01));
  EXPECT_THAT(3 * (chip_sum(whole) - chip_sum(hollow)), is_about(0.8 - behind, 0.02));
  EXPECT_LT(mean_torque(hollow), 0.95 * mean_torque(whole));
  EXPECT_TRUE(is_sound_solid(hollow.solid(), hollow.crossed_triangles()));
  EXPECT_LT(hollow.crossed_triangles(), 20);
}

TEST(FileStock, ARoughersLevelSetUnderAFinisherIsTheTwoCutsInOneScene) {
  const Scratch scratch;
  Simulation both(load_scene(source("scenes/rough-then-finish.toml"),
                             {"stock.length=4", "stock.thickness=1.3", "cuts.1.axial_depth=3",
                              "cuts.2.axial_depth=3", "material.name=brass", "grid.voxel=0.02"}));
  Scene one = both.scene();
  one.cuts.pop_back();
  Simulation rougher(one);
  rougher.exact_workpiece().level_set().write(scratch / "rough.vdb");

  // The finisher's depth counts from the summits, which are the faces of the file's box.
  one.cuts = {both.scene().last_cut()};
  const double thickness = with_file(one, scratch / "rough.vdb", {"cut.radial_depth=0.1"}).stock.thickness;
  Simulation finisher(
      with_file(one, scratch / "rough.vdb", {fmt::format("cut.radial_depth={}", thickness - (1.3 - 1.01))}));

  constexpr double kError = 0.02 / 20;
  const Window& window = both.job().surface.shown;
  const Eigen::ArrayXXd apart = Relief(finisher.job(), window).height_map(200, 300).heights -
                                Relief(both.job(), window).height_map(200, 300).heights;
  EXPECT_LT(apart.abs().maxCoeff(), 2 * kError);
  EXPECT_NEAR(finisher.surface().h_max(), both.surface().h_max(), kError);
  EXPECT_NEAR(finisher.surface().uncut_share, report_json(both)["finishing"]["surviving_share"], 0.01);
  EXPECT_NEAR(finisher.volume(), both.volume(), 4 * 3 * kError);
  EXPECT_NEAR(8 * chip_sum(finisher), rougher.volume() - both.volume(), 4 * 3 * kError);
}

}  // namespace
}  // namespace millscape::test
