#include <fmt/core.h>

#include <numbers>

#include "sim/report/part_report.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "tests/support/brute_force.h"
#include "tests/support/files.h"
#include "tests/support/programs.h"
#include "tests/support/random_scene.h"

namespace millscape::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

std::string cutter_toml(const Scene& scene) {
  return toml_of({{"cutter", scene_file_json(scene)["cutter"]}});
}

std::string probe_setting(const Vec3& at, const Vec2& size) {
  return fmt::format("probe=[{{name='p', at=[{}, {}, {}], size=[{}, {}]}}]", at.x(), at.y(), at.z(), size.x(),
                     size.y());
}

TEST(ArcReference, BoreAndBossAreWithinTolerance) {
  const Json all = Json::parse(contents(source("tests/reference/arcs/expected.json")));
  ASSERT_EQ(all.size(), 2);
  for (const auto& [name, expected] : all.items()) {
    Part part(load_scene(source("tests/reference/arcs/" + name + ".toml")));
    const Json report = part_report(part);
    const Json& probe = report["probes"][0];
    const double h_max = expected["h_max_um"];
    EXPECT_THAT(probe["surface"]["h_max_um"], is_about(h_max, 0.01)) << name;
    for (const char* key : {"Sa_um", "Sq_um"})
      EXPECT_THAT(probe["surface"][key], is_about(expected[key].get<double>(), 0.02)) << name << key;
    EXPECT_NEAR(probe["surface"]["mean_height_um"], expected["mean_height_um"], 0.02 * h_max) << name;
    EXPECT_THAT(report["program"]["removed_mm3"], is_about(expected["removed_mm3"].get<double>(), 0.003))
        << name;
    EXPECT_EQ(probe["line"], 6);
    EXPECT_EQ(probe["tool"], 1);
    EXPECT_THAT(report["notes"].dump(), HasSubstr("typical and not predicted"));
  }
}

class StraightWall : public testing::TestWithParam<int> {};

// Over whole revolutions, no figure depends on the spindle's phase.
TEST_P(StraightWall, GivesTheSideCutsFiguresAlongAnyDirection) {
  const Scene given = random_scene(GetParam());
  const Cut& cut = given.last_cut();
  const Vec2 size(3 * cut.feed_per_rev, 0.5 * cut.axial_depth);
  const double height = 0.7 * cut.axial_depth;
  const std::string cutter = cutter_toml(given);
  const double side = cut.direction == Direction::up ? 1 : -1;
  Simulation plain(parse_scene(
      fmt::format("{}[cut]\nfeed_per_rev = {}\nradial_depth = 1\naxial_depth = {}\ndirection = '{}'\n"
                  "[stock]\nlength = 6\nheight = {}\n",
                  cutter, cut.feed_per_rev, cut.axial_depth, side > 0 ? "up" : "down", cut.axial_depth + 1),
      {probe_setting({3, 0, height}, size)}));
  const PlacedProbe& placed = plain.job().probes.front();
  const Json expected = probe_json(&plain, placed);
  if (expected["surface"]["void_share"] > 0)
    GTEST_SKIP() << "The side cut leaves out a corner of the outline";

  Dice dice(GetParam());
  const Eigen::AngleAxisd turned(dice.one_in(4) ? pi / 2 * dice.below(4) : dice.between(0, 7), Vec3::UnitZ());
  // Under M4 the cutter is its mirror image, and so is the cut.
  const int spin = dice.one_in(3) ? -1 : 1;
  const auto place = [&](double x, double y, double z) -> Vec3 {
    return turned * Vec3(x, spin * y, z - cut.axial_depth);
  };
  const CurvedPath path{{{place(-15, 0, 0), turned.angle(), 30, 0, 0, cut.feed_per_rev}}, spin};
  const Json found = program_report(
      path.gcode(), cutter + "[stock]\nfrom = [-20, -20, -6]\nto = [20, 20, 0]\n[grid]\nvoxel = 1",
      {probe_setting(place(0, placed.at.y() + side * cut.cutter.radius(), placed.at.z()),
                     size)})["probes"][0];

  const double h_max = expected["surface"]["h_max_um"];
  for (const char* key : {"h_max_um", "Sa_um", "Sq_um", "mean_height_um"})
    EXPECT_NEAR(found["surface"][key], expected["surface"][key], 0.001 * h_max) << key;
  ASSERT_EQ(found["cells"].size(), expected["cells"].size());
  for (size_t tooth = 0; tooth < found["cells"].size(); ++tooth)
    EXPECT_NEAR(found["cells"][tooth]["area_share"], expected["cells"][tooth]["area_share"], 0.002) << tooth;
}

