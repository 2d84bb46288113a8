#include <fmt/core.h>

#include "sim/io/text.h"
#include "sim/scan/formats.h"
#include "tests/fuzz/read_anything.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

using testing::HasSubstr;

TEST(Fuzzing, ItsSeedsAndFindingsAreReadOrRefused) {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source("tests/fuzz/inputs"))) {
    EXPECT_NO_THROW(read_anything(contents(entry.path()))) << entry.path();
    ++files;
  }
  EXPECT_GT(files, 10);
}

TEST(Mistakes, EachExitsWithTwoAndNamesItsKey) {
  for (const auto& [setting, words] :
       std::vector<std::pair<const char*, const char*>>{{"cutter.diameter=nan", "cutter.diameter"},
                                                        {"cut.axial_depth=-1", "cut.axial_depth"},
                                                        {"stock.length=1e12", "stock.length"},
                                                        {"cutter.diamter=3", "did you mean 'diameter'"},
                                                        {"cutter.runout=[0, 1e-3]", "needs 3"},
                                                        {"cutter.runout=[0, 98, 176]", "\"98 um\""},
                                                        {"material.name=carbon steal", "carbon steel"},
                                                        {"material.Ktc=900", "material.law"},
                                                        {"roughness.cutoff=800", "roughness.cutoff"}}) {
    const Ran ran = millscape({"run", source("scenes/paper-0.6.toml"), "--write", "none", "--set", setting});
    EXPECT_EQ(ran.status, 2) << setting;
    EXPECT_THAT(ran.err, HasSubstr(words));
  }
}

TEST(MemoryCap, WhatWouldNotFitIsRefusedAndWhatFitsIsDone) {
  const Scratch scratch;
  const auto capped = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--threads", "2", "--out", scratch / "out"});
    return shell("ulimit -v 1200000; " + command_line(arguments));
  };
  EXPECT_EQ(capped({"run", source("scenes/paper-0.6.toml"), "--write", "stl"}).status, 0);
  const Ran carve =
      capped({"run", source("scenes/paper-0.6.toml"), "--write", "vdb", "--set", "grid.voxel=0.001"});
  EXPECT_EQ(carve.status, 2);
  EXPECT_THAT(carve.err, HasSubstr("set grid.voxel"));
  // A flat scan packs into a small file.

  const Ran scan =
      capped({"measure", scratch.write("large.x3p", x3p_bytes({Eigen::ArrayXXd::Zero(4000, 4000)}))});
  EXPECT_EQ(scan.status, 2);
  EXPECT_THAT(scan.err, HasSubstr("GB are free"));
}

TEST(Limits, AFileThatIsTooLargeIsRefusedUnread) {
  const Scratch scratch;
  std::filesystem::resize_file(scratch.write("huge", ""), 2'000'000'000);
  for (const char* command : {"run", "measure"})
    EXPECT_THAT(millscape({command, scratch / "huge"}).err, HasSubstr("at most"));
}

TEST(NothingLost, AFileThatIsNotOursIsNeverReplaced) {
  const Scratch scratch;
  const auto mine = scratch.write("cells.csv", "my measurements");
  const Ran ran = millscape({"run", source("scenes/smooth.toml"), "--write", "stl", "--out", scratch / ""});
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("cells.csv"));
  EXPECT_EQ(contents(mine), "my measurements");
  EXPECT_FALSE(std::filesystem::exists(scratch / "workpiece.stl"));
  EXPECT_EQ(millscape({"new", mine}).status, 2);
  EXPECT_EQ(contents(mine), "my measurements");
}

TEST(NothingLost, AKillLeavesEarlierResultsWholeAndNoXvfb) {
  const Scratch scratch;
  const std::string line = command_line({"run", source("scenes/paper-0.6.toml"), "--out", scratch / ""});
  ASSERT_EQ(shell(line).status, 0);
  const std::string before = contents(scratch / "report.json") + contents(scratch / "workpiece.stl");
  const Ran killed =
      shell(line +
            " --set cut.feed_per_rev=0.7 & until server=$(pgrep -P $! -x Xvfb); do sleep 0.01; done; kill "
            "-KILL $!; wait $!; "
            "echo $?; timeout 20 sh -c \"while ps -o stat= -p $server | grep -qv Z; do sleep 0.05; done\"");
  EXPECT_EQ(killed.out, "137\n");
  EXPECT_EQ(killed.status, 0);
  EXPECT_EQ(contents(scratch / "report.json") + contents(scratch / "workpiece.stl"), before);
}

TEST(NothingLost, AFolderThatAKillLeftMixedSaysSoAndIsMendedByTheNextRun) {
  const Scratch scratch;
  // As a kill between two renames leaves it.
  static_cast<void>(scratch.write("MIXED-RESULTS.txt", "A run was stopped.\nworkpiece.stl\nsurface.vtp\n"));
  static_cast<void>(scratch.write("workpiece.stl", ""));
  static_cast<void>(scratch.write("surface.vtp", ""));
  const Json report =
      millscape({"run", source("scenes/smooth.toml"), "--write", "stl", "--out", scratch / "", "--json"})
          .json();
  EXPECT_EQ(report["earlier_files"], Json::array({"surface.vtp"}));
  EXPECT_FALSE(std::filesystem::exists(scratch / "MIXED-RESULTS.txt"));
}

TEST(Reports, RunAgainToTheSameFigures) {
  const Scratch scratch;
  for (const char* name : {"paper-0.6", "points", "sine", "rough-then-finish", "ball", "loads"}) {
    const Ran first =
        millscape({"run", source("scenes") / (name + std::string(".toml")), "--write", "none", "--json"});
    EXPECT_EQ(millscape({"run", scratch.write("report.json", first.out), "--write", "none", "--json"}).out,
              first.out)
        << name;
  }
}

TEST(Help, EachCommandShowsAnExample) {
  const std::string help = millscape({"--help"}).out;
  const std::vector<std::string_view> commands =
      split(trimmed(std::string_view(help).substr(help.find("Subcommands:") + 12)), '\n');
  EXPECT_EQ(commands.size(), 13);
  for (const std::string_view line : commands) {
    const std::string command(words_of(line).front());
    EXPECT_THAT(millscape({command, "--help"}).out, HasSubstr("Example:\n  millscape " + command + ' '));
  }
}

class Manual : public testing::TestWithParam<const char*> {};

// Blocks of shell that start with the program are run, in order, beside the example scenes.
TEST_P(Manual, ShowsCommandsThatWork) {
  const Scratch scratch;
  std::filesystem::create_directory_symlink(source("scenes"), scratch / "scenes");
  const std::string page = contents(source(GetParam()));
  int blocks = 0;
  for (size_t start = page.find("```sh\nmillscape "); start != std::string::npos;
       start = page.find("```sh\nmillscape ", start + 1), ++blocks) {
    const std::string block = page.substr(start + 6, page.find("```", start + 6) - start - 6);
    const Ran ran = shell(
        fmt::format("cd {} && export PATH={}:$PATH PARALLEL_HOME=. && set -e\n{}", shell_word(scratch / ""),
                    shell_word(std::filesystem::path(MILLSCAPE_PROGRAM).parent_path()), block));
    EXPECT_EQ(ran.status, 0) << block << ran.err;
  }
  EXPECT_GT(blocks, 0);
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual,
                         testing::Values("README.md", "docs/commands.md", "docs/exports.md",
                                         "docs/roughness.md", "docs/measurements.md", "docs/loads.md",
                                         "docs/design-aids.md", "docs/studies.md", "docs/validation.md"));

}  // namespace
}  // namespace millscape::test
