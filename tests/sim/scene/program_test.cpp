#include <fmt/core.h>

#include <numbers>

#include "sim/metrology/scan/archive.h"
#include "sim/scene/tool_library.h"
#include "tests/support/programs.h"
#include "tests/support/scans.h"

namespace millscape::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

constexpr const char* kBlock = "stock = {from = [-20, -20, -5], to = [20, 20, 0]}\n";
constexpr const char* kSixMm = "cutter = {diameter = 6, teeth = 3}\n";

Scene with_six_mm(const std::string& gcode, const std::vector<std::string>& settings = {}) {
  return program_scene(gcode, std::string(kBlock) + kSixMm, settings);
}

/// Of the moves between some lines.
std::pair<double, Box> fed_between(const Scene& scene, int first, int last) {
  std::pair<double, Box> found;
  for (const ProgramMove& move : scene.program->uses.back().moves) {
    if (move.line < first || move.line > last) continue;
    found.first += move.length();
    found.second.extend(move.bounds());
  }
  return found;
}

TEST(Compensation, HoldsTheToolAsideOfTheContour) {
  const auto square = [](const char* side, int start_x, const std::vector<std::string>& settings = {}) {
    return fed_between(
        with_six_mm(fmt::format("G21 G0 X{} Y0\n{} G1 X10 F100\nY10\nX-10\nY-10\nX10\nY0\nG40 X{}", start_x,
                                side, start_x),
                    settings),
        3, 7);
  };
  const auto [outside, round_it] = square("G42 D1", 20);
  EXPECT_NEAR(outside, 80 + 6 * pi, 1e-9);
  EXPECT_NEAR(round_it.sizes().x(), 26, 1e-9);
  EXPECT_NEAR(square("G41 D1", 0).first, 4 * 14, 1e-9);
  EXPECT_NEAR(square("G41 D1", 0, {"program.compensation='wear'"}).first, 80, 1e-9);
  EXPECT_NEAR(
      square("G41 D1", 0, {"program.compensation='wear'", "program.tool=[{radius_offset=0.1}]"}).first, 79.2,
      1e-9);
  EXPECT_NEAR(square("G41.1 D4", 0).first, 4 * 16, 1e-9);
}

TEST(Compensation, TrimsAnArcAgainstALine) {
  // Inside half a disc of radius 10, the tool keeps to a segment of radius 7 that is cut off 3 from its
  // centre.
  const Scene scene = with_six_mm("G21 G0 X0 Y5\nG41 D1 G1 Y0 F100\nX10\nG3 X-10 R10\nG1 X0\nG40 Y5");
  EXPECT_NEAR(fed_between(scene, 3, 5).first, 2 * std::sqrt(40) + 14 * std::acos(3.0 / 7), 1e-9);
  EXPECT_THAT(scene.program->warnings.at(0), HasSubstr("whole radius"));
}

TEST(Compensation, StopsWhereAControlWould) {
  const std::string tight = "G21 G0 X0 Y9\nG41 D1 G1 Y0 F100\nX10\nG3 Y4 R2\nG1 X0\nG40 Y-9";
  EXPECT_THAT([&] { with_six_mm(tight, {"program.compensation='radius'"}); },
              is_refused_with("on line 4", "does not fit"));
  EXPECT_THAT(with_six_mm(tight).program->warnings.at(0), HasSubstr("only the wear"));
}

TEST(ProgramScene, AppliesWorkOffsets) {
  const Scene scene =
      with_six_mm("G21 G55 G0 X0 Y0 Z0\nG1 X2 F100", {"program.offset=[{code='G55', origin=[5, 6, -1]}]"});
  EXPECT_EQ(fed_between(scene, 2, 2).second.max(), Vec3(7, 6, -1));
}

