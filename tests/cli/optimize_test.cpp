#include <fmt/core.h>

#include <cmath>

#include "tests/support/browser.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Flags = std::vector<std::string>;

class Optimize : public testing::Test {
 protected:
  [[nodiscard]] Flags line(const char* command, Flags flags, const std::string& scene = "") const {
    flags.insert(flags.begin(),
                 {command, scene.empty() ? arcs.string() : scene, "--out", scratch / "out", "--json"});
    return flags;
  }
  [[nodiscard]] Ran run(const char* command, const Flags& flags, const std::string& scene = "") const {
    return millscape(line(command, flags, scene));
  }

  const Scratch scratch;
  const std::filesystem::path arcs =
      scratch.write("arcs.toml",
                    "[cutter]\ndiameter = 20\nteeth = 2\n[cut]\nfeed_per_tooth = 0.2\nradial_depth = "
                    "1\naxial_depth = 1\npath = 'circle'\n");
};

TEST_F(Optimize, MeetsTheClosedFormAndSaysWhatBinds) {
  const Ran ran =
      run("optimize", {"--vary", "feed_per_tooth=0.05:1", "--vary", "diameter=6:16", "--maximize",
                       "chips.1.volume", "--limit", "h_max=3", "--limit", "Sa=50", "--runs", "120"});
  ASSERT_EQ(ran.status, 0) << ran.err;
  const Json report = ran.json();
  const Json& best = report["best"];
  EXPECT_THAT(best["diameter"], is_about(16, 1e-3));
  EXPECT_THAT(cusp_um(8, best["feed_per_tooth"]), is_about(3, 5e-3));
  EXPECT_LE(best["surface.h_max_um"].get<double>(), 3);
  EXPECT_THAT(report["binding"], ElementsAre("surface.h_max_um"));
  EXPECT_THAT(report["at_end_of_range"], ElementsAre("diameter"));
  EXPECT_THAT(report["start"]["surface.h_max_um"], is_about(cusp_um(10, 0.2), 1e-3));
  EXPECT_LE(report["runs"].get<double>(), 120);
  const Json rerun = millscape({"run", scratch / "out/best.toml", "--write", "none", "--json"}).json();
  EXPECT_EQ(rerun["surface"]["h_max_um"], best["surface.h_max_um"]);
}

TEST_F(Optimize, TakesWholeNumbersAndWordsAndItsSceneKeepsTheCutoff) {
  const Json report =
      run("optimize", {"--vary", "teeth=1:5", "--vary", "cut.path=circle,trochoid", "--vary",
                       "cut.direction=down,up", "--set", "cut.feed_per_rev=1.5", "--minimize", "Rz"})
          .json();
  // A trochoid is flattest where the tooth runs with the feed.
  EXPECT_EQ(report["best"]["teeth"], 5);
  EXPECT_EQ(report["best"]["cut.path"], "trochoid");
  EXPECT_EQ(report["best"]["cut.direction"], "up");
  EXPECT_EQ(report["start"]["cut.path"], "circle");
  EXPECT_EQ(report["rows"].size(), 20);
  EXPECT_EQ(
      millscape({"run", scratch / "out/best.toml", "--write", "none", "--json"}).json()["roughness"]["Rz_um"],
      report["best"]["roughness.Rz_um"]);
}

TEST_F(Optimize, TwoObjectivesGiveAFrontWithTheStartOnItsPlot) {
  const Json report =
      run("optimize", {"--vary", "feed_per_tooth=0.1:0.5", "--vary", "diameter=10:30", "--minimize", "h_max",
                       "--maximize", "chips.1.volume", "--runs", "200"})
          .json();
  const Json& front = report["front"];
  ASSERT_GT(front.size(), 15);
  EXPECT_THAT(front.front()["surface.h_max_um"], is_about(cusp_um(15, 0.1), 0.02));
  EXPECT_THAT(front.back()["feed_per_tooth"], is_about(0.5, 0.01));
  EXPECT_THAT(front[front.size() / 2]["diameter"].get<double>(), testing::Gt(27));
  EXPECT_THAT(front, testing::Contains(report["best"]));
  EXPECT_EQ(ask_page(scratch / "out/report.html",
                     "return document.querySelector('figure').textContent.includes('start')"),
            true);
  EXPECT_THAT(contents(scratch / "out/front.csv"),
              testing::StartsWith("feed_per_tooth,diameter,surface.h_max_um,"));
}

