#include <fmt/core.h>

#include "sim/formulas/first_modes.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/study/figures.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

using std::numbers::pi;

std::string two_modes(double stiffness) {
  return fmt::format(
      "dynamics.mode=[{{direction='x', frequency=850, damping=0.05, stiffness={0}}}, "
      "{{direction='y', frequency=1300, damping=0.04, stiffness={0}}}]",
      stiffness);
}

const History& history_in(const Simulation& simulation) {
  return simulation.motions().back().headings.front().history;
}

class Marched : public testing::TestWithParam<int> {
 protected:
  static Scene with(std::vector<std::string> settings) {
    constexpr std::array kLaws{"{law='linear', Ktc=800, Krc=250, Kac=100}", "{name='brass'}",
                               "{law='linear-edge', Ktc=800, Krc=250, Kte=20, Kre=25}",
                               "{law='power', Ktc=600, Krc=200, exponent=0.8}",
                               "{law='edge-wear', shear_stress=200}"};
    settings.insert(settings.end(), {"cut.path=trochoid", "cut.spindle_speed=9000",
                                     fmt::format("material={}", kLaws.at(GetParam() % kLaws.size()))});
    return parse_scene(scene_toml(random_scene(GetParam())), settings);
  }
};

TEST_P(Marched, VeryStiffModesGiveTheRigidFigures) {
  Simulation rigid(with({}));
  Simulation stiff(with({two_modes(1e10)}));
  ASSERT_TRUE(stiff.motions()[0].headings[0].stability.is_stable);
  ASSERT_GT(stiff.job().toolpath.sway().x(), 0);
  for (const char* name :
       {"h_max", "Sa", "Sq", "roughness.Ra_um", "chips.1.volume_mm3", "forces.peak_force_N"}) {
    const std::string key = figure_key(rigid, name);
    const Json expected = figures_of(rigid, {key})[key];
    const Json found = figures_of(stiff, {key})[key];
    ASSERT_EQ(found.is_null(), expected.is_null()) << key;
    if (found.is_null()) continue;
    EXPECT_NEAR(found, expected, 0.005 * expected.get<double>() + 1e-4) << key;
  }
}

// The march's memory of the surface is a second model of the stock.
TEST_P(Marched, ItsChipsAndForcesAreThoseOfTheCarve) {
  Simulation simulation(with({two_modes(6e4)}));
  const History& history = history_in(simulation);
  EXPECT_THAT(history.volume_per_rev, is_about(chip_sum(simulation), 0.02));
  const Eigen::Matrix3Xd& carved = simulation.forces(0).total.force;
  const double peak = carved.colwise().norm().maxCoeff();
  Vec3 misfit = history.force.rowwise().mean() - carved.rowwise().mean();
  // The march leaves out the edge force of an end edge that scrapes the floor, which acts along Z.
  if (simulation.job().cuts[0].teeth[0].scrapes && (*simulation.scene().material)["Kre"] != 0) misfit.z() = 0;
  EXPECT_LT(misfit.norm(), 0.05 * carved.colwise().norm().mean());
  EXPECT_THAT(history.force.colwise().norm().maxCoeff(), is_about(peak, 0.08));
}

INSTANTIATE_TEST_SUITE_P(Seeded, Marched, testing::ValuesIn(seeds(12, 0, 7, 0, 3)),
                         testing::PrintToStringParamName());

// With axial runout, some teeth have no edge at all in the lowest slices.
TEST(Marching, AStiffFaceMillWithAxialRunoutIsStable) {
  const Scene scene =
      parse_scene(scene_toml(random_scene(4007)),
                  {"material={law='linear', Ktc=800, Krc=250}", "cut.spindle_speed=9000", two_modes(1e7)});
  EXPECT_TRUE(stability_of(scene).is_stable);
}

TEST(Marching, ARastersChipsAreThoseOfItsCarve) {
  for (const char* pattern : {"cut.pattern=one-way", "cut.pattern=zigzag"}) {
    Simulation simulation(
        load_scene(source("scenes/ball.toml"),
                   {pattern, "material.name=brass", "cut.spindle_speed=8000", two_modes(5000)}));
    const Cut& cut = simulation.scene().last_cut();
    for (const Motion& motion : simulation.motions()[0].headings)
      EXPECT_THAT(motion.history.volume_per_rev,
                  is_about(cut.depth * cut.row_pitch() * cut.feed_per_rev, 0.03));
    EXPECT_TRUE(report_json(simulation).contains("contact"));
  }
}

