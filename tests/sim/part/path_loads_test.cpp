#include <fmt/core.h>

#include <numbers>

#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "tests/support/programs.h"

namespace millscape::test {
namespace {

constexpr const char* kSteelTool =
    "material.name = 'carbon steel'\n[cutter]\ndiameter = 12\nteeth = 4\noverhang = 45\ncore_ratio = 0.7\n";

const PathLoad& load_nearest(Part& part, const Vec2& place) {
  return *std::ranges::min_element(part.loads(), {},
                                   [&](const PathLoad& load) { return (load.tip.head<2>() - place).norm(); });
}

TEST(PathLoads, AreTheSideCutsInASteadyCut) {
  const std::string serrated =
      "helix = 30\nprofile = {type = 'NR', pitch = 1.6, depth = 0.3, crest_radius = 0.6}\n";
  for (const auto& [keys, width, side] :
       {std::tuple<std::string, double, int>("helix = 35\n", 3, -1),
        {"", 1, 1},
        {"helix = 40\ncorner_radius = 2\nrunout = [0, 0.01, 0.02, 0]\n", 12, 1},
        {serrated, 6, -1},
        {serrated + "eccentricity = 0.015\n", 2, 1}}) {
    SCOPED_TRACE(keys);
    Simulation plain(
        parse_scene(fmt::format("{}{}[cut]\nfeed_per_rev = 0.3\nradial_depth = {}\naxial_depth = "
                                "8\ndirection = '{}'\n[stock]\nheight = 9\nlength = 1",
                                kSteelTool, keys, width, side > 0 ? "up" : "down")));
    const Json expected = report_json(plain, "workpiece");
    Part part(program_scene(
        fmt::format("G21 S1000 M3\nG0 Z5\nX-10 Y{}\nZ-8\nG1 X50 F300", side * (width - 6)),
        fmt::format("{}{}[stock]\nfrom = [0, 0, -9]\nto = [40, {}, 0]", kSteelTool, keys, 30 * side)));
    const PathLoad& load = load_nearest(part, {20, 0});
    EXPECT_NEAR(load.engagement_deg, std::acos(1 - width / 6) * 180 / std::numbers::pi, 1);
    EXPECT_NEAR(load.depth, 8, 0.02);
    // A serration's chips are only estimated from the envelope, where the side cut carves them.
    const double share = keys.starts_with(serrated) ? 0.05 : 0.03;
    EXPECT_THAT(load.peak_force_n, is_about(expected["forces"]["peak_force_N"].get<double>(), share));
    EXPECT_THAT(1000 * load.deflection,
                is_about(expected["strength"]["tip_deflection_um"].get<double>(), share));
  }
}

TEST(PathLoads, RiseInAnInnerCorner) {
  // The second lap takes 1 mm from two walls that the first has left.
  Part part(
      program_scene("G21 S1000 M3\nG0 Z5\nX-10 Y7\nZ-5\nG1 X33 F300\nY50\nG0 Z5\nX-10 Y6\nZ-5\nG1 X34\nY50",
                    std::string(kSteelTool) + "helix = 40\n[stock]\nfrom = [0, -5, -9]\nto = [45, 40, 0]"));
  const auto& loads = part.loads();
  const auto last_of = [&](int line) {
    return *std::find_if(loads.rbegin(), loads.rend(),
                         [&](const PathLoad& load) { return load.stroke->line == line; });
  };
  const PathLoad& straight = load_nearest(part, {15, 6});
  const double straight_deg = std::acos(5.0 / 6) * 180 / std::numbers::pi;
  EXPECT_NEAR(straight.engagement_deg, straight_deg, 1);
  // At the corner the whole front quarter cuts, and on to where the next wall stands.
  EXPECT_NEAR(last_of(10).engagement_deg, 90 + straight_deg, 1);
  EXPECT_GT(last_of(10).peak_force_n, 1.3 * straight.peak_force_n);
  EXPECT_EQ(last_of(11).peak_force_n, 0);
}

}  // namespace
}  // namespace millscape::test