TEST_F(Optimize, ADesignForASpreadSurvivesCuttersThatItHasNotSeen) {
  const auto share_within = [&](const Flags& more) {
    Flags flags{
        "--vary", "feed_per_tooth=0.05:1", "--maximize", "chips.1.volume", "--limit", "h_max=4", "--runs",
        "30"};
    flags.insert(flags.end(), more.begin(), more.end());
    EXPECT_EQ(run("optimize", flags).status, 0);
    return millscape({"tolerance", scratch / "out/best.toml", "--spread", "cutter.runout=0.5um", "--limit",
                      "h_max=4", "--seed", "77", "--samples", "300", "--write", "none", "--json"})
        .json()["share_within"]
        .get<double>();
  };
  EXPECT_LT(share_within({}), 0.2);
  const double share = share_within({"--spread", "cutter.runout=0.5um"});
  EXPECT_GT(share, 0.85);
  const Json report = Json::parse(contents(scratch / "out/report.json"));
  EXPECT_NEAR(report["spread"]["share_within"], share, 0.06);
  EXPECT_THAT(report["best"]["most.surface.h_max_um"], is_about(4, 0.01));
}

TEST_F(Optimize, StopsAtTheLimitOfStability) {
  const std::string scene = source("tests/reference/dynamics/lobes-slot.toml");
  const Json report = run("optimize",
                          {"--vary", "axial_depth=0.05:3", "--maximize", "chips.1.volume", "--limit",
                           "dynamics.stable=1", "--runs", "40", "--write", "none"},
                          scene)
                          .json();
  const Json chart = run("lobes", {"--speeds", "10000", "--max-depth", "3", "--write", "none"}, scene).json();
  EXPECT_THAT(report["best"]["axial_depth"], is_about(chart["cut"]["limit_mm"], 0.03));
  EXPECT_THAT(report["binding"], ElementsAre("dynamics.stable"));
}

TEST_F(Optimize, MaximisesTheRemovalRateOrAKeyItself) {
  const auto best_for = [&](const char* objective) {
    return run("optimize", {"--vary", "feed_per_tooth=0.05:1", "--set", "cut.spindle_speed=6000",
                            "--maximize", objective, "--limit", "h_max=2", "--runs", "40", "--write", "none"})
        .json()["best"];
  };
  const Json best = best_for("removal_rate");
  // Two teeth, in a cut of 1 by 1 mm.
  EXPECT_THAT(best["removal_rate_cm3_per_min"], is_about(2 * best["feed_per_tooth"].get<double>() * 6, 2e-3));
  EXPECT_THAT(best["feed_per_tooth"], is_about(0.4, 5e-3));
  EXPECT_THAT(best_for("feed_per_tooth")["feed_per_tooth"], is_about(0.4, 5e-3));
}

TEST_F(Optimize, WarnsIfMostDesignsAreImpossible) {
  EXPECT_THAT(
      run("optimize", {"--vary", "teeth=2:6", "--set", "cutter.runout=[0,0]", "--minimize", "Sa"}).err,
      HasSubstr("4 of 5 designs"));
}

TEST_F(Optimize, ExitsWith3IfNothingMeetsTheLimits) {
  const Ran ran = run("optimize", {"--vary", "feed_per_tooth=0.3:1", "--minimize", "Sa", "--limit",
                                   "h_max=0.1", "--runs", "30"});
  EXPECT_EQ(ran.status, 3);
  EXPECT_TRUE(ran.json().at("best").is_null());
  EXPECT_EQ(ran.json()["nearest"]["feed_per_tooth"], 0.3);
  EXPECT_FALSE(std::filesystem::exists(scratch / "out/best.toml"));
}