TEST(Marching, ChatteringChipsSumToTheCarvedVolume) {
  Simulation simulation(load_scene(source("tests/reference/dynamics/chatter.toml"), {"cut.axial_depth=4.5"}));
  ASSERT_FALSE(simulation.motions()[0].headings[0].stability.is_stable);
  const Scene& scene = simulation.scene();
  const double carved =
      (stock_box(scene).volume() - simulation.volume()) * scene.last_cut().feed_per_rev / scene.stock.length;
  EXPECT_THAT(history_in(simulation).volume_per_rev, is_about(carved, 0.01));
  EXPECT_THAT(chip_sum(simulation), is_about(carved, 0.01));
  EXPECT_THAT(simulation.forces(0).total.force.colwise().norm().maxCoeff(),
              is_about(history_in(simulation).force.colwise().norm().maxCoeff(), 0.03));
}

// Over its lobe's floor a slot's chatter is held by the teeth leaving the cut, at a size that goes with the
// feed.
TEST(Marching, ChatterIsTheSameAtAnySmallFeed) {
  const auto range_at = [](const char* feed) {
    const Simulation simulation(
        load_scene(source("tests/reference/dynamics/chatter.toml"), {feed, "cut.axial_depth=6"}));
    return history_in(simulation).displacement.row(1).maxCoeff() -
           history_in(simulation).displacement.row(1).minCoeff();
  };
  EXPECT_THAT(range_at("cut.feed_per_tooth=0.02"), is_about(2 * range_at("cut.feed_per_tooth=0.01"), 0.03));
}

TEST(Marching, ASpringPassTakesWhatBendingLeft) {
  const std::string cut = "{feed_per_tooth=0.06, radial_depth=1.5, axial_depth=12}";
  std::string text = contents(source("scenes/bending.toml"));
  text = fmt::format("cuts = [{0}, {0}]\n", cut) +
         text.erase(text.find("[cut]"), text.find("[material]") - text.find("[cut]"));
  Simulation once(load_scene(source("scenes/bending.toml")));
  Simulation twice(parse_scene(text));
  const double left = once.surface().mean_height - twice.surface().mean_height;
  EXPECT_THAT(twice.surface().mean_height,
              testing::AllOf(testing::Gt(0), testing::Lt(once.surface().mean_height / 10)));
  EXPECT_THAT(chip_sum(twice), is_about(left * 12 * 0.18, 0.02));
  EXPECT_THAT(history_in(twice).volume_per_rev, is_about(chip_sum(twice), 0.1));
}

TEST(Marching, APartsModeMovesTheWallAsTheCuttersDoesAndByTheSquareOfItsShape) {
  const auto mean_height = [](const std::vector<std::string>& settings) {
    return Simulation(load_scene(source("tests/reference/dynamics/forced.toml"), settings))
        .surface()
        .mean_height;
  };
  EXPECT_THAT(
      mean_height(
          {"dynamics.mode.2={body='part', direction='y', frequency=900, damping=0.03, stiffness=5000, "
           "shape=[[0, 0.5], [4, 0.5]]}"}),
      is_about(mean_height({}), 0.02));
}

TEST(Cantilever, ItsSpringsBendAsABeamDoes) {
  const Shank shank{60, 0.8, {}, 500};
  const double rigidity = 500e3 * pi * std::pow(8, 4) / 64;
  for (const double loaded : {0.0, 10.0, 30.0}) {
    for (const double seen : {0.0, 20.0}) {
      double compliance = 0;
      for (const CantileverShape& spring : bending_springs(shank, 10))
        compliance += spring.shape(loaded) * spring.shape(seen) / spring.stiffness_n_per_mm;
      const auto [near, far] = std::minmax({60 - loaded, 60 - seen});
      EXPECT_THAT(compliance, is_about(near * near * (3 * far - near) / (6 * rigidity), 0.002))
          << loaded << ' ' << seen;
    }
  }
}

TEST(Cantilever, ItsFirstModeIsTheHandbooks) {
  // f = 3.516/(2π L²)·√(EI/ρA), in SI units; and the first mode holds 97% of a tip's static deflection.
  const CantileverShape rod = first_mode(Shank{100, 1, {}, 210}, 10, 7850);
  EXPECT_THAT(rod.frequency_hz, is_about(3.516 / (2 * pi * 0.01) * 0.01 / 4 * std::sqrt(210e9 / 7850), 1e-4));
  EXPECT_THAT(3 * 210e3 * pi * 1e4 / 64 / 1e6 / rod.stiffness_n_per_mm, is_about(0.9707, 1e-3));
  EXPECT_NEAR(rod.shape(0), 1, 1e-12);
  EXPECT_NEAR(rod.shape(50), 0.3395, 1e-4);

  const CantileverShape wall = first_mode(ThinWall{40, 2, {}, 70}, 2700);
  const double plate = 70e9 * 8e-9 / (12 * 0.91);
  EXPECT_THAT(wall.frequency_hz,
              is_about(3.516 / (2 * pi * 0.0016) * std::sqrt(plate / (2700 * 0.002)), 1e-4));
  EXPECT_THAT(1e-3 / wall.stiffness_n_per_mm, is_about(0.0016 / (6 * plate), 0.04));
}

}  // namespace
}  // namespace millscape::test