TEST(ProgramScene, TakesEachToolFromTheBestSourceAndSaysWhatItAssumed) {
  const Scratch scratch;
  const std::string library = R"({"data": [
    {"type": "holder", "description": "chuck"},
    {"type": "ball end mill", "description": "quarter ball", "unit": "inches", "post-process": {"number": 2},
     "geometry": {"DC": 0.25, "NOF": 4, "LCF": 0.5}},
    {"type": "flat end mill", "unit": "millimeters", "post-process": {"number": 1}, "geometry": {"DC": 99}}]})";
  const Scene scene = program_scene(
      "(T3 D=8. CR=1. - bullnose end mill)\nG21 F100\nT1 M6\nG1 X1\nT2 M6\nX2\nT3 M6\nX3\nT4 M6\nX4",
      fmt::format(
          "{}{}[program]\ntools = '{}'\n[[program.tool]]\nnumber = 1\ncutter = {{diameter = 5, teeth = 1}}",
          kBlock, kSixMm, scratch.write("my.tools", archive_bytes({{"tools.json", library}})).string()));
  Json found;
  for (size_t tool = 0; tool < scene.cuts.size(); ++tool) {
    const Cutter& cutter = scene.cuts[tool].cutter;
    found.push_back({scene.program->tools[tool].source, cutter.diameter, cutter.corner_radius, cutter.teeth});
  }
  EXPECT_EQ(found, Json::parse(R"([["scene", 5, 0, 1], ["library", 6.35, 3.175, 4], ["comment", 8, 1, 3],
                                   ["cutter", 6, 0, 3]])"));
  EXPECT_THAT(Json(scene.program->notes).dump(),
              HasSubstr("Tool 2 is taken from the library. Assumed: no helix"));
}

TEST(ProgramScene, SaysIfOneCutterServesAsTwoTools) {
  const Scene scene = with_six_mm("G21 F100\nT1 M6\nG1 X1\nT2 M6\nX2");
  EXPECT_THAT(Json(scene.program->notes).dump(), HasSubstr("[cutter] serves as tool 2"));
}

TEST(ProgramScene, GivesEachPToItsOwnCode) {
  const Scene holes = with_six_mm("G21 G0 Z2\nG81 X0 Z-1 R1 F60\nG4 P2.\nX10\nX20");
  EXPECT_EQ(holes.program->uses.back().dwell_s, 2);
  EXPECT_NEAR(fed_between(with_six_mm("G21 F100\nG187 P3 G2 I5"), 2, 2).first, 10 * pi, 1e-9);
}

TEST(ProgramScene, ReadsFreeCadsBits) {
  const Scratch scratch;
  std::ignore = scratch.write("bull.fctb", R"({"name": "bull", "shape": "bullnose.fcstd", "parameter":
    {"Diameter": "33,000 mm", "FlatRadius": "14,5 mm", "Flutes": "0", "CuttingEdgeHeight": "1.0 in"}})");
  const auto tools =
      read_tool_library(scratch.write("my.fctl", R"({"tools": [{"nr": 7, "path": "C:\\Bit\\bull.fctb"}]})"));
  ASSERT_EQ(tools.size(), 1);
  EXPECT_EQ(tools[0].number, 7);
  EXPECT_EQ(tools[0].cutter, Json::parse(R"({"diameter": 33, "flute_length": 25.4, "corner_radius": 2})"));
}

TEST(Samples, ToolLibrariesAreRead) {
  if (sample("").empty()) GTEST_SKIP() << "MILLSCAPE_SAMPLES is not set";
  const auto balls = read_tool_library(sample("../programs/fusion_balls.tools"));
  ASSERT_FALSE(balls.empty());
  for (const DescribedTool& ball : balls)
    EXPECT_EQ(ball.cutter.at("corner_radius"), ball.cutter.at("diameter").get<double>() / 2) << ball.name;
  for (const char* name : {"fusion_old.json", "freecad/Library/Default.fctl"}) {
    const auto tools = read_tool_library(sample("../programs") / name);
    EXPECT_GT(std::ranges::count_if(tools, [](const DescribedTool& tool) { return !tool.cutter.is_null(); }),
              tools.size() / 2)
        << name;
  }
}

TEST(ProgramScene, RefusesWhatIsMissingOrAmbiguous) {
  const auto refusal_of = [](const std::string& gcode, const std::string& scene) {
    return [=] { program_scene(gcode, scene); };
  };
  const std::string block = kBlock;
  EXPECT_THAT(refusal_of("G1 X1", block + kSixMm), is_refused_with("program.units"));
  EXPECT_THAT(refusal_of("G21 T5 M6\nG1 X1", block), is_refused_with("tool 5", "[[program.tool]]"));
  EXPECT_THAT(refusal_of("(T5 D=8. CR=4. - lollipop mill)\nG21 T5 M6\nG1 X1", block + kSixMm),
              is_refused_with("lollipop"));
  EXPECT_THAT(refusal_of("G21 G1 X1", kSixMm), is_refused_with("stock"));
  EXPECT_THAT(refusal_of("G21 G1 X1\nB5", block + kSixMm), is_refused_with("part.nc:2"));
  EXPECT_THAT(refusal_of("G21 G1 X1", block + kSixMm + "cut.feed_per_rev = 1"),
              is_refused_with("beside a [program]"));
}

}  // namespace
}  // namespace millscape::test
