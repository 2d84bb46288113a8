#include "sim/scene/keys.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <regex>
#include <set>

#include "sim/scene/numeric_keys.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "tests/support/blocky_solid.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

using Kind = SceneKey::Kind;
using Settings = std::vector<std::string>;
using testing::FieldsAre;

constexpr const char* kLeastScene = R"([cutter]
diameter = 20
teeth = 1
[cut]
feed_per_rev = 0.6
radial_depth = 1
axial_depth = 2
)";

struct Context {
  std::string text;
  Settings settings;
};

std::vector<Settings> cut_settings() {
  const std::string raster = "cut={operation='raster', feed_per_rev=0.6, depth=0.1, stepover=1}";
  const std::string serration = "cutter.profile={type='NF', pitch=3, depth=0.3, land=0.5}";
  const std::string speed = "cut.spindle_speed=6000";
  return {
      {"dynamics={}"},
      {raster},
      {raster, "cut.phase=random"},
      {serration},
      {serration, "cutter.profile.type=chipbreaker"},
      {"cutter.profile.type=points"},
      {"cutter.profile={type='points', points=[[0, 0], [1, 0.2], [2, 0]]}"},
      {"cutter.profile={type='trapezoid', pitch=3, depth=0.3, land=1, flank_angle=30}"},
      {"cutter.corner_chamfer=0.2"},
      {"cutter.barrel_radius=50"},
      {"cutter.outline_points=[[0, 0], [10, 0], [10, 5]]"},
      {"cutter.tooth=[{}]"},
      {"cut={operation='face', feed_per_rev=0.6, depth=0.1}"},
      {raster, "cut.slope=10"},
      {"cutter.gauge=[{height=1, readings=[0]}]"},
      {"cutter.overhang=50", "cutter.core_ratio=0.6", "cutter.allowed_stress=2000"},
      {"material={law='power-edge', Ktc=1500, Krc=600, Kte=20, Kre=25, exponent=0.8}"},
      {"material={law='edge-wear', shear_stress=500}"},
      {"probe=[{name='p', at=[0, 0, 0], size=[1, 1]}]"},
      {"material.name=brass"},
      {speed, "dynamics.vibration=[{direction='x', amplitude=0.01, frequency=900}]"},
      {speed, "material.name=brass",
       "dynamics.mode=[{direction='x', frequency=900, damping=0.03, stiffness=1e4}]"},
      {speed, "material.name=brass", "dynamics.mode=[{direction='x', file='tap.uff'}]"},
      {speed, "material.name=brass",
       "dynamics.mode=[{body='part', estimate=true, material='steel', wall_height=30, wall_thickness=3}]"}};
}

/// Scenes that leave out all that they can. Each key has a meaning with one of them at least.
std::vector<Context> contexts() {
  static const Scratch scratch;
  static const std::string program = fmt::format(
      "cutter = {{diameter = 20, teeth = 1}}\nstock = {{from = [0, 0, -1], to = [9, 9, 0]}}\n"
      "program = {{file = '{}', tool = [{{}}], offset = [{{code = 'G55', origin = [0, 0, 0]}}]}}\n"
      "design.file = '{}'\nfinish = {{}}",
      scratch.write("part.nc", "G21 G1 X5").string(),
      scratch.write("design.stl", binary_stl(BlockySolid{{{{0, 9}, {0, 9}, {-1, 0}}}}.facets())).string());
  std::vector<Context> all;
  std::ranges::transform(cut_settings(), std::back_inserter(all), [](const Settings& settings) {
    return Context{kLeastScene, settings};
  });
  all.push_back({program, {}});
  return all;
}

/// As --set takes it, in the first of any list of tables.
std::string full_name(std::string_view key) {
  return std::regex_replace(
      std::string(key), std::regex(R"((gauge|probe|\.tooth|\.mode|\.vibration|\.tool|\.offset)\.)"), "$1.1.");
}

Settings plus(Settings settings, std::string_view key, const Json& value) {
  settings.push_back(fmt::format("{}={}", key, value.dump()));
  return settings;
}

std::optional<InputError> refusal(const std::string& text, const Settings& settings = {}) {
  try {
    parse_scene(text, settings, "wall.toml");
  } catch (const InputError& error) {
    return error;
  }
  return std::nullopt;
}

InputError::Place place_of(const std::string& text, const Settings& settings = {}) {
  return refusal(text, settings).value_or(InputError("")).place();
}

