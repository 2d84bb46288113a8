#include <gmock/gmock.h>

#include <pugixml.hpp>

#include "sim/base/text.h"
#include "tests/support/files.h"
#include "viz/web/key_labels.h"
#include "viz/web/plot.h"

namespace millscape::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(Plots, NameKeysInWordsWithTheirUnits) {
  for (const auto& [key, label] : {std::pair("feed", "Feed per revolution (mm)"),
                                   {"cutter.runout.2", "Runout, tooth 2 (mm)"},
                                   {"cuts.2.cutter.helix", "Helix angle, cut 2 (°)"},
                                   {"profile.depth", "Profile depth (mm)"},
                                   {"teeth", "Number of teeth"}})
    EXPECT_EQ(KeyLabel::of_input(key).axis(), label);
  for (const auto& [key, label] : {std::pair("surface.h_max_um", "h_max (µm)"),
                                   {"roughness.along_feed.Ra_um", "Ra, along the feed (µm)"},
                                   {"cells.2.width_mm", "Cell width B, tooth 2 (mm)"},
                                   {"cuts.1.chips.3.volume_mm3", "Chip volume, tooth 3, cut 1 (mm³)"},
                                   {"forces.mean_N.x", "Mean force, X (N)"},
                                   {"forces.peak_torque_Nm", "Peak torque (N·m)"},
                                   {"strength.safety_factor", "Safety factor"}})
    EXPECT_EQ(KeyLabel::of_figure(key).axis(), label);
}

TEST(Plots, ShowRoundingNoiseAsALevelLineAtZero) {
  Plot plot{"Noise", {"x"}, {"y"}};
  plot.add("=1+1", {{0, 2.22e-13}, {1e-4, -4.4e-13}});
  EXPECT_THAT(plot.svg(), testing::AllOf(testing::Not(testing::ContainsRegex("[0-9]e[-+][0-9]")),
                                         HasSubstr(">0.00002<"), HasSubstr(">−0.5<")));
  EXPECT_EQ(plot.csv(), "Series,x,y\n'=1+1,0,0\n'=1+1,0.0001,0\n");
}

TEST(Plots, AMapsTableHasItsPlacesInTheMargins) {
  HeightMap map{Eigen::ArrayXXd(2, 2), {0.5, 2}, {1, 10}};
  map.heights << 0.001, 0.002, 0.003, std::nan("");
  EXPECT_THAT(split(height_plot("Map", map).csv(), '\n'),
              testing::ElementsAre(testing::EndsWith(",1.0,1.5"), "10.0,1.0,3.0", "12.0,2.0,", ""));
}

TEST(Plots, EachOfAPageIsWrittenWithItsData) {
  const Scratch scratch;
  const auto scene = source("scenes/loads.toml");
  ASSERT_EQ(millscape({"run", scene, "--write", "plots,html", "--out", scratch / ""}).status, 0);
  const std::string page = contents(scratch / "report.html");
  int count = 0;
  const std::string start = R"(<figure class="plot">)";
  // The first is the surface from above, which is among the pictures.
  for (size_t at = page.find(start, page.find(start) + 1); at != std::string::npos;
       at = page.find(start, at + 1)) {
    const std::string name = "plot-" + std::to_string(++count);
    const std::string svg = contents(scratch / (name + ".svg"));
    EXPECT_EQ(page.substr(at + start.size(), svg.size()), svg);
    EXPECT_TRUE(pugi::xml_document().load_string(svg.c_str()));
    EXPECT_THAT(contents(scratch / (name + ".csv")),
                testing::ContainsRegex("^Series,.*\\(.*\\).*\\(.*\\)\"?\n"));
  }
  EXPECT_GT(count, 10);
}

TEST(Plots, ASweepsTableHoldsItsFigures) {
  const Scratch scratch;
  const Ran ran = millscape({"sweep", source("scenes/smooth.toml"), "--vary", "feed=0.3,0.6", "--figures",
                             "h_max", "--out", scratch / "", "--json"});
  const std::string csv = contents(scratch / "plot-1.csv");
  EXPECT_THAT(csv, StartsWith("Series,Feed per revolution (mm),h_max (µm)\n"));
  EXPECT_THAT(csv, HasSubstr(",0.6," + ran.json()["rows"][1]["surface.h_max_um"].dump() + '\n'));
}

TEST(Summary, ExplainsItsLettersAndGivesEachCutOneLine) {
  const std::string text = millscape({"run", source("scenes/rough-then-finish.toml"), "--write", "none"}).out;
  EXPECT_THAT(text, testing::ContainsRegex("\ncut +share %[^\n]*\n +1 [^\n]*\n +2 [^\n]*\n\n"));
  EXPECT_THAT(text, HasSubstr("A mm"));
  EXPECT_EQ(text.find("A mm"), text.rfind("A mm"));
  EXPECT_THAT(text, HasSubstr("B its width across the feed"));
}

}  // namespace
}  // namespace millscape::test
