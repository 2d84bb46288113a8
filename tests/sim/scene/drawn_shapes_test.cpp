
#include <fmt/format.h>

#include "profiles/tooth_edge.h"
#include "sim/base/text.h"
#include "sim/report/shape_notes.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "tests/support/defined_edge.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

constexpr const char* kDrawnWall = R"(cutter = {diameter = 10, teeth = 2}
cut = {feed_per_tooth = 0.2, radial_depth = 2, axial_depth = 4})";

/// From codes and values with spaces between, as CAD programs write them. Unit 4 is mm, 1 inches and 0 none.
std::string dxf_of(const std::string& entities, int unit = 4) {
  const std::string all = fmt::format(
      "999 comment 0 SECTION 2 HEADER 9 $INSUNITS 70 {} 0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 axis 70 0 6 "
      "CENTER2 0 LAYER "
      "2 off 70 0 62 -7 0 ENDSEC 0 SECTION 2 BLOCKS 0 LINE 10 7 20 7 11 8 21 9 0 ENDSEC 0 SECTION 2 ENTITIES "
      "{} "
      "0 LINE 8 axis 10 0 20 -9 11 0 21 30 0 CIRCLE 8 off 10 1 20 1 40 1 0 TEXT 10 3 20 3 1 note 0 ENDSEC 0 "
      "EOF",
      unit, entities);
  std::string text;
  for (const std::string_view word : words_of(all)) text += fmt::format("{:>3}\r\n", word);
  return text;
}

// One pitch of 2 mm along X: two arcs of radius 0.625 mm, which make an NR wave 0.5 mm deep. The root is
// drawn first.
constexpr const char* kWaveArcs =
    "0 ARC 10 11 20 5.125 40 0.625 50 216.86989764584402 51 323.13010235415598 "
    "0 ARC 10 10 20 4.375 40 0.625 50 36.86989764584402 51 90 "
    "0 ARC 10 -12 20 4.375 40 0.625 50 36.86989764584402 51 90 230 -1";
const Profile kWave{.type = ProfileType::nr, .pitch = 2, .depth = 0.5, .crest_radius = 0.625};

class Drawn : public testing::Test {
 protected:
  Scene with_file(const std::string& name, const std::string& text,
                  const std::vector<std::string>& settings) {
    static_cast<void>(scratch.write(name, text));
    return parse_scene(kDrawnWall, settings, scratch / "scene.toml");
  }
  Scene serrated(const std::string& text, std::vector<std::string> settings = {}) {
    settings.insert(settings.begin(), "cutter.profile={type='points', file='edge.DXF'}");
    return with_file("edge.DXF", text, settings);
  }
  Scene outlined(const std::string& text) { return with_file("form.dxf", text, {"cutter.outline=form.dxf"}); }

  /// Of the first tooth, in the scene and in the one that a report would hold.
  template <class Radius>
  static void expect_radii(const Scene& scene, const Radius& radius_at) {
    for (const Scene& own : {scene, parse_scene(scene_toml(scene))}) {
      const Edge edge = tooth_edge(own.last_cut().cutter, 0, 6, ToothEnd::end_edge);
      for (int step = 1; step < 300; ++step)
        ASSERT_NEAR(edge.exit({0, 0.017 * step}, Vec2::UnitX()).value().t, radius_at(0.017 * step), 3e-7)
            << step;
    }
  }

  Scratch scratch;
};

TEST_F(Drawn, ASerrationIsTheSameInEveryWayToDrawIt) {
  const double half = std::tan(std::asin(0.8) / 4);
  const std::vector<std::string> drawings{
      dxf_of(kWaveArcs),
      dxf_of(fmt::format(
          "0 LWPOLYLINE 90 4 70 0 10 2 20 0 42 {0} 10 1.5 20 -0.25 42 -0.5 10 0.5 20 -0.25 42 {0} 10 0 20 0",
          half)),
      dxf_of(
          fmt::format("0 POLYLINE 66 1 10 0 20 0 0 VERTEX 10 0 20 0 42 {0} 0 VERTEX 10 -250 20 500 42 -0.5 "
                      "0 VERTEX 10 -250 20 1500 42 {0} 0 VERTEX 10 0 20 2000 0 SEQEND",
                      half),
          13),
      dxf_of(fmt::format("{0} {0}", kWaveArcs))};
  for (const std::string& drawing : drawings)
    expect_radii(serrated(drawing), [](double height) { return 5 - drop_at(kWave, height); });
}

TEST_F(Drawn, ASerrationIsStretchedInPitchAndDepth) {
  const Scene scene =
      serrated(dxf_of(kWaveArcs), {"cutter.profile.pitch_scale=1.5", "cutter.profile.depth_scale=0.4"});
  expect_radii(scene, [](double height) { return 5 - 0.4 * drop_at(kWave, height / 1.5); });
  EXPECT_NEAR(scene.last_cut().cutter.profile.shift, 1.5, 1e-12);
}

