#include "tests/support/random_scene.h"

#include <fmt/format.h>

#include <cstdlib>
#include <numeric>

#include "sim/scene/scene_file.h"

namespace millscape::test {
namespace {

constexpr int kFirstRaster = 1000;

std::string cutter_text(Dice& dice, double diameter, int teeth, double runout) {
  std::string text = fmt::format("[cutter]\ndiameter = {}\nteeth = {}\n", diameter, teeth);
  if (!dice.one_in(4)) text += fmt::format("helix = {}\n", dice.between(-45, 50));
  std::vector<double> values(teeth);
  if (!dice.one_in(3)) {
    for (double& value : values) value = dice.between(-runout, runout);
    text += fmt::format("runout = [{}]\n", fmt::join(values, ", "));
  }
  if (dice.one_in(3)) {
    for (double& value : values) value = dice.between(0.85, 1.15);
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    for (double& value : values) value *= 360 / sum;
    text += fmt::format("tooth_angles = [{}]\n", fmt::join(values, ", "));
  }
  if (dice.one_in(2)) {
    text += fmt::format("eccentricity = {}\n", dice.between(0, runout));
    text += fmt::format("eccentricity_angle = {}\n", dice.between(0, 360));
  }
  if (dice.one_in(4)) {
    text += fmt::format("axis_tilt = {}\n", dice.between(0, 0.1));
    text += fmt::format("axis_tilt_angle = {}\n", dice.between(0, 360));
  }
  return text;
}

std::string profile_text(Dice& dice, ProfileType type, double pitch) {
  std::string text = fmt::format("[cutter.profile]\ntype = '{}'\n", kProfileWords[static_cast<size_t>(type)]);
  if (type == ProfileType::smooth) return text;
  const double depth = pitch * dice.between(0.08, 0.25);
  text += fmt::format("pitch = {}\n", pitch);
  if (dice.one_in(3)) text += fmt::format("shift = {}\n", pitch * dice.between(-0.6, 0.6));
  if (type == ProfileType::points) {
    text += "points = [[0, 0]";
    for (int i = 1; i < 7; ++i)
      text += fmt::format(", [{}, {}]", pitch * i / 7, depth * dice.between(0.1, 1));
    return text + "]\n";
  }
  text += fmt::format("depth = {}\n", depth);
  if (type == ProfileType::nf) text += fmt::format("land = {}\n", pitch * dice.between(0.1, 0.4));
  if (type == ProfileType::chipbreaker)
    text += fmt::format("groove_width = {}\n", pitch * dice.between(0.1, 0.7));
  if (type == ProfileType::nr && dice.one_in(2))
    text += fmt::format("crest_radius = {}\n", pitch * dice.between(0.15, 0.37));
  return text;
}

}  // namespace

Scene random_wall(int seed) {
  Dice dice(seed);
  const double diameter = dice.between(5, 16);
  const int teeth = 1 + dice.below(5);
  const double pitch = dice.between(0.8, 2);
  const double feed = dice.between(0.05, 0.2) * teeth;
  const double axial_depth = pitch * dice.between(1.1, 2);
  const bool slot = seed % 5 == 3;
  const bool floor = seed / 6 % 2 == 1;

  std::string text = cutter_text(dice, diameter, teeth, dice.one_in(2) ? 0.004 : 0.04);
  if (dice.one_in(4)) text += fmt::format("corner_radius = {}\n", dice.between(0.1, 0.7));
  text += profile_text(dice, static_cast<ProfileType>(seed % 6), pitch);
  text += fmt::format("[cut]\nfeed_per_rev = {}\naxial_depth = {}\n", feed, axial_depth);
  text += fmt::format("radial_depth = {}\n", slot ? diameter : diameter * std::exp(dice.between(-4.5, -0.2)));
  text += fmt::format("direction = '{}'\n", dice.one_in(2) ? "up" : "down");
  if (dice.one_in(4)) text += "path = 'circle'\n";
  if (!floor && dice.one_in(3)) text += fmt::format("tip_offset = {}\n", dice.between(0.1, 5));
  text += fmt::format("[stock]\nlength = {}\nheight = {}\n", 2 * feed, axial_depth + (floor ? 0.4 : 0));
  return parse_scene(text + "[grid]\nvoxel = 0.02\n");
}

Scene random_raster(int seed) {
  Dice dice(seed);
  const double diameter = dice.between(4, 12);
  const int teeth = 1 + dice.below(4);
  const double feed = dice.between(0.05, 0.15) * teeth;
  const double stepover = dice.between(0.15, 0.5);
  const double corner_share = seed % 3 == 0 ? 1 : seed % 6 == 1 ? 0 : dice.between(0.2, 0.8);

  std::string text = cutter_text(dice, diameter, teeth, 0.005);
  text += fmt::format("corner_radius = {}\n", corner_share * diameter / 2);
  text += fmt::format("[cut]\noperation = 'raster'\nfeed_per_rev = {}\nstepover = {}\n", feed, stepover);
  text += fmt::format("depth = {}\n", dice.between(0.1, 0.4));
  if (seed % 12 != 0) {
    text += fmt::format("lead = {}\n", dice.between(-30, 30));
    text += fmt::format("tilt = {}\n", dice.one_in(4) ? 0 : dice.between(-40, 40));
  }
  text += fmt::format("direction = '{}'\n", dice.one_in(2) ? "up" : "down");
  if (dice.one_in(3)) text += "pattern = 'zigzag'\n";
  if (dice.one_in(2)) text += fmt::format("phase_step = {}\n", dice.between(0, 360));
  text += fmt::format("[stock]\nlength = {}\nthickness = {}\n", 2 * feed, 2 * stepover);
  return parse_scene(text + "[grid]\nvoxel = 0.01\n");
}

Scene random_scene(int seed) { return seed < kFirstRaster ? random_wall(seed) : random_raster(seed); }

std::vector<int> seeds(int walls, int rasters) {
  const char* wanted = std::getenv("MILLSCAPE_SEEDS");
  const int factor = wanted != nullptr ? std::stoi(wanted) : 1;
  std::vector<int> all(static_cast<size_t>(factor) * (walls + rasters));
  const auto first_raster = all.begin() + static_cast<std::ptrdiff_t>(factor) * walls;
  std::iota(all.begin(), first_raster, 0);
  std::iota(first_raster, all.end(), kFirstRaster);
  return all;
}

}  // namespace millscape::test
