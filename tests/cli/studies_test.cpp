#include <fmt/core.h>

#include <cmath>

#include "sim/files/csv.h"
#include "sim/plan/plan.h"
#include "sim/scene/scene_file.h"
#include "sim/surface/figures.h"
#include "tests/support/browser.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

class Studies : public testing::Test {
 protected:
  [[nodiscard]] std::vector<std::string> arguments(const char* command, const std::string& scene,
                                                   std::vector<std::string> more,
                                                   const char* out = "out") const {
    more.insert(
        more.begin(),
        {command, scene.ends_with(".toml") ? source("scenes") / scene : scratch.write("scene.toml", scene),
         "--out", scratch / out, "--json"});
    return more;
  }
  [[nodiscard]] Ran study(const char* command, const std::string& scene,
                          const std::vector<std::string>& more) const {
    return millscape(arguments(command, scene, more));
  }

  /// On circles, its h_max is R − √(R² − Sz²/4), with R = 10.
  const std::string plain =
      "[cutter]\ndiameter = 20\nteeth = 2\n[cut]\nfeed_per_rev = 0.4\nradial_depth = 1\naxial_depth = "
      "1\npath = 'circle'\n";
  const Scratch scratch;
};

TEST_F(Studies, SweepRowsEqualSingleRunsAndGoOnPastAnImpossibleOne) {
  const Ran ran =
      study("sweep", "loads.toml",
            {"--vary", "cutter.runout.2=0um:20um:2", "--vary", "cutter.profile.crest_radius=0.6,5",
             "--figure", "h_max,Ra,peak_force,cells.2.width_mm,safety_factor"});
  ASSERT_EQ(ran.status, 0) << ran.err;
  const Json rows = ran.json()["rows"];
  ASSERT_EQ(rows.size(), 4);
  EXPECT_THAT(rows[1]["error"].get<std::string>(), testing::HasSubstr("crest_radius"));
  const Json single =
      flattened(millscape({"run", source("scenes/loads.toml"), "--set", "cutter.runout.2=0.02", "--set",
                           "cutter.profile.crest_radius=0.6", "--write", "none", "--json"})
                    .json());
  for (const char* key : {"surface.h_max_um", "roughness.Ra_um", "forces.peak_force_N", "cells.2.width_mm",
                          "strength.safety_factor"})
    EXPECT_EQ(rows[2].at(key), single.at(key));
  // Five plots, and a surface for each possible case.
  EXPECT_EQ(ask_page(scratch / "out/report.html", "return document.querySelectorAll('figure').length"), 7);
}

TEST_F(Studies, HoldOneCutoffAndSayWhich) {
  // On their own, these feeds take cut-offs of 0.25, 0.8 and 2.5 mm.
  const Json sweep =
      study("sweep", plain,
            {"--vary", "feed=0.24,0.28,0.78,0.9", "--figure", "along_feed.Rz,along_feed.cutoff"})
          .json();
  EXPECT_EQ(sweep["held_cutoff_mm"], Json({{"along_feed", 2.5}}));
  EXPECT_THAT(sweep["notes"].dump(), testing::HasSubstr("roughness.cutoff_along_feed=2.5"));
  for (const Json& row : sweep["rows"]) EXPECT_EQ(row["roughness.along_feed.cutoff_mm"], 2.5);
  const Json single =
      study("run", plain,
            {"--set", "cut.feed_per_rev=0.24", "--set", "roughness.cutoff_along_feed=2.5", "--write", "none"})
          .json();
  EXPECT_EQ(sweep["rows"][0]["roughness.along_feed.Rz_um"], single["roughness"]["along_feed"]["Rz_um"]);

  const Json solved =
      study("solve", plain, {"--for", "feed", "--limit", "along_feed.Rz=3", "--write", "none"}).json();
  EXPECT_EQ(solved["held_cutoff_mm"]["along_feed"], 2.5);
  // The cusps' own height; λs takes a little off their tips.
  EXPECT_THAT(solved["value"], is_about(2 * std::sqrt(80 * 0.003), 0.01));
  EXPECT_FALSE(
      study("sweep", plain, {"--vary", "roughness.cutoff=0.8,2.5", "--figure", "Rz", "--write", "none"})
          .json()
          .contains("held_cutoff_mm"));
}

TEST_F(Studies, DoNotTakeTheRowsOfOneThatDiffersOnlyInANewerKey) {
  const auto line = [&](const char* cutoff) {
    return command_line(
        arguments("sweep", plain,
                  {"--vary", "feed=0.4", "--set", fmt::format("roughness.cutoff_along_feed={}", cutoff)}));
  };
  ASSERT_EQ(shell(line("0.8") + " --shard 1/1").status, 0);
  EXPECT_EQ(shell(line("2.5") + " --merge").status, 2);
  EXPECT_EQ(shell(line("0.8") + " --merge").status, 0);
}