TEST(Keys, EachRowIsWellFormed) {
  for (const SceneKey& key : scene_keys()) {
    SCOPED_TRACE(key.name);
    EXPECT_EQ(find_key(key.name), &key);
    EXPECT_TRUE(key.help.ends_with('.'));
    EXPECT_EQ(key.kind == Kind::word, !key.words.empty());
    if (const auto* word = std::get_if<std::string_view>(&key.fallback)) {
      EXPECT_THAT(key.words, testing::Contains(*word));
    }
  }
}

TEST(Keys, CutsShareTheRowsOfTheCutAndTheCutter) {
  EXPECT_EQ(find_key("cuts.2.radial_depth")->name, "cut.radial_depth");
  EXPECT_EQ(find_key("Cuts.2.Cutter.gauge.1.readings.3")->name, "cutter.gauge.readings");
  for (const char* name : {"", "cut.cutter", "cut.1.depth", "cutter.dish.1", "pitch", "cutter.runout."})
    EXPECT_EQ(find_key(name), nullptr) << name;
}

TEST(Keys, AllThatIsWrittenHasARow) {
  std::set<const SceneKey*> rows;
  for (const char* folder : {"scenes", "tests/release/scenes"}) {
    for (const auto& file : std::filesystem::directory_iterator(source(folder))) {
      if (file.path().extension() != ".toml") continue;
      const Json flat = flattened(scene_json(load_scene(file)));
      for (const auto& [name, value] : flat.items()) {
        const SceneKey* key = find_key(name);
        ASSERT_NE(key, nullptr) << name;
        EXPECT_EQ(value.is_string(), key->kind == Kind::word || key->kind == Kind::text) << name;
        rows.insert(key);
      }
    }
  }
  EXPECT_GT(rows.size(), 60);
}

TEST(Keys, AValueJustOutsideItsRangeIsRefusedByName) {
  for (const SceneKey& key : scene_keys()) {
    const std::string name = full_name(key.name);
    for (const auto& [end, side] : {std::pair(key.range.least, -1), {key.range.most, 1}}) {
      if (!std::isfinite(end)) continue;
      Json value = end + side * 1e-9 * std::max(std::abs(end), 1.0);
      if (key.kind == Kind::whole_number) value = std::lround(end) + side;
      if (key.kind == Kind::list) value = Json::array({value});
      if (key.kind == Kind::pairs) value = Json::array({Json::array({0, value})});
      const auto is_out_of_range = [&](const Context& context) {
        const auto error = refusal(context.text, plus(context.settings, name, value));
        return error && error->place().key == name &&
               std::regex_search(error->what(), std::regex("must be (a whole number )?from"));
      };
      EXPECT_TRUE(std::ranges::any_of(contexts(), is_out_of_range)) << name << '=' << value;
    }
  }
}

TEST(Keys, AConstantDefaultIsWhatASceneGetsWithoutTheKey) {
  for (const Json& key : keys_json()) {
    if (key["default"].is_null()) continue;
    const std::string name = full_name(key["name"].get<std::string>());
    const std::vector<Context> all = contexts();
    const auto context = std::ranges::find_if(all, [&](const Context& own) {
      return !refusal(own.text, plus(own.settings, name, key["default"]));
    });
    ASSERT_NE(context, all.end()) << name;
    const Json without = scene_json(parse_scene(context->text, context->settings));
    EXPECT_EQ(without, scene_json(parse_scene(context->text, plus(context->settings, name, key["default"]))))
        << name;
    // Some defaults are not written.
    if (const Json flat = flattened(without); flat.contains(name)) {
      EXPECT_EQ(flat[name], key["default"]) << name;
    }
  }
}

TEST(Keys, AMissingKeyIsAskedForWithItsHelp) {
  EXPECT_THAT([] { parse_scene("[cutter]"); },
              is_refused_with("cutter.diameter: is missing: give the diameter over the crests"));
  EXPECT_THAT([] { parse_scene(kLeastScene, {"material={law='kienzle', kc11=1500}"}); },
              is_refused_with("material.mc: is missing: give Kienzle's exponent"));
}

TEST(Keys, AnErrorInAFileCarriesItsKeyAndLine) {
  const std::string scene = kLeastScene;
  EXPECT_THAT(place_of(scene + "tip_offset = -1"), FieldsAre("cut.tip_offset", "wall.toml", 8));
  EXPECT_THAT(place_of(scene + "\nLEAD = 5"), FieldsAre("cut.lead", "wall.toml", 9));
  EXPECT_THAT(place_of(scene + "led = 5"), FieldsAre("cut.led", "wall.toml", 8));
  EXPECT_THAT(place_of(scene + "[window]\ny = [0, 1]"), FieldsAre("window.y", "wall.toml", 9));
  EXPECT_THAT(place_of(scene + "[[cutter.gauge]]"), FieldsAre("cutter.gauge.1.height", "wall.toml", 8));
}

