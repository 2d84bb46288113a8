#include <regex>

#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/simulation.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

class NoPromises : public testing::TestWithParam<int> {
 protected:
  static Scene longer(const Scene& scene) {
    return parse_scene(scene_toml(scene),
                       {"material.name=brass", "stock.length=" + Json(2 * scene.stock.length).dump()});
  }

  Scene scene = longer(random_scene(GetParam()));
  Simulation quick{scene};
  Simulation plain{scene, Promises{}};
};

TEST_P(NoPromises, GiveTheSameSurfaceAndSolid) {
  const SurfaceFigures& expected = quick.surface();
  const SurfaceFigures& figures = plain.surface();
  ASSERT_TRUE(expected.window.periodic && !figures.window.periodic);
  EXPECT_NEAR(figures.h_max(), expected.h_max(), 1e-3 * expected.h_max() + 1e-9);
  EXPECT_NEAR(figures.mean_height, expected.mean_height, 1e-3 * expected.h_max() + 1e-9);
  EXPECT_NEAR(figures.sa, expected.sa, 4e-3 * expected.sa + 1e-9);
  EXPECT_NEAR(figures.sq, expected.sq, 4e-3 * expected.sq + 1e-9);
  for (size_t tooth = 0; tooth < expected.marks[0].size(); ++tooth) {
    const ToothMarks& own = figures.marks[0][tooth];
    const ToothMarks& other = expected.marks[0][tooth];
    EXPECT_NEAR(own.area_share, other.area_share, 2e-3) << tooth;
    if (!own.from_whole_cells || !other.from_whole_cells) continue;
    EXPECT_NEAR(own.length->most, other.length->most, 3e-3) << tooth;
    EXPECT_NEAR(own.width->most, other.width->most, 3e-3) << tooth;
  }
  const Eigen::ArrayXXd heights = Relief(plain.job(), figures.window).height_map(97, 23).heights;
  EXPECT_LT((heights - Relief(quick.job(), figures.window).height_map(97, 23).heights).abs().maxCoeff(),
            1e-3 * expected.h_max() + 1e-9);

  ASSERT_TRUE(plain.job().outlines.empty());
  EXPECT_TRUE(is_sound_solid(plain.solid(), plain.crossed_triangles()));
  EXPECT_LT(plain.crossed_triangles(), 20);
  EXPECT_THAT(plain.volume(), is_about(quick.volume(), 0.002));
}

TEST_P(NoPromises, GiveTheSameChipsAndForces) {
  ASSERT_EQ(plain.job().cuts[0].revolutions.size(), 4);
  const double largest = std::ranges::max(quick.chips(0), {}, &Chip::volume).volume;
  for (size_t tooth = 0; tooth < quick.chips(0).size(); ++tooth) {
    const Chip& expected = quick.chips(0)[tooth];
    EXPECT_NEAR(plain.chips(0)[tooth].volume, expected.volume, 1e-3 * largest) << tooth;
    EXPECT_NEAR(plain.chips(0)[tooth].greatest_thickness, expected.greatest_thickness,
                0.005 * expected.greatest_thickness + 1e-9)
        << tooth;
  }
  const Eigen::Matrix3Xd& expected = quick.forces(0).total.force;
  EXPECT_LT((plain.forces(0).hardest_revolution().total.force - expected).cwiseAbs().maxCoeff(),
            2e-3 * expected.cwiseAbs().maxCoeff());
}

// Every kind of edge, a slot, shoulders and two rasters. The other seeds take up to a minute with no
// promises.
INSTANTIATE_TEST_SUITE_P(Seeded, NoPromises, testing::Values(0, 2, 4, 5, 7, 9, 13, 1001, 1002),
                         testing::PrintToStringParamName());

TEST(Promises, ATraceThatMayNotRunOnAgreesWhereTheStockIsLongEnough) {
  const Scene scene =
      load_scene(source("tests/reference/benchmark.toml"), {"stock.length=15", "cut.axial_depth=48"});
  Promises allowed = Promises::all();
  allowed.runs_on = false;
  Simulation kept(scene, allowed);
  Simulation run_on(load_scene(source("tests/reference/benchmark.toml")));
  const auto mean_ra = [](const ProfileRoughness* roughness) {
    double sum = 0;
    for (const TraceRoughness& trace : roughness->traces) sum += trace.ra;
    return sum / static_cast<double>(roughness->traces.size());
  };
  for (const int direction : {0, 1})
    EXPECT_THAT(mean_ra(kept.roughness(direction)), is_about(mean_ra(run_on.roughness(direction)), 0.01));
}

TEST(Promises, WithholdingAPassChangesTheFiguresTheChipsTheForcesAndTheSolid) {
  const Scene scene = load_scene(source("scenes/smooth.toml"), {"cut.axial_depth=1", "material.name=brass"});
  Promises allowed = Promises::all();
  allowed.repeats_along = allowed.latest_pass_clears_most = false;
  const Job whole = plan(scene, allowed);
  Job short_of_one = whole;
  std::vector<Track> tracks = whole.toolpath.tracks();
  tracks[0].withheld = {{0, whole.cuts[0].revolutions[0].revolution}};
  short_of_one.toolpath = Toolpath(tracks);

  // Two feeds leave four times the cusp, and the next tooth takes both chips.
  EXPECT_THAT(measure_surface(short_of_one).h_max(), is_about(4 * measure_surface(whole).h_max(), 0.01));
  const Chips chips = measure_chips(short_of_one, 0);
  EXPECT_EQ(chips.teeth[0].volume, 0);
  EXPECT_THAT(chips.teeth[1].volume, is_about(2 * measure_chips(whole, 0).teeth[1].volume, 0.005));
  const std::array law{ForceLaw{{1000, 0, 0}}};
  const auto torque = [&](const Job& job) { return cutting_forces(job, 0, law)[0].teeth[1].torque.mean(); };
  EXPECT_THAT(torque(short_of_one), is_about(2 * torque(whole), 0.02));

  const auto volume = [&](const Job& job) {
    Stock stock(job.blank, scene.voxel);
    stock.carve(job.passes_shaping());
    return solid_mesh(job, stock, 2e-6).mesh.volume();
  };
  // Under a parabola lies a third of its box.
  const double more = measure_surface(whole).h_max() * scene.last_cut().feed_per_tooth() * (8 - 2) / 3;
  EXPECT_THAT(volume(short_of_one) - volume(whole), is_about(more, 0.02));
}

TEST(Layers, NoGeometryIncludesAScene) {
  const std::vector<std::string> order{"base", "files", "tables", "mesh",     "blanks",  "passes", "stock",
                                       "job",  "chips", "forces", "dynamics", "surface", "solids"};
  const std::regex included(R"re(#include "(sim/)?([^"/]+)(/texture)?)re");
  for (auto layer = order.begin(); layer != order.end(); ++layer) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source("sim") / *layer)) {
      const std::string text = entry.is_regular_file() ? contents(entry.path()) : "";
      for (std::sregex_iterator match(text.begin(), text.end(), included), end; match != end; ++match) {
        const std::string folder = match->str(2);
        EXPECT_TRUE(std::find(order.begin(), layer + 1, folder) != layer + 1 || folder == "profiles" ||
                    folder == "millscape" || (*match)[3].matched)
            << entry.path() << " includes " << folder;
      }
    }
  }
}

}  // namespace
}  // namespace millscape::test
