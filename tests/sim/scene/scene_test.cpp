#include <gmock/gmock.h>

#include <locale>

#include "sim/plan/carve_memory.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "tests/support/files.h"
#include "tests/support/random_scene.h"

namespace millscape::test {
namespace {

constexpr const char* kScene = R"([cutter]
diameter = 20
teeth = 3
[cutter.profile]
type = "NR"
pitch = 3.0
depth = 0.5
[cut]
feed_per_rev = 0.6
radial_depth = 1.0
axial_depth = 9.0
)";

std::string with(const std::string& line, const std::string& replacement) {
  std::string text = kScene;
  return text.replace(text.find(line), line.size(), replacement);
}

auto reading(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return [=] { parse_scene(text, overrides, "wall.toml"); };
}

TEST(SceneFile, AMistakeNamesTheFileLineKeyAndRemedy) {
  EXPECT_THAT(reading(with("pitch", "pich")), is_refused_with("wall.toml:6: cutter.profile.pich", "'pitch'"));
  EXPECT_THAT(reading(with("depth = 0.5", "depth = 1.6")),
              is_refused_with(":7: cutter.profile.depth", "at most 1.5"));
  EXPECT_THAT(reading(with("depth = 0.5", "depth = 0.5\ncrest_radius = 3")),
              is_refused_with(":8:", "crest_radius", "at most 2.5"));
  EXPECT_THAT(reading(with("feed_per_rev = 0.6", "")),
              is_refused_with(":8: cut.feed_per_rev", "feed_per_tooth"));
  EXPECT_THAT(reading(with("0.6", "0.6\nfeed_per_tooth = 0.2")),
              is_refused_with(":10: cut.feed_per_tooth", "feed_per_rev"));
  EXPECT_THAT(reading(with("feed_per_rev", "feed_rate")), is_refused_with("spindle_speed"));
  EXPECT_THAT(reading(with("\"NR\"", "\"XR\"")), is_refused_with(":5:", "chipbreaker"));
  EXPECT_THAT(reading(with("depth = 0.5", "depth = 0.5\nland = 1")),
              is_refused_with(":8: cutter.profile.land", "NR"));
  EXPECT_THAT(reading(with("= 20", "= 20,5")), is_refused_with("wall.toml:2:", "20,5"));
  EXPECT_THAT(reading(with("[cut]", "[cutt]")), is_refused_with(":8:", "'cut'"));
}

TEST(SceneFile, WhatIsNotTomlGetsAdviceForItsKind) {
  for (const auto& [line, advice] : {std::pair("runout = [0, 0,098, 0,176]", "with a point"),
                                     {"runout = [0, 98 um, 176 um]", "unit in quotes"},
                                     {"helix =\u00A030", "no-break"},
                                     {"eccentricity = \u201C5 um\u201D", "straight"},
                                     {"Our new cutter", "title"},
                                     {R"(file = "data\edge.csv")", "with /"},
                                     {"type = NR", "word in quotes"}})
    EXPECT_THAT(reading(with("teeth = 3", std::string("teeth = 3\n") + line)),
                is_refused_with("wall.toml:4:", advice))
        << line;
}

TEST(SceneFile, KeysMayBeInAnyLetterCaseButNotTwice) {
  std::string upper = kScene;
  std::ranges::transform(upper, upper.begin(),
                         [](char letter) { return std::toupper(letter, std::locale::classic()); });
  const std::vector<std::string> overrides{"cutter.runout.2=0.01", "Cut.Feed_Per_Tooth=0.1",
                                           "cutter.profile.pitch=2"};
  EXPECT_EQ(scene_json(parse_scene(upper, overrides)), scene_json(parse_scene(kScene, overrides)));
  EXPECT_EQ(parse_scene(upper, overrides).last_cut().cutter.profile.pitch, 2);
  EXPECT_THAT(reading(with("teeth = 3", "teeth = 3\nTeeth = 4")), is_refused_with("twice"));
}

TEST(SceneFile, AbsurdValuesAreRefused) {
  for (const std::string assignment :
       {"cutter.diameter=nan", "cutter.diameter=-20", "cutter.diameter=1e9", "cutter.teeth=2.5",
        "cutter.teeth=true", "cutter.runout=[0, 0.1]", "cutter.tooth_angles=[100, 100, 100]",
        "cutter.corner_radius=11", "cutter.helix=90", "cut.radial_depth=21", "cut.feed_per_rev=50",
        "cut.feed_per_rev=0", "cut.axial_depth='9 feet'", "stock.thickness=0.9", "stock.height=8",
        "grid.voxel=0", "window.z=[5, 2]", "cut.stepover=1"}) {
    EXPECT_THAT(reading(kScene, {assignment}),
                is_refused_with("--set: " + assignment.substr(0, assignment.find('='))))
        << assignment;
  }
  EXPECT_THAT(reading(kScene, {"cutter.runout=[0, 98, 176]"}), is_refused_with("\"98 um\""));
  EXPECT_THAT(reading(kScene, {"stock.length=1,200 mm"}), is_refused_with("stock.length", "ambiguous"));
  EXPECT_THAT(reading(kScene, {"stock.height=12", "cut.tip_offset=1"}),
              is_refused_with("stock.height", "tip_offset"));
}

TEST(SceneFile, EquivalentSpellingsGiveTheSameScene) {
  const Json plain = scene_json(parse_scene(kScene, {"cutter.runout=[0, 0.098, 0]", "cut.axial_depth=12.7"}));
  for (const char* runout :
       {"cutter.runout=[0, '98 um', 0]", "cutter.runout.2=98 µm", "cutter.runout.2=0,098",
        "cutter.runout=['0', '0,098 mm', 0]", "cutter.runout=[0, '98μm', '0 mm']"}) {
    EXPECT_EQ(scene_json(parse_scene(with("\"NR\"", "\"hr\""), {runout, "cut.axial_depth='0.5 in'"})), plain)
        << runout;
  }
  EXPECT_DOUBLE_EQ(parse_scene(kScene, {"cut.feed_per_tooth=0.1"}).last_cut().feed_per_rev, 0.3);
  EXPECT_DOUBLE_EQ(
      parse_scene(kScene, {"cut.feed_rate=900", "cut.spindle_speed=1000"}).last_cut().feed_per_rev, 0.9);
}

TEST(SceneFile, LengthsAlongTheEdgeAreProjectedOntoTheAxis) {
  const Profile profile = parse_scene(kScene, {"cutter.helix=60", "cutter.profile.measured_along=edge"})
                              .last_cut()
                              .cutter.profile;
  EXPECT_NEAR(profile.pitch, 1.5, 1e-12);
  EXPECT_NEAR(profile.shift, 0.5, 1e-12);
  EXPECT_EQ(profile.depth, 0.5);
}

TEST(SceneFile, PointsTakeTheirPitchOnlyFromAClosedTable) {
  const Scratch scratch;
  const auto scene =
      scratch.write("scene.toml", with("\"NR\"\npitch = 3.0\ndepth = 0.5", "'points'\nfile = 'edge.csv'"));
  const auto load_with = [&](const std::string& table) {
    std::ignore = scratch.write("edge.csv", table);
    return load_scene(scene).last_cut().cutter.profile;
  };
  EXPECT_EQ(load_with("0,0\n1,0.3\n2,0\n").pitch, 2);
  EXPECT_EQ(load_with("Drop (µm);Position (mm)\n0;0\n300;1,5\n0;2\n").points[1].drop, 0.3);
  EXPECT_EQ(load_with("Edge\n0,0\n1,0.3\n2,0\n").pitch, 2);
  for (const std::string units : {"Units: inch\nposition,drop\n", "# all values in inches\n"})
    EXPECT_DOUBLE_EQ(load_with(units + "0,0\n0.04,0.01\n0.1,0\n").pitch, 2.54);
  EXPECT_THAT([&] { load_with("position (in),drop\n0,0\n0.04,0.01\n0.1,0\n"); }, is_refused_with("only one"));
  EXPECT_THAT([&] { load_with("0,0\n1,0.3\n2,0.1\n"); }, is_refused_with("pitch"));
  EXPECT_THAT([&] { load_with("0,0\n1,300\n2,0\n"); }, is_refused_with("drop (um)"));
  EXPECT_THAT([&] { load_with("0,0\n1,-0.3\n2,0\n"); }, is_refused_with("negative"));
  EXPECT_THAT([&] { load_with("0,0\n1.5,0.3\n1,0.2\n2,0\n"); }, is_refused_with("ascend"));
  load_with("0,0\n1,0.3\n2,0\n");
  EXPECT_NO_THROW(load_scene(scene, {"cutter.profile.depth=0.3"}));
  EXPECT_THAT([&] { load_scene(scene, {"cutter.profile.depth=0.5"}); }, is_refused_with("0.3 mm deep"));
}

TEST(SceneFile, TheSceneAsUnderstoodReadsBackTheSame) {
  std::vector<Scene> scenes;
  for (const auto& file : std::filesystem::directory_iterator(source("scenes"))) {
    if (file.path().extension() == ".toml") scenes.push_back(load_scene(file));
  }
  for (const int seed : seeds(24, 12)) scenes.push_back(random_scene(seed));
  for (const Scene& scene : scenes) EXPECT_EQ(scene_json(parse_scene(scene_toml(scene))), scene_json(scene));
}

TEST(SceneFile, TeethWithProfilesOfTheirOwnKeepAShiftOfZero) {
  const Scene scene = parse_scene(
      "cut = {feed_per_rev = 0.2, radial_depth = 1, axial_depth = 4}\n"
      "[cutter]\ndiameter = 10\nteeth = 2\nprofile.shift = 0\n"
      "tooth = [{profile = {type = 'NR', pitch = 1, depth = 0.2}}, {}]");
  EXPECT_EQ(parse_scene(scene_toml(scene)).last_cut().cutter.profile.shift, 0);
}

TEST(Memory, AStockThatCannotFitIsRefusedWithSizesThatDo) {
  Scene scene = parse_scene(kScene, {"stock.length=100", "cut.axial_depth=39", "grid.voxel=0.01"});
  Scene working = scene;
  working.voxel = working_voxel(scene);
  EXPECT_NO_THROW(check_carve_fits(working, 1e9));
  try {
    check_carve_fits(scene, 1e9);
    FAIL();
  } catch (const InputError& error) {
    const std::string message = error.what();
    scene.voxel = std::stod(message.substr(message.rfind("grid.voxel = ") + 13));
    EXPECT_NO_THROW(check_carve_fits(scene, 1e9));
    EXPECT_THAT(message, testing::HasSubstr("stock.length = "));
  }
}

}  // namespace
}  // namespace millscape::test