TEST_F(Studies, ToleranceGivesSharesOfVarianceOnlyFromEnoughSamples) {
  const auto shares_from = [&](const char* samples) {
    return study("tolerance", plain,
                 {"--spread", "runout=2um", "--spread", "eccentricity=1um", "--spread", "feed=0.05",
                  "--figure", "mean_height", "--samples", samples, "--write", "none"})
        .json()["influence"]["surface.mean_height_um"]["variance_share"];
  };
  for (const Json& share : shares_from("20")) EXPECT_TRUE(share.is_null());
  for (const char* samples : {"50", "70", "200"}) {
    double sum = 0;
    for (const double share : shares_from(samples)) sum += share;
    EXPECT_THAT(sum, testing::AllOf(testing::Gt(0.3), testing::Le(1 + 1e-9))) << samples;
  }
}

TEST_F(Studies, SweepKeepsTextAsText) {
  ASSERT_EQ(study("sweep", "nr.toml", {"--vary", "cutter.profile.type=NR,=1+2,<b>x"}).status, 0);
  EXPECT_THAT(contents(scratch / "out/sweep.csv"), testing::HasSubstr("\n'=1+2,"));
  EXPECT_THAT(contents(scratch / "out/report.html"), testing::Not(testing::HasSubstr("<b>x")));
  EXPECT_EQ(csv_line({-1.5, "-1.5", " @a", "a,\"b\"", nullptr}), "-1.5,'-1.5,' @a,\"a,\"\"b\"\"\",\n");
}

TEST_F(Studies, RefuseAKeyOrAFigureThatIsNone) {
  for (const auto& [flags, words] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"--vary", "cut.feed_per_rv=0.1:1:3"}, "feed_per_rev"},
           {{"--vary", "feed=0.1:1"}, "COUNT"},
           {{"--vary", "diameter=8,10", "--vary", "cutter.diameter=12,16"}, "twice"},
           {{"--vary", "feed=0.1,1", "--figure", "h_mx_um"}, "h_max_um"},
           {{"--vary", "feed=0.1,1", "--figure", "peak_force"}, "[material]"}}) {
    const Ran ran = study("sweep", "nr.toml", flags);
    EXPECT_EQ(ran.status, 2);
    EXPECT_THAT(ran.err, testing::HasSubstr(words));
  }
}

TEST_F(Studies, ShardsThatGnuParallelRunsMergeIntoTheWhole) {
  for (const auto& [command, flags] : std::vector<std::pair<const char*, std::vector<std::string>>>{
           {"sweep", {"--vary", "feed=0.2:1:5", "--vary", "helix=0,20,80"}},
           {"tolerance", {"--spread", "runout=5um", "--samples", "20", "--seed", "7"}}}) {
    const Ran whole = millscape(arguments(command, "nr.toml", flags, "whole"));
    const std::string line = command_line(arguments(command, "nr.toml", flags));
    ASSERT_EQ(shell(fmt::format("PARALLEL_HOME={} parallel --will-cite -q {} --shard {{}}/3 ::: 1 3",
                                shell_word(scratch / "home"), line))
                  .status,
              0);
    EXPECT_EQ(shell(line + " --merge").status, 2);
    ASSERT_EQ(shell(line + " --shard 2/3").status, 0);
    const Json merged = shell(line + " --merge").json();
    EXPECT_EQ(merged["rows"], whole.json()["rows"]);
    EXPECT_EQ(contents(scratch / "out" / (command + std::string(".csv"))),
              contents(scratch / "whole" / (command + std::string(".csv"))));
  }
}

TEST_F(Studies, DoNotTakeRowsThatAnotherOutlineGave) {
  const std::vector<std::string> flags{"--vary", "feed=0.2,0.4", "--set", "cutter.outline=form.csv"};
  const std::string line = command_line(arguments("sweep", plain, flags));
  static_cast<void>(scratch.write("form.csv", "radius,height\n0,0\n9.5,0\n10,5\n"));
  ASSERT_EQ(shell(line + " --shard 1/1").status, 0);
  ASSERT_EQ(shell(line + " --merge").status, 0);
  ASSERT_EQ(shell(line + " --shard 1/1").status, 0);
  static_cast<void>(scratch.write("form.csv", "radius,height\n0,0\n9.7,0\n10,5\n"));
  EXPECT_EQ(shell(line + " --merge").status, 2);
}

