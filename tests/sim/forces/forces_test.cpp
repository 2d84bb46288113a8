#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "sim/forces/cutting_edge.h"
#include "sim/formulas/uniformity.h"
#include "sim/report/loads.h"
#include "sim/scene/scene_file.h"
#include "sim/tables/table.h"
#include "tests/support/defined_edge.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

using std::numbers::pi;

Json forces_in(const char* scene, const std::vector<std::string>& overrides = {}) {
  Simulation simulation(load_scene(source("scenes") / scene, overrides));
  return forces_json(simulation, 0);
}

TEST(Forces, OfASlotHaveTheClosedFormMeans) {
  for (const char* helix : {"cutter.helix=0", "cutter.helix=45", "cutter.helix=-30"}) {
    const Json forces = forces_in("slot.toml", {helix});
    const double edge = 2 * 3;
    const double feed = 0.075;
    EXPECT_THAT(forces["mean_N"]["x"], is_about(-edge * (257 * feed / 4 + 18.0 / pi), 0.005));
    EXPECT_THAT(forces["mean_N"]["y"], is_about(edge * (982 * feed / 4 + 13.8 / pi), 0.005));
    EXPECT_THAT(forces["mean_N"]["z"], is_about(edge * (143 * feed / pi + 17.7 / 2), 0.005));
    EXPECT_THAT(forces["mean_torque_Nm"], is_about(0.0125 * edge * (982 * feed / pi + 13.8 / 2), 0.005));
    EXPECT_THAT(forces["mean_power_W"], is_about(forces["mean_torque_Nm"].get<double>() * 200 * pi, 1e-4));
  }
}

TEST(Forces, OfAStraightToothPeakAtEachLawsValue) {
  const std::string scene =
      "[cutter]\ndiameter = 40\nteeth = 1\n[cut]\nfeed_per_rev = 0.1\nradial_depth = 40\naxial_depth = "
      "2\n[material]\n";
  for (const auto& [law, per_mm] : std::vector<std::pair<std::string, double>>{
           {"law = 'linear'\nKtc = 900\nKrc = 0", 90},
           {"law = 'power'\nKtc = 900\nKrc = 0\nexponent = 0.8", 900 * std::pow(0.1, 0.8)},
           {"law = 'power-edge'\nKtc = 900\nKrc = 0\nexponent = 0.8\nKte = 20\nKre = 0",
            900 * std::pow(0.1, 0.8) + 20},
           {"name = 'Carbon-Steel'\nradial_ratio = 0\nKf = 1.2", 1.2 * 1500 * std::pow(0.1, 0.78)}}) {
    Simulation simulation(parse_scene(scene + law));
    const Loads& loads = simulation.forces(0).total;
    // At angle zero the tooth faces along the feed, and moves towards −Y.
    EXPECT_THAT(loads.force(1, 0), is_about(2 * per_mm, 0.004)) << law;
  }
}

TEST(Forces, DoTheWorkOfTheVolumeRemoved) {
  for (const int seed : seeds(24, 4)) {
    Scene scene = random_scene(seed);
    scene.material = {Law::linear, "", {{"Ktc", 1000}, {"Krc", 400}, {"Kac", 200}}};
    Simulation simulation(scene);
    const Cut& cut = scene.last_cut();
    EXPECT_THAT(2 * pi * simulation.forces(0).total.torque.mean(),
                is_about(chip_sum(simulation), cut.raster ? 0.03 : 0.01))
        << seed;
  }
  const Json serrated = forces_in(
      "nr.toml", {"material={law='linear', Ktc=1000, Krc=0}", "cut.radial_depth=8", "cut.axial_depth=8"});
  EXPECT_THAT(2 * pi * serrated["mean_torque_Nm"].get<double>(), is_about(0.6 * 8 * 8, 0.01));
}

TEST(Forces, FallOnTheToothThatStandsOut) {
  // Tooth 1 stands out by more than the feed per tooth, so tooth 2 is left nothing.
  const Json forces = forces_in("slot.toml", {"cutter.runout=[0.08, 0]", "cutter.helix=0"});
  EXPECT_EQ(forces["teeth"][1]["peak_force_N"], 0);
  EXPECT_THAT(forces["peak_torque_Nm"], is_about(0.0125 * 3 * (982 * 0.15 + 13.8), 0.005));
  const Json uneven = forces_in("slot.toml", {"cutter.tooth_angles=[120, 240]", "material.Kte=0"});
  EXPECT_THAT(uneven["teeth"][0]["mean_torque_Nm"],
              is_about(2 * uneven["teeth"][1]["mean_torque_Nm"].get<double>(), 0.005));
}

TEST(Forces, LeaveOutChipsBelowTheLeastThickness) {
  // Only where sin ψ is over 0.7 is the chip thicker than 1.75 edge radii.
  const Json forces = forces_in("slot.toml", {"cutter.edge_radius=0.03", "material.Kte=0"});
  EXPECT_THAT(forces["mean_torque_Nm"], is_about(0.0125 * 6 * 982 * 0.075 / pi * std::sqrt(1 - 0.49), 0.01));
}

