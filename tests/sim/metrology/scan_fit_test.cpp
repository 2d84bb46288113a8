#include <fmt/core.h>

#include <algorithm>

#include "sim/metrology/scan/formats.h"
#include "sim/scene/scene_file.h"
#include "tests/support/browser.h"
#include "tests/support/files.h"
#include "tests/support/scans.h"

namespace millscape::test {
namespace {

using testing::HasSubstr;

class Scans : public testing::Test {
 protected:
  /// Runs a command on the paper's scene and a scan of it as `truth` changes it.
  Json run(const char* command, const std::vector<std::string>& truth, const Instrument& instrument,
           std::vector<std::string> more = {}) {
    const auto scan = scratch.write("scan.x3p", x3p_bytes(scan_of(load_scene(scene, truth), instrument)));
    more.insert(more.begin(), {command, scene, scan, "--out", scratch / "out", "--json"});
    const Ran ran = millscape(more);
    EXPECT_EQ(ran.status, 0) << ran.err;
    return ran.json();
  }

  Json fit_cells(const std::string& cells, std::vector<std::string> more) {
    more.insert(more.begin(),
                {"fit", scene, scratch.write("cells.csv", cells), "--out", scratch / "out", "--json"});
    return millscape(more).json();
  }

  const std::filesystem::path scene = source("scenes/paper-0.6.toml");
  const Scratch scratch;
};

std::vector<double> sorted_runout_um(const Json& fit) {
  std::vector<double> runout = fit["fitted"]["cutter.runout"];
  std::ranges::sort(runout);
  return {0, 1000 * (runout[1] - runout[0]), 1000 * (runout[2] - runout[0])};
}

TEST_F(Scans, CompareFindsTheTurnAndTheCells) {
  const Json found = run("compare", {}, {});
  EXPECT_NEAR(found["placement"]["turn_deg"], 3, 0.02);
  EXPECT_EQ(found["placement"]["mirrored"], false);
  EXPECT_EQ(found["scale"]["error"], false);
  EXPECT_NEAR(found["rms_difference_um"], 0.5, 0.02);
  EXPECT_EQ(found["rows"].size(), 9);
  EXPECT_LT(found["worst_error_percent"].get<double>(), 2.5);
  EXPECT_NEAR(found["roughness"][0]["error_percent"], 0, 0.1);
  EXPECT_EQ(ask_page(scratch / "out/report.html", "return document.querySelectorAll('svg image').length"), 6);
}

TEST_F(Scans, CompareMeasuresTheCellsOfAnotherCutter) {
  const Json found = run("compare", {"cutter.runout=[0, 0.04, 0.06]"}, {});
  const Json truth =
      millscape({"run", scene, "--set", "cutter.runout=[0, 0.04, 0.06]", "--write", "none", "--json"}).json();
  ASSERT_EQ(found["rows"].size(), 9);
  for (const Json& row : found["rows"])
    EXPECT_NEAR(row["measured"],
                truth["cells"][row["tooth"].get<int>() - 1][row["quantity"].get<std::string>()], 0.02)
        << row;
}

TEST_F(Scans, CompareTellsAnotherRunoutFromAnErrorOfScale) {
  for (const double scale : {1.0, 1.04}) {
    const Json found = run("compare", {}, {.scale = scale}, {"--set", "cutter.runout=[0, 0.06, 0.12]"});
    EXPECT_NEAR(found["scale"]["along_feed"], scale, 0.003);
    EXPECT_NEAR(found["scale"]["across_feed"], scale, 0.003);
    EXPECT_EQ(found["scale"]["error"], scale != 1);
  }
}

TEST_F(Scans, CompareSaysWhenOnlyTheMirrorImageMatches) {
  const Json found = run("compare", {}, {.mirrored = true});
  EXPECT_EQ(found["placement"]["mirrored"], true);
  EXPECT_THAT(found["notes"].dump(), HasSubstr("only when mirrored"));
}

TEST_F(Scans, CompareFlagsAScaleErrorInAScanThatLiesOnItsSide) {
  const Json found = run("compare", {}, {.nx = 350, .ny = 150, .turn_deg = -88, .scale = 1.04});
  EXPECT_NEAR(found["scale"]["along_feed"], 1.04, 0.002);
  EXPECT_NEAR(found["scale"]["across_feed"], 1.04, 0.002);
  EXPECT_EQ(found["scale"]["error"], true);
}

TEST_F(Scans, CompareTakesASingleTraceEitherWay) {
  const Json across = run("compare", {}, {.nx = 1700, .ny = 1, .step = 0.005, .turn_deg = 90});
  EXPECT_EQ(across["placement"]["trace"], "across_feed");
  EXPECT_EQ(across["rows"].size(), 3);
  EXPECT_LT(across["worst_error_percent"].get<double>(), 2);
  const Json along = run("compare", {}, {.nx = 2000, .ny = 1, .step = 0.002, .turn_deg = 0, .noise = 1e-4});
  EXPECT_EQ(along["placement"]["trace"], "along_feed");
  EXPECT_NEAR(along["scale"]["along_feed"], 1, 0.002);
}

TEST_F(Scans, FitFindsTheRunoutFromNone) {
  for (const auto& [truth, turn] :
       {std::pair<std::vector<double>, double>{{0, 98, 176}, 3}, {{31, 0, 12}, -5}}) {
    const Json fit =
        run("fit", {fmt::format("cutter.runout=['{} um', '{} um', '{} um']", truth[0], truth[1], truth[2])},
            {.turn_deg = turn}, {"--set", "cutter.runout=[0, 0, 0]", "--free", "cutter.runout"});
    std::vector<double> sorted = truth;
    std::ranges::sort(sorted);
    EXPECT_THAT(sorted_runout_um(fit), testing::Pointwise(testing::DoubleNear(0.1), sorted));
    EXPECT_THAT(fit["uncertainty"]["cutter.runout"].get<std::vector<double>>(),
                testing::Each(testing::AllOf(testing::Gt(1e-6), testing::Lt(1e-4))));
    EXPECT_THAT(load_scene(scratch / "out/fitted.toml").last_cut().cutter.runout.per_tooth,
                testing::Pointwise(testing::DoubleNear(1e-6),
                                   fit["fitted"]["cutter.runout"].get<std::vector<double>>()));
  }
}

TEST_F(Scans, FitSaysThatItCannotTellAToothThatLeftNoMark) {
  const Json fit = run("fit", {"cutter.runout=[0, 0.6, 0.58]"}, {},
                       {"--set", "cutter.runout=[0, 0, 0]", "--free", "cutter.runout"});
  const Json& uncertainty = fit["uncertainty"]["cutter.runout"];
  EXPECT_EQ(std::count(uncertainty.begin(), uncertainty.end(), Json()), 1);
  EXPECT_NEAR(sorted_runout_um(fit)[2] - sorted_runout_um(fit)[1], 20, 0.2);
  EXPECT_THAT(fit["notes"].dump(), HasSubstr("leaves no mark"));
}

TEST_F(Scans, FitFindsTheCrestRadiusTheEccentricityAndTheScale) {
  const Json fit = run("fit",
                       {"cutter.helix=30", "cutter.runout=[0, 0, 0]", "cutter.eccentricity=0.02",
                        "cutter.eccentricity_angle=70", "cutter.profile.crest_radius=1.5"},
                       {.nx = 75, .ny = 175, .step = 0.04, .scale = 0.98},
                       {"--set", "cutter.helix=30", "--set", "cutter.runout=[0, 0, 0]", "--free",
                        "eccentricity,eccentricity_angle,crest_radius,scale"});
  EXPECT_NEAR(fit["fitted"]["eccentricity"], 0.02, 0.0005);
  EXPECT_NEAR(fit["fitted"]["crest_radius"], 1.5, 0.01);
  EXPECT_NEAR(fit["fitted"]["scale"], 0.98, 0.001);
}

TEST_F(Scans, FitFindsAFeedAndAPitchThatAreWellOff) {
  const Json fit =
      run("fit", {"cut.feed_per_rev=0.53", "cutter.profile.pitch=3.2", "cutter.profile.crest_radius=1.25"},
          {}, {"--set", "cutter.profile.crest_radius=1.25", "--free", "feed,pitch"});
  EXPECT_NEAR(fit["fitted"]["feed"], 0.53, 0.001);
  EXPECT_NEAR(fit["fitted"]["pitch"], 3.2, 0.001);
}

TEST_F(Scans, ARunsOwnCellsMatchItsScene) {
  ASSERT_EQ(millscape({"run", source("scenes/nr.toml"), "--write", "cutter", "--out", scratch / ""}).status,
            0);
  EXPECT_EQ(
      millscape({"compare", source("scenes/nr.toml"), scratch / "cells.csv", "--tolerance", "0.01"}).status,
      0);
}

TEST_F(Scans, FitOfThePapersWidthsBeatsThePapersModel) {
  const Json fit =
      fit_cells(contents(source("scenes/paper-cells.csv")),
                {"--free", "cutter.profile.pitch,cutter.profile.crest_radius", "--only", "width"});
  EXPECT_EQ(fit["rows"].size(), 6);
  EXPECT_LE(fit["worst_error_percent"].get<double>(), 4.2);
}

TEST_F(Scans, FitNeedsRzToTellCrestRadiusFromRunout) {
  const Json truth = millscape({"run", scene, "--set", "cutter.profile.crest_radius=1.7", "--set",
                                "cutter.runout=[0, 0.05, 0.12]", "--write", "none", "--json"})
                         .json();
  std::string cells = "tooth,width_mm\n";
  for (const Json& cell : truth["cells"])
    cells += cell["tooth"].dump() + ',' + cell["width_mm"].dump() + '\n';
  const Json open = fit_cells(cells, {"--free", "runout,crest_radius"});
  EXPECT_TRUE(open["uncertainty"]["crest_radius"].is_null());
  EXPECT_THAT(open["notes"].dump(), HasSubstr("--rz"));

  const Json settled = fit_cells(cells, {"--free", "runout,crest_radius", "--rz",
                                         truth["roughness"]["across_feed"]["Rz_um"].dump() + "um"});
  EXPECT_NEAR(settled["fitted"]["crest_radius"], 1.7, 0.02);
  EXPECT_NEAR(settled["fitted"]["runout"][2], 0.12, 0.002);
}

}  // namespace
}  // namespace millscape::test
