#include <fmt/core.h>

#include "sim/io/text.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

using testing::HasSubstr;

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
