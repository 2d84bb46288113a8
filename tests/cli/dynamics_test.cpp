#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "tests/support/files.h"
#include "tests/support/made_frf.h"

namespace millscape::test {
namespace {

Ran on_scene(const char* command, const char* scene, std::vector<std::string> more) {
  more.insert(more.begin(), {command, source("scenes") / scene});
  return millscape(more);
}

TEST(DynamicScene, WhatCannotBeModelledIsRefusedByItsKey) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"dynamics.mode.1.damping=3"}, "write 3% as 0.03"},
      {{"dynamics.mode.1.direction=z"}, "for a side cut"},
      {{"dynamics.mode.1.stiffness=9e6 N"}, "1.34e6 N/m"},
      {{"dynamics.mode.1.cut=2"}, "from 1 to 1"},
      {{"dynamics.mode.1.shape=[[0, 1], [0, 2]]"}, "different heights"},
      {{"dynamics.mode.1.density=7850"}, "has no meaning"},
      {{"dynamics.mode.1={estimate=true}"}, "overhang and core_ratio"},
      {{"dynamics.mode.1={estimate=true, body='part', wall_height=30, wall_thickness=2}"},
       "name the wall's material"},
      {{"dynamics.bending=true"}, "overhang and core_ratio"},
      {{"cut.path=circle"}, "trochoid"},
      {{"cut={feed_per_tooth=0.1, radial_depth=1, axial_depth=1}"}, "spindle_speed"}};
  for (const auto& [settings, words] : cases)
    EXPECT_THAT([&own = settings] { load_scene(source("scenes/chatter.toml"), own); },
                is_refused_with("dynamics", words));
  for (const char* setting : {"dynamics.mode.1.shape=[[0, 1], [3, 0.5]]", "cut.spindle_speed=20",
                              "dynamics.vibration=[{direction='y', amplitude=0.5, frequency=5000}]"})
    EXPECT_EQ(on_scene("run", "chatter.toml", {"--set", setting, "--write", "none"}).status, 2) << setting;
}

TEST(DynamicScene, TakesOtherUnitsAndIsWrittenWhole) {
  const std::string wall =
      "dynamics.mode.3={estimate=true, body='part', material='aluminium', wall_height=30, wall_thickness=3}";
  const Scene scene =
      load_scene(source("scenes/chatter.toml"),
                 {"dynamics.mode.1.stiffness=1.34e6 N/m", "dynamics.mode.1.frequency=1.2 kHz",
                  "dynamics.mode.2.stiffness=8 N/um", "dynamics.mode.2.shape=[[9, 0.5], [0, 1]]",
                  "dynamics.vibration=[{direction='x', amplitude='4 um', frequency=50}]", wall});
  const std::vector<SceneMode>& modes = scene.dynamics->modes;
  EXPECT_DOUBLE_EQ(modes[0].stiffness_n_per_mm, 1340);
  EXPECT_DOUBLE_EQ(modes[0].frequency_hz, 1200);
  EXPECT_DOUBLE_EQ(modes[1].stiffness_n_per_mm, 8000);
  EXPECT_EQ(scene_json(parse_scene(scene_toml(scene))), scene_json(scene));
}

TEST(DynamicScene, MayNameATapTest) {
  const Scratch scratch;
  const MadeUff unlabelled{.motion_unit = "NONE", .force_unit = "NONE"};
  const std::string file = scratch.write("x.uff", unlabelled.bytes({{850, 0.03, 9000}}));
  const std::string mode = "dynamics.mode.1={direction='x', file='" + file + "'";
  EXPECT_THAT([&] { load_scene(source("scenes/chatter.toml"), {mode + "}"}); },
              is_refused_with("dynamics.mode.unit"));
  const auto dynamics_with = [](const std::string& setting) {
    return on_scene("run", "chatter.toml", {"--set", setting, "--write", "none", "--json"})
        .json()["dynamics"];
  };
  const Json fitted = dynamics_with(mode + ", unit='m/N'}");
  EXPECT_EQ(fitted["modes"][0]["source"], "fitted");
  EXPECT_THAT(fitted["multiplier"], is_about(dynamics_with("dynamics.bending=false")["multiplier"], 1e-3));
}