TEST(Keys, WhatIsNotTomlCarriesItsLineAndAnyKey) {
  const std::string scene = kLeastScene;
  EXPECT_THAT(place_of(scene + "tip_offset = 0,5"), FieldsAre("cut.tip_offset", "wall.toml", 8));
  EXPECT_THAT(place_of("[[cuts]]\n[[cuts]]\ncutter.helix = 3 deg"),
              FieldsAre("cuts.2.cutter.helix", "wall.toml", 3));
  EXPECT_THAT(place_of(scene + "A title"), FieldsAre("", "wall.toml", 8));
  EXPECT_THAT(place_of(scene + "axial_depth = 3"), FieldsAre("", "wall.toml", 8));
  EXPECT_THAT(place_of(scene + std::string(20, '.')), FieldsAre("", "wall.toml", 8));
}

TEST(Keys, AnErrorInASettingCarriesItsKeyAlone) {
  EXPECT_THAT(place_of(kLeastScene, {"cutter.helix=90"}), FieldsAre("cutter.helix", "", 0));
  EXPECT_THAT(place_of(kLeastScene, {"cutter.runout.2=0"}), FieldsAre("cutter.runout.2", "", 0));
  EXPECT_THAT(
      [] { numeric_keys(parse_scene(kLeastScene), "cut.path"); },
      testing::Throws<InputError>(testing::Property(&InputError::place, FieldsAre("cut.path", "", 0))));
}

/// What a text holds between backticks.
std::vector<std::string> code_in(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, '`');
  std::vector<std::string> code;
  for (size_t part = 1; part < parts.size(); part += 2) code.emplace_back(parts[part]);
  return code;
}

TEST(Keys, EachIsInTheManual) {
  std::set<const SceneKey*> documented;
  for (const auto& page : std::filesystem::directory_iterator(source("docs"))) {
    if (page.path().extension() != ".md") continue;
    const std::string text = contents(page);
    // A key counts by its full name, or by its last on a page that names its table.
    std::vector<std::string> tables{""};
    for (const SceneKey& key : scene_keys()) {
      if (text.find(fmt::format("[{}]", key.name)) == std::string::npos) continue;
      documented.insert(&key);
      tables.push_back(fmt::format("{}.", key.name));
    }
    for (const std::string_view line : split(text, '\n')) {
      for (const std::string& code : code_in(line)) {
        const std::string name = code.substr(0, code.find(' '));
        for (const std::string& table : tables) {
          const SceneKey* key = find_key(table + name);
          if (key != nullptr && key->name.ends_with(name)) documented.insert(key);
        }
      }
    }
  }
  for (const SceneKey& key : scene_keys())
    EXPECT_TRUE(key.is_table() || documented.contains(&key)) << key.name;
}

TEST(Keys, TheManualsDefaultsAreTheTables) {
  const std::string page = contents(source("docs/scenes.md"));
  std::string table;
  bool has_defaults = false;
  int constants = 0;
  for (const std::string_view line : split(page, '\n')) {
    if (line.starts_with("## "))
      table = line.starts_with("## `[") ? std::string(line.substr(5, line.size() - 7)) + '.' : "";
    has_defaults = line.starts_with("| Key | Default |") || (has_defaults && line.starts_with('|'));
    if (!has_defaults) continue;
    const std::vector<std::string_view> cells = split(line, '|');
    std::string cell(trimmed(cells[2]));
    std::erase(cell, '`');
    const Json stated = Json::accept(cell) ? Json::parse(cell) : Json();
    for (const std::string& name : code_in(cells[1])) {
      if (name.starts_with('[')) continue;
      ASSERT_NE(find_key(table + name), nullptr) << table << name;
      EXPECT_EQ(stated, keys_json(table + name).front()["default"]) << table << name;
      constants += stated.is_null() ? 0 : 1;
    }
  }
  EXPECT_GT(constants, 10);
}

TEST(KeysCommand, ListsTheKeysThatStartWithAPrefix) {
  EXPECT_EQ(millscape({"keys", "--json"}).json()["keys"].size(), scene_keys().size());
  EXPECT_EQ(millscape({"keys", "cutter.gauge.", "--json"}).json()["keys"].size(), 2);
  EXPECT_THAT(
      millscape({"keys", "cuts.2.cutter.helix"}).out,
      testing::StartsWith("- cutter.helix (number or list in deg, from -75 to 75; default: 0). The helix"));
  const Ran ran = millscape({"keys", "cutter.helx"});
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, testing::HasSubstr("did you mean 'cutter.helix'?"));
}

}  // namespace
}  // namespace millscape::test
