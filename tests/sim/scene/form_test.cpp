#include "sim/scene/form.h"

#include <fmt/core.h>

#include "sim/scene/numeric_keys.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

std::string with_typed(const std::string& text,
                       const std::vector<std::pair<std::string, std::string>>& fields) {
  return text_with_fields({"scene.toml", {}, text}, fields);
}

constexpr const char* kRougher = R"(# Mine.
[cutter]
diameter = 12 # Über alles.
teeth = 2
runout = [0, "6 µm"] # Measured.

[cutter.profile]
type = "NR"
pitch = 1.6 # From the catalogue.
depth = 0.3

[cut]
feed_per_tooth = 0.08
radial_depth = 3
axial_depth = 6
)";

std::string rougher_with(const std::string& before, const std::string& after) {
  std::string text = kRougher;
  return text.replace(text.find(before), before.size(), after);
}

TEST(FormFields, ChangeOnlyTheirOwnValue) {
  EXPECT_EQ(with_typed(kRougher, {{"cutter.runout.2", "9 um"}}), rougher_with("6 µm", "9 um"));
  EXPECT_EQ(with_typed(kRougher, {{"cutter.runout", "1 um, 0.002"}}),
            rougher_with(R"([0, "6 µm"])", R"(["1 um", 0.002])"));
  EXPECT_EQ(with_typed(kRougher, {{"cutter.helix", "30"}}),
            rougher_with("Measured.\n", "Measured.\nhelix = 30\n"));
  EXPECT_EQ(with_typed(kRougher, {{"cutter.profile.crest_radius", "0,5"}}),
            rougher_with("0.3\n", "0.3\ncrest_radius = \"0,5\"\n"));
  EXPECT_EQ(with_typed(kRougher, {{"material.name", "1.4301"}}),
            std::string(kRougher) + "\n[material]\nname = \"1.4301\"\n");
}

TEST(FormFields, KeepTextAsText) {
  const std::string name = "a\"\n[cut]\nradial_depth = 1 # \\";
  EXPECT_EQ(fields_in_text(with_typed(kRougher, {{"probe.1.name", name}}))["probe.1.name"], name);
  EXPECT_THAT(
      [] {
        with_typed(kRougher, {{"cutter.profile.points", "[0, 0]]\nx = [1"}});
      },
      is_refused_with("in the scene's text"));
}

TEST(FormFields, BringWhatFollowsFromThem) {
  EXPECT_EQ(parse_scene(with_typed(kRougher, {{"cut.feed_per_rev", "0.5"}})).last_cut().feed_per_rev, 0.5);
  EXPECT_EQ(fields_in_text(with_typed(kRougher, {{"cutter.teeth", "4"}}))["cutter.runout"], "0, 6 µm, 0, 0");
  EXPECT_EQ(fields_in_text(with_typed(kRougher, {{"cutter.helix.2", "35"}}))["cutter.helix"], "0, 35");
  const std::string smooth = with_typed(kRougher, {{"cutter.profile.type", "smooth"}});
  EXPECT_EQ(parse_scene(smooth).last_cut().cutter.pitch(), 0);
  EXPECT_EQ(with_typed(smooth, {{"cutter.profile.type", "NR"}}), kRougher);
}

TEST(FormFields, SetAsideWhatAChoiceCannotUseOnceItHasWhatItNeeds) {
  const std::string lacking =
      with_typed(kRougher, {{"cutter.profile.type", "smooth"}, {"cut.operation", "face"}});
  EXPECT_TRUE(parse_scene(with_typed(lacking, {{"cut.depth", "0.5"}})).last_cut().is_plane());
}

TEST(FormFields, TakeTheirOwnUnitAndRefuseDecimalCommasInLists) {
  const Json fields = fields_in_text(
      with_typed(kRougher, {{"cut.spindle_speed", "3000 rpm"}, {"cutter.helix", "35°, 38 deg"}}));
  EXPECT_EQ(fields["cut.spindle_speed"], "3000");
  EXPECT_EQ(fields["cutter.helix"], "35, 38");
  for (const char* typed : {"0,005", "0,1, 0,2"})
    EXPECT_THAT([&] { with_typed(kRougher, {{"cutter.runout", typed}}); }, is_refused_with("with a point"));
}

TEST(FormFields, AddAndRemoveTables) {
  const std::string two = with_typed(
      kRougher,
      {{"dynamics.mode.1", "{}"}, {"dynamics.mode.2.frequency", "900"}, {"dynamics.mode.1.damping", "0.1"}});
  EXPECT_EQ(fields_in_text(with_typed(two, {{"dynamics.mode.1", ""}}))["dynamics.mode.1.frequency"], "900");
  EXPECT_EQ(fields_in_text(with_typed(two, {{"dynamics.mode.2", ""}, {"dynamics.mode.1", ""}})),
            fields_in_text(kRougher));
  EXPECT_EQ(fields_in_text(with_typed(kRougher, {{"material.name", "x"}, {"material.name", ""}})),
            fields_in_text(kRougher));
}

TEST(FormFields, WorkInEveryWayOfWritingATable) {
  for (const std::string text : {"cutter.diameter = 9\ncutter.profile.pitch = 1\ncutter.profile.depth = 2",
                                 "[Cutter]\nDiameter = 9\nprofile.pitch = 1\nprofile.depth = 2\n",
                                 "cutter = {diameter = 9, profile = { pitch = 1, depth = 2 }}\n",
                                 "[cutter.profile]\npitch = 1\ndepth = 2\n[cutter]\ndiameter = 9"}) {
    const Json fields = fields_in_text(with_typed(text, {{"cutter.profile.land", "3"},
                                                         {"cutter.profile.pitch", ""},
                                                         {"cutter.diameter", "4"},
                                                         {"cutter.helix", "5"},
                                                         {"cut.depth", "6"}}));
    EXPECT_EQ(fields.size(), 8) << text;
    for (const auto& [key, value] : {std::pair("cutter.profile.depth", "2"),
                                     {"cutter.profile.land", "3"},
                                     {"cutter.diameter", "4"},
                                     {"cutter.helix", "5"},
                                     {"cut.depth", "6"}})
      EXPECT_EQ(fields.value(key, ""), value) << text;
  }
}

TEST(FormFields, GiveWhatSetGivesInEveryExample) {
  Dice dice(1);
  int tried = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source("scenes"))) {
    if (entry.path().extension() != ".toml") continue;
    const SceneSource example(entry.path(), {});
    const Json before = scene_json(example.any_scene());
    const Json given = fields_in_text(example.text());
    for (const auto& [key, value] : given.items()) {
      if (!value.is_string()) continue;
      EXPECT_EQ(scene_json(parse_scene(text_with_fields(example, {{key, value}}), {}, entry.path())), before)
          << entry << key;
    }
    const std::vector<NumericKey> keys = all_numeric_keys(example.any_scene());
    for (int round = 0; round < 12; ++round) {
      const NumericKey& key = keys[dice.below(static_cast<int>(keys.size()))];
      const std::string value = fmt::format("{:.6g}", key.value * dice.between(0.9, 1) + 1e-3);
      Json expected;
      try {
        expected = scene_json(load_scene(entry.path(), {key.name + '=' + value}));
      } catch (const InputError&) {
        continue;
      }
      ++tried;
      EXPECT_EQ(scene_json(parse_scene(text_with_fields(example, {{key.name, value}}), {}, entry.path())),
                expected)
          << entry << key.name;
    }
  }
  EXPECT_GT(tried, 150);
}

}  // namespace
}  // namespace millscape::test