TEST(DynamicRun, ARigidOneSaysIfItsCutterWouldBendMoreThanItsRelief) {
  const auto text_with = [](const char* setting) {
    return on_scene("run", "bending.toml", {"--set", setting, "--write", "none", "--json"}).json().dump();
  };
  EXPECT_THAT(text_with("dynamics.bending=false"), testing::HasSubstr("add [dynamics]"));
  EXPECT_THAT(text_with("dynamics.bending=true"), testing::Not(testing::HasSubstr("add [dynamics]")));
}

TEST(DynamicStudies, ASolutionSaysIfItsCutterWouldBend) {
  const Ran ran = on_scene("solve", "bending.toml",
                           {"--set", "dynamics.bending=false", "--for", "feed", "--limit", "h_max=1",
                            "--write", "none", "--json"});
  EXPECT_THAT(ran.out, testing::HasSubstr("add [dynamics]"));
}

TEST(DynamicRun, CallsAnEstimateAnEstimate) {
  const Ran ran = on_scene("run", "bending.toml",
                           {"--set", "dynamics={mode=[{estimate=true}]}", "--set", "cut.spindle_speed=12000",
                            "--set", "cut.axial_depth=1", "--write", "none", "--json"});
  EXPECT_EQ(ran.json()["dynamics"]["modes"].size(), 2);
  EXPECT_EQ(ran.json()["dynamics"]["modes"][1]["source"], "estimated");
  EXPECT_THAT(ran.out, testing::HasSubstr("is an estimate"));
}

TEST(DynamicRun, ChatterThatRunsAwayHasAVerdictButNoFigures) {
  const Scratch scratch;
  const Ran ran = on_scene(
      "run", "chatter.toml",
      {"--set", "cutter.profile={}", "--set", "cut.axial_depth=20", "--out", scratch / "", "--json"});
  ASSERT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(ran.json()["dynamics"]["stable"], false);
  EXPECT_TRUE(ran.json().at("surface").at("h_max_um").is_null());
  EXPECT_THAT(ran.err, testing::HasSubstr("no surface"));
  EXPECT_THAT(contents(scratch / "report.html"), testing::HasSubstr("Displacement over time"));
  EXPECT_FALSE(std::filesystem::exists(scratch / "workpiece.stl"));
}

TEST(DynamicRun, ADefaultStockGrowsToHoldALargeMotion) {
  std::vector<std::string> flags{
      "--set",   "dynamics.vibration=[{direction='y', amplitude=0.6, frequency=30}]",
      "--set",   "cut.axial_depth=1",
      "--set",   "window={}",
      "--write", "stl",
      "--json"};
  const Scratch scratch;
  flags.insert(flags.begin(), {"run", source("tests/reference/dynamics/shaken.toml"), "--out", scratch / ""});
  EXPECT_EQ(millscape(flags).json()["surface"]["void_share"], 0);
  flags.insert(flags.end(), {"--set", "stock.thickness=1.56"});
  EXPECT_THAT(millscape(flags).err, testing::HasSubstr("breaks through"));
}

TEST(DynamicRun, WritesItsMotionWithTheChatterInItsSpectrum) {
  const Scratch scratch;
  const Json report =
      on_scene("run", "chatter.toml",
               {"--set", "cutter.profile={}", "--write", "plots", "--out", scratch / "", "--json"})
          .json();
  EXPECT_THAT(contents(scratch / "motion.csv"), testing::StartsWith("time_s,x_um,y_um,z_um,x_N,y_N,z_N\n"));
  EXPECT_THAT(contents(scratch / "form.csv"), testing::StartsWith("z_mm,error_um,deviation_um"));
  std::istringstream lines(contents(scratch / "spectrum.csv"));
  std::pair<double, double> strongest;
  for (std::string line; std::getline(lines, line);) {
    double frequency = 0;
    double x = 0;
    double y = 0;
    char comma = 0;
    if (std::istringstream(line) >> frequency >> comma >> x >> comma >> y)
      strongest = std::max(strongest, {y, frequency});
  }
  EXPECT_THAT(strongest.second, is_about(report["dynamics"]["chatter_frequency_Hz"], 0.002));
  EXPECT_THAT(2 * strongest.first / report["dynamics"]["displacement_range_um"]["y"].get<double>(),
              testing::AllOf(testing::Gt(0.5), testing::Lt(1)));
}