TEST(Forces, TakeTheChipNormalToASerratedEdge) {
  // With one tooth, the last pass left the same edge a feed further back. A brute force steps along the
  // normal to it.
  const Scene scene =
      load_scene(source("scenes/paper-0.6.toml"),
                 {"cutter.teeth=1", "cutter.runout=[0]", "cut.feed_per_rev=0.3", "cut.radial_depth=20"});
  const Job job = plan(scene);
  const Engagement engagement(job, job.cuts[0].revolutions[0], 0);
  const Profile& profile = scene.last_cut().cutter.profile;
  int pieces = 0;
  CuttingEdge(engagement, measure_chips(job, 0).contacts[0], 0.02)
      .visit_at({0, 1, 1},
                [&](double, const EdgeElement& element, const Vec3&, std::span<const double> heights) {
                  const double height = heights.front();
                  if (height < 1 || height > 8) return;
                  double depth = 0;
                  while (drop_at(profile, height) + depth * element.outwards.x() <
                         0.3 + drop_at(profile, height - depth * element.outwards.z()))
                    depth += 1e-4;
                  EXPECT_NEAR(element.thickness, depth, 5e-4) << height;
                  pieces += static_cast<int>(heights.size());
                });
  EXPECT_GT(pieces, 300);
}

TEST(Forces, GiveACantileversStressAndDeflection) {
  Simulation simulation(
      parse_scene("[cutter]\ndiameter = 20\nteeth = 1\noverhang = 60\ncore_ratio = 0.5\nallowed_stress = "
                  "2000\nyoungs_modulus = 210\n"
                  "[cut]\nfeed_per_rev = 0.02\nradial_depth = 20\naxial_depth = 20\n[material]\nlaw = "
                  "'linear'\nKtc = 2000\nKrc = 1000"));
  const Json strength = strength_json(simulation, 0);
  const double force = 0.02 * 20 * std::hypot(2000, 1000);
  const double stress = 32 * std::hypot(force * 50, 800 * 10) / (pi * 1000);
  EXPECT_THAT(strength["safety_factor"], is_about(2000 / stress, 0.003));
  // An even load over the last 20 mm of 60.
  const double deflection = force / 20 * (3 * std::pow(60, 4) - 4 * 60 * std::pow(40, 3) + std::pow(40, 4)) /
                            (24 * 210e3 * pi * 1e4 / 64);
  EXPECT_THAT(strength["tip_deflection_um"], is_about(1000 * deflection, 0.003));
}

TEST(Forces, GoIntoTheReportBesideThoseOfASmoothEdge) {
  const Scratch scratch;
  const Json report =
      millscape({"run", source("scenes/loads.toml"), "--write", "stl", "--out", scratch / "", "--json"})
          .json();
  const Json smooth = millscape({"run", source("scenes/loads.toml"), "--set", "cutter.profile.type=smooth",
                                 "--write", "none", "--json"})
                          .json();
  EXPECT_EQ(report["forces"]["smooth_edge"]["peak_force_N"], smooth["forces"]["peak_force_N"]);
  EXPECT_EQ(report["forces"]["smooth_edge"]["h_max_um"], smooth["surface"]["h_max_um"]);
  EXPECT_LT(report["forces"]["peak_force_N"].get<double>(), smooth["forces"]["peak_force_N"]);
  const Table table(scratch / "forces.csv");
  double sum = 0;
  for (size_t row = 0; row < table.row_count(); ++row) sum += table.reading(row, 2);
  EXPECT_THAT(sum / static_cast<double>(table.row_count()), is_about(report["forces"]["mean_N"]["y"], 1e-4));
}

TEST(Forces, OfTheEdgeWearLawPullARightHandedCutterOut) {
  for (const double helix : {45.0, 30.0, -30.0}) {
    const Json forces = forces_in(
        "slot.toml", {fmt::format("cutter.helix={}", helix), "material={law='edge-wear', shear_stress=583}"});
    const double tangential = forces["mean_torque_Nm"].get<double>() / 0.0125;
    EXPECT_THAT(forces["mean_N"]["z"], is_about(-0.28 * std::tan(radians(helix)) * tangential, 0.01));
  }
}

TEST(Forces, SayWhenTheLawHasNoAxialPull) {
  const auto report = [](const char* ratio) {
    return millscape({"run", source("scenes/smooth.toml"), "--set", "material.name=6", "--set", ratio,
                      "--write", "none", "--json"})
        .json();
  };
  const Json without = report("material.axial_ratio=0");
  EXPECT_EQ(without["forces"]["axial_modelled"], false);
  EXPECT_THAT(without["notes"].dump(), testing::HasSubstr("pull of the helix is not modelled"));
  const Json with = report("material.axial_ratio=-0.16");
  EXPECT_EQ(with["forces"]["axial_modelled"], true);
  EXPECT_LT(with["forces"]["mean_N"]["z"].get<double>(), 0);
}

TEST(Forces, AreAsUniformAsTheDepthThatAStepDownTakes) {
  const auto second = [](const char* first) {
    return uniformity(
        parse_scene(fmt::format(
            "cutter = {{diameter = 12, teeth = 4, helix = 45}}\ncuts = [{{feed_per_rev = 0.2, {}}}, "
            "{{feed_per_rev = 0.2, radial_depth = 2, axial_depth = 9}}]",
            first)),
        1);
  };
  EXPECT_THAT(second("radial_depth = 2, axial_depth = 6").value_or(0), is_about(3 * 4 / (12 * pi), 1e-9));
  EXPECT_THAT(second("radial_depth = 1.5, axial_depth = 9").value_or(0), is_about(9 * 4 / (12 * pi), 1e-9));
  EXPECT_FALSE(second("radial_depth = 1, axial_depth = 6"));
  EXPECT_FALSE(second("radial_depth = 2, axial_depth = 9"));
}

}  // namespace
}  // namespace millscape::test