INSTANTIATE_TEST_SUITE_P(Seeds, StraightWall, testing::ValuesIn(seeds(12, 0, 7)));

TEST(PathProbe, GivesARastersFiguresUnderABallsDeadCentre) {
  const std::string ball = "cutter = {diameter = 6, teeth = 2, corner_radius = 3}\n";
  Simulation raster(
      parse_scene(ball + "cut = {operation = 'raster', feed_per_rev = 0.4, stepover = 0.5, depth = 0.5}\n"
                         "stock = {length = 4, thickness = 3}",
                  {probe_setting({2, 1.23, 0}, {0.8, 0.3})}));
  const Json expected = probe_json(&raster, raster.job().probes.front())["surface"];
  const Json found = program_report("G21 S1000 M3 F400\nG0 Z5\nX-5 Y1.25\nZ-0.5\nG1 X15",
                                    ball + "stock = {from = [0, 0, -1], to = [4, 3, 0]}\ngrid.voxel = 0.1",
                                    {probe_setting({2, 1.23, -0.5}, {0.8, 0.3})})["probes"][0]["surface"];
  for (const char* key : {"h_max_um", "Sa_um", "Sq_um"})
    EXPECT_THAT(found[key], is_about(expected[key].get<double>(), 0.003)) << key;
}

/// A ball follows short lines that bend upwards and downwards, in tracks that climb sideways.
Part wavy_face() {
  std::string gcode = "G21 S10000 M3 F1000\nG0 Z5\n";
  for (int track = 0; track < 8; ++track) {
    for (int line = 0; line < 20; ++line) {
      const double x = 0.5 * (track % 2 == 0 ? line : 19 - line);
      const double y = 0.5 * track;
      gcode += fmt::format("G1 X{} Y{} Z{:.4f}\n", x, y, 0.4 * std::sin(x / 2) + 0.02 * y * y - 1);
    }
  }
  return Part(program_scene(gcode,
                            "cutter = {diameter = 6, teeth = 2, corner_radius = 3}\n"
                            "stock = {from = [0, 0, -3], to = [9, 3.5, 0]}\ngrid.voxel = 0.25"));
}

TEST(PathProbe, FindsNoMarkOfATrueCutterBelowTheNominalSurface) {
  Part part = wavy_face();
  // Under the dead centre, and where the lines meet in hollow creases.
  for (const Vec3& place : {Vec3(3.1, 0.5, -0.6), Vec3(7.5, 2, -1.1)}) {
    PathProbe probe = part.probe_at("p", place, Vec2(1, 0.6));
    EXPECT_NEAR(probe.simulation.value().surface().lowest_height, 0, 5e-7) << place.transpose();
  }
}

TEST(PathProbe, InterpolatesItsRowsCloselyWhereItDoesNotTraceThem) {
  Part part = wavy_face();
  PathProbe probe = part.probe_at("p", {6, 2, -0.9}, Vec2(2, 0.7));
  const Job& job = probe.simulation.value().job();
  const Window& window = job.surface.measured;
  const CarvedWindow carved = carve_window(job, job.surface, window);
  const WindowRows found = measure_rows(carved.stock, carved.chart, window);
  ASSERT_GT(found.rows.size(), 4 * carved.chart.seeds.size());
  for (size_t index = 0; index < found.rows.size(); index += 5) {
    const MeasuredRow& row = found.rows[index];
    const MeasuredRow traced = measure_row(carved.stock, carved.chart, window, row.v);
    EXPECT_NEAR(row.mean_height, traced.mean_height, found.mean_distance() / 200) << row.v;
    EXPECT_NEAR(row.highest.height, traced.highest.height, found.mean_distance() / 20) << row.v;
  }
}