TEST(DynamicStudies, CanLimitTheFormErrorAndTabulateStability) {
  const Json solved = on_scene("solve", "bending.toml",
                               {"--for", "cut.feed_per_tooth", "--limit", "form.greatest_um=10", "--range",
                                "0.02:0.06", "--write", "none", "--json"})
                          .json();
  EXPECT_THAT(solved["figures"]["form.greatest_um"], is_about(10, 0.01));
  const Scratch scratch;
  const Json rows =
      on_scene("sweep", "chatter.toml",
               {"--set", "cutter.profile={}", "--vary", "cut.axial_depth=2,4,20", "--figure",
                "dynamics.stable,h_max", "--limit", "dynamics.stable>0", "--out", scratch / "", "--json"})
          .json()["rows"];
  for (const int row : {0, 1, 2}) {
    EXPECT_EQ(rows[row]["dynamics.stable"], row == 0 ? 1 : 0);
    EXPECT_EQ(rows[row]["surface.h_max_um"].is_null(), row == 2);
    EXPECT_EQ(rows[row]["passes"], row == 0);
  }
  EXPECT_THAT(contents(scratch / "report.html"), testing::HasSubstr("h_max"));
}

TEST(DynamicStudies, DoNotTakeRowsThatAnotherTapTestGave) {
  const Scratch scratch;
  const auto tap = [&](double hertz) {
    return scratch.write("x.uff", MadeUff().bytes({{hertz, 0.03, 9000}}));
  };
  const std::string line =
      command_line({"sweep", source("scenes/chatter.toml"), "--vary", "cut.axial_depth=1,2", "--figure",
                    "dynamics.stable", "--out", scratch / "out", "--set",
                    "dynamics.mode.1={direction='x', file='" + tap(850).string() + "'}"});
  ASSERT_EQ(shell(line + " --shard 1/1").status, 0);
  ASSERT_EQ(shell(line + " --merge").status, 0);
  ASSERT_EQ(shell(line + " --shard 1/1").status, 0);
  tap(900);
  EXPECT_EQ(shell(line + " --merge").status, 2);
}

TEST(LobesCommand, ChartsTheCutterBesideAPlainOne) {
  const Scratch scratch;
  const Ran ran = on_scene("lobes", "chatter.toml",
                           {"--speeds", "8200,12500", "--max-depth", "15", "--out", scratch / "", "--json"});
  ASSERT_EQ(ran.status, 0) << ran.err;
  const Json rows = ran.json()["rows"];
  ASSERT_EQ(rows.size(), 2);
  EXPECT_GT(rows[0]["limit_mm"], 2 * rows[0]["plain_limit_mm"].get<double>());
  EXPECT_TRUE(rows[1]["limit_mm"].is_null() && rows[1]["chatter_frequency_Hz"].is_null());
  EXPECT_EQ(ran.json()["best"][0], rows[1]);
  EXPECT_EQ(ran.json()["cut"]["stable"], true);
  EXPECT_THAT(contents(scratch / "report.html"), testing::HasSubstr("with smooth, even teeth"));
  EXPECT_THAT(contents(scratch / "lobes.csv"), testing::StartsWith("spindle_speed_rpm,limit_mm,"));
}

TEST(LobesCommand, SaysWhatItCannotChart) {
  EXPECT_THAT(on_scene("lobes", "bending.toml", {}).err, testing::HasSubstr("[[dynamics.mode]]"));
  EXPECT_THAT(on_scene("lobes", "chatter.toml", {"--speeds", "fast"}).err, testing::HasSubstr("--speeds"));
  EXPECT_THAT(on_scene("lobes", "chatter.toml", {"--set", "cutter.flute_length=10", "--max-depth", "12"}).err,
              testing::HasSubstr("at most 10 mm"));
}

}  // namespace
}  // namespace millscape::test