TEST_F(Studies, KeepTheirRowsWhenInterruptedOrKilled) {
  const std::vector<std::string> flags{"--vary", "feed=0.2:1:400", "--threads", "1"};
  const std::string line = command_line(arguments("sweep", "nr.toml", flags));
  const auto stopped_by = [&](const char* signal, int rows) {
    return shell(fmt::format(
        "{} & until [ $(cat {}/rows-* | wc -l) -gt {} ]; do sleep 0.01; done; kill -{} $!; wait $!", line,
        shell_word(scratch / "out"), rows, signal));
  };
  EXPECT_NE(stopped_by("KILL", 20).status, 0);
  const Ran second = stopped_by("TERM", 40);
  EXPECT_EQ(second.status, 1);
  EXPECT_EQ(second.json()["complete"], false);
  EXPECT_GT(std::ranges::count(contents(scratch / "out/sweep.csv"), '\n'), 40);

  const Ran rest = shell(line);
  EXPECT_THAT(rest.err, testing::HasSubstr(fmt::format("of {} cases", 400 - second.json()["rows"].size())));
  EXPECT_EQ(rest.json()["rows"],
            millscape(arguments("sweep", "nr.toml", {"--vary", "feed=0.2:1:400"}, "whole")).json()["rows"]);
}

TEST_F(Studies, SolveFindsTheClosedFormsFeedAndTheLimitThatBinds) {
  const Json found =
      study("solve", plain,
            {"--for", "cut.feed_per_rev", "--limit", "surface.h_max_um=2", "--limit", "Sa<=5um"})
          .json();
  EXPECT_THAT(found["value"], is_about(4 * std::sqrt(100 - 9.998 * 9.998), 1e-4));
  EXPECT_EQ(found["binding"], "surface.h_max_um");
  const Json loaded = study("solve", plain + "[material]\nlaw = 'linear'\nKtc = 1000\nKrc = 0",
                            {"--for", "feed", "--limit", "h_max=2", "--limit", "mean_torque=0.05"})
                          .json();
  EXPECT_THAT(loaded["value"], is_about(0.1 * std::numbers::pi, 0.005));
  EXPECT_EQ(loaded["binding"], "forces.mean_torque_Nm");
}

TEST_F(Studies, SolveStopsAtTheFirstBreachOfAFigureThatComesBack) {
  // Turning the eccentricity away from the teeth's line and back takes h_max down, up, and down again.
  const std::vector<std::string> flags{
      "--set",  "cutter.eccentricity=0.001", "--for", "eccentricity_angle", "--range", "90:270", "--limit",
      "h_max=1"};
  const Json found = study("solve", plain, flags).json();
  EXPECT_THAT(found["value"].get<double>(), testing::AllOf(testing::Gt(90), testing::Lt(180)));
  EXPECT_LT(measure_surface(
                plan(parse_scene(plain, {"cutter.eccentricity=0.001", "cutter.eccentricity_angle=270"})))
                .h_max(),
            1e-3);
}

TEST_F(Studies, SolveGivesTheBestThatCanBeHadWhenNothingServes) {
  const Ran ran = study("solve", "nr.toml", {"--for", "feed", "--limit", "h_max=1"});
  EXPECT_EQ(ran.status, 3);
  EXPECT_TRUE(ran.json().at("value").is_null());
  EXPECT_THAT(ran.json()["best"]["surface.h_max_um"].get<double>(),
              testing::AllOf(testing::Gt(40), testing::Lt(64)));
}

TEST_F(Studies, ToleranceGivesThePercentilesOfAKnownDistribution) {
  // One tooth's runout moves the wall's mean by as much, and its diameter hardly at all.
  const std::vector<std::string> flags{"--set",    "cutter.teeth=1",    "--spread",  "cutter.runout=10um",
                                       "--spread", "diameter=0.1",      "--samples", "2000",
                                       "--limit",  "mean_height=10.667"};
  const Json found = study("tolerance", plain, flags).json();
  const Json& percentiles = found["percentiles"]["surface.mean_height_um"];
  EXPECT_NEAR(percentiles["p50"], 0.667, 0.8);
  EXPECT_NEAR(percentiles["p95"], 0.667 + 16.45, 1.3);
  EXPECT_NEAR(found["share_within"], 0.8413, 0.025);
  EXPECT_EQ(found["influence"]["surface.mean_height_um"]["most_important"], "cutter.runout");
  EXPECT_EQ(found["influence"]["surface.h_max_um"]["most_important"], "diameter");
  EXPECT_EQ(study("tolerance", plain, flags).json()["rows"], found["rows"]);
}

}  // namespace
}  // namespace millscape::test