TEST_F(Drawn, AnOutlineIsTheSameInEveryWayToDrawIt) {
  const double quarter = std::tan(radians(22.5));
  const auto bull_nose = [](double height) { return height < 2 ? 3 + std::sqrt(height * (4 - height)) : 5; };
  const std::vector<std::string> drawings{
      dxf_of("0 LINE 10 5 20 12 11 5 21 20 0 LINE 10 0 20 10 11 3 21 10 0 ARC 10 3 20 12 40 2 50 270 51 0"),
      // In mm, though it states metres.
      dxf_of(fmt::format("0 LWPOLYLINE 10 0 20 0 10 3 20 0 42 {} 10 5 20 2 10 5 20 9", quarter), 6),
      // Whole and closed; lying along X with its tip to the right; and in inches, which it does not say.
      dxf_of(fmt::format(
          "0 LWPOLYLINE 70 1 10 5 20 9 10 -5 20 9 10 -5 20 2 42 {0} 10 -3 20 0 10 3 20 0 42 {0} 10 5 20 2",
          quarter)),
      dxf_of(fmt::format("0 LWPOLYLINE 10 40 20 5 10 48 20 5 42 {} 10 50 20 3 10 50 20 0", -quarter)),
      dxf_of(fmt::format("0 LWPOLYLINE 10 0 20 0 10 {} 20 0 42 {} 10 {} 20 {} 10 {} 20 1", 3 / 25.4, quarter,
                         5 / 25.4, 2 / 25.4, 5 / 25.4),
             0)};
  for (const std::string& drawing : drawings) expect_radii(outlined(drawing), bull_nose);
  expect_radii(with_file("form.csv", "Height (mm);Diameter (mm)\n0;0\n0;8\n2,0;10\n9;10\n",
                         {"cutter.outline=form.csv"}),
               [](double height) { return std::min(4 + height / 2, 5.0); });
}

TEST_F(Drawn, EndsThatWereRoundedStillMeet) {
  const Scene scene =
      serrated(dxf_of("0 LINE 10 0 20 0 11 1 21 -0.3 0 LINE 10 1.001 20 -0.301 11 2 21 0.0005"));
  EXPECT_NEAR(scene.last_cut().cutter.pitch(), 2, 1e-12);
}

TEST_F(Drawn, ANoteSaysHowAShapeWasRead) {
  using testing::HasSubstr;
  const auto notes_on = [](const Scene& scene) {
    std::vector<std::string> notes;
    add_shape_notes(scene, {{"h_max_um", 1}, {"void_share", 0}}, notes);
    return fmt::format("{}", fmt::join(notes, " "));
  };
  const std::string one = notes_on(serrated(dxf_of(kWaveArcs)));
  EXPECT_THAT(one, HasSubstr("a pitch of 2 mm and a depth of 0.5 mm"));
  EXPECT_THAT(one, Not(AnyOf(HasSubstr("grooves"), HasSubstr("span only"))));
  EXPECT_THAT(notes_on(serrated(dxf_of(kWaveArcs), {"cutter.profile.pitch=3"})), HasSubstr("span only 2 mm"));
  EXPECT_THAT(
      notes_on(serrated(dxf_of("0 LWPOLYLINE 10 0 20 0 10 1 20 0.3 10 2 20 0 10 3 20 0.3 10 4 20 0"))),
      HasSubstr("holds 2 grooves"));
  // A taper from Ø6 to Ø10 over 10 mm, of which the lowest 4 mm cut.
  EXPECT_THAT(notes_on(outlined(dxf_of("0 LWPOLYLINE 10 0 20 0 10 3 20 0 10 5 20 10"))),
              AllOf(HasSubstr("6.2 mm across at 0.5 mm above its tip"), HasSubstr("cuts 0.8 mm deep")));
}

TEST_F(Drawn, WhatIsUnclearIsRefused) {
  const std::string waves = kWaveArcs;
  const std::string whole = dxf_of(waves);
  EXPECT_THAT([&] { serrated(dxf_of(waves, 0)); }, is_refused_with("cutter.profile.unit", "states no unit"));
  EXPECT_NEAR(serrated(dxf_of(waves, 0), {"cutter.profile.unit=mm"}).last_cut().cutter.pitch(), 2, 1e-12);
  const std::string framed = dxf_of(waves + " 0 LINE 8 frame 10 0 20 0 11 5 21 0");
  EXPECT_THAT([&] { serrated(framed); },
              is_refused_with("one unbroken line", "a gap of 7.07", "(5, 0)", "frame"));
  EXPECT_THAT([&] { serrated(dxf_of(waves, 6)); }, is_refused_with("states the wrong unit"));
  EXPECT_THAT([&] { serrated(framed, {"cutter.profile.layer=none"}); }, is_refused_with("on that layer"));
  EXPECT_THAT([&] { serrated(dxf_of(waves + " 0 SPLINE 8 0")); }, is_refused_with("spline cannot be read"));
  EXPECT_THAT([&] { serrated(whole.substr(0, whole.size() / 2)); }, is_refused_with("cut short"));
  EXPECT_THAT([&] { serrated("AutoCAD Binary DXF\r\n"); }, is_refused_with("save it as an ASCII one"));
  EXPECT_THAT([&] { serrated(dxf_of("0 LWPOLYLINE 10 0 20 0 10 2 20 -0.2 10 1 20 -0.1 10 3 20 0")); },
              is_refused_with("turns back"));
  EXPECT_THAT([&] { outlined(dxf_of("0 LWPOLYLINE 10 0 20 0 10 6 20 0 10 6 20 9")); },
              is_refused_with("cutter.outline", "6 mm from its Y axis", "radius is 5 mm"));
}

}  // namespace
}  // namespace millscape::test