/// Whether a place has a void within one of a row's steps, on either side.
bool lies_between_voids(const Probe& probe, const Vec2& at) {
  const auto has_void = [&](double side) {
    for (int part = 1; part <= 16; ++part) {
      if (probe.bend->at(at.x() + side * probe.spacing.step * part / 16, at.y()).is_void) return true;
    }
    return false;
  };
  return has_void(-1) && has_void(1);
}

/// Under the small overhang that a serration leaves on a ramp, a ray meets the surface more than once.
double row_error(const Cutter& cutter, double in_row, double height, const auto& is_on_surface) {
  const bool is_beneath = cutter.pitch() > 0 && in_row < height && in_row > height - 0.05 && is_on_surface();
  return is_beneath ? 0 : std::abs(in_row - height);
}

class CurvedProbe : public testing::TestWithParam<int> {};

TEST_P(CurvedProbe, AgreesWithTheBruteForce) {
  constexpr double kTolerance = 2e-6;
  const Scene given = random_scene(GetParam());
  const Cut& cut = given.last_cut();
  const double radius = cut.cutter.radius();
  Dice dice(GetParam() + 500);
  const double depth = cut.raster ? dice.between(0.3, 1) * radius : cut.axial_depth;
  const CurvedPath path = random_path(dice, radius, depth, cut.feed_per_rev, cut.raster || dice.one_in(3));
  Part part(program_scene(path.gcode(),
                          cutter_toml(given) + "[stock]\nfrom = [-150, -150, -20]\nto = [150, 150, 0]"));
  const double start_turn = std::ranges::find_if(part.job().strokes, &Stroke::has_marks)->start_turn;

  int checked = 0;
  double row_errors = 0;
  for (int place = 0; place < 3; ++place) {
    // Mostly where two legs meet, and once under the tool.
    const CurvedPath::Leg& leg = path.legs[2 + dice.below(3)];
    const double aside = (dice.one_in(2) ? radius : -radius) * (place == 0 ? dice.between(0.1, 0.9) : 1);
    const Vec3 point = leg.at(dice.one_in(3) ? dice.between(0, 1) : 0) +
                       Vec3(-aside * std::sin(leg.heading_rad), aside * std::cos(leg.heading_rad),
                            place == 0 ? 0 : depth * dice.between(0.3, 0.6));
    PathProbe probe = part.probe_at("p", point, Vec2(5 * cut.feed_per_rev, 0.6));
    if (!probe.simulation) continue;
    const Job& job = probe.simulation->job();
    const auto [along, across] = std::pair(job.surface.measured.along, job.surface.measured.across);
    const Relief relief(job, job.surface.measured);
    for (int sample = 0; sample < 25; ++sample) {
      const Vec2 at(dice.between(along[0], along[1]), dice.between(across[0], across[1]));
      const double height = relief.height_at(at.x(), at.y());
      const Bend::Place nominal = job.surface.bend->at(at.x(), at.y());
      SCOPED_TRACE(
          fmt::format("place {}, at ({}, {}), height {}\n{}", place, at.x(), at.y(), height, path.gcode()));
      ASSERT_EQ(std::isnan(height), nominal.is_void);
      if (nominal.is_void) continue;
      const auto is_on_surface = [&](double found, double tolerance) {
        return teeth_cut(cut.cutter, path, start_turn, nominal.ray(found + tolerance).origin) &&
               !teeth_cut(cut.cutter, path, start_turn, nominal.ray(found - tolerance).origin);
      };
      ASSERT_TRUE(is_on_surface(height, kTolerance));
      const double in_row = relief.trace(at.y()).height_at(at.x());
      if (std::isnan(in_row) && lies_between_voids(job.surface, at)) continue;
      row_errors +=
          row_error(cut.cutter, in_row, height, [&] { return is_on_surface(in_row, 10 * kTolerance); });
      ++checked;
    }
  }
  EXPECT_GE(checked, 25);
  // The figures come from rows, which are interpolated within each mark.
  EXPECT_LT(row_errors / checked, 1e-5);
}

INSTANTIATE_TEST_SUITE_P(Seeds, CurvedProbe, testing::ValuesIn(seeds(18, 12, 7)));
// Serrated cutters that leave an overhang, a low step, and slivers between crossing arcs.
INSTANTIATE_TEST_SUITE_P(SeedsOfFloors, CurvedProbe, testing::Values(26, 35, 2009));

}  // namespace
}  // namespace millscape::test