TEST_F(Optimize, GoesOnAfterAKillAndEndsAsItWouldHave) {
  const Flags words = line("optimize",
                           {"--vary", "pitch=1.5:3", "--vary", "crest_radius=0.3:2", "--minimize",
                            "peak_force", "--limit", "Rz=80", "--runs", "60"},
                           source("scenes/loads.toml"));
  const std::string journal = shell_word(scratch / "out") + "/rows-*";
  shell(fmt::format("{} & until [ $(cat {} | wc -l) -gt 20 ]; do sleep 0.01; done; kill -9 $!; wait",
                    command_line(words), journal));
  ASSERT_FALSE(std::filesystem::exists(scratch / "out/report.json"));
  // The mark shows that a kept row is not run again.
  shell(fmt::format(R"(sed -i 's/"row":{{/"row":{{"kept":1,/' {})", journal));
  Json resumed = millscape(words).json();
  size_t kept = 0;
  for (Json& row : resumed["rows"]) kept += row.erase("kept");
  EXPECT_GE(kept, 19);
  EXPECT_EQ(resumed["rows"], millscape(words).json()["rows"]);
  EXPECT_NE(shell("ls " + journal).status, 0);
}

TEST_F(Optimize, MistakesAreNamed) {
  for (const auto& [flags, words] : std::vector<std::pair<Flags, std::string>>{
           {{"--vary", "feed=0.1:1"}, "--minimize or --maximize"},
           {{"--vary", "feed=1:0.1", "--minimize", "Sa"}, "FROM below TO"},
           {{"--vary", "teeth=1.5:4", "--minimize", "Sa"}, "whole number"},
           {{"--vary", "diameter=5:9", "--vary", "cutter.diameter=5:9", "--minimize", "Sa"}, "given twice"},
           {{"--vary", "feed=0.1:1", "--minimize", "Sa,Sq,h_max"}, "at most two"},
           {{"--vary", "feed=0.1:1", "--minimize", "h_mox"}, "not a figure"},
           {{"--vary", "diameter=-5:-1", "--minimize", "Sa"}, "no design that was tried is possible"},
           {{"--vary", "feed=0.1:1", "--minimize", "Sa", "--spread", "cutter.runout=1um"}, "give a --limit"},
           {{"--vary", "feed=0.1:1", "--minimize", "Sa", "--runs", "0"}, "--runs"},
           {{"--vary", "feed=0.1:1", "--minimize", "Sa", "--limit", "Sq=>=1"}, ">= for at least"}}) {
    const Ran ran = run("optimize", flags);
    EXPECT_EQ(ran.status, 2) << words;
    EXPECT_THAT(ran.err, HasSubstr(words));
  }
}

TEST_F(Optimize, ASweepMarksTheRowsThatPassAndNamesTheBest) {
  const Flags flags{"--vary",        "feed_per_tooth=0.1:0.5:5", "--limit", "h_max=1.5", "--figure",
                    "chips.1.volume"};
  Json report = run("sweep", flags).json();
  for (const Json& row : report["rows"]) EXPECT_EQ(row["passes"], cusp_um(10, row["feed_per_tooth"]) <= 1.5);
  EXPECT_EQ(report["best"], report["rows"][0]);
  Flags most = flags;
  most.insert(most.end(), {"--maximize", "chips.1.volume"});
  report = run("sweep", most).json();
  EXPECT_EQ(report["best"], report["rows"][2]);
  EXPECT_THAT(contents(scratch / "out/sweep.csv"), HasSubstr(",passes"));
  EXPECT_EQ(run("sweep", {"--vary", "feed_per_tooth=0.4,0.5", "--limit", "h_max=1.5"}).status, 3);
}

TEST_F(Optimize, SolveFindsTheSmallestValue) {
  const auto smallest = [&](const Flags& more) {
    Flags flags{"--smallest", "--for"};
    flags.insert(flags.end(), more.begin(), more.end());
    return run("solve", flags).json();
  };
  for (const double limit : {0.15, 1.0})
    EXPECT_THAT(
        cusp_um(smallest({"diameter", "--limit", fmt::format("h_max={}", limit)})["value"].get<double>() / 2,
                0.2),
        is_about(limit, 1e-3));
  EXPECT_EQ(smallest({"teeth", "--set", "cut.feed_per_rev=1", "--limit", "h_max=1"})["value"], 4);
  const Json open = smallest({"diameter", "--limit", "h_max=9", "--range", "8:30"});
  EXPECT_EQ(open["value"], 8);
  EXPECT_EQ(open["binding"], "range");
  EXPECT_THAT(smallest({"feed", "--limit", "h_max=0.2", "--range", "0.1:1"})["notes"][0].get<std::string>(),
              HasSubstr("Even the largest value"));
}

}  // namespace
}  // namespace millscape::test
