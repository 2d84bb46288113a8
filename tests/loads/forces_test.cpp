#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "sim/io/table.h"
#include "sim/loads/cutting_edge.h"
#include "sim/report/loads.h"
#include "sim/scene/scene_file.h"
#include "tests/support/brute_force.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"
#include "tests/support/scans.h"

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
    double volume = 0;
    for (const Chip& chip : simulation.chips(0)) volume += chip.volume;
    EXPECT_THAT(2 * pi * simulation.forces(0).total.torque.mean(), is_about(volume, cut.raster ? 0.03 : 0.01))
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
  const Toolpath toolpath(scene);
  const Engagement engagement(scene, toolpath, middle_pass(scene, toolpath, 0, 0));
  const Profile& profile = scene.last_cut().cutter.profile;
  int pieces = 0;
  CuttingEdge(engagement, contact_of(engagement), 0.02)
      .visit_at(0, [&](const EdgeElement& element, const Vec3&, double height) {
        if (height < 1 || height > 8) return;
        double depth = 0;
        while (drop_at(profile, height) + depth * element.outwards.x() <
               0.3 + drop_at(profile, height - depth * element.outwards.z()))
          depth += 1e-4;
        EXPECT_NEAR(element.thickness, depth, 5e-4) << height;
        ++pieces;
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
  EXPECT_LT(report["forces"]["peak_force_N"], smooth["forces"]["peak_force_N"]);
  const Table table(scratch / "forces.csv");
  double sum = 0;
  for (size_t row = 0; row < table.row_count(); ++row) sum += table.reading(row, 2);
  EXPECT_THAT(sum / static_cast<double>(table.row_count()), is_about(report["forces"]["mean_N"]["y"], 1e-4));
}

/// A tenth of a second of the textbook's force in the slot scene, with straight teeth, as a dynamometer's
/// software saves it.
std::string textbook_record(double feed) {
  std::string text = "DynoWare,Version 2\nSampling rate [Hz]:,36000\nCycles:,1\nTime,Fx,Fy,Fz\ns,N,N,kN\n";
  for (int i = 0; i <= 3600; ++i) {
    const double angle = std::fmod(radians(i + 40.5), pi);
    const Vec3 parts = 3 * (feed * std::sin(angle) * Vec3(800, 300, 100) + Vec3(20, 25, 5));
    const Vec2 force = Eigen::Rotation2Dd(-angle) * -parts.head<2>();
    text += fmt::format("{},{},{},{}\n", i / 36000.0, -force.y(), force.x(), parts.z() / 1000);
  }
  return text;
}

TEST(Calibrate, RecoversTheCoefficientsOfTheTextbooksForce) {
  const Scratch scratch;
  std::vector<std::string> arguments{"calibrate",
                                     source("scenes/slot.toml"),
                                     scratch.write("a.csv", textbook_record(0.04)),
                                     scratch.write("b.csv", textbook_record(0.1)),
                                     "--feed-per-tooth",
                                     "0.04,100um",
                                     "--set",
                                     "cutter.helix=0",
                                     "--out",
                                     scratch / "out",
                                     "--json"};
  EXPECT_THAT(millscape(arguments).err, testing::HasSubstr("--axes"));
  arguments.emplace_back("--axes=Fy,-Fx,Fz");
  const Json found = millscape(arguments).json();
  for (const auto& [key, value] :
       {std::pair("Ktc", 800), {"Krc", 300}, {"Kac", 100}, {"Kte", 20}, {"Kre", 25}, {"Kae", 5}})
    EXPECT_THAT(found["material"][key], is_about(value, 0.012)) << key;
  EXPECT_LT(found["cuts"][1]["rms_error_percent_of_peak"], 4);
  EXPECT_EQ(load_scene(scratch / "out/calibrated.toml").material.value_or(Material{})["Ktc"],
            found["material"]["Ktc"]);
}

TEST(Samples, CalibrateNearThePublishedCoefficients) {
  if (sample("").empty()) GTEST_SKIP() << "MILLSCAPE_SAMPLES is not set";
  const Json found = millscape({"calibrate", source("scenes/slot.toml"), sample("forces/conditions.csv"),
                                "--axes", "Fy,Fx,Fz", "--write", "none", "--json"})
                         .json();
  // The line through the three records' mean Y, by the closed form; and the published fit to five.
  EXPECT_THAT(found["material"]["Ktc"], is_about(4 * (210.739 - 63.018) / 0.1 / 6, 0.005));
  for (const auto& [key, value] : {std::pair("Ktc", 958.86), {"Krc", 250.86}, {"Kac", 146.36}})
    EXPECT_THAT(found["material"][key], is_about(value, 0.03));
}

}  // namespace
}  // namespace millscape::test
