#include <fmt/core.h>

#include <numbers>

#include "tests/support/files.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

using testing::HasSubstr;

TEST(NewFromProgram, WritesASceneThatRunsAndSaysWhatItAssumed) {
  const Scratch scratch;
  const auto program = scratch.write(
      "my \"part\".nc", "(T1 D=10. CR=0. - flat \"end\" mill)\nT1 M6\nG0 X0 Y0 Z2 S900 M3\nG1 Z-2 F90\nX30");
  EXPECT_THAT(millscape({"new", scratch / "part.toml", "--from", program}).err, HasSubstr("--units"));
  const Ran drafted = millscape({"new", scratch / "part.toml", "--from", program, "--units", "mm"});
  EXPECT_THAT(drafted.out, testing::AllOf(HasSubstr("2 teeth"), HasSubstr("The stock is a guess")));
  const Json report = millscape({"run", scratch / "part.toml", "--write", "none", "--json"}).json();
  EXPECT_THAT(report["program"]["removed_mm3"], is_about(2 * (300 + 25 * std::numbers::pi), 0.002));
  EXPECT_EQ(report["program"]["tools"][0]["description"], "flat \"end\" mill");
}

TEST(NewFromProgram, LeavesAnUnknownToolToTheUser) {
  const Scratch scratch;
  const Ran drafted = millscape(
      {"new", scratch / "part.toml", "--from", scratch.write("part.nc", "G21 T7 M6\nG1 Z-2 F90\nX30")});
  EXPECT_THAT(drafted.out, HasSubstr("Give the diameter and the teeth of tool 7"));
  const Ran ran = millscape({"run", scratch / "part.toml", "--write", "none"});
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("diameter"));
}

TEST(RunProgram, WritesItsFilesAndRunsItsReportAgain) {
  const Scratch scratch;
  const Ran ran = millscape({"run", source("tests/reference/arcs/bore.toml"), "--write", "stl,vdb,step,x3p",
                             "--set", "probe.1.size=[1.5, 0.5]", "--out", scratch / "out", "--json"});
  ASSERT_EQ(ran.status, 0) << ran.err;
  const Json report = ran.json();
  const Mesh part = read_stl(scratch / "out/workpiece.stl");
  EXPECT_TRUE(is_sound_solid(part));
  EXPECT_THAT(part.volume(), is_about(4500 - 300 * std::numbers::pi, 0.0005));
  // The sheet lies on the bore's wall, whose radius is 10 mm, and reaches up to the cusps.
  Interval radii{1e9, 0};
  for (const Eigen::Vector3f& point : read_stl(scratch / "out/probes/wall.stl").points)
    radii = {std::min<double>(radii[0], point.head<2>().norm()),
             std::max<double>(radii[1], point.head<2>().norm())};
  EXPECT_NEAR(radii[0], 10 - 0.000506, 1e-5);
  EXPECT_NEAR(radii[1], 10, 5e-5);
  EXPECT_THAT(contents(scratch / "out/probes/wall.step"), HasSubstr("OPEN_SHELL"));
  EXPECT_TRUE(std::filesystem::exists(scratch / "out/probes/wall.x3p"));

  const Json again = millscape({"run", scratch / "out/report.json", "--write", "none", "--json"}).json();
  EXPECT_EQ(again["workpiece"], report["workpiece"]);
  EXPECT_EQ(again["probes"][0]["surface"], report["probes"][0]["surface"]);

  // The level set is the stock of a second operation, which finds nothing more to cut.
  const Json second =
      millscape({"run", source("tests/reference/arcs/bore.toml"), "--write", "none", "--json", "--set",
                 fmt::format("stock.file='{}'", (scratch / "out/workpiece.vdb").string())})
          .json();
  EXPECT_THAT(second["workpiece"]["stock_volume_mm3"], is_about(part.volume(), 0.001));
  EXPECT_LT(second["program"]["removed_mm3"].get<double>(), 1);
}

TEST(RunProgram, IsRefusedByStudies) {
  const Ran ran = millscape(
      {"sweep", source("tests/reference/arcs/bore.toml"), "--vary", "cutter.teeth=2,3", "--write", "none"});
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("program"));
}

}  // namespace
}  // namespace millscape::test
